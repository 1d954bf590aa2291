// The form of one table. It is built once and then only updated, so that the keyboard keeps its place.
/* global element */
import { one } from "./dom.js";
import { field } from "./field.js";
import { sliders } from "./sliders.js";
import { act, emit, hasUnsent, setKey, store, tablesOf } from "./store.js";

export const FIELDS = JSON.parse(one("#fields").textContent);

// For a whole file of buildings, the other keys would change every one of them.
const FOR_A_FILE = ["file", "default_height"];

export const isWholeFile = (table) => table?.kind === "building" && "file" in table.texts && !("feature" in table.texts);

// With `first`, only those keys are in sight at the start.
export function tableForm(kind, index, first = null) {
  const [node, basic, more, general] = [element("div"), element("div"), element("details"), element("p", "fault")];
  const slides = sliders((key, text, gesture) => setKey(kind, index, key, text, gesture));
  const fields = new Map();
  const table = () => tablesOf(kind)[index] || { texts: {}, reads: {}, units: {} };
  // What the server would not take, by key. It stays in its field, to be corrected.
  const refused = new Map();
  const commit = async (key, text) => {
    const refusal = await act("change", { change: { do: "set", kind, index, key, text }, isQuiet: key === "position" });
    refused.delete(key);
    if (refusal && key === "position") refused.set(key, { text, fault: refusal.message });
    emit("currency");
  };
  const add = (spec, isBasic) => {
    fields.set(spec.key, field(spec, (text) => commit(spec.key, text)));
    (isBasic ? basic : more).append(fields.get(spec.key).node);
  };
  more.append(element("summary", "", "More"));
  const isFile = isWholeFile(table());
  for (const spec of FIELDS[kind]) {
    const isGiven = spec.key in table().texts;
    if (!isFile || spec.key !== "height") add(spec, first ? first.includes(spec.key) : isGiven || (isFile ? FOR_A_FILE.includes(spec.key) : spec.isBasic));
    else if (isGiven) add({ ...spec, label: "One height for all of them" }, true);
  }
  if (isFile) basic.append(element("p", "small", "To set one building's height or access, click it on the map."));
  node.append(slides.node, general, basic, more.children.length > 1 ? more : "");

  function update(showsFault = () => true) {
    const { texts, reads, units } = table();
    // A key that is not known can at least be cleared.
    for (const key of Object.keys(texts).filter((own) => !fields.has(own))) {
      add({ key, label: key.replace(/^accept\./, "Accepted: "), form: "line", hint: "" }, true);
    }
    const faults = (store.result?.faults || []).filter((fault) => fault.kind === kind && fault.index === index && showsFault(fault));
    const about = (isOwn) => faults.filter(isOwn).map((fault) => fault.text).join(" ");
    for (const [key, own] of fields) {
      if (!hasUnsent()) own.show(refused.get(key)?.text || texts[key] || "");
      own.mark(refused.get(key)?.fault || about((fault) => fault.key === key), reads[key], units[key]);
    }
    general.textContent = about((fault) => !fields.has(fault.key));
    general.hidden = !general.textContent;
    more.open ||= faults.some((fault) => more.contains(fields.get(fault.key)?.node || null));
    if (!hasUnsent()) slides.show(table().sliders || []);
  }

  function focus(key) {
    const input = fields.get(key)?.input;
    more.open ||= more.contains(input || null);
    input?.focus();
  }

  for (const [key, own] of fields) own.show(table().texts[key] || "");
  slides.show(table().sliders || []);
  return { node, update, focus };
}
