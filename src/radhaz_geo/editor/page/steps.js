// The five steps: which is open, and which are done.
import { all, one } from "./dom.js";
import { emit, on, store } from "./store.js";

const tabs = all("#steps [role=tab]");

export function openStep(name) {
  if (store.step === name) return;
  store.step = name;
  for (const tab of tabs) {
    const isOpen = tab.dataset.step === name;
    Object.assign(tab, { ariaSelected: String(isOpen), tabIndex: isOpen ? 0 : -1 });
    one(`#${tab.dataset.step}`).hidden = !isOpen;
  }
  one("#pages").scrollTop = 0;
}

function enter(name) {
  openStep(name);
  emit("step", name);
}

function showProgress() {
  const { done = {}, openCards = 0 } = store.result?.steps || {};
  tabs.forEach((tab, index) => {
    const [step, badge] = [tab.dataset.step, tab.querySelector(".badge")];
    const count = step === "findings" ? openCards : 0;
    const severity = store.result?.verdict === "compliant" ? "unverified" : store.result?.verdict;
    badge.className = `badge ${done[step] ? "done" : count ? `open ${severity}` : ""}`;
    badge.textContent = done[step] ? "" : count || index + 1;
    tab.querySelector(".unseen").textContent = done[step] ? ", done" : count ? `, ${count} open` : "";
  });
}

export function setUpSteps() {
  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => enter(tab.dataset.step));
    tab.addEventListener("keydown", (event) => {
      const to = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 }[event.key];
      if (to === undefined) return;
      event.preventDefault();
      enter(tabs.at(to).dataset.step);
      tabs.at(to).focus();
    });
  });
  for (const node of all("[data-goes]")) node.addEventListener("click", () => emit("go", { step: node.dataset.goes }));
  on("go", ({ step }) => step && (enter(step), one(`#tab-${step}`).focus()));
  on("result", showProgress);
  // A site file opens where its work is. A new station goes on where it began.
  on("result", (result) => result.steps?.openCards && store.step === "station" && !one("#panel:focus-within") && enter("findings"), { once: true });
  openStep("station");
  showProgress();
}
