// From the scene's data to meshes, each with its paint.
/* global Mesh, addAntenna, addSector, chunks, clamp, decoded, divided, plus, times */
/* exported buildModel */
const FENCE_HEIGHT_M = 2;
const BARRIER_HEIGHT_M = 1.1;
const SLAB_M = 0.3;
const isPlatform = (paint) => paint.endsWith("platform");

function buildModel(scene) {
  const paints = Object.fromEntries(scene.paints.map((paint) => [paint.name, paint]));
  const ground = buildGround(scene.ground, scene.groundColours);
  const grouped = (items, nameOf, add) => {
    const groups = new Map();
    for (const item of items) {
      const name = nameOf(item);
      if (!groups.has(name)) groups.set(name, { ...paints[name], mesh: new Mesh() });
      add(item, groups.get(name).mesh, ground.height);
    }
    return [...groups.values()];
  };
  const parts = { shell: new Mesh(), steel: new Mesh(), radome: new Mesh() };
  for (const antenna of scene.antennas) addAntenna(antenna, parts);
  const paintOf = (item) => item.paint ?? item[0];
  return {
    ground,
    buildings: grouped(scene.buildings, paintOf, addBuilding),
    ranges: grouped(scene.ranges, () => "range", addRange),
    decidingHeights: grouped(scene.ranges, () => "range", addDecidingHeights),
    spaces: scene.buildings.map(spaceOf),
    antennas: [
      { mesh: parts.shell, fill: "#ffffff", stroke: "#1b1f24" },
      { mesh: parts.steel, fill: "#6b7580", stroke: "#1b1f24" },
    ],
    radomes: { mesh: parts.radome, fill: "#ffffff" },
    fences: grouped(scene.fences, paintOf, addFence),
    sectors: grouped(scene.sectors, paintOf, addSector),
    zones: [false, true].flatMap((isIndoors) =>
      grouped(scene.zones.filter((row) => row[2] === isIndoors), paintOf, addZone).map((part) => ({ ...part, isIndoors })),
    ),
    volumes: scene.volumes.map((volume) => ({
      ...paints[volume.paint],
      mesh: volumeMesh(volume.profile_m, scene.sweeps[volume.sweep]),
      isWide: scene.sweeps[volume.sweep].isWide,
      places: volume.antennas.map((index) => scene.antennas[index].centre_m),
    })),
  };
}

function buildGround({ east_m: east, north_m: north, steps_cm: rises, known }, [fill, stroke]) {
  let sum = 0;
  const heights = chunks(rises.map((step) => (sum += step) / 100), east.length);
  const cell = (lines, value) => {
    let n = 1;
    while (n < lines.length - 1 && lines[n] < value) n++;
    return [n - 1, clamp((value - lines[n - 1]) / (lines[n] - lines[n - 1]), 0, 1)];
  };
  const height = ([x, y]) => {
    const [[j, u], [i, v]] = [cell(east, x), cell(north, y)];
    const along = (row) => row[j] + u * (row[j + 1] - row[j]);
    return (1 - v) * along(heights[i]) + v * along(heights[i + 1]);
  };
  const [mesh, unknown] = [new Mesh(), new Mesh()];
  mesh.grid(heights.map((row, i) => row.map((z, j) => [east[j], north[i], z])));
  const cells = chunks(mesh.faces, 36);
  const isKnown = (n, first = n + Math.floor(n / (east.length - 1))) =>
    [0, 1, east.length, east.length + 1].every((step) => known[first + step] !== "0");
  mesh.faces = cells.filter((_, n) => isKnown(n)).flat();
  unknown.faces = cells.filter((_, n) => !isKnown(n)).flat();
  const disc = [(east[0] + east.at(-1)) / 2, (north[0] + north.at(-1)) / 2, (east.at(-1) - east[0]) / 2];
  return { parts: [{ mesh, fill }, { mesh: unknown, fill: "#c4c8cf" }], stroke, height, disc };
}

