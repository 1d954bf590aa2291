const MANY_BUILDINGS = 1500;
const overlays = {};
const overlay = (name) => (overlays[name] ||= L.layerGroup());
const tags = [];
const pins = [];

function decode(steps, step) {
  const points = [];
  for (let i = 0, lat = 0, lon = 0; i < steps.length; i += 2) {
    lat += steps[i];
    lon += steps[i + 1];
    points.push([DATA.origin[0] + lat * step, DATA.origin[1] + lon * step]);
  }
  return points;
}

// Each group has a pane of its own, so that switching a layer off and on keeps the order.
function drawGroup(group, order, buildingCanvas) {
  const pen = group.pen;
  const onCanvas = buildingCanvas && group.layer === "Buildings";
  const pane = map.createPane(`group${order}`, map.getPane("overlayPane"));
  pane.style.zIndex = 200 + order;
  const renderer = onCanvas ? buildingCanvas : L.svg({ pane: `group${order}`, padding: 0.5 });
  const className = `rh-${group.key}`;
  const look = {
    renderer, className, smoothFactor: 0.25, color: pen.stroke, weight: pen.width * 1.4, lineCap: "butt",
    dashArray: pen.dash.split(" ").map((n) => n * 1.4).join(" ").replace(/^0$/, "") || null,
    fill: pen.fill !== "none", fillColor: pen.fill, fillOpacity: pen.opacity,
  };
  for (const [rings, ...lines] of group.items) {
    const points = rings.map((ring) => decode(ring, group.step));
    const shape = (group.isLine ? L.polyline : L.polygon)(points, { ...look, interactive: lines.length > 0 });
    if (lines.length) shape.bindTooltip(() => tooltip(lines), { sticky: true });
    // The beam overhead answers the pointer only on its edge, so that what is under it can.
    if (group.key.startsWith("airspace")) shape.on("add", () => (shape.getElement().style.pointerEvents = "stroke"));
    shape.addTo(overlay(group.layer));
    if (pen.hatch && !onCanvas) {
      const hatch = { renderer, smoothFactor: 0.25, stroke: false, fillColor: `url(#${pen.hatch})`, fillOpacity: 1, interactive: false };
      L.polygon(points, hatch).addTo(overlay(group.layer));
    }
  }
}

function mark(at, node, size, options) {
  return L.marker(at, { icon: L.divIcon({ className: "mark", html: node, iconSize: size, ...options }), keyboard: false });
}

function drawMarker(marker) {
  const node = element("div", "mark");
  if (marker.key === "run") {
    const [a, b] = marker.ends;
    const tag = node.appendChild(element("span", "tag run", marker.label));
    // Corners run clockwise, so the outside is on the left.
    const turn = Math.atan2(b[0] - a[0], (b[1] - a[1]) * Math.cos((a[0] * Math.PI) / 180));
    const [dx, dy] = [-Math.sin(turn), -Math.cos(turn)];
    tag.style.transform = `translate(calc(${50 * dx - 50}% + ${8 * dx}px), calc(${50 * dy - 50}% + ${10 * dy}px))`;
    tags.push({ tag, ends: marker.ends });
    return mark([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], node, [0, 0]).addTo(overlay(marker.layer));
  }
  if (marker.key === "post") node.append(element("span", "post"));
  else node.innerHTML = DATA.symbols[marker.key];
  if (marker.label) tags.unshift({ tag: node.appendChild(element("span", "tag antenna", marker.label)) });
  const shape = mark(marker.at, node, marker.key === "post" ? [8, 8] : [27, 15], marker.beside ? { iconAnchor: [26, 7] } : {});
  return shape.bindTooltip(() => tooltip(marker.lines)).addTo(overlay(marker.layer));
}

// Hide the labels that would collide, and the lengths of runs too short to carry one. Then move the pins clear.
function thinLabels() {
  const taken = [];
  const isFree = (box) => !taken.some((b) => box.left < b.right && b.left < box.right && box.top < b.bottom && b.top < box.bottom);
  for (const { tag, ends } of tags) {
    tag.hidden = false;
    const box = tag.getBoundingClientRect();
    const short = ends && map.project(ends[0]).distanceTo(map.project(ends[1])) < 24;
    tag.hidden = short || !isFree(box);
    if (!tag.hidden) taken.push(box);
  }
  for (const { tag, ends } of tags) if (!ends) taken.push(tag.parentNode.getBoundingClientRect());
  for (const pin of pins) taken.push(movePin(pin, isFree));
}

