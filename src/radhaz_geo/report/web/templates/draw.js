// Draws the layers that layers.py gives. Shared by map.html and the editor, which draws them again after each change.
/* global element, tooltip, addControl, thinLabels */
/* exported Drawing, addNorthArrow */
const MANY_BUILDINGS = 1500;

function decode(origin, steps, step) {
  const points = [];
  for (let i = 0, lat = 0, lon = 0; i < steps.length; i += 2) {
    lat += steps[i];
    lon += steps[i + 1];
    points.push([origin[0] + lat * step, origin[1] + lon * step]);
  }
  return points;
}

function mark(at, node, size, options) {
  return L.marker(at, { icon: L.divIcon({ className: "mark", html: node, iconSize: size, ...options }), keyboard: false });
}

function addNorthArrow(position = "topright") {
  const north = Object.assign(element("div", "north", "N"), { title: "True north" });
  north.insertAdjacentHTML("afterbegin", '<svg viewBox="0 0 20 28"><path d="M10 1l7 25-7-6-7 6z" fill="#fff" stroke="#000"/><path d="M10 1l7 25-7-6z"/></svg>');
  addControl(position, north);
}

class Drawing {
  constructor(bases, isFolded = true) {
    this.control = L.control.layers(bases, {}, { collapsed: isFolded }).addTo(map);
    this.overlays = {};
    this.renderers = {};
    this.drawn = {};
    this.tags = [];
    this.pins = [];
    map.on("zoomend overlayadd", () => thinLabels(this.tags, this.pins));
  }

  // Each part replaces what was drawn for it before. The user's choice of layers stays.
  replace(part, shapes) {
    for (const [name, shape] of this.drawn[part] || []) this.overlays[name].removeLayer(shape);
    this.drawn[part] = shapes;
    for (const [name, shape] of shapes) {
      if (!this.overlays[name]) {
        this.overlays[name] = L.layerGroup();
        if (name !== "Height limits") this.overlays[name].addTo(map);
        this.control.addOverlay(this.overlays[name], name);
      }
      shape.addTo(this.overlays[name]);
    }
  }

  pictures(pictures) {
    const look = (picture) => ({ pane: "tilePane", zIndex: picture.isPlan ? 10 : 9, opacity: picture.isPlan ? 0.8 : 1, attribution: picture.credit });
    this.replace("pictures", pictures.map((picture) => [picture.isPlan ? "Site plan" : "Imagery", L.imageOverlay(picture.url, picture.box, look(picture))]));
  }

  buildings(origin, groups) {
    const isMany = groups.reduce((sum, group) => sum + group.items.length, 0) > MANY_BUILDINGS;
    const canvas = isMany ? (this.renderers.canvas ||= L.canvas({ padding: 0.3 })) : null;
    this.replace("buildings", groups.flatMap((group, order) => this.shapes(origin, group, canvas || this.renderer(10 + order))));
  }

  results(data, onPin) {
    [this.tags, this.pins] = [[], []];
    this.replace("results", [
      ...data.contours.flatMap((group) => this.shapes(data.origin, group, this.renderer(0))),
      ...data.groups.flatMap((group, order) => this.shapes(data.origin, group, this.renderer(40 + order))),
      ...data.markers.map((marker) => [marker.layer, this.marker(marker, data.symbols)]),
      ...data.findings.flatMap((finding, index) => (finding.colour ? [["Finding numbers", this.pin(finding, index, onPin)]] : [])),
    ]);
    thinLabels(this.tags, this.pins);
    map.attributionControl.removeAttribution(this.credit).addAttribution((this.credit = data.credit));
  }

  // Above the results.
  over(part, origin, groups) {
    this.replace(part, groups.flatMap((group, order) => this.shapes(origin, group, this.renderer(140 + order))));
  }

  // Each group has a pane of its own, so that switching a layer off and on keeps the order.
  renderer(order) {
    if (!this.renderers[order]) {
      map.createPane(`group${order}`, map.getPane("overlayPane")).style.zIndex = 200 + order;
      this.renderers[order] = L.svg({ pane: `group${order}`, padding: 0.5 });
    }
    return this.renderers[order];
  }

  shapes(origin, group, renderer) {
    const pen = group.pen;
    const look = {
      renderer, className: `rh-${group.key}`, smoothFactor: 0.25, color: pen.stroke, weight: pen.width * 1.4, lineCap: "butt",
      dashArray: pen.dash.split(" ").map((n) => n * 1.4).join(" ").replace(/^0$/, "") || null,
      fill: pen.fill !== "none", fillColor: pen.fill, fillOpacity: pen.opacity,
    };
    const hatch = { renderer, smoothFactor: 0.25, stroke: false, fillColor: `url(#${pen.hatch})`, fillOpacity: 1, interactive: false };
    return group.items.flatMap(([rings, ...lines]) => {
      const points = rings.map((ring) => decode(origin, ring, group.step));
      const shape = (group.isLine ? L.polyline : L.polygon)(points, { ...look, interactive: lines.length > 0 });
      if (lines.length) shape.bindTooltip(() => tooltip(lines), { sticky: true });
      // A tooltip would make each shape a stop for the Tab key.
      shape.on("add", () => shape.getElement()?.setAttribute("tabindex", "-1"));
      // The beam overhead answers the pointer only on its edge, so that what is under it can.
      if (group.key.startsWith("airspace")) shape.on("add", () => (shape.getElement().style.pointerEvents = "stroke"));
      const hatched = pen.hatch && renderer !== this.renderers.canvas ? [L.polygon(points, hatch)] : [];
      return [shape, ...hatched].map((one) => [group.layer, one]);
    });
  }

  marker(marker, symbols) {
    const node = element("div", "mark");
    if (marker.key === "run") {
      const [a, b] = marker.ends;
      const tag = node.appendChild(element("span", "tag run", marker.label));
      // Corners run clockwise, so the outside is on the left.
      const turn = Math.atan2(b[0] - a[0], (b[1] - a[1]) * Math.cos((a[0] * Math.PI) / 180));
      const [dx, dy] = [-Math.sin(turn), -Math.cos(turn)];
      tag.style.transform = `translate(calc(${50 * dx - 50}% + ${8 * dx}px), calc(${50 * dy - 50}% + ${10 * dy}px))`;
      this.tags.push({ tag, ends: marker.ends });
      return mark([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], node, [0, 0]);
    }
    if (marker.key === "height") {
      // Like the length of a run, it is left out where its building is too small on the screen to carry it.
      this.tags.push({ tag: node.appendChild(element("span", "tag height", marker.label)), ends: marker.ends });
      return mark(marker.at, node, [0, 0]);
    }
    if (marker.key === "post") node.append(element("span", "post"));
    else node.innerHTML = symbols[marker.key];
    if (marker.label) this.tags.unshift({ tag: node.appendChild(element("span", "tag antenna", marker.label)) });
    const shape = mark(marker.at, node, marker.key === "post" ? [8, 8] : [27, 15], marker.beside ? { iconAnchor: [26, 7] } : {});
    return shape.bindTooltip(() => tooltip(marker.lines));
  }

  pin(finding, index, onPin) {
    const node = element("div", "mark");
    const [leader, number] = [element("span", "leader"), element("span", "number", String(index + 1))];
    leader.style.background = number.style.background = finding.colour;
    node.append(leader, number);
    this.pins.push({ node, leader, number });
    return mark(finding.at, node, [0, 0]).setZIndexOffset(1000 - index).on("click", () => onPin(index));
  }
}
