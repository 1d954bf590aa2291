// Users' text only ever goes into textContent and value.
/* global element */
export const one = (selector) => document.querySelector(selector);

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
