// The fleet's index.
/* global DATA, addBasemaps, element, tooltip */
const places = DATA.sites.map((site) => site.at);
if (places.length) map.fitBounds(places, { padding: [40, 40], maxZoom: 15 });
const bases = addBasemaps(DATA.tiles, DATA.units, "Streets");
const byVerdict = {};
// The worst are drawn last, on top.
DATA.sites.forEach((site, index) => {
  const link = element("a", "number", site.symbol);
  link.href = site.map;
  link.style.cssText = `background:${site.colour};color:#fff;text-decoration:none;box-shadow:0 0 0 1.5px #fff`;
  const icon = L.divIcon({ className: "", html: link, iconSize: [20, 20] });
  const marker = L.marker(site.at, { icon, zIndexOffset: (DATA.sites.length - index) * 1000 });
  if (DATA.sites.length <= 40) link.appendChild(element("span", "tag antenna", site.name)).style.cssText = "color:#1b1f24;top:22px";
  marker.bindTooltip(() => tooltip([site.name, site.verdict])).addTo((byVerdict[site.verdict] ||= L.layerGroup().addTo(map)));
});
L.control.layers(bases, byVerdict, { collapsed: false }).addTo(map);
