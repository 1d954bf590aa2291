// map.html: one result, drawn once.
/* global DATA, Drawing, addBasemaps, addControl, addNorthArrow, createView3d, element, focusFinding, show */
let wanted = DATA.views.Zones;
show(wanted);
const bases = addBasemaps(DATA.tiles, DATA.units, "Aerial");
const drawing = new Drawing(bases);
let view3d = null;
function showFinding(index) {
  show((wanted = DATA.findings[index].box), 23.5);
  if (document.body.classList.contains("in-3d")) view3d.flyTo(index);
}
for (const button of document.querySelectorAll(".finding")) button.addEventListener("click", () => showFinding(Number(button.dataset.finding)));
for (const chip of document.querySelectorAll(".chip")) chip.addEventListener("click", () => document.getElementById("conditions").focus());
drawing.pictures(DATA.pictures);
drawing.buildings(DATA.origin, DATA.buildings);
drawing.results(DATA, (index) => {
  showFinding(index);
  focusFinding(index);
});
map.on("overlayadd overlayremove", (event) => {
  if (event.name === "Height limits") document.getElementById("ramp").hidden = event.type === "overlayremove";
});

addNorthArrow();
const views = element("div", "views");
for (const [name, box] of Object.entries(DATA.views)) {
  views.appendChild(element("button", "", name)).addEventListener("click", () => show((wanted = box)));
}
addControl("topleft", views);

document.getElementById("side").addEventListener("change", (event) => {
  document.querySelectorAll(".side").forEach((side, index) => (side.hidden = index !== event.target.selectedIndex));
});

// The 3D view's script and scene are only text until it is first opened.
const [planButton, solidButton] = document.querySelectorAll("#dimensions button");
function setSolid(isSolid) {
  document.body.classList.toggle("in-3d", isSolid);
  planButton.setAttribute("aria-pressed", !isSolid);
  solidButton.setAttribute("aria-pressed", isSolid);
  if (!isSolid || view3d) return;
  document.head.append(element("script", "", document.getElementById("view3d-script").textContent));
  view3d = createView3d(document.getElementById("view3d"));
  view3d.show(JSON.parse(document.getElementById("view3d-scene").textContent));
}
planButton.addEventListener("click", () => setSolid(false));
solidButton.addEventListener("click", () => setSolid(true));

// On paper, what doesn't fit the page is left out whole, and the footer says so. The conditions always stay.
function fitToPaper() {
  const panel = document.querySelector("aside");
  const rows = [...panel.querySelectorAll(".detail, section:not(#conditions) li")];
  const note = document.getElementById("left-out");
  for (let cut = 1; rows.length > 1 && panel.scrollHeight > panel.clientHeight + 1; cut++) {
    const row = rows.pop();
    row.classList.add("cut");
    if (!row.closest(".card").querySelector(".detail:not(.cut), li:not(.cut)")) row.closest(".card").classList.add("cut");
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
  document.querySelectorAll("#findings details").forEach((fold) => (fold.open = printing));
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
