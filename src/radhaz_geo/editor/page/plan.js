// Draws each result on the map, with the code of map.html.
/* global Drawing, addBasemaps, addNorthArrow, element, show */
import { button, one } from "./dom.js";
import { askAbout, emit, on, store } from "./store.js";

const drawn = { buildings: null, pictures: null };
let [drawing, framedAt] = [null, ""];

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
  drawing = new Drawing(addBasemaps(store.state.tiles, store.state.units, "Aerial"), false);
  one("#layers").append(drawing.control.getContainer());
  map.zoomControl.setPosition("topright");
  addNorthArrow();
  one("#views").append(...["Station", "Zones", "Whole beam"].map((name) => button(name, () => frame(name))));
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
    drawing.results(result.layers, (finding) => emit("go", { finding }));
    drawing.over("proposal", result.layers.origin, []);
    showLegend(result.layers);
    await showBackdrop(result.marks);
  });
  on("started", () => frame());
  on("finding", (index) => {
    map.invalidateSize({ pan: false });
    show(L.latLngBounds(store.result.layers.findings[index].box).pad(0.5), 22);
  });
  on("proposal", (groups) => drawing.over("proposal", store.result.layers.origin, groups));
  new ResizeObserver(() => map.invalidateSize({ pan: false })).observe(one("#stage"));
}
