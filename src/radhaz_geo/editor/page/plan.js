// Draws each result on the map, with the code of map.html.
/* global Drawing, addBasemaps, addControl, addNorthArrow, element, show */
import { button, one, options } from "./dom.js";
import { askAbout, emit, on, store } from "./store.js";

const drawn = { buildings: null, pictures: null };
let [drawing, framedAt, sideOf] = [null, "", 0];

function showSide({ names, view, figures }) {
  options(one("#side"), names.map((name, index) => [index, name]));
  one("#side").value = view;
  one("#sides .side").innerHTML = figures.join("");
}

async function askSide() {
  const asked = JSON.stringify(store.side);
  const side = !store.result?.faults && (await askAbout("side", store.side));
  if (side && asked === JSON.stringify(store.side)) showSide(side);
}

function showLegend({ legend, symbols }) {
  one("#legend").replaceChildren(
    ...legend.map(([key, text]) => {
      const entry = element("div");
      entry.innerHTML = symbols[key];
      entry.append(text);
      return entry;
    }),
  );
}

// These are large, so they come only when they have changed.
async function showBackdrop(marks) {
  const draw = { buildings: (found) => drawing.buildings(found.origin, found.groups), pictures: (found) => drawing.pictures(found) };
  for (const name of Object.keys(draw).filter((own) => drawn[own] !== marks[own])) {
    const found = await askAbout(name);
    if (!found) return;
    draw[name](found);
    drawn[name] = marks[name];
  }
}

function firstDrawing() {
  const views = element("div", "views");
  drawing = new Drawing(addBasemaps(store.state.tiles, store.state.units, "Aerial"));
  addNorthArrow();
  for (const name of ["Station", "Zones", "Whole beam"]) views.append(button(name, () => frame(name)));
  addControl("topleft", views);
}

function frame(name = "Zones") {
  const views = store.result?.layers?.views;
  map.invalidateSize();
  if (views) show(L.latLngBounds(views[name] || views.Zones).pad(0.25), 22);
}

export function setUpPlan() {
  on("state", () => {
    if (!store.state.origin) return;
    if (!framedAt) map.setView(store.state.origin, 20, { animate: false });
    if (!drawing && !one("#start").open) firstDrawing();
  });
  on("result", async (result) => {
    if (result.faults) return;
    if (!drawing) firstDrawing();
    if (framedAt !== String(result.layers.origin)) frame();
    framedAt = String(result.layers.origin);
    drawing.results(result.layers, (index) => emit("finding", index));
    drawing.over("proposal", result.layers.origin, []);
    showLegend(result.layers);
    showSide(result.side);
    await showBackdrop(result.marks);
  });
  on("reframe", () => frame());
  on("finding", (index) => show(store.result.layers.findings[index].box, 22));
  on("chosen", () => sideOf !== store.side.antenna && askSide((sideOf = store.side.antenna)));
  one("#side").addEventListener("change", (event) => askSide((store.side.view = Number(event.target.value))));
  on("proposal", (groups) => drawing.over("proposal", store.result.layers.origin, groups));
  new ResizeObserver(() => map.invalidateSize({ pan: false })).observe(one("main"));
}
