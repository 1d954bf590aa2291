// Vectors are [east, north, up].
/* exported plus, minus, times, dot, cross, unit, between, clamp, axesOf, chunks */
const plus = (a, b, share = 1) => [a[0] + share * b[0], a[1] + share * b[1], a[2] + share * b[2]];
const minus = (a, b) => plus(a, b, -1);
const times = (a, share) => [a[0] * share, a[1] * share, a[2] * share];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unit = (a) => times(a, 1 / (Math.hypot(...a) || 1));
const between = (a, b, share) => a.map((value, axis) => value + share * (b[axis] - value));
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// For one who looks toward an azimuth and an elevation, in radians.
function axesOf(azimuth, elevation) {
  const ahead = [Math.sin(azimuth) * Math.cos(elevation), Math.cos(azimuth) * Math.cos(elevation), Math.sin(elevation)];
  const right = [Math.cos(azimuth), -Math.sin(azimuth), 0];
  return { ahead, right, up: cross(right, ahead) };
}

const chunks = (flat, size) => Array.from({ length: flat.length / size }, (_, n) => flat.slice(n * size, (n + 1) * size));
