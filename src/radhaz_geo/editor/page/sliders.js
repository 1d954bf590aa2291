// An antenna's sliders. One drag, or one run of key presses, is one step to undo.
/* global element */
import { newGesture } from "./store.js";

function slider(commit) {
  const node = element("label", "slider");
  const [name, input, shown] = [element("span"), Object.assign(element("input"), { type: "range" }), element("span")];
  node.append(name, input, shown);
  let [spec, gesture] = [null, ""];
  const say = (value) => {
    const number = String(Number(Number(value).toFixed(3)));
    shown.textContent = input.ariaValueText = `${number}${spec.unit}`;
    return spec.form.replace("#", number);
  };
  input.addEventListener("input", () => commit(spec.key, say(input.value), (gesture ||= newGesture())));
  for (const end of ["pointerup", "keyup", "blur"]) input.addEventListener(end, () => (gesture = ""));
  const show = (latest) => {
    if (gesture) return;
    const isSameScale = spec?.key === latest.key && spec.form === latest.form && input.min <= latest.value && latest.value < input.max;
    spec = latest;
    name.textContent = input.ariaLabel = spec.label;
    // Under the user's hand, the scale stays put.
    if (!isSameScale || document.activeElement !== input) Object.assign(input, { min: spec.min, max: spec.max, step: spec.step });
    input.value = spec.value;
    say(spec.value);
  };
  return { node, show };
}

export function sliders(commit) {
  const node = element("div", "sliders");
  const made = [];
  const show = (specs) => {
    while (made.length > specs.length) made.pop().node.remove();
    while (made.length < specs.length) node.append(made[made.push(slider(commit)) - 1].node);
    specs.forEach((spec, index) => made[index].show(spec));
  };
  return { node, show };
}