// To the nearest free place around its point, on a leader line. Gives the box that it then takes.
function movePin({ node, leader, number }, isFree) {
  const { x, y } = node.getBoundingClientRect();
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

const show = (box, maxZoom = 24) => map.fitBounds(L.latLngBounds(box).pad(0.08), { padding: [40, 40], maxZoom, animate: false });
let wanted = DATA.views.Zones;
show(wanted);
const bases = addBasemaps("Aerial");

for (const picture of DATA.pictures) {
  L.imageOverlay(picture.url, picture.box, { pane: "tilePane", zIndex: 9, attribution: picture.credit }).addTo(overlay("Imagery"));
}
const buildingCount = DATA.groups.reduce((sum, group) => sum + (group.layer === "Buildings" ? group.items.length : 0), 0);
const buildingCanvas = buildingCount > MANY_BUILDINGS ? L.canvas({ padding: 0.3 }) : null;
DATA.groups.forEach((group, order) => drawGroup(group, order, buildingCanvas));
DATA.markers.forEach(drawMarker);

document.querySelectorAll(".finding").forEach((button, index) => {
  const finding = DATA.findings[index];
  const zoom = () => show((wanted = finding.box), 23.5);
  button.addEventListener("click", zoom);
  if (!finding.colour) return;
  const node = element("div", "mark");
  const [leader, number] = [element("span", "leader"), element("span", "number", String(index + 1))];
  leader.style.background = number.style.background = finding.colour;
  node.append(leader, number);
  pins.push({ node, leader, number });
  const pin = mark(finding.at, node, [0, 0]).setZIndexOffset(1000 - index);
  pin.on("click", () => { zoom(); button.focus(); }).addTo(overlay("Finding numbers"));
});

for (const [name, layer] of Object.entries(overlays)) if (name !== "Height limits") layer.addTo(map);
L.control.layers(bases, overlays).addTo(map);
map.on("overlayadd overlayremove", (event) => {
  if (event.name === "Height limits") document.getElementById("ramp").hidden = event.type === "overlayremove";
});
map.on("zoomend overlayadd", thinLabels);
thinLabels();

const north = element("div", "north", "True north");
north.insertAdjacentHTML("afterbegin", '<svg viewBox="0 0 20 28"><path d="M10 1l7 25-7-6-7 6z" fill="#fff" stroke="#000"/><path d="M10 1l7 25-7-6z"/></svg>');
addControl("topright", north);
const views = element("div", "views");
for (const [name, box] of Object.entries(DATA.views)) {
  views.appendChild(element("button", "", name)).addEventListener("click", () => show((wanted = box)));
}
addControl("topleft", views);

document.getElementById("side").addEventListener("change", (event) => {
  document.querySelectorAll(".side").forEach((side, index) => (side.hidden = index !== event.target.selectedIndex));
});

// On paper, what doesn't fit the page is left out whole, and the footer says so.
function fitToPaper() {
  const panel = document.querySelector("aside");
  const rows = [...panel.querySelectorAll("section li")];
  const note = document.getElementById("left-out");
  for (let cut = 1; rows.length > 1 && panel.scrollHeight > panel.clientHeight + 1; cut++) {
    const row = rows.pop();
    row.classList.add("cut");
    if (!row.previousElementSibling) row.closest("section").classList.add("cut");
    note.textContent = `${cut} more of the findings, warnings and antennas are on screen only.`;
  }
}

let onScreen = null;
map.on("dragend", () => (wanted = null));
for (const name of ["wheel", "dblclick"]) map.getContainer().addEventListener(name, () => (wanted = null));
map.zoomControl.getContainer().addEventListener("click", () => (wanted = null), true);
function setPrinting(printing) {
  if (printing === Boolean(onScreen)) return;
  const before = onScreen;
  onScreen = printing ? { centre: map.getCenter(), zoom: map.getZoom(), box: map.getBounds() } : null;
  document.body.classList.toggle("printing", printing);
  document.querySelectorAll(".cut").forEach((node) => node.classList.remove("cut"));
  document.getElementById("left-out").textContent = "";
  map.invalidateSize({ animate: false });
  if (!printing) return map.setView(before.centre, before.zoom, { animate: false });
  show(wanted || onScreen.box);
  fitToPaper();
}
addEventListener("beforeprint", () => setPrinting(true));
addEventListener("afterprint", () => setPrinting(false));
matchMedia("print").addEventListener("change", (event) => setPrinting(event.matches));
