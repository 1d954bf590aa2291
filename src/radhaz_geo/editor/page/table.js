// The form of one table. It is built once and then only updated, so that the keyboard keeps its place.
/* global element */
import { one } from "./dom.js";
import { field } from "./field.js";
import { sliders } from "./sliders.js";
import { hasUnsent, setKey, store, tablesOf } from "./store.js";

export const FIELDS = JSON.parse(one("#fields").textContent);

export function tableForm(kind, index) {
  const [node, basic, more, general] = [element("div"), element("div"), element("details"), element("p", "fault")];
  const slides = sliders((key, text, gesture) => setKey(kind, index, key, text, gesture));
  const fields = new Map();
  const table = () => tablesOf(kind)[index] || { texts: {}, reads: {} };
  const add = (spec, isBasic) => {
    fields.set(spec.key, field(spec, (text) => setKey(kind, index, spec.key, text)));
    (isBasic ? basic : more).append(fields.get(spec.key).node);
  };
  more.append(element("summary", "", "More"));
  for (const spec of FIELDS[kind]) add(spec, spec.isBasic || spec.key in table().texts);
  node.append(slides.node, general, basic, more.children.length > 1 ? more : "");

  function update(showsFault = () => true) {
    const { texts, reads } = table();
    // A key that is not known can at least be cleared.
    for (const key of Object.keys(texts).filter((own) => !fields.has(own))) {
      add({ key, label: key.replace(/^accept\./, "Accepted: "), form: "line", hint: "" }, true);
    }
    const faults = (store.result?.faults || []).filter((fault) => fault.kind === kind && fault.index === index && showsFault(fault));
    const about = (isOwn) => faults.filter(isOwn).map((fault) => fault.text).join(" ");
    for (const [key, own] of fields) {
      if (!hasUnsent()) own.show(texts[key] || "");
      own.mark(about((fault) => fault.key === key), reads[key]);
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
