// Shared by the site map and the fleet's index. Users' text only ever goes into textContent.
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

function addBasemaps(first) {
  L.control.attribution({ prefix: "Leaflet" }).addTo(map);
  L.control.scale({ maxWidth: 150, metric: DATA.units !== "ft", imperial: DATA.units !== "m" }).addTo(map);
  const bases = {};
  for (const tiles of DATA.tiles) {
    // Past their last level, tiles are enlarged.
    const layer = L.tileLayer(tiles.url, { attribution: tiles.credit, maxNativeZoom: tiles.last_zoom, maxZoom: 24 });
    layer.on("tileload", () => map.getContainer().classList.add("has-tiles"));
    bases[tiles.name] = layer;
  }
  if (DATA.tiles.length) {
    bases["No basemap"] = L.layerGroup();
    (navigator.onLine ? bases[first] || Object.values(bases)[0] : bases["No basemap"]).addTo(map);
  }
  return bases;
}
