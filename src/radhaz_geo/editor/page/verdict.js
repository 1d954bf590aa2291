// The verdict, the faults, and the changes that made the verdict better. An older verdict is never left standing.
/* global element */
import { all, button, one } from "./dom.js";
import { act, choose, emit, isCurrent, isSettled, on, store } from "./store.js";

const box = one("#verdict");
let shown = null;

function showPending(heading, text) {
  if (shown === heading) return;
  const node = element("div", "verdict pending");
  node.append(element("h2", "", (shown = heading)), element("p", "", text));
  // It keeps its height, so that the fields under it don't jump while one is being typed in.
  box.style.height = `${box.offsetHeight}px`;
  box.replaceChildren(node);
}

function showVerdict(result) {
  if (shown === result) return;
  shown = result;
  box.style.height = "";
  box.innerHTML = result.verdictHtml;
  all("#verdict .chip").forEach((chip, index) => chip.addEventListener("click", () => emit("go", result.chips[index])));
}

function improvement({ number, text, canUndo }) {
  const node = element("p", "toast");
  const dismiss = () => act("dismiss-improvement", { number }).then(() => node.remove());
  node.append(element("span", "", text), canUndo ? button("Undo", () => act("undo-improvement", { number })) : "", button("Keep", dismiss));
  return node;
}

function showFaults(faults) {
  one("#faults").hidden = !faults.length;
  one("#faults ul").replaceChildren(
    ...faults.map((fault) => {
      const row = element("li", "fault");
      row.append(fault.kind ? button(fault.whole, () => choose(fault.kind, fault.index, fault.key)) : fault.whole);
      return row;
    }),
  );
}

export function setUpVerdict() {
  on("currency", () => {
    document.body.classList.toggle("stale", !isCurrent());
    document.body.classList.toggle("faulty", Boolean(store.result?.faults));
    // Not the side view's figures: the browser would style each of their many parts again.
    one("#findings").inert = one("#lacking").inert = one("#side").inert = !isCurrent();
    one("#sides .side").ariaHidden = String(!isCurrent());
    if (isCurrent()) showVerdict(store.result);
    else if (store.isLost) showPending("The editor has stopped", "There is no result.");
    else if (isSettled()) showPending("No result", "An input has a fault, which is shown below.");
    else showPending("Updating…", "A value that you type counts once you press Enter or leave its field.");
  });
  on("result", ({ faults = [], improvements = [] }) => {
    showFaults(faults);
    one("#improvements").replaceChildren(...improvements.map(improvement));
  });
}
