// A text box with its unit beside it. The unit can be chosen there, or typed after the number.
/* global element */
import { options } from "./dom.js";

const isBare = (text) => /^[-+\d.,\s]*\d\.?(\s*(to|–)[-+\d.,\s]*\d)?\s*$/.test(text);
const hasUnit = (text) => /[a-z'"′″°]/i.test(text.replaceAll("to", ""));

// "20 ft to 35 ft" is "20 to 35" in ft. A text in some other unit stays whole.
function split(text, choices) {
  const bare = (unit) => text.replaceAll(` ${unit} to`, " to").slice(0, -unit.length).trim();
  const unit = choices.find((choice) => text.endsWith(choice) && isBare(bare(choice)));
  return unit ? [bare(unit), unit] : [text, null];
}

export function entry(input, label) {
  const [node, fixed, select] = [element("div", "entry"), element("span", "unit"), element("select", "unit")];
  let [units, stored] = [null, null];
  // Tab goes from value to value, and Alt+Down reaches the unit.
  Object.assign(select, { tabIndex: -1, ariaLabel: `Unit of ${label}` });
  input.addEventListener("keydown", (event) => {
    if (!(event.altKey && event.key === "ArrowDown") || select.hidden) return;
    event.preventDefault();
    select.focus();
  });
  node.append(input, fixed, select);

  function showUnit() {
    const count = units && !hasUnit(input.value) ? units.choices.length : 0;
    [fixed.hidden, select.hidden] = [count !== 1, count < 2];
  }

  function show(text, latest) {
    const isNew = text !== stored || latest?.usual !== units?.usual;
    [units, stored] = [latest, text];
    const [number, unit] = units && !input.name.startsWith("offset") ? split(text, units.choices) : [text, null];
    if (input.value !== number) input.value = number;
    options(select, (units?.choices || []).map((choice) => [choice, choice]));
    // A unit that was chosen for an empty field stays until its number is typed.
    if (text || isNew) select.value = fixed.textContent = unit || units?.usual || "";
    showUnit();
  }

  function text() {
    const isWithUnit = units?.choices.length > 1 && isBare(input.value);
    return isWithUnit ? `${input.value.trim()} ${select.value}` : input.value;
  }

  input.addEventListener("input", showUnit);
  showUnit();
  return { node, select, show, text, isInUsualUnit: () => !units || select.value === units.usual };
}
