// One key of a table, with its fault beside it.
/* global element */
import { options } from "./dom.js";
import { entry } from "./entry.js";
import { hold } from "./store.js";

let made = 0;

function textInput(spec, commit) {
  const input = Object.assign(element(spec.form === "lines" ? "textarea" : "input"), { spellcheck: false, autocomplete: "off", name: spec.key });
  const box = entry(input, spec.label);
  let [stored, isTyping] = [["", null], false];
  const stop = () => isTyping && hold(input, (isTyping = false));
  const send = () => {
    if (isTyping) commit(box.text());
    stop();
  };
  input.addEventListener("input", () => hold(input, (isTyping = true)));
  input.addEventListener("commit", send);
  // On the way to its unit, a number is not yet whole.
  box.node.addEventListener("focusout", (event) => box.node.contains(event.relatedTarget) || send());
  box.select.addEventListener("change", () => {
    if (input.value) commit(box.text());
    stop();
  });
  box.node.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && spec.form !== "lines") send();
    if (event.key === "Escape") input.dispatchEvent(new Event("reset"));
  });
  input.addEventListener("reset", () => {
    box.show(...stored);
    stop();
  });
  const show = (text, units, assumed) => {
    stored = [text, units];
    if (!isTyping) box.show(text, units);
    const example = /^\d/.test(spec.hint) ? `e.g. ${spec.hint}` : spec.hint;
    input.placeholder = (box.isInUsualUnit() && assumed) || (spec.default && `${spec.default}, assumed`) || example;
    if (spec.form === "lines") input.rows = Math.min(Math.max(text.split("\n").length, 2), 8);
  };
  return { input, show, box: box.node };
}

// A spelling of the user's that is not on the list is added to it.
function oneOf(spec, commit) {
  const input = element("select");
  input.addEventListener("change", () => commit(input.value));
  const show = (text) => {
    const isListed = !text || spec.choices.some(([value]) => value === text);
    options(input, isListed ? spec.choices : [...spec.choices, [text, text]]);
    input.value = text || spec.choices[0][0];
  };
  return { input, show };
}

function manyOf(spec, commit) {
  const input = element("div");
  const boxes = spec.choices.map(([value, words]) => {
    const box = Object.assign(element("input"), { type: "checkbox", value });
    input.appendChild(element("label")).append(box, words);
    return box;
  });
  input.role = "group";
  input.addEventListener("change", () => commit(boxes.filter((box) => box.checked).map((box) => box.value).join(", ")));
  const plain = (text) => text.toLowerCase().replace(/[^a-z,]/g, "");
  return { input, show: (text) => boxes.forEach((box) => (box.checked = plain(text).split(",").includes(plain(box.value)))) };
}

export function field(spec, commit) {
  const { input, show, box } = ({ one: oneOf, many: manyOf }[spec.form] || textInput)(spec, commit);
  const [node, label, remark] = [element("div", `field ${spec.form}`), element("label", "", spec.label), element("small")];
  label.htmlFor = input.id = `field-${++made}`;
  label.title = input.name = node.dataset.key = spec.key;
  if (spec.form === "many") input.ariaLabel = spec.label;
  input.setAttribute("aria-describedby", (remark.id = `remark-${made}`));
  node.append(label, box || input, remark);
  const mark = (fault, reading) => {
    remark.textContent = fault ? fault[0].toUpperCase() + fault.slice(1) : reading || "";
    remark.className = fault ? "fault" : "";
    if (spec.form !== "many") input.ariaInvalid = String(Boolean(fault));
  };
  return { node, input, show, mark };
}
