// The forms of the steps: a picker for each kind of thing, and the form of the one that is picked.
/* global element */
import { all, button, one, options, terms } from "./dom.js";
import { openStep } from "./steps.js";
import { change, choose, emit, fileName, on, store, tablesOf } from "./store.js";
import { isWholeFile, tableForm } from "./table.js";

// Buildings and platforms share one picker and one form.
const PICKERS = { antenna: ["antenna"], structure: ["building", "platform"], fence: ["fence"] };
const PICKER_OF_STEP = { station: "antenna", surroundings: "structure", access: "fence" };
const SINGLE = ["site", "inventory", "terrain", "imagery", "plan", "filing"];
const SITE_SLOTS = { controls: "controls", body_height: "people", ambient: "sources", ambient_source: "sources" };
const picked = { antenna: { kind: "antenna", index: 0 }, structure: { kind: "building", index: 0 }, fence: { kind: "fence", index: 0 } };
const forms = {};

const groupOf = (kind) => (PICKERS.structure.includes(kind) ? "structure" : kind);
const slotsOf = (group) => all(`#panel [data-slot^="${group} "]`);
const rows = () => store.state.antennas.filter((antenna) => !antenna.owner);

// Rows of the inventory count on from the site file's own antennas.
function things(group) {
  const tables = PICKERS[group].flatMap(tablesOf);
  const listed = group === "antenna" ? rows() : [];
  return [...tables, ...listed.map((row, number) => ({ kind: "antenna", index: tables.length + number, title: `${row.name} (from the list)`, row }))];
}

// By its number among all antennas.
export function chooseAntenna(number, key = null) {
  const antenna = store.state.antennas[number];
  Object.assign(store.side, { antenna: number, view: 0 });
  choose("antenna", antenna.owner ? antenna.owner[0] : tablesOf("antenna").length + rows().indexOf(antenna), key);
}

function slotOf(table, spec, isGiven) {
  if (table.kind === "site") return SITE_SLOTS[spec.key] || (spec.isBasic ? "basic" : "more");
  if (SINGLE.includes(table.kind) && table.kind !== "filing") return "basic";
  // For a whole file of buildings, the usual keys would change every one of them.
  if (isWholeFile(table)) return isGiven || spec.key === "default_height" ? "basic" : spec.key === "height" ? null : "more";
  // The picker shows an antenna's name, and its form is the longest.
  if (table.kind === "antenna" && spec.key === "name") return "more";
  const isOutline = table.kind !== "antenna" && ["offsets", "coordinates", "overrides"].includes(spec.key);
  return spec.isBasic || (isGiven && !isOutline) ? "basic" : "more";
}

function rowForm(row, slot) {
  const [words, file] = [element("p"), tablesOf("inventory")[0].texts.file];
  const how = file.includes("-data/own/") ? `This page reads its own copy, ${file}. After you edit your spreadsheet, drop it here again.` : `Edit it in ${file}, and this page will follow.`;
  slot("basic").append(words, element("p", "small", `This antenna is in ${row.place}. ${how}`), button("Open the list again…", () => one("#open").click(), "link"));
  return { update: () => (words.textContent = store.result?.antennas?.[row.name] || ""), input() {} };
}

// A form is built again for another table, or to bring a newly given key into sight while the user is elsewhere.
function mount(group, table) {
  const which = table ? `${table.kind} ${table.index} ${isWholeFile(table)} ${table.row?.place} ${table.row && tablesOf("inventory")[0].texts.file}` : "";
  const keys = SINGLE.includes(group) ? "" : Object.keys(table?.texts || {}).join();
  const isInUse = slotsOf(group).some((slot) => slot.matches(":focus-within, :hover"));
  if (forms[group]?.which !== which || (forms[group].keys !== keys && !isInUse)) {
    const slot = (name) => one(`#panel [data-slot="${group} ${name}"]`);
    for (const each of slotsOf(group)) each.replaceChildren();
    const form = table && (table.row ? rowForm(table.row, slot) : tableForm(table.kind, table.index, slot, (...given) => slotOf(table, ...given)));
    if (isWholeFile(table)) slot("basic").append(element("p", "small", "To set one building's height or access, click it on the map."));
    forms[group] = { which, keys, form };
  }
  forms[group].form?.update();
}

function showPicker(group) {
  const [card, choices, wanted] = [one(`[data-picker="${group}"]`), things(group), picked[group]];
  const ofItsKind = choices.filter((thing) => thing.kind === wanted.kind);
  const thing = ofItsKind[wanted.index] || ofItsKind.at(-1) || choices[0];
  if (thing) picked[group] = { kind: thing.kind, index: thing.index };
  if (groupOf(store.chosen.kind) === group) store.chosen = picked[group];
  [card.querySelector(".picker").hidden, card.querySelector(".none").hidden] = [!thing, Boolean(thing)];
  card.querySelector(".delete").disabled = Boolean(thing?.row);
  options(card.querySelector("select"), choices.map((each, number) => [number, each.title]));
  card.querySelector("select").value = choices.indexOf(thing);
  mount(group, thing);
}

function showData() {
  const files = (kind) => tablesOf(kind).flatMap((table) => table.texts.file?.split("\n") || []).map(fileName).join(", ");
  const drawn = tablesOf("building").filter((table) => !table.texts.file).length;
  terms(one("#data"), [
    ["Buildings", files("building") || (drawn ? `only the ${drawn} that ${drawn > 1 ? "are" : "is"} drawn` : "none, so none are checked")],
    ["Terrain", files("terrain") || "none, so the ground is level"],
    ["Backdrop", [files("imagery"), files("plan")].filter(Boolean).join(", ") || "none"],
  ]);
  one("#fetch").classList.toggle("main", !files("building") || !files("terrain"));
}

function render() {
  for (const kind of SINGLE) mount(kind, tablesOf(kind)[0]);
  Object.keys(PICKERS).forEach(showPicker);
  showData();
}

// Choosing a thing, on the map or elsewhere, opens its step and its form.
function showChosen(key) {
  const group = groupOf(store.chosen.kind);
  if (group in PICKERS) picked[group] = store.chosen;
  render();
  const input = key ? forms[group].form?.input(key) : null;
  openStep((input || slotsOf(group)[0]).closest("[role=tabpanel]").id);
  input?.closest("details")?.setAttribute("open", "");
  (input?.querySelector("input") || input)?.focus();
}

export function setUpPanel() {
  for (const group of Object.keys(PICKERS)) {
    const card = one(`[data-picker="${group}"]`);
    const shown = () => things(group)[card.querySelector("select").value];
    card.querySelector("select").addEventListener("change", () => {
      const { kind, index, row } = shown();
      return row ? chooseAntenna(store.state.antennas.indexOf(row)) : choose(kind, index);
    });
    card.querySelector(".delete").addEventListener("click", async (event) => {
      const { kind, index, title } = shown();
      if (event.detail > 1 || (await change({ do: "remove", kind, index }))) return;
      choose(kind, index);
      emit("notice", `"${title}" is deleted. Undo brings it back.`);
    });
  }
  on("chosen", showChosen);
  on("go", ({ field }) => field && choose(...field));
  // Only the outline whose form is open has grips.
  on("step", (step) => {
    store.chosen = picked[PICKER_OF_STEP[step]] || { kind: "site", index: 0 };
    emit("currency");
  });
  on("currency", () => store.state && render());
}
