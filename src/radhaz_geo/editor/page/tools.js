// Placing an antenna, drawing an outline and measuring, by mouse or by keyboard. With no tool, a click asks for the level.
import { all, one } from "./dom.js";
import { measured, showLengths, sides } from "./measure.js";
import { openPoint } from "./point.js";
import { change, choose, emit, store, tablesOf } from "./store.js";

const SAME_SPOT_PX = 8;
const TIPS = {
  antenna: "Click where it stands. It starts as a copy of the chosen one.",
  fence: "Click each corner, then the first again.",
  building: "Click each corner, then the first again.",
  platform: "A balcony, deck, catwalk or bridge. Click each corner, then the first again.",
  ruler: "Click one point, and then another to measure from it.",
};
const lengths = L.layerGroup();
let [tool, corners, line] = [null, [], null];
// While places are being picked: a tip for each, and who waits for them.
let picking = null;
// The corners that Undo took back, for Redo.
let takenBack = [];

export const isDrawing = () => Boolean(tool);

// While a tool is in use, Undo and Redo are about its corners and nothing else. Gives whether one is.
export function stepCorner(way) {
  const [from, to] = way < 0 ? [corners, takenBack] : [takenBack, corners];
  if (from.length) to.push(from.pop());
  if (tool) trace();
  return isDrawing();
}

function trace(pointer) {
  const isMeasured = tool === "ruler" && corners.length === 2;
  const points = pointer && !isMeasured ? [...corners, pointer] : corners;
  line.setLatLngs(points);
  showLengths(lengths, points.length > 2 ? sides(points) : sides(points).slice(0, 1));
  one("#finish").disabled = corners.length < 3;
  if (tool === "pick") one("#tip span").textContent = picking.tips[corners.length];
  if (tool === "ruler" && points.length === 2) one("#tip span").textContent = measured(...points);
}

function take(wanted) {
  if (wanted !== "pick") picking?.done(corners.length === picking.tips.length ? corners.map((at) => [at.lat, at.lng]) : null);
  if (wanted !== "pick") picking = null;
  [tool, corners, takenBack] = [wanted, [], []];
  for (const node of all("[data-tool]")) node.ariaPressed = String(node.dataset.tool === tool);
  map.getContainer().classList.toggle("drawing", Boolean(tool));
  one("#tip").hidden = !tool;
  one("#finish").hidden = ["antenna", "pick", "ruler"].includes(tool);
  one("#cancel").textContent = tool === "ruler" ? "Done" : "Cancel";
  one("#tip span").textContent = tool ? `${TIPS[tool]} With the keyboard, use the arrows and Enter.` : "";
  trace();
  emit("tool");
  if (!tool) return;
  emit("plan");
  map.closePopup().getContainer().focus();
}

async function add(kind, what, key) {
  take(null);
  if (!(await change(what))) choose(kind, tablesOf(kind).length - 1, key);
}

function finish() {
  if (corners.length >= 3) add(tool, { do: "outline", kind: tool, corners: corners.map((at) => [at.lat, at.lng]) }, tool === "fence" ? null : "height");
}

function place(at) {
  if (!tool) return openPoint([at.lat, at.lng]);
  takenBack = [];
  if (tool === "pick") return corners.push(at) === picking.tips.length ? take(null) : trace();
  if (tool === "ruler") {
    corners = corners.length === 1 ? [corners[0], at] : [at];
    return trace();
  }
  if (tool === "antenna") {
    const count = tablesOf("antenna").length;
    const like = store.chosen.kind === "antenna" && store.chosen.index < count ? store.chosen.index : 0;
    return add(tool, { do: "antenna", like: count ? like : null, at: [at.lat, at.lng] }, "diameter");
  }
  const isAt = (corner) => corner && map.project(corner).distanceTo(map.project(at)) < SAME_SPOT_PX;
  if (isAt(corners[0]) || isAt(corners.at(-1))) return finish();
  corners.push(at);
  return trace();
}

// Gives a place for each tip, or null if the user gives up.
export function pickPlaces(tips) {
  return new Promise((done) => {
    picking = { tips, done };
    take("pick");
  });
}

export function setUpTools() {
  line = L.polygon([], { color: "#0060a8", weight: 2.5, dashArray: "6 4", fillOpacity: 0.08, interactive: false, pane: "outlines" }).addTo(map);
  lengths.addTo(map);
  for (const node of all("[data-tool]")) {
    node.addEventListener("click", () => map.getZoom() !== undefined && take(tool === node.dataset.tool ? null : node.dataset.tool));
  }
  one("#finish").addEventListener("click", finish);
  one("#cancel").addEventListener("click", () => take(null));
  map.on("click", (event) => place(event.latlng));
  map.on("mousemove", (event) => corners.length && trace(event.latlng));
  map.on("moveend", () => corners.length && trace(map.getCenter()));
  map.getContainer().addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target === map.getContainer()) place(map.getCenter());
    if (event.key === "Backspace") stepCorner(-1);
  });
  addEventListener("keydown", (event) => event.key === "Escape" && tool && take(null), true);
}
