// An antenna's pointing: a choice of three, each with only its own fields.
/* global element */
import { emit } from "./store.js";

const WAYS = { Satellite: ["satellite"], Arc: ["arc", "min_elevation"], Angles: ["azimuth", "elevation"] };
export const POINTING_KEYS = Object.values(WAYS).flat();
let made = 0;

export function pointingChoice() {
  const [node, waiting] = [element("div", "choice"), element("p", "small", "The earlier pointing counts until you enter this one.")];
  const name = `pointing-${++made}`;
  // The way that the user has chosen, until the site file has it.
  let wanted = null;
  Object.assign(node, { role: "radiogroup", ariaLabel: "How it points" });
  const radios = Object.keys(WAYS).map((way) => {
    const radio = Object.assign(element("input"), { type: "radio", name, value: way });
    node.appendChild(element("label")).append(radio, way);
    radio.addEventListener("change", () => emit("currency", (wanted = way)));
    return radio;
  });

  function show(texts, fields) {
    const stated = Object.keys(WAYS).filter((way) => WAYS[way].some((key) => key in texts));
    if (stated.includes(wanted)) wanted = null;
    const way = wanted || stated[0] || "Satellite";
    for (const radio of radios) radio.checked = radio.value === way;
    // A site file may state several ways, and then all of them count.
    const shown = (wanted || !stated.length ? [way] : stated).flatMap((each) => WAYS[each]);
    for (const key of POINTING_KEYS) fields.get(key).node.hidden = !shown.includes(key);
    waiting.hidden = !wanted || !stated.length;
  }

  const insteadOf = (key) => (wanted && WAYS[wanted].includes(key) ? POINTING_KEYS.filter((other) => !WAYS[wanted].includes(other)) : []);
  return { heading: [element("h2", "", "Pointing"), node], waiting, show, insteadOf };
}
