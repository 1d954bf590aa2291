// Says what a fetch will download and from whom, and starts it only when asked.
import { ask } from "./api.js";
import { list, one } from "./dom.js";
import { complain, flush, look, store } from "./store.js";

const POLL_MS = 250;

export function setUpFetching() {
  const [dialog, start, close] = [one("#fetching"), one("#fetch-start"), one("#fetch-close")];
  let isRunning = false;

  function say({ lines = [], faults = [] }, canStart = false) {
    list(dialog.querySelector("ul"), lines);
    list(dialog.querySelector(".fault"), faults);
    start.hidden = !canStart;
    close.textContent = isRunning || canStart ? "Cancel" : "Close";
    (canStart ? start : close).focus();
  }

  async function tried(step) {
    try {
      await step();
    } catch (error) {
      isRunning = false;
      say({ faults: [error.message] });
    }
    await look();
  }

  one("#fetch").addEventListener("click", () => tried(async () => {
    await flush();
    dialog.showModal();
    say({ lines: ["Working out what the beams need…"] });
    const { lines } = await ask("fetch-plan", { revision: store.state.revision });
    say({ lines: [...lines, `Downloading saves ${store.state.file}, which will then name the new files.`] }, true);
  }));
  start.addEventListener("click", () => tried(async () => {
    isRunning = true;
    say({ lines: ["Starting…"] });
    await ask("fetch-start", { revision: store.state.revision });
    while (isRunning) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      const status = await ask("fetch-status");
      isRunning = status.isRunning;
      say(status);
    }
  }));
  close.addEventListener("click", () => (isRunning ? ask("fetch-cancel").catch(complain) : dialog.close()));
  dialog.addEventListener("cancel", (event) => {
    event.preventDefault();
    close.click();
  });
}
