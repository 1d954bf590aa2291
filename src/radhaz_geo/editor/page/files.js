// Saving, undoing and downloading, and what must be said about them.
/* global element */
import { send } from "./api.js";
import { mayDownload } from "./checklist.js";
import { all, one } from "./dom.js";
import { act, complain, emit, flush, hasUnsent, on, store } from "./store.js";
import { isDrawing, stepCorner } from "./tools.js";

const UNKEPT = "The site file's folder can't be written, so this work is only in memory.";

async function afterTyping(name) {
  if (["undo", "redo"].includes(name) && stepCorner(name === "undo" ? -1 : 1)) return null;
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

function showUndo() {
  one("#undo").disabled = !store.state.canUndo && !isDrawing();
  one("#redo").disabled = !store.state.canRedo && !isDrawing();
}

function showState(before) {
  const { file, isSaved, isKept, name, hasConflict, notice, revision } = store.state;
  document.title = `${isSaved ? "" : "• "}${name || file} · radhaz-geo`;
  one("#station-name").textContent = name || "Unnamed station";
  one("#saved").textContent = isSaved && store.state.exists ? `Saved in ${file}` : "Not saved";
  showUndo();
  one("#conflict").hidden = !hasConflict;
  if (notice !== before?.notice || revision !== before.revision || isSaved !== before.isSaved) emit("notice", notice || (isKept ? "" : UNKEPT));
}

function onKey(event) {
  const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  const name = { s: "save", y: "redo", z: event.shiftKey ? "redo" : "undo" }[key];
  // While typing, undo is the field's own.
  const isTyping = event.target.matches("input:not([type]), textarea") && (hasUnsent() || !event.target.closest("[data-slot]"));
  if (!name || ((isTyping || one("dialog[open]")) && name !== "save")) return;
  event.preventDefault();
  afterTyping(name);
}

export function setUpFiles() {
  for (const name of ["save", "undo", "redo", "keep-mine", "take-theirs"]) one(`#${name}`).addEventListener("click", () => afterTyping(name));
  on("tool", showUndo);
  addEventListener("keydown", onKey);
  addEventListener("beforeunload", (event) => store.state && (!store.state.isSaved || hasUnsent()) && event.preventDefault());
  on("state", showState);
  on("notice", (text) => {
    one("#notice span").textContent = text;
    one("#notice").hidden = !text;
  });
  one("#notice button").addEventListener("click", () => emit("notice", ""));
  one("#help").addEventListener("click", () => one("#helping").showModal());
  for (const node of all("[data-file]")) node.addEventListener("click", () => download(node.dataset.file, node));
}
