// Lays a site plan on the map: by two points on both, or by a known length, the antenna's place and north.
import { ask } from "./api.js";
import { one } from "./dom.js";
import { act, complain, emit, siteUnit, store } from "./store.js";
import { pickPlaces } from "./tools.js";

// The sheet's width, on its own map.
const WIDTH = 1000;
const STEPS = {
  points: ["Click a point that you can also find on the map, such as a building's corner.", "Click a second one, far from the first."],
  length: ["Click one end of a length that you know, such as the scale bar.", "Click its other end.", "Click where the chosen antenna stands."],
};
const dialog = one("#placing");
const layer = L.layerGroup();
let [sheet, plan, points] = [null, null, []];

const way = () => one('#placing [name="way"]:checked').value;

function say(fault = "") {
  const step = STEPS[way()][points.length];
  one("#placing-step").textContent = step ? `${step} The wheel zooms.` : "A further click starts over.";
  one("#placing-known").hidden = way() !== "length";
  one("#placing-next").disabled = Boolean(step);
  one("#placing-next").textContent = way() === "points" ? "Find them on the map" : "Place it";
  one("#placing > .fault").textContent = fault;
}

function startOver() {
  points = [];
  layer.clearLayers();
  say();
}

function mark(at) {
  if (points.length === STEPS[way()].length) startOver();
  points.push([at.lng / WIDTH, at.lat / WIDTH]);
  L.circleMarker(at, { radius: 5, color: "#b3261e", interactive: false }).bindTooltip(String(points.length), { permanent: true }).addTo(layer);
  say();
}

async function place(at) {
  const [length, north] = ["length", "north"].map((name) => one(`#placing-known [name="${name}"]`).value);
  const refusal = at && (await act("change", { change: { do: "plan", ...plan, points, at, length, north }, isQuiet: true }));
  if (at && !refusal) return emit("notice", "The plan is placed. Check a known length on it before you trace it.");
  dialog.returnValue = "";
  dialog.showModal();
  return say(refusal?.message);
}

async function next() {
  dialog.close("kept");
  const antenna = store.state.antennas[store.side.antenna]?.at || store.state.origin;
  place(way() === "length" ? [antenna] : await pickPlaces(["Click point 1 on the map.", "Click point 2 on the map."]));
}

export function placePlan(which, { picture, aspect }) {
  plan = which;
  dialog.returnValue = "";
  dialog.showModal();
  sheet?.remove();
  const bounds = [[0, 0], [aspect * WIDTH, WIDTH]];
  sheet = L.map("sheet", { crs: L.CRS.Simple, minZoom: -4, maxZoom: 4, zoomSnap: 0, attributionControl: false, doubleClickZoom: false, keyboardPanDelta: 10 });
  L.imageOverlay(picture, bounds).addTo(sheet.fitBounds(bounds, { animate: false }));
  layer.addTo(sheet.on("click", (event) => mark(event.latlng)));
  one("#placing-unit").textContent = siteUnit();
  startOver();
}

export function setUpPlacing() {
  for (const node of dialog.querySelectorAll('[name="way"]')) node.addEventListener("change", startOver);
  one("#sheet").addEventListener("keydown", (event) => event.key === "Enter" && event.target.id === "sheet" && mark(sheet.getCenter()));
  one("#placing-next").addEventListener("click", next);
  one("#placing-close").addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => dialog.returnValue || dialog.open || ask("upload-drop").catch(complain));
}