// West, south, bottom, east, north and top.
function spaceOf([paint, top, outline]) {
  const points = decoded(outline).flat();
  const extreme = (pick) => [0, 1].map((axis) => points.reduce((best, point) => pick(best, point[axis]), points[0][axis]));
  return [...extreme(Math.min), isPlatform(paint) ? top - SLAB_M : -1e4, ...extreme(Math.max), top];
}

function addPlatform(top, rings, mesh) {
  mesh.wall(rings, () => top - SLAB_M, () => top);
  for (const height of [top - SLAB_M, top]) {
    mesh.fill(rings, () => height);
    mesh.outline(rings, () => height);
  }
}

function addBuilding([paint, top, outline], mesh, ground) {
  const rings = decoded(outline);
  if (isPlatform(paint)) {
    addPlatform(top, rings, mesh);
    return;
  }
  // On a slope, the walls go on below the ground.
  const foot = (point) => Math.min(ground(point), top);
  const bottom = rings.flat().reduce((lowest, point) => Math.min(lowest, foot(point)), top) - 0.5;
  mesh.wall(rings, () => bottom, () => top);
  mesh.fill(rings, () => top);
  mesh.outline(rings, () => top);
  addCorners(mesh, rings, foot, () => top);
}

// From the lowest roof that a building may have to the highest.
function addRange([low, high, , outline], mesh) {
  const rings = decoded(outline);
  mesh.wall(rings, () => low, () => high);
  mesh.fill(rings, () => high);
  for (const height of [low, high]) mesh.outline(rings, () => height);
  addCorners(mesh, rings, () => low, () => high);
}

function addDecidingHeights([, , heights, outline], mesh) {
  for (const height of heights) mesh.outline(decoded(outline), () => height);
}

// Upright lines where the outline turns sharply, and none on curves.
function addCorners(mesh, rings, low, high) {
  const heading = (a, b) => Math.atan2(b[1] - a[1], b[0] - a[0]);
  for (const ring of rings) {
    ring.slice(1).forEach((point, n) => {
      const turn = heading(point, ring[n + 2] || ring[1]) - heading(ring[n], point);
      if (Math.cos(turn) < 0.7) mesh.line([[...point, low(point)], [...point, high(point)]]);
    });
  }
}

function addFence({ roof_m: roof, outline }, mesh, ground) {
  const runs = divided(decoded(outline), 3);
  const low = roof === null ? ground : () => roof;
  const high = (point) => low(point) + (roof === null ? FENCE_HEIGHT_M : BARRIER_HEIGHT_M);
  mesh.wall(runs, low, high);
  mesh.outline(runs, high);
  mesh.outline(runs, low);
  for (const post of runs.flat()) mesh.line([[...post, low(post)], [...post, high(post)]]);
}

function addZone([, heights, isIndoors, outline], mesh, ground) {
  const rings = heights ? decoded(outline) : divided(decoded(outline), 3);
  const [low, high] = heights ? heights.map((height) => () => height) : [ground, ground];
  for (const height of isIndoors ? [low, high] : [high]) {
    mesh.fill(rings, height);
    mesh.outline(rings, height);
  }
  if (isIndoors) mesh.wall(rings, low, high);
}

// The profile, carried round each rim, and capped at its reach.
function volumeMesh(profile, { rims, caps, lines }) {
  const [mesh, reach] = [new Mesh(), profile[0]];
  const scaled = (flat) => flat.map((value) => value * reach);
  for (const [section, flat] of [...rims.map((rim) => [profile, rim]), ...caps.map(([cap, frames]) => [scaled(cap), frames])]) {
    const frames = chunks(chunks(flat, 3), 2);
    mesh.grid(chunks(section, 2).map(([a, b]) => frames.map(([along, out]) => plus(times(along, a), out, b))));
  }
  for (const line of lines) mesh.line(chunks(scaled(line), 3));
  return mesh;
}
