// What can be done about a finding, on its card. The remedies for an excess are in deciding.js.
/* global element */
import { button, check, form, one, options, remedy } from "./dom.js";
import { entry } from "./entry.js";
import { chooseAntenna } from "./panel.js";
import { openPoint } from "./point.js";
import { act, emit, setKey, siteUnit, store, tablesOf } from "./store.js";
import { FIELDS } from "./table.js";

const SETTLING_KEYS = {
  "unknown-feed": "feed_diameter", "offset-feed": "type", "low-gain": "gain", "high-mount": "mount_height", "downlink-frequency": "frequency",
  "two-bands": "frequency", "antenna-inside-building": "mounted_on", "off-its-roof": "mounted_on", "unplaced-antennas": "offsets",
  "placement-assumed": "mount_height", "high-line-loss": "line_loss", "brief-exposure": "duty_cycle", "small-aperture": "type", reflection: "no_transmit",
};
const BOUNDS = { most: "At most", exactly: "Exactly", least: "At least" };
const FETCHED = /^(terrain-gap|beyond-)/;

// Half-typed reasons, by their key in accept. They outlast a new result.
const reasons = new Map();
const keyOf = (finding) => `${finding.code}: ${finding.subject}`;
const accept = (finding, reason) => setKey("site", 0, `accept.${keyOf(finding)}`, reason);

function accepting(finding) {
  const key = keyOf(finding);
  const reason = Object.assign(element("textarea"), { required: true, rows: 3, ariaLabel: "Your reason", value: reasons.get(key) || "" });
  reason.addEventListener("input", () => reasons.set(key, reason.value));
  const which = finding.alike > 1 ? `all ${finding.alike} such findings about "${finding.subject}"` : `"${finding.subject}" alone`;
  const submit = () => reasons.delete(key) && accept(finding, reason.value);
  return form(submit, element("span", "small", `You answer for ${which}. The exhibit prints your reason.`), reason, element("button", "main", "Accept"));
}

function heightEntry(text = "") {
  const box = entry(Object.assign(element("input"), { name: "height", required: true, ariaLabel: "Height", autocomplete: "off" }), "the height");
  box.show(text, { choices: ["m", "ft"], usual: siteUnit() });
  return box;
}

// A form whose change may be refused. The refusal is shown in it.
function changing(change, ...parts) {
  const fault = element("p", "fault");
  return form(async () => (fault.textContent = (await act("change", { change: change(), isQuiet: true }))?.message || ""), ...parts, fault);
}

function inline(...parts) {
  const node = element("div", "inline");
  node.append(...parts);
  return node;
}

function askingForHeight({ identity, bounds, stated }) {
  const [bound, box, level] = [Object.assign(element("select"), { ariaLabel: "What you know of the height" }), heightEntry(stated || ""), check("Its roof is level")];
  options(bound, bounds.map((each) => [each, BOUNDS[each]]));
  if (stated) bound.value = "exactly";
  const change = () => ({ do: "height", identity, bound: bound.value, height: box.text(), is_level: level.input.checked });
  return changing(change, inline(bound, box.node, element("button", "", "Set")), stated ? level.node : "");
}

function ontoTheRoof(finding) {
  const box = finding.roof.needsHeight && heightEntry();
  const change = () => ({ do: "roof", name: finding.building, height: box ? box.text() : "" });
  const submit = element("button", "main", "Put it on this roof");
  return box ? changing(change, element("span", "", "The building's height is:"), inline(box.node, submit)) : changing(change, inline(submit));
}

function addingControls(findings) {
  const lacking = new Map(findings.flatMap((finding) => finding.controls));
  const add = () => setKey("site", 0, "controls", [tablesOf("site")[0].texts.controls, ...lacking.keys()].filter(Boolean).join(", "));
  return remedy(`This requires ${new Intl.ListFormat("en").format([...lacking.values()])}.`, button("These are in place", add));
}

function confirming(finding) {
  if (!finding.isOutdated) return [];
  const confirm = button("It still holds", () => act("confirm", { name: finding.acceptedAs }), "main");
  return [element("p", "caution", "This finding has changed since you accepted it."), remedy("Is your reason still true?", confirm)];
}

function choosingLimits() {
  const { choices } = FIELDS.site.find((spec) => spec.key === "limits");
  return choices.map(([key, name]) => remedy(name, Object.assign(button("Use", () => setKey("site", 0, "limits", key)), { ariaLabel: `Use ${name}` })));
}

function linksFor(finding, index) {
  const [node, isDoubt] = [element("div", "links"), finding.severity === "unverified"];
  const link = (text, onClick) => node.append(button(text, onClick, "link"));
  if (finding.building && finding.severity !== "note" && !finding.roof) {
    link("Edit the building", () => {
      emit("finding", index);
      openPoint(store.result.layers.findings[index].at, { name: finding.building, isForBuilding: true });
    });
  }
  if (FETCHED.test(finding.code) && !finding.acceptedAs) link("Fetch more", () => one("#fetch").click());
  if (isDoubt && !finding.height && finding.code !== "placement-assumed") {
    link("Accept, with a reason", () => {
      const asking = accepting(finding);
      node.replaceWith(asking);
      asking.querySelector("textarea").focus();
    });
  }
  if (finding.acceptedAs) link("Withdraw", () => setKey("site", 0, `accept.${finding.acceptedAs}`, ""));
  return isDoubt && reasons.get(keyOf(finding)) ? accepting(finding) : node;
}

function settling(finding) {
  const key = SETTLING_KEYS[finding.code];
  const number = store.state.antennas.findIndex((antenna) => antenna.name === finding.antennas[0]);
  const label = FIELDS.antenna.find((spec) => spec.key === key)?.label.toLowerCase();
  return inline(button(label ? `Enter the ${label}` : "Correct the antenna", () => chooseAntenna(number, key || "name")));
}

// `indices` are those of the card's findings. The first speaks for them all.
export function actionsFor(indices) {
  const findings = indices.map((index) => store.result.findings[index]);
  const [finding, parts] = [findings[0], []];
  const isOpen = !finding.acceptedAs;
  if (finding.severity === "exceeds") parts.push(element("div", "offers fences"), element("div", "offers others"));
  else if (finding.severity === "controls-needed") parts.push(addingControls(findings));
  else if (finding.roof && isOpen) parts.push(ontoTheRoof(finding));
  else if (finding.height?.insisting && isOpen) parts.push(remedy("If the building data is wrong:", button("My height is right", () => accept(finding, finding.height.insisting))));
  else if (finding.height?.bounds) parts.push(askingForHeight(finding.height));
  else if (finding.code === "other-limits") parts.push(...choosingLimits());
  else if (isOpen && finding.antennas.length && (finding.severity === "unverified" || finding.code in SETTLING_KEYS)) parts.push(settling(finding));
  return [...confirming(finding), ...parts, linksFor(finding, indices[0])];
}
