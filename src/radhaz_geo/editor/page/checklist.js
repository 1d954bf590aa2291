// Before a download: what is still missing, each with a way to it, and the values that the result rests on.
/* global element */
import { all, answerOf, button, one, remedy, terms } from "./dom.js";
import { askAbout, emit, isCurrent, isSettled, on, store } from "./store.js";

const dialog = one("#checklist");
let passedAt = null;

function lacking(item) {
  const go = () => {
    for (const open of all("dialog[open]")) open.close();
    emit("go", item);
  };
  return remedy(item.text, button(item.field ? "Fill it in" : "Show", go, "link"), "", "li");
}

function valuesOf({ title, values }) {
  const node = element("div", "card");
  node.append(element("h3", "", title), terms(element("dl"), values));
  return node;
}

// Whether the user goes on. It asks once for each state of the site.
export async function mayDownload() {
  while (!isSettled() && !store.isLost) await new Promise((resolve) => on("currency", resolve, { once: true }));
  // Without a result, the download is refused with its cause.
  if (!isCurrent() || passedAt === store.state.revision) return true;
  const [items, recital] = [store.result.checklist, await askAbout("recital")];
  if (!recital) return false;
  dialog.querySelector("ul").replaceChildren(...items.map(lacking));
  one("#recital").replaceChildren(...recital.groups.map(valuesOf));
  one("#go-on").textContent = items.length ? "Download anyway" : "Download";
  if (await answerOf(dialog)) passedAt = recital.revision;
  return passedAt === store.state.revision;
}

export function setUpChecklist() {
  on("result", ({ checklist = [] }) => one("#lacking").replaceChildren(...checklist.map(lacking)));
  one("#go-on").addEventListener("click", () => dialog.close("on"));
  one("#go-back").addEventListener("click", () => dialog.close());
}
