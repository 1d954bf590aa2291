// The findings, each with what can be done about it.
/* global element */
import { button, form, labelled, list, one } from "./dom.js";
import { chooseAntenna } from "./panel.js";
import { openPoint } from "./point.js";
import { change, choose, emit, on, setKey, siteUnit, store, tablesOf } from "./store.js";

const SETTLING_KEYS = {
  "unknown-feed": "feed_diameter", "offset-feed": "type", "low-gain": "gain", "high-mount": "mount_height", "downlink-frequency": "frequency",
  "two-bands": "frequency", "antenna-inside-building": "mounted_on", "off-its-roof": "mounted_on", "unplaced-antennas": "offsets",
  "placement-assumed": "mount_height",
};
const FETCHED = /^(terrain-gap|beyond-)/;

// Half-typed reasons, by their key in accept. They outlast a new result.
const reasons = new Map();
const keyOf = (finding) => `${finding.code}: ${finding.subject}`;

function accepting(finding, actions) {
  const key = keyOf(finding);
  const reason = Object.assign(element("textarea"), { required: true, rows: 3, ariaLabel: "Your reason", value: reasons.get(key) || "" });
  reason.addEventListener("input", () => reasons.set(key, reason.value));
  const which = finding.alike > 1 ? `all ${finding.alike} such findings about "${finding.subject}"` : `"${finding.subject}" alone`;
  const submit = element("button", "main", "Accept");
  const accept = () => reasons.delete(key) && setKey("site", 0, `accept.${key}`, reason.value);
  actions.replaceChildren(form(accept, element("span", "small", `You answer for ${which}. The exhibit prints your reason.`), reason, submit));
  return reason;
}

function addControls(finding) {
  const stated = tablesOf("site")[0].texts.controls;
  return setKey("site", 0, "controls", [stated, ...finding.controls].filter(Boolean).join(", "));
}

function settle(finding) {
  chooseAntenna(store.state.antennas.findIndex((antenna) => antenna.name === finding.antennas[0]));
  choose("antenna", store.chosen.index, SETTLING_KEYS[finding.code] || "name");
}

function ontoTheRoof(finding) {
  const height = Object.assign(element("input"), { name: "height", required: true });
  const asking = finding.roof.needsHeight ? [labelled(`The building's height (${siteUnit()})`, height)] : [];
  return form(() => change({ do: "roof", name: finding.building, height: height.value }), ...asking, element("button", "main", "Put it on this roof"));
}

function actionsFor(finding, index) {
  const actions = element("div", "actions");
  if (finding.roof && !finding.acceptedAs) actions.append(ontoTheRoof(finding));
  const isDoubt = finding.severity === "unverified";
  if (finding.severity === "controls-needed") actions.append(button(`These are in place: ${finding.controls.join(", ")}`, () => addControls(finding)));
  if (finding.building && finding.severity !== "note") {
    actions.append(button("Set its height or access", () => {
      emit("finding", index);
      openPoint(store.result.layers.findings[index].at, { name: finding.building, isForBuilding: true });
    }));
  }
  if (isDoubt && finding.antennas.length && !finding.building) actions.append(button(finding.code === "placement-assumed" ? "Give its height" : "Correct the antenna", () => settle(finding)));
  if (finding.code === "other-limits") {
    for (const [key, name] of [...store.result.stricter, store.result.standard]) actions.append(button(`Use ${name}`, () => setKey("site", 0, "limits", key)));
  }
  if (FETCHED.test(finding.code) && !finding.acceptedAs) actions.append(button("Fetch more", () => one("#fetch").click()));
  if (isDoubt) actions.append(button("Accept, with a reason", () => accepting(finding, actions).focus()));
  if (isDoubt && reasons.get(keyOf(finding))) accepting(finding, actions);
  if (finding.acceptedAs) actions.append(button("Withdraw", () => setKey("site", 0, `accept.${finding.acceptedAs}`, "")));
  return actions.children.length ? actions : "";
}

function row(finding, index) {
  const [node, number, words] = [element("li"), element("span", "number", String(index + 1)), element("span")];
  const head = button("", () => emit("finding", index), "finding");
  number.style.background = finding.colour;
  words.append(element("b", "", finding.title), element("br"), finding.detail);
  head.append(number, words);
  node.append(head, actionsFor(finding, index));
  return node;
}

export function setUpFindings() {
  on("result", (result) => {
    if (result.faults) return;
    const rest = result.unlisted ? `${result.unlisted} more are in summary.json.` : result.findings.length ? "" : "None.";
    one("#findings").replaceChildren(...result.findings.map(row), rest);
    for (const name of ["conditions", "warnings", "sources", "assumptions"]) {
      list(one(`#${name} ul`), result[name]);
      one(`#${name}`).hidden = !result[name].length;
    }
  });
}
