// The inputs: a tab for each kind of table, and the form of the one that is chosen.
/* global element */
import { button, one, options } from "./dom.js";
import { change, choose, emit, on, store, tablesOf } from "./store.js";
import { isWholeFile, tableForm } from "./table.js";

const TABS = { antenna: "Antennas", fence: "Fences", building: "Buildings", platform: "Platforms", site: "Site", filing: "Filing" };
const WITH_SITE = { terrain: "Terrain file", imagery: "Picture file", plan: "Site plan", inventory: "Inventory" };
const NONE = {
  antenna: "None yet. Choose Add an antenna.",
  fence: "None yet. Choose Draw a fence, or adopt the proposed one.",
  building: "None yet. Choose Fetch the surroundings, Open a file, or Draw a building.",
  platform: "None yet. Choose Draw a platform for a balcony, deck, catwalk, bridge or stand.",
};
const picker = one("#picker select");
let [shown, forms] = ["", []];

const rows = () => store.state.antennas.filter((antenna) => !antenna.owner);

// Rows of the inventory count on from the site file's own antennas.
function titles(kind) {
  const own = tablesOf(kind).map((table) => table.title);
  return kind === "antenna" ? [...own, ...rows().map((row) => `${row.name} (inventory)`)] : own;
}

// By its number among all antennas.
export function chooseAntenna(number) {
  const antenna = store.state.antennas[number];
  store.side = { antenna: number, view: 0 };
  choose("antenna", antenna.owner ? antenna.owner[0] : tablesOf("antenna").length + rows().indexOf(antenna));
}

function rowForm(row) {
  const [node, words] = [element("div"), element("p")];
  node.append(words, element("p", "", `This antenna is in the inventory: ${row.place}. Edit it there, and this page will follow.`));
  return { node, update: () => (words.textContent = store.result?.antennas?.[row.name] || ""), focus() {} };
}

function build(kind, index) {
  if (!titles(kind).length) return [{ node: element("p", "", NONE[kind]), update() {}, focus() {} }];
  if (index >= tablesOf(kind).length) return [rowForm(rows()[index - tablesOf(kind).length])];
  const others = Object.entries(kind === "site" ? WITH_SITE : {}).map(([other, title]) => {
    const own = tableForm(other, 0);
    own.node.prepend(element("h2", "", title));
    return own;
  });
  return [tableForm(kind, index), ...others];
}

function render(key) {
  const kind = store.chosen.kind in WITH_SITE ? "site" : store.chosen.kind;
  const all = titles(kind);
  const index = (store.chosen.index = Math.max(Math.min(store.chosen.index, all.length - 1), 0));
  for (const tab of one("#tabs").children) tab.ariaPressed = String(tab.dataset.kind === kind);
  one("#picker").hidden = !(kind in NONE) || !all.length;
  one("#delete").disabled = index >= tablesOf(kind).length;
  options(picker, all.map((title, number) => [number, title]));
  picker.value = index;
  const wanted = `${kind} ${index} ${all.length} ${isWholeFile(tablesOf(kind)[index])}`;
  if (shown !== wanted) {
    shown = wanted;
    forms = build(kind, index);
    one("#forms").replaceChildren(...forms.map((form) => form.node));
  }
  forms.forEach((form) => form.update());
  if (key) forms[Object.keys(WITH_SITE).indexOf(store.chosen.kind) + 1].focus(key);
}

// After the opening questions, which fill in other keys.
export function rebuildPanel() {
  shown = "";
  render();
}

export function setUpPanel() {
  for (const [kind, title] of Object.entries(TABS)) one("#tabs").appendChild(button(title, () => choose(kind))).dataset.kind = kind;
  picker.addEventListener("change", () => {
    const [kind, index] = [store.chosen.kind, Number(picker.value)];
    const row = kind === "antenna" && rows()[index - tablesOf(kind).length];
    return row ? chooseAntenna(store.state.antennas.indexOf(row)) : choose(kind, index);
  });
  one("#delete").addEventListener("click", async (event) => {
    const title = picker.selectedOptions[0].text;
    if (event.detail > 1 || (await change({ do: "remove", ...store.chosen }))) return;
    choose(store.chosen.kind, store.chosen.index);
    emit("notice", `"${title}" is deleted. Undo brings it back.`);
  });
  on("chosen", render);
  on("currency", () => store.state && render());
}
