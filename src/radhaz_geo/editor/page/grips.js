// What can be dragged: the antennas, and the corners of the outline that is chosen.
import { middle, nudged, showLengths, sides } from "./measure.js";
import { chooseAntenna } from "./panel.js";
import { change, choose, hasUnsent, hold, newGesture, on, store } from "./store.js";

const MOST_CORNERS = 300;
const [layer, lengths] = [L.layerGroup(), L.layerGroup()];
const pair = (at) => [at.lat, at.lng];
let [shown, renderer] = ["", null];

function grip(id, at, look, size, title, { onMove, onDelete, onClick }) {
  const icon = L.divIcon({ className: `grip ${look}`, iconSize: [size, size] });
  const marker = L.marker(at, { icon, title, draggable: Boolean(onMove), zIndexOffset: 5000 + size, keyboard: look !== "middle" }).addTo(layer);
  let gesture = "";
  marker.getElement().dataset.grip = id;
  if (look !== "middle") marker.getElement().ariaLabel = title;
  marker.on("dragstart", () => hold(marker, Boolean((gesture = newGesture()))));
  marker.on("drag", () => onMove(marker.getLatLng(), gesture));
  marker.on("dragend", () => {
    shown = "";
    hold(marker, false);
  });
  marker.on("click", () => onClick?.());
  marker.on("contextmenu", () => onDelete?.());
  marker.on("keydown", ({ originalEvent: event }) => {
    const to = onMove && nudged(marker.getLatLng(), event);
    if (to) onMove(marker.setLatLng(to).getLatLng(), "");
    else if (event.key === "Delete" || event.key === "Backspace") onDelete?.();
    else if (event.key === "Enter") onClick?.();
    else return;
    L.DomEvent.stop(event);
  });
  return marker;
}

function antennaGrip(antenna, number) {
  const [index, member] = antenna.owner || [];
  const isChosen = store.chosen.kind === "antenna" && store.chosen.index === index;
  const onMove = antenna.owner && ((at, gesture) => change({ do: "move", index, member, at: pair(at) }, gesture));
  const title = `${antenna.name}: ${onMove ? "drag it, or use the arrow keys" : "edit it in the inventory"}`;
  const look = `antenna ${onMove ? "" : "fixed"} ${isChosen ? "chosen" : ""}`;
  grip(`antenna ${number}`, antenna.at, look, 24, title, { onMove, onClick: () => chooseAntenna(number) });
}

function cornerGrips({ kind, index }, corners, line) {
  // Once a corner has come or gone, these grips are numbered wrongly, and only that drag may go on.
  let last = null;
  const reshape = (latest, gesture = "") => {
    if (last !== null && (!gesture || gesture !== last)) return;
    if (latest.length !== corners.length) [last, shown] = [gesture, ""];
    line.setLatLngs(latest);
    showLengths(lengths, sides(latest));
    change({ do: "outline", kind, index, corners: latest.map(pair) }, gesture);
  };
  showLengths(lengths, sides(corners));
  sides(corners).forEach(([corner, next], number) => {
    const inserted = (at) => corners.toSpliced(number + 1, 0, at);
    const marker = grip(`corner ${number}`, corner, "corner", 12, `Corner ${number + 1}: drag it. Delete or a right click removes it, and Insert adds one`, {
      onMove: (at, gesture) => reshape(corners.fill(at, number, number + 1), gesture),
      onDelete: () => corners.length > 3 && reshape(corners.toSpliced(number, 1)),
    });
    marker.on("keydown", (event) => event.originalEvent.key === "Insert" && reshape(inserted(middle(corner, next))));
    grip(`middle ${number}`, middle(corner, next), "middle", 10, "Drag to add a corner", { onMove: (at, gesture) => reshape(inserted(at), gesture) });
  });
}

function outline(table) {
  const corners = table.corners.map((corner) => L.latLng(corner));
  const isChosen = store.chosen.kind === table.kind && store.chosen.index === table.index;
  const look = { renderer, fill: false, color: isChosen ? "#0060a8" : "#1b1f24", weight: isChosen ? 2.5 : 1, interactive: false };
  const line = L.polygon(corners, look).addTo(layer);
  const target = L.polygon(corners, { renderer, fill: false, weight: 12, opacity: 0, bubblingMouseEvents: false });
  target.on("click", () => choose(table.kind, table.index)).addTo(layer);
  if (isChosen && corners.length <= MOST_CORNERS) cornerGrips(table, corners, line);
}

function render() {
  const { origin, antennas, tables, units } = store.state || {};
  if (!origin || hasUnsent()) return;
  const outlines = tables.filter((table) => table.corners);
  const wanted = JSON.stringify([antennas, outlines.map((table) => table.corners), store.chosen, units, map.getZoom()]);
  if (wanted === shown) return;
  shown = wanted;
  const focused = document.activeElement.dataset.grip;
  layer.clearLayers();
  lengths.clearLayers();
  outlines.forEach(outline);
  antennas.forEach((antenna, number) => antenna.at && antennaGrip(antenna, number));
  if (focused) (document.querySelector(`[data-grip="${focused}"]`) || map.getContainer()).focus({ preventScroll: true });
}

export function setUpGrips() {
  map.createPane("outlines").style.zIndex = 450;
  renderer = L.svg({ pane: "outlines" });
  layer.addTo(map);
  lengths.addTo(map);
  map.whenReady(() => {
    for (const name of ["currency", "chosen"]) on(name, render);
    map.on("zoomend", render);
  });
}
