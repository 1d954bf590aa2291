// Before a download: what is still missing, each with a way to it.
/* global element */
import { button, one } from "./dom.js";
import { choose, emit, isSettled, on, store } from "./store.js";

const dialog = one("#checklist");
let passedAt = null;

function goTo({ field, finding }) {
  for (const open of document.querySelectorAll("dialog[open]")) open.close();
  if (field) return choose(...field);
  if (finding === undefined) return one("#fetch").click();
  emit("finding", finding);
  return document.querySelectorAll("#findings .finding")[finding]?.focus();
}

// Whether the user goes on. It asks once for each state of the site.
export async function mayDownload() {
  while (!isSettled() && !store.isLost) await new Promise((resolve) => on("currency", resolve, { once: true }));
  const items = store.result?.checklist || [];
  if (!items.length || passedAt === store.state.revision) return true;
  dialog.querySelector("ul").replaceChildren(
    ...items.map((item) => {
      const node = element("li");
      node.append(element("span", "", item.text), button(item.field ? "Fill it in" : item.finding === undefined ? "Fetch" : "Show", () => goTo(item)));
      return node;
    }),
  );
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  if (dialog.returnValue) passedAt = store.state.revision;
  return Boolean(dialog.returnValue);
}

export function setUpChecklist() {
  one("#go-on").addEventListener("click", () => dialog.close("on"));
  one("#go-back").addEventListener("click", () => dialog.close());
}
