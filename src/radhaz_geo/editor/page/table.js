// The form of one table. It is built once and then only updated, so that the keyboard keeps its place.
/* global element */
import { one } from "./dom.js";
import { field } from "./field.js";
import { askWhatMoves } from "./moving.js";
import { POINTING_KEYS, pointingChoice } from "./pointing.js";
import { sliders } from "./sliders.js";
import { act, emit, hasUnsent, isCurrent, setKey, store, tablesOf } from "./store.js";

export const FIELDS = JSON.parse(one("#fields").textContent);
export const isWholeFile = (table) => table?.kind === "building" && "file" in table.texts && !("feature" in table.texts);

// `slot` gives the element of that name, or null. `slotOf` names the slot for a key, or gives null to leave it out.
export function tableForm(kind, index, slot, slotOf) {
  const [fields, general] = [new Map(), element("p", "fault")];
  const table = () => tablesOf(kind)[index] || { texts: {}, reads: {}, units: {} };
  const pointing = kind === "antenna" && pointingChoice();
  const slides = kind === "antenna" && sliders((key, text, gesture) => setKey(kind, index, key, text, gesture));
  // What the server would not take, by key. It stays in its field, to be corrected.
  const refused = new Map();

  async function commit(key, text, moves = null) {
    const change = { do: "set", kind, index, key, text, moves, instead_of: pointing ? pointing.insteadOf(key) : [] };
    const isOfThePosition = kind === "site" && ["position", "datum"].includes(key);
    const refusal = await act("change", { change, isQuiet: isOfThePosition });
    refused.delete(key);
    const answer = refusal?.question && (await askWhatMoves(refusal.question));
    if (answer) return commit(key, text, answer);
    if (refusal && !refusal.question && isOfThePosition) refused.set(key, { text, fault: refusal.message });
    return emit("currency");
  }

  function add(spec, name) {
    fields.set(spec.key, field(spec, (text) => commit(spec.key, text)));
    slot(name).append(fields.get(spec.key).node);
  }

  slot("basic").append(general);
  if (pointing) slot("pointing").append(...pointing.heading);
  const rank = (spec) => POINTING_KEYS.indexOf(spec.key);
  for (const spec of FIELDS[kind].toSorted((a, b) => rank(a) - rank(b))) {
    const name = pointing && POINTING_KEYS.includes(spec.key) ? "pointing" : slotOf(spec, spec.key in table().texts);
    const isForAll = spec.key === "height" && isWholeFile(table());
    if (name) add(isForAll ? { ...spec, label: "One height for all" } : spec, name);
  }
  if (pointing) slot("pointing").append(pointing.waiting);
  if (slides) slot("sliders")?.append(slides.node);

  function update(showsFault = () => true) {
    const { texts, reads, units } = table();
    // A key that is not known can at least be cleared.
    const isKnown = (key) => fields.has(key) || FIELDS[kind].some((spec) => spec.key === key);
    for (const key of Object.keys(texts).filter((each) => !isKnown(each) && slot("more"))) {
      add({ key, label: key.replace(/^accept\./, "Accepted: "), form: "line", hint: "" }, "more");
    }
    if (pointing) pointing.show(texts, fields);
    const faults = (store.result?.faults || []).filter((fault) => fault.kind === kind && fault.index === index && showsFault(fault));
    const about = (isAbout) => faults.filter(isAbout).map((fault) => fault.text).join(" ");
    const assumed = (kind === "antenna" && isCurrent() && store.result.assumed[index]) || {};
    for (const [key, each] of fields) {
      if (!hasUnsent()) each.show(refused.get(key)?.text || texts[key] || "", units[key], assumed[key]);
      each.mark(refused.get(key)?.fault || about((fault) => fault.key === key), reads[key]);
    }
    general.textContent = about((fault) => fields.get(fault.key)?.node.hidden !== false);
    general.hidden = !general.textContent;
    for (const fault of faults) fields.get(fault.key)?.node.closest("details")?.setAttribute("open", "");
    if (slides && !hasUnsent()) slides.show(table().sliders || []);
  }

  for (const [key, each] of fields) each.show(table().texts[key] || "", table().units[key]);
  return { update, input: (key) => fields.get(key)?.input };
}
