// Antennas, true in size and pointing. Their mounts and feeds are only a likeness.
/* global axesOf, plus */
/* exported addAntenna, addSector */
const steps = (count, make) => Array.from({ length: count + 1 }, (_, n) => make(n / count));

function addAntenna(antenna, { shell, steel, radome }) {
  const { centre_m: centre, size_m: size } = antenna;
  const { ahead, right, up } = axesOf(...antenna.look_deg.map((angle) => (angle * Math.PI) / 180));
  const at = (x, y, z) => plus(plus(plus(centre, right, x), up, y), ahead, z);
  const mast = (top, radius) => steel.rod([top[0], top[1], Math.min(antenna.base_m, top[2] - 0.01)], top, 1.3 * radius, radius);
  if (!antenna.face_m) {
    mast(centre, 0.04);
    return addElement(antenna, at, steel);
  }
  const depth = (antenna.kind === "panel" ? 0.04 : 0.16) * size;
  addFace(antenna, at, depth, shell, steel);
  const hub = at(0, 0, -depth - 0.12 * size);
  steel.rod(at(0, 0, -1.02 * depth), hub, 0.11 * size, 0.07 * size);
  mast(hub, 0.05 * size);
  if (antenna.hasRadome) {
    const ring = (tilt) => steps(24, (turn) => plus(centre, axesOf(2 * Math.PI * turn, tilt).ahead, 0.62 * size));
    radome.grid(steps(12, (share) => ring(Math.PI * (0.5 - 0.82 * share))));
  }
}

// The aperture's plane passes through the centre, and the bowl lies behind it.
function addFace({ kind, face_m: [width, height], size_m: size, isRectangle }, at, depth, shell, steel) {
  const point = (out, turn, z) => {
    const [x, y] = [Math.cos(2 * Math.PI * turn), Math.sin(2 * Math.PI * turn)];
    const reach = out / 2 / (isRectangle ? Math.max(Math.abs(x), Math.abs(y)) : 1);
    return at(reach * x * width, reach * y * height, z);
  };
  const ring = (out, z) => steps(32, (turn) => point(out, turn, z));
  shell.line(ring(1, 0));
  if (kind === "panel") {
    const rings = [ring(0, 0), ring(1, 0), ring(1, -depth), ring(0, -depth)];
    return [0, 1, 2].forEach((n) => shell.grid(rings.slice(n, n + 2)));
  }
  shell.grid(steps(6, (out) => ring(out, depth * (out * out - 1))));
  const isOffset = kind === "offset-dish";
  const feed = at(0, isOffset ? -0.45 * height : 0, (isOffset ? 0.45 : 0.24) * size);
  steel.rod(feed, at(0, isOffset ? -0.38 * height : 0, (isOffset ? 0.37 : 0.17) * size), 0.025 * size, 0.045 * size);
  for (const turn of isOffset ? [0.75] : [0.125, 0.375, 0.625, 0.875]) steel.rod(point(0.9, turn, -0.19 * depth), feed, 0.007 * size);
}

function addElement({ kind, centre_m: centre, size_m: size }, at, steel) {
  if (kind !== "yagi" && kind !== "helix") return steel.rod(plus(centre, [0, 0, -size / 2]), plus(centre, [0, 0, size / 2]), 0.06);
  steel.rod(at(0, 0, -size / 2), at(0, 0, size / 2), 0.025);
  if (kind === "helix") {
    const coil = (share, turn = 16 * Math.PI * share) => at((size / 12) * Math.cos(turn), (size / 12) * Math.sin(turn), size * (share - 0.5));
    return steel.line(steps(96, coil));
  }
  steps(7, (share) => {
    const [half, z] = [size * (0.16 - 0.06 * share), size * (share - 0.5)];
    steel.rod(at(-half, 0, z), at(half, 0, z), 0.015);
  });
}

// A window in the sky, where the beam would end, with lines to its corners.
function addSector({ centre_m: centre, azimuths_deg: [first, last], elevations_deg: [low, high], reach_m: reach }, mesh) {
  const radians = (from, to, share) => ((from + share * (to - from)) * Math.PI) / 180;
  const at = (across, up) => plus(centre, axesOf(radians(first, last, across), radians(low, high, up)).ahead, reach);
  const rows = steps(12, (up) => steps(Math.ceil((last - first) / 4), (across) => at(across, up)));
  mesh.grid(rows);
  for (const row of [rows[0], rows.at(-1)]) mesh.line(row);
  if (last - first < 360) for (const end of [0, -1]) mesh.line([centre, ...rows.map((row) => row.at(end)), centre]);
}
