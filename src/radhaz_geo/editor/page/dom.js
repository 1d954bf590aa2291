// Users' text only ever goes into textContent and value.
/* global element */
export const one = (selector) => document.querySelector(selector);

export const all = (selector) => [...document.querySelectorAll(selector)];

export function button(text, onClick, className) {
  const node = element("button", className, text);
  node.type = "button";
  node.addEventListener("click", onClick);
  return node;
}

export function list(node, lines) {
  node.replaceChildren(...lines.map((line) => element("li", "", line)));
}

export function options(select, pairs) {
  if (JSON.stringify(pairs) === select.dataset.pairs) return;
  select.dataset.pairs = JSON.stringify(pairs);
  select.replaceChildren(...pairs.map(([value, text]) => new Option(text, value)));
}

export function labelled(text, input) {
  const label = element("label", "field");
  label.append(element("span", "", text), input);
  return label;
}

export function form(onSubmit, ...children) {
  const node = element("form");
  node.append(...children);
  node.addEventListener("submit", (event) => {
    event.preventDefault();
    onSubmit();
  });
  return node;
}

// Terms with their values, into a description list.
export function terms(node, pairs) {
  node.replaceChildren(...pairs.flatMap(([term, value]) => [element("dt", "", term), element("dd", "", value)]));
  return node;
}

// A line of text, with what can be done about it at its end.
export function remedy(text, action, remark = "", tag = "div") {
  const [node, words] = [element(tag, "remedy"), element("span", "", text)];
  if (remark) words.append(element("span", "small", remark));
  node.append(words, action);
  return node;
}

export function check(text, type = "checkbox") {
  const [node, input] = [element("label", "check"), Object.assign(element("input"), { type })];
  node.append(input, text);
  return { node, input };
}

// Gives the dialog's return value once it closes.
export function answerOf(dialog) {
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}
