// The verdict's line and the faults. An older verdict is never left standing.
/* global element */
import { button, one } from "./dom.js";
import { choose, isCurrent, isSettled, on, store } from "./store.js";

function say(word, colour, ...parts) {
  const [header, line] = [one("#verdict"), one("#verdict p")];
  header.style.background = colour;
  if (one("#verdict .word").textContent !== word) one("#verdict .word").textContent = word;
  line.replaceChildren(element("b", "", parts[0]), ` ${parts[1] || ""}`);
}

export function setUpVerdict() {
  on("currency", () => {
    const result = store.result;
    document.body.classList.toggle("stale", !isCurrent());
    document.body.classList.toggle("faulty", Boolean(result?.faults));
    // Not the side view's figures: the browser would style each of their many parts again.
    one("aside .result").inert = one("#side").inert = !isCurrent();
    one("#sides .side").ariaHidden = String(!isCurrent());
    if (isCurrent()) say(result.verdict.replace("-", " ").toUpperCase(), result.colour, result.headline, result.conditions.length ? "See its conditions." : "");
    else if (store.isLost) say("STOPPED", "", "There is no result.");
    else if (isSettled()) say("NO RESULT", "", "The inputs have a fault.", result.faults[0].whole);
    else say("UPDATING", "", "What is faded is for earlier inputs.", "A value that you type counts once you leave its field.");
  });
  on("result", ({ faults = [], name }) => {
    one("#verdict h1").textContent = name || store.state.file;
    one("#faults").hidden = !faults.length;
    if (faults.length) one("aside").scrollTop = 0;
    one("#faults ul").replaceChildren(
      ...faults.map((fault) => {
        const row = element("li", "fault");
        row.append(fault.kind ? button(fault.whole, () => choose(fault.kind, fault.index, fault.key)) : fault.whole);
        return row;
      }),
    );
  });
}
