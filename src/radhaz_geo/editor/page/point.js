// The level at a spot, and the form for a building from a file.
/* global element */
import { ask } from "./api.js";
import { button, form, labelled, options } from "./dom.js";
import { act, choose, isCurrent, on, siteUnit, store } from "./store.js";
import { FIELDS } from "./table.js";

// The row of tools over the top of the map.
const TOOLS_PX = 48;
let popup = null;

function overriding(building, at, fault) {
  const height = Object.assign(element("input"), { name: "height", placeholder: building.needsHeight ? "e.g. 30 ft" : "as in the file" });
  const selects = FIELDS[building.kind].filter((spec) => spec.key.endsWith("access")).map((spec) => {
    const select = Object.assign(element("select"), { name: spec.key });
    options(select, spec.choices);
    select.value = building[spec.key];
    return { spec, select };
  });
  const apply = async () => {
    const access = Object.fromEntries(selects.map(({ select }) => [select.name, select.value]));
    const refusal = await act("change", { change: { do: "override", at, name: building.name, height: height.value, ...access }, isQuiet: true });
    if (refusal) fault.textContent = refusal.message;
    else choose(building.kind, Infinity);
  };
  const rows = selects.map(({ spec, select }) => labelled(spec.label, select));
  return form(apply, labelled(`Height (${siteUnit()})`, height), ...rows, element("button", "main", "Apply"));
}

function content(found, at, height) {
  const [node, fault] = [element("div"), element("p", "fault")];
  const up = Object.assign(element("input"), { placeholder: "e.g. 20 ft", value: height });
  node.append(element("b", "", found.title), found.building ? `. ${found.building.words}` : "");
  for (const level of found.levels) {
    node.appendChild(element("p", "level", `${level.where}:`)).append(element("br"), element("b", level.isOver ? "fault" : "", level.text));
  }
  node.append(...found.remarks.map((remark) => element("p", "small", remark)));
  node.append(form(() => openPoint(at, { name: found.building?.name, height: up.value, fault }), labelled(`At another height (${siteUnit()})`, up)));
  if (found.building?.index === null) node.append(overriding(found.building, at, fault));
  else if (found.building) node.append(button(`Edit this ${found.building.kind}`, () => choose(found.building.kind, found.building.index, "height")));
  node.append(fault);
  return node;
}

// At once. Were it to slide there, a click meant for its button could land on the map, which drops what was typed.
function bringIntoView(node) {
  const [box, frame] = [node.getBoundingClientRect(), map.getContainer().getBoundingClientRect()];
  const past = (low, high) => Math.min(low - 8, 0) || Math.max(high + 8, 0);
  map.panBy([past(box.left - frame.left, box.right - frame.right), past(box.top - frame.top - TOOLS_PX, box.bottom - frame.bottom)], { animate: false });
}

export async function openPoint(at, { name = "", isForBuilding = false, height = "", fault = null } = {}) {
  if (!isCurrent()) return;
  const revision = store.state.revision;
  try {
    const found = await ask("point", { revision, at, name, height });
    if (revision !== store.state.revision) return;
    if (isForBuilding && Number.isInteger(found.building?.index)) return choose(found.building.kind, found.building.index, "height");
    const node = content(found, at, height);
    popup = L.popup({ minWidth: 270, maxWidth: 290, maxHeight: map.getSize().y - 60 - TOOLS_PX, autoPan: false }).setLatLng(at).setContent(node).openOn(map);
    bringIntoView(popup.getElement());
    popup.revision = revision;
    if (isForBuilding || height) node.querySelector(isForBuilding ? '[name="height"]' : "input")?.focus();
  } catch (error) {
    if (fault) fault.textContent = error.message;
  }
}

export function setUpPoint() {
  on("state", () => popup && popup.revision !== store.state.revision && popup.close());
  addEventListener("keydown", (event) => event.key === "Escape" && popup?.isOpen() && map.closePopup().getContainer().focus());
}
