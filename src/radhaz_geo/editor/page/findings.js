// The cards of the findings, and the lists under them.
/* global focusFinding */
import { actionsFor } from "./actions.js";
import { all, list, one } from "./dom.js";
import { openStep } from "./steps.js";
import { emit, isCurrent, on } from "./store.js";

export function setUpFindings() {
  // A change that is made on a card takes the card away. The keyboard then goes on from the top of the step.
  let hasKeyboard = false;
  addEventListener("focusin", (event) => (hasKeyboard = one("#findings").contains(event.target)));
  on("currency", () => isCurrent() && hasKeyboard && document.activeElement === document.body && one("#findings").focus());

  on("result", (result) => {
    if (result.faults) return;
    one("#cards").innerHTML = result.cardsHtml;
    all("#cards .cards > .card").forEach((card, number) => {
      const indices = result.cards[number];
      card.querySelector(".actions").append(...actionsFor(indices));
      card.querySelector(":scope > details").open = result.findings[indices[0]].isOutdated;
    });
    for (const title of all("#cards .finding")) title.addEventListener("click", () => emit("finding", Number(title.dataset.finding)));
    one("#all-clear").hidden = result.steps.openCards > 0;
    one("#unlisted").textContent = result.unlisted ? `There are ${result.unlisted} more findings in summary.json.` : "";
    for (const name of ["conditions", "warnings", "sources", "assumptions"]) {
      list(one(`#${name} ul`), result[name]);
      one(`#${name}`).hidden = !result[name].length;
    }
  });
  on("go", ({ finding }) => {
    if (finding === undefined) return;
    openStep("findings");
    emit("step", "findings");
    emit("finding", finding);
    focusFinding(finding);
  });
}
