// Lengths on the map, for the ruler and for outlines that are being drawn or reshaped.
/* global element */
import { store } from "./store.js";

const FOOT_M = 0.3048;
const LEAST_SIDE_PX = 44;

function metresBetween(a, b) {
  const [north, east] = store.state.metresPerDegree;
  return Math.hypot((a.lat - b.lat) * north, (a.lng - b.lng) * east);
}

function inWords(metres) {
  const [metric, feet] = [`${metres.toFixed(1)} m`, `${(metres / FOOT_M).toFixed(1)} ft`];
  return { m: metric, ft: feet }[store.state.units] || `${metric} (${feet})`;
}

export function measured(a, b) {
  const [north, east] = store.state.metresPerDegree;
  const bearing = (Math.atan2((b.lng - a.lng) * east, (b.lat - a.lat) * north) * 180) / Math.PI;
  return `${inWords(metresBetween(a, b))}, on a true bearing of ${Math.round(bearing + 360) % 360}°`;
}

export const middle = (a, b) => L.latLng((a.lat + b.lat) / 2, (a.lng + b.lng) / 2);
export const sides = (corners) => corners.map((corner, index) => [corner, corners[(index + 1) % corners.length]]);

// Beside each side that has room for it, away from the middle of the outline.
export function showLengths(layer, pairs) {
  layer.clearLayers();
  const centre = pairs.length && map.project(L.latLngBounds(pairs.flat()).getCenter());
  for (const [a, b] of pairs) {
    const [along, at] = [map.project(b).subtract(map.project(a)), map.project(middle(a, b))];
    const size = Math.hypot(along.x, along.y);
    if (size < LEAST_SIDE_PX) continue;
    const words = inWords(metresBetween(a, b));
    const outward = along.y * (at.x - centre.x) - along.x * (at.y - centre.y) < 0 ? -1 / size : 1 / size;
    const iconAnchor = [-along.y * outward * (12 + 3.2 * words.length), along.x * outward * 15];
    const icon = L.divIcon({ className: "", html: element("span", "tag length", words), iconSize: [0, 0], iconAnchor });
    L.marker(middle(a, b), { icon, interactive: false, keyboard: false }).addTo(layer);
  }
}

// An arrow key moves a foot or a quarter of a metre, and with Shift ten times as far.
export function nudged(at, event) {
  const way = { ArrowUp: [1, 0], ArrowDown: [-1, 0], ArrowRight: [0, 1], ArrowLeft: [0, -1] }[event.key];
  const metres = (store.state.units === "ft" ? FOOT_M : 0.25) * (event.shiftKey ? 10 : 1);
  const [north, east] = store.state.metresPerDegree;
  return way && L.latLng(at.lat + (way[0] * metres) / north, at.lng + (way[1] * metres) / east);
}
