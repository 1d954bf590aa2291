// An eye that circles a target. Angles are in radians: `azimuth` is the way it looks, and `tilt` how far down.
/* global axesOf, between, clamp, dot, minus, plus */
/* exported Camera */
const LENS = 1 / Math.tan((17 * Math.PI) / 180);
const FLIGHT_MS = 700;

class Camera {
  pose = { target: [0, 0, 0], distance: 50, azimuth: 0, tilt: 0.5 };
  size = [1, 1];
  flight = null;
  groundHeight = () => 0;

  move(change) {
    this.flight = null;
    const pose = { ...this.pose, ...change };
    this.pose = { ...pose, distance: clamp(pose.distance, 1, 1e5), tilt: clamp(pose.tilt, 0, Math.PI / 2) };
  }

  orbit(turn, dip) {
    this.move({ azimuth: this.pose.azimuth + turn, tilt: this.pose.tilt + dip });
  }

  // Toward a point so many pixels right of and below the middle, which stays where it is.
  zoom(factor, x = 0, y = 0) {
    const before = this.pose.distance;
    this.move({ distance: before * factor });
    const share = before / this.pose.distance - 1;
    this.pan(-x * share, -y * share);
  }

  // The scene follows a drag of so many pixels.
  pan(x, y) {
    const { target, distance, azimuth, tilt } = this.pose;
    const { right, up } = axesOf(azimuth, -tilt);
    const metres = (2 * distance) / LENS / this.size[1];
    const moved = plus(plus(target, right, -x * metres), up, y * metres);
    // A target below the ground slides back along the line of sight, so that the view still turns about what it shows.
    const sunk = Math.max(this.groundHeight(moved) - moved[2], 0);
    const back = Math.min(sunk / Math.max(Math.sin(tilt), 0.05), distance / 2);
    this.move({ target: plus(moved, axesOf(azimuth, -tilt).ahead, -back), distance: distance - back });
  }

  // The pose that shows all of a space: west, south, bottom, east, north and top.
  framing(space, azimuth, tilt, leastDistance) {
    const target = between(space.slice(0, 3), space.slice(3), 0.5);
    const { ahead, right, up } = axesOf(azimuth, -tilt);
    let distance = leastDistance;
    for (let corner = 0; corner < 8; corner++) {
      const offset = minus([0, 1, 2].map((axis) => space[axis + 3 * ((corner >> axis) & 1)]), target);
      const across = Math.max((Math.abs(dot(offset, right)) * this.size[1]) / this.size[0], Math.abs(dot(offset, up)));
      distance = Math.max(distance, 1.25 * LENS * across - dot(offset, ahead));
    }
    return { target, distance, azimuth, tilt };
  }

  flyTo(pose) {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return this.move(pose);
    const turns = Math.round((pose.azimuth - this.pose.azimuth) / (2 * Math.PI));
    this.flight = { from: this.pose, to: { ...pose, azimuth: pose.azimuth - 2 * Math.PI * turns }, start: performance.now() };
  }

  advance() {
    if (!this.flight) return;
    const { from, to, start } = this.flight;
    const time = Math.min((performance.now() - start) / FLIGHT_MS, 1);
    const share = time * time * (3 - 2 * time);
    const [azimuth, tilt, distance] = between(...[from, to].map((pose) => [pose.azimuth, pose.tilt, pose.distance]), share);
    this.pose = { target: between(from.target, to.target, share), distance, azimuth, tilt };
    if (time === 1) this.flight = null;
  }

  // The shaders' uniforms.
  view() {
    const { target, distance, azimuth } = this.pose;
    let { tilt } = this.pose;
    const eyeAt = () => plus(target, axesOf(azimuth, -tilt).ahead, -distance);
    while (tilt < 1.5 && eyeAt()[2] < this.groundHeight(eyeAt()) + 0.3) tilt += 0.005;
    const [width, height] = this.size;
    const lens = [(LENS * height) / width, LENS];
    return { ...axesOf(azimuth, -tilt), eye: eyeAt(), near: distance / 50, lens, pixel: [2 / width, 2 / height] };
  }

  // In pixels from the top left, or null if it is out of sight.
  onScreen(point, { eye, ahead, right, up, lens, near }) {
    const offset = minus(point, eye);
    const depth = dot(offset, ahead);
    const [x, y] = [(lens[0] * dot(offset, right)) / depth, (lens[1] * dot(offset, up)) / depth];
    if (depth < near || Math.abs(x) > 1 || Math.abs(y) > 1) return null;
    return [((1 + x) * this.size[0]) / 2, ((1 - y) * this.size[1]) / 2];
  }
}
