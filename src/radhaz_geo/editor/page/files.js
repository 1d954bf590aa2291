// Saving, undoing and downloading, and what must be said about them.
/* global element */
import { send } from "./api.js";
import { mayDownload } from "./checklist.js";
import { one } from "./dom.js";
import { act, change, complain, emit, flush, hasUnsent, isCurrent, on, store } from "./store.js";

const UNKEPT = "The site file's folder can't be written, so this work is only in memory.";

async function afterTyping(name) {
  await flush();
  return act(name);
}

async function download(name, node) {
  node.disabled = true;
  try {
    await flush();
    if (!(await mayDownload())) return;
    const { revision, isSaved, file } = store.state;
    const response = await send("download", { name, revision, paper: one("#paper").value });
    const link = Object.assign(element("a"), { href: URL.createObjectURL(await response.blob()), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    if (!isSaved) emit("notice", `${name} is made from changes that are not saved. Save now, so that ${file} matches it.`);
  } catch (error) {
    complain(error.isOvertaken ? new Error(`The site changed while ${name} was being made. Download it again.`) : error);
  } finally {
    node.disabled = false;
  }
}

function showState(before) {
  const { file, isSaved, isKept, canUndo, canRedo, hasConflict, notice, revision } = store.state;
  document.title = `${isSaved ? "" : "• "}${file} · radhaz-geo`;
  one("#saved").textContent = `${file}: ${isSaved && store.state.exists ? "saved" : "not saved"}`;
  one("#save").classList.toggle("main", !isSaved);
  one("#undo").disabled = !canUndo;
  one("#redo").disabled = !canRedo;
  one("#stayed").hidden = !store.state.oldOrigin;
  one("#conflict").hidden = !hasConflict;
  if (notice !== before?.notice || revision !== before.revision || isSaved !== before.isSaved) emit("notice", notice || (isKept ? "" : UNKEPT));
}

function onKey(event) {
  const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  const name = { s: "save", y: "redo", z: event.shiftKey ? "redo" : "undo" }[key];
  // While typing, undo is the field's own.
  const isTyping = event.target.matches("input:not([type]), textarea") && (hasUnsent() || !event.target.closest("#panel"));
  if (!name || ((isTyping || one("dialog[open]")) && name !== "save")) return;
  event.preventDefault();
  afterTyping(name);
}

export function setUpFiles() {
  for (const name of ["save", "undo", "redo", "keep-mine", "take-theirs"]) one(`#${name}`).addEventListener("click", () => afterTyping(name));
  one("#move-all").addEventListener("click", () => change({ do: "move-all", origin: store.state.oldOrigin }));
  addEventListener("keydown", onKey);
  addEventListener("beforeunload", (event) => store.state && (!store.state.isSaved || hasUnsent()) && event.preventDefault());
  on("state", showState);
  on("notice", (text) => {
    one("#notice span").textContent = text;
    one("#notice").hidden = !text;
  });
  on("currency", () => (one("#exports").disabled = !isCurrent() && Boolean(store.result?.faults)));
  one("#notice button").addEventListener("click", () => emit("notice", ""));
  one("#exhibit").addEventListener("click", (event) => download("exhibit.pdf", event.target));
  one("#exports").addEventListener("click", () => one("#offered").showModal());
  one("#offered-close").addEventListener("click", () => one("#offered").close());
  for (const node of document.querySelectorAll("[data-file]")) node.addEventListener("click", () => download(node.dataset.file, node));
}
