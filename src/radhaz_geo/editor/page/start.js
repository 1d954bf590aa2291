// With no position yet, says what the product does, and offers a new station, the example or a file.
import { list, one } from "./dom.js";
import { act, emit, flush, isCurrent, isSettled, on, setKey, store, tablesOf } from "./store.js";
import { tableForm } from "./table.js";

// Further out than this, a click only zooms in.
const PICKING_ZOOM = 15;
const dialog = one("#start");

// Its tiles are asked for only now, since they show where the user looks.
function pickOnAMap() {
  one("#pick").hidden = true;
  one("#picking").hidden = false;
  const world = L.map("world", { maxZoom: 19, doubleClickZoom: false, worldCopyJump: true }).setView(store.state.middle, store.state.origin ? 16 : 3);
  const layers = store.state.tiles.map((tiles) => [tiles.name, L.tileLayer(tiles.url, { attribution: tiles.credit, maxNativeZoom: tiles.last_zoom, maxZoom: 19 })]);
  layers.at(-1)[1].addTo(world);
  L.control.layers(Object.fromEntries(layers), {}, { collapsed: false }).addTo(world);
  world.attributionControl.setPrefix("Leaflet");
  const spot = L.circleMarker([0, 0], { radius: 6, color: "#b3261e" });
  world.on("click", ({ latlng }) => {
    if (world.getZoom() < PICKING_ZOOM) return world.setView(latlng, world.getZoom() + 3, { animate: false });
    spot.setLatLng(latlng).addTo(world);
    return setKey("site", 0, "position", `${latlng.lat.toFixed(6)}, ${latlng.wrap().lng.toFixed(6)}`);
  });
}

function build(kind, keys) {
  const slot = (name) => dialog.querySelector(`[data-slot="${kind} ${name}"]`);
  const form = tableForm(kind, 0, slot, (spec) => (keys.includes(spec.key) ? "basic" : null));
  return { ...form, clear: () => ["basic", "pointing"].forEach((name) => slot(name)?.replaceChildren()) };
}

// The example, or a site file that was dropped, takes the place of the new station.
export async function startFrom(name, body = {}) {
  const refusal = await act(name, { ...body, isQuiet: true });
  if (refusal) one("#waiting").textContent = refusal.message;
  else dialog.close("findings");
}

export function setUpStart() {
  let [forms, isAsked, isTried] = [null, false, false];
  // A field that is still blank is no fault until the user is done.
  const showsFault = (fault) => isTried || (fault.key in tablesOf(fault.kind)[fault.index].texts && !/missing|alone/.test(fault.text));

  on("currency", () => {
    if (!forms && store.state) {
      const isNew = !store.state.origin && tablesOf("antenna").length > 0;
      forms = isNew ? [build("site", ["name", "position"]), build("antenna", ["diameter", "frequency", "power"])] : [];
      one("#pick").hidden = !store.state.tiles.length;
      if (isNew) dialog.showModal();
      forms[0]?.input("name").focus();
    }
    if (!dialog.open) return;
    // A list of antennas has taken the place of the new one.
    if (!tablesOf("antenna").length) return dialog.close("station");
    forms.forEach((form) => form.update(showsFault));
    const elsewhere = (store.result?.faults || []).filter((fault) => !["site", "antenna"].includes(fault.kind) || fault.index > 0);
    list(dialog.querySelector("ul"), isTried ? elsewhere.map((fault) => fault.whole) : []);
    if (!isAsked || !isSettled()) return;
    isAsked = false;
    if (isCurrent() && !dialog.querySelector('[aria-invalid="true"]')) dialog.close("station");
    else dialog.querySelector('[aria-invalid="true"]')?.focus();
  });
  one("#pick").addEventListener("click", pickOnAMap);
  one("#example").addEventListener("click", () => startFrom("start-from-example"));
  dialog.querySelector("form").addEventListener("submit", async (event) => {
    event.preventDefault();
    await flush();
    isAsked = isTried = true;
    emit("currency");
  });
  dialog.addEventListener("cancel", (event) => store.state.origin || event.preventDefault());
  dialog.addEventListener("close", () => {
    forms.forEach((form) => form.clear());
    emit("go", { step: dialog.returnValue || "station" });
    emit("started");
  });
}
