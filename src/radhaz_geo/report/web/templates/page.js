// Shared by every page. Users' text only ever goes into textContent.
/* exported tooltip, addControl, addBasemaps, focusFinding, show */
function element(tag, className, text) {
  const node = document.createElement(tag);
  node.className = className || "";
  node.textContent = text || "";
  return node;
}

function tooltip(lines) {
  const box = element("div");
  lines.forEach((line, index) => box.append(element(index ? "div" : "b", "", line)));
  return box;
}

function addControl(position, node) {
  const control = L.control({ position });
  control.onAdd = () => node;
  L.DomEvent.disableClickPropagation(node);
  control.addTo(map);
}

// Its title may be inside a fold.
function focusFinding(index) {
  const title = document.querySelector(`.finding[data-finding="${index}"]`);
  title?.closest("details")?.setAttribute("open", "");
  title?.focus();
}

function show(box, maxZoom = 24) {
  map.fitBounds(L.latLngBounds(box).pad(0.08), { padding: [40, 40], maxZoom, animate: false });
}

function addBasemaps(offered, units, first) {
  L.control.attribution({ prefix: "Leaflet" }).addTo(map);
  L.control.scale({ maxWidth: 150, metric: units !== "ft", imperial: units !== "m" }).addTo(map);
  const bases = {};
  for (const tiles of offered) {
    // Past their last level, tiles are enlarged.
    const layer = L.tileLayer(tiles.url, { attribution: tiles.credit, maxNativeZoom: tiles.last_zoom, maxZoom: 24 });
    layer.on("tileload", () => map.getContainer().classList.add("has-tiles"));
    bases[tiles.name] = layer;
  }
  if (offered.length) {
    bases["No basemap"] = L.layerGroup();
    (navigator.onLine ? bases[first] || Object.values(bases)[0] : bases["No basemap"]).addTo(map);
  }
  return bases;
}
