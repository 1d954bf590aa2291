// Keeps labels and numbered pins from hiding one another.
/* exported thinLabels */

// Hide the labels that would collide, and the lengths of runs too short to carry one. Then move the pins clear.
function thinLabels(tags, pins) {
  const taken = [];
  const isFree = (box) => !taken.some((b) => box.left < b.right && b.left < box.right && box.top < b.bottom && b.top < box.bottom);
  // All is measured before anything is changed, or the browser would lay the page out again for each label.
  for (const { tag } of tags) tag.hidden = false;
  const boxes = tags.map(({ tag }) => tag.getBoundingClientRect());
  const antennas = tags.filter(({ ends }) => !ends).map(({ tag }) => tag.parentNode.getBoundingClientRect());
  const points = pins.map(({ node }) => node.getBoundingClientRect());
  // A name never lies over an antenna, or over its grip in the editor.
  for (const { x, y, width, height } of antennas) {
    taken.push({ left: x + width / 2 - 12, right: x + width / 2 + 12, top: y + height / 2 - 12, bottom: y + height / 2 + 6 });
  }
  tags.forEach(({ tag, ends }, index) => {
    const short = ends && map.project(ends[0]).distanceTo(map.project(ends[1])) < 24;
    tag.hidden = short || !isFree(boxes[index]);
    if (!tag.hidden) taken.push(boxes[index]);
  });
  taken.push(...antennas);
  pins.forEach((pin, index) => taken.push(movePin(pin, points[index], isFree)));
}

// To the nearest free place around its point, on a leader line. Gives the box that it then takes.
function movePin({ leader, number }, { x, y }, isFree) {
  for (let step = 0; ; step++) {
    const [reach, turn] = [20 + 14 * Math.floor(step / 12), ((step * 5) % 12 - 2) * (Math.PI / 6)];
    const [dx, dy] = [reach * Math.cos(turn), reach * Math.sin(turn)];
    const box = { left: x + dx - 12, right: x + dx + 12, top: y + dy - 12, bottom: y + dy + 12 };
    if (!isFree(box) && step < 300) continue;
    number.style.transform = `translate(${dx}px, ${dy}px)`;
    Object.assign(leader.style, { width: `${reach}px`, transform: `rotate(${turn}rad)` });
    return box;
  }
}
