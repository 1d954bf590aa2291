// Where to look from.
/* global axesOf, minus */
/* exported viewPose, findingPose */
const TURNS = [0, 0.5, -0.5, 1, -1, 1.6, -1.6, 2.3, -2.3, Math.PI];

// From the side and a little in front, so that the dish's face shows.
const facing = (antenna) => (antenna.look_deg[0] * Math.PI) / 180 - 1.95;

// The beam runs to the right: toward the far side of a long space, or else as the antenna points.
function viewPose(camera, scene, name, obstacles) {
  const [space, antenna] = [scene.views[name], scene.antennas[0]];
  const [east, north] = [0, 1].map((axis) => (space[axis] + space[axis + 3]) / 2 - antenna.centre_m[axis]);
  const azimuth = name !== "Station" && Math.hypot(east, north) > 20 ? Math.atan2(east, north) - 1.1 : facing(antenna);
  const pose = camera.framing(space, azimuth, name === "Whole beam" ? 0.3 : 0.4, 32);
  const clear = unobstructed(pose, obstacles);
  return camera.framing(space, clear.azimuth, clear.tilt, 32);
}

// From the antenna's side, which is the side that the beam strikes.
function findingPose(camera, scene, finding, obstacles) {
  const antenna = scene.antennas[finding.antenna ?? 0];
  const [east, north] = minus(finding.at_m, antenna.centre_m);
  const azimuth = Math.hypot(east, north) > 15 ? Math.atan2(east, north) - 0.7 : facing(antenna);
  const pose = camera.framing(finding.space_m, azimuth, 0.45, 20);
  return unobstructed({ ...pose, distance: 1.6 * pose.distance }, obstacles);
}

// The nearest pose with no building in the line of sight, other than those that the target is in.
function unobstructed(pose, obstacles) {
  const others = obstacles.filter((space) => !crosses(space, pose.target, [0, 0, 1], 0));
  for (const tilt of [pose.tilt, 0.75, 1.1]) {
    for (const azimuth of TURNS.map((turn) => pose.azimuth + turn)) {
      const isClear = (turn) => !others.some((space) => crosses(space, pose.target, axesOf(azimuth + Math.PI + turn, tilt - 0.1).ahead, 1.1 * pose.distance));
      if ([0, 0.25, -0.25].every(isClear)) return { ...pose, azimuth, tilt };
    }
  }
  return { ...pose, tilt: 1.4 };
}

function crosses(space, from, along, length) {
  let [enter, leave] = [0, length];
  for (const axis of [0, 1, 2]) {
    const [a, b] = [space[axis], space[axis + 3]].map((side) => (side - from[axis]) / (along[axis] || 1e-12));
    [enter, leave] = [Math.max(enter, Math.min(a, b)), Math.min(leave, Math.max(a, b))];
  }
  return enter <= leave;
}
