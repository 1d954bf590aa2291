// The remedies for an excess, each on its card: the proposed fences, and the changes to one antenna. Or else the margins.
/* global element */
import { all, button, check, one, remedy } from "./dom.js";
import { askAbout, change, emit, on, store } from "./store.js";

// With more antennas than this, the search for remedies takes seconds, and waits to be asked for.
const MOST_ANTENNAS = 3;
const MOST_FENCES = 3;
let isRectangle = false;

const working = (text) => element("p", "small working", text);
const slotOf = (card, kind) => one(`#cards .card[data-finding="${card}"] .offers.${kind}`) || one(`#cards .offers.${kind}`);

function apply(text, what, className) {
  return Object.assign(button("Apply", () => change(what), className), { ariaLabel: `Apply: ${text}` });
}

async function showFences() {
  const shape = isRectangle;
  for (const node of all("#cards .offers.fences button")) node.disabled = true;
  if (!one("#cards .offers.fences > *")) slotOf(0, "fences").append(working("Calculating the fence…"));
  const proposal = await askAbout("proposal", { rectangle: shape });
  if (!proposal || shape !== isRectangle) return;
  const hadKeyboard = document.activeElement.id === "rectangle";
  for (const slot of all("#cards .offers.fences")) slot.replaceChildren();
  emit("proposal", proposal.groups);
  const count = proposal.fences.length;
  // Many are offered together, and then one by one in a fold.
  const isMany = count > MOST_FENCES;
  const fold = element("details", "each");
  fold.append(element("summary", "", "Choose among them"));
  proposal.fences.forEach(({ card, text, detail }, index) => {
    const row = remedy(text, apply(text, { do: "adopt", index, rectangle: shape }, index || isMany ? "" : "main"));
    (isMany ? fold : slotOf(card, "fences")).append(Object.assign(row, { title: detail }));
  });
  const first = one("#cards .offers.fences:not(:empty)") || slotOf(0, "fences");
  const every = `Build ${count > 2 ? `all ${count}` : "both"} proposed fences`;
  if (count > 1) first.append(remedy(every, apply(every, { do: "adopt", rectangle: shape }, isMany ? "main" : "")), isMany ? fold : "");
  if (!count) return;
  const box = check("Propose a rectangle");
  Object.assign(box.input, { id: "rectangle", checked: shape }).addEventListener("change", () => showFences((isRectangle = box.input.checked)));
  box.node.classList.add("small");
  first.append(box.node);
  if (hadKeyboard) box.input.focus();
}

async function showOthers() {
  for (const slot of all("#cards .offers.others")) slot.replaceChildren(working("Calculating the other remedies…"));
  const remedies = await askAbout("remedies");
  if (!remedies) return;
  for (const slot of all("#cards .offers.others")) slot.replaceChildren();
  for (const { lead, offers } of remedies.groups) {
    for (const slot of new Set(offers.map(({ card }) => slotOf(card, "others")))) slot.append(element("p", "small", lead));
    for (const { card, text, remark, change: what } of offers) {
      slotOf(card, "others").append(what ? remedy(text, apply(text, what), remark) : remedy(text, "", `${remark} Change it in the list of antennas.`));
    }
  }
  for (const slot of all("#cards .offers.others:empty")) slot.append(element("p", "small", "No single change to this antenna clears the whole site."));
}

async function showMargins() {
  const slot = one("#margins div");
  if (!one("#margins").open || one("#margins").hidden) return;
  slot.replaceChildren(working("Calculating the margins…"));
  const margins = await askAbout("margins");
  if (!margins) return;
  const table = element("table");
  for (const [name, size] of margins.rows) table.insertRow().append(element("th", "", name), element("td", "", size));
  slot.replaceChildren(element("p", "small", "Before a public place would exceed the limit, each input could change by:"), table, element("p", "small", margins.note));
}

export function setUpDeciding() {
  on("result", async ({ faults, verdict, findings, revision }) => {
    if (faults) return;
    // A fence around a misplaced antenna would be no help.
    const isMisplaced = findings.some((finding) => finding.roof && finding.severity !== "note");
    one("#margins").hidden = isMisplaced || ["exceeds", "unverified"].includes(verdict);
    showMargins();
    if (isMisplaced || !one("#cards .offers")) return;
    const isQuick = store.state.antennas.length <= MOST_ANTENNAS;
    for (const slot of all("#cards .offers.others")) slot.append(isQuick ? working("") : button("Find other remedies", showOthers, "link"));
    await showFences();
    if (isQuick && revision === store.state.revision) showOthers();
  });
  one("#margins").addEventListener("toggle", showMargins);
}
