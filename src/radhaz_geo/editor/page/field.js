// One key of a table, with its fault beside it.
/* global element */
import { options } from "./dom.js";
import { hold } from "./store.js";

let made = 0;

function textInput(spec, commit) {
  const input = element(spec.form === "lines" ? "textarea" : "input");
  Object.assign(input, { placeholder: spec.hint && (/^\d/.test(spec.hint) ? `e.g. ${spec.hint}` : spec.hint), spellcheck: false, autocomplete: "off" });
  let [stored, isTyping] = ["", false];
  const stop = () => isTyping && hold(input, (isTyping = false));
  input.addEventListener("input", () => hold(input, (isTyping = true)));
  for (const name of ["change", "blur"]) {
    input.addEventListener(name, () => {
      if (isTyping) commit((stored = input.value));
      stop();
    });
  }
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && spec.form !== "lines") input.dispatchEvent(new Event("change"));
    if (event.key === "Escape") input.dispatchEvent(new Event("reset"));
  });
  input.addEventListener("reset", () => {
    input.value = stored;
    stop();
  });
  const show = (text) => {
    stored = text;
    if (!isTyping && input.value !== text) input.value = text;
    if (spec.form === "lines") input.rows = Math.min(Math.max(text.split("\n").length, 2), 8);
  };
  return { input, show };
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
  const { input, show } = ({ one: oneOf, many: manyOf }[spec.form] || textInput)(spec, commit);
  const [node, label, remark] = [element("div", `field ${spec.form}`), element("label", "", spec.label), element("small")];
  label.htmlFor = input.id = `field-${++made}`;
  label.title = input.name = node.dataset.key = spec.key;
  input.setAttribute("aria-describedby", (remark.id = `remark-${made}`));
  // The unit that a bare number takes. It steps aside for one that is typed.
  const unit = element("span", "unit");
  const showUnit = () => (unit.hidden = !unit.textContent || /[a-z'"′″]/i.test(input.value.replaceAll("to", "")));
  input.addEventListener("input", showUnit);
  node.append(label, input, unit, remark);
  const mark = (fault, reading, unitName = "") => {
    unit.textContent = unitName;
    showUnit();
    remark.textContent = fault ? fault[0].toUpperCase() + fault.slice(1) : reading || "";
    remark.className = fault ? "fault" : "";
    input.ariaInvalid = String(Boolean(fault));
  };
  return { node, input, show, mark };
}
