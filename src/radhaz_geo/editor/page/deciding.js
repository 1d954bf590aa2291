// What can be done about a result: the proposed fences and the other remedies, or else the margins.
/* global element */
import { button, one } from "./dom.js";
import { askAbout, change, emit, on, store } from "./store.js";

// With more antennas than this, the search takes seconds, and waits to be asked for.
const MOST_ANTENNAS = 3;
const rectangle = one("#rectangle");

function line(text, ...actions) {
  const node = element("li");
  node.append(element("span", "", text), ...actions);
  return node;
}

async function showProposal() {
  const isRectangle = rectangle.checked;
  one("#proposal").classList.add("behind");
  for (const node of document.querySelectorAll("#proposal button")) node.disabled = true;
  const found = await askAbout("proposal", { rectangle: isRectangle });
  if (!found || isRectangle !== rectangle.checked) return;
  const count = found.lines.length;
  const adopting = (index) => (count > 1 ? [button("Adopt", () => change({ do: "adopt", index, rectangle: isRectangle }))] : []);
  emit("proposal", found.groups);
  one("#proposal ul").replaceChildren(...(count ? found.lines.map((text, index) => line(text, ...adopting(index))) : found.advice.map((text) => line(text))));
  one("#proposal").hidden = !count && !found.advice.length;
  one("#proposal").classList.remove("behind");
  one("#proposal h2").textContent = count ? "Proposed fence" : "What else it takes";
  one("#adopt").textContent = count > 1 ? `Adopt all ${count}` : "Adopt the proposed fence";
  one("#adopt").hidden = rectangle.parentNode.hidden = !count;
  one("#adopt").disabled = false;
}

function remedies({ groups }) {
  const offer = ({ antenna, text, change: what }) =>
    line(store.state.antennas.length > 1 ? `${antenna}: ${text}` : text, what ? button("Apply", () => change(what), "remedy") : " (in the inventory)");
  const parts = groups.flatMap(({ lead, offers }) => {
    const node = element("ul");
    node.append(...offers.map(offer));
    return [element("p", "small", lead), node];
  });
  return parts.length ? parts : [element("p", "small", "No one change to an antenna clears the site.")];
}

function margins({ rows, note }) {
  const table = element("table");
  for (const [name, size] of rows) table.insertRow().append(element("th", "", name), element("td", "", size));
  return [element("p", "small", "Before a public place is over the limit, each could be off by:"), table, element("p", "small", note)];
}

async function showSearch(name) {
  one("#leeway div").replaceChildren(element("p", "small", "Working them out…"));
  const found = await askAbout(name);
  if (found) one("#leeway div").replaceChildren(...{ remedies, margins }[name](found));
}

export function setUpDeciding() {
  on("result", ({ faults, verdict, findings }) => {
    if (faults) return;
    // A fence around a misplaced antenna would be no help.
    const isMisplaced = findings.some((finding) => finding.roof && finding.severity !== "note");
    const [isOver, name] = [verdict === "exceeds" && !isMisplaced, verdict === "exceeds" ? "remedies" : "margins"];
    one("#proposal").hidden ||= !isOver;
    one("#leeway").hidden = isMisplaced || verdict === "unverified";
    one("#leeway h2").textContent = isOver ? "Other remedies" : "Margins";
    one("#leeway div").replaceChildren(button(`Work out the ${name}`, () => showSearch(name)));
    const proposing = isOver ? showProposal() : Promise.resolve();
    const revision = store.state.revision;
    proposing.then(() => revision === store.state.revision && !one("#leeway").hidden && store.state.antennas.length <= MOST_ANTENNAS && showSearch(name));
  });
  rectangle.addEventListener("change", showProposal);
  one("#adopt").addEventListener("click", () => change({ do: "adopt", rectangle: rectangle.checked }));
}
