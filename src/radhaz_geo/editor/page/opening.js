// Takes in a file that is opened or dropped: asks what it is and what its reader needs to know, and previews it.
/* global element */
import { ask } from "./api.js";
import { all, labelled, list, one, options } from "./dom.js";
import { placePlan } from "./placing.js";
import { startFrom } from "./start.js";
import { act, complain, emit, fileName, flush, on, store, tablesOf } from "./store.js";

const PIECE_BYTES = 600000;
const USES = {
  building: "Buildings", fence: "A fence", platform: "Platforms", terrain: "Terrain", imagery: "An aerial picture, with its position",
  plan: "A site plan, to trace over", inventory: "A list of antennas", pattern: "An antenna's pattern", photograph: "A photograph for the exhibit",
  logo: "A logo for the exhibit",
};
const [dialog, use, add] = [one("#opening"), one("#opening-use"), one("#opening-add")];
// A site has only one file of each of these kinds.
const SINGLE = ["terrain", "imagery", "plan", "inventory"];
let [file, answers, shown, asked] = ["", {}, null, 0];
// The use, the index and the file of the table that this file is a new version of, if there is one.
let older = null;
// Files that were dropped before the station had the position that they need.
let waiting = [];

function base64(blob) {
  return new Promise((resolve, reject) => {
    const onerror = () => reject(new Error("It can't be read. If it is a folder, zip it first."));
    const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result.split(",").at(-1)), onerror });
    reader.readAsDataURL(blob);
  });
}

async function upload(files) {
  await ask("upload-begin");
  for (const own of files) {
    if (!own.size) throw new Error(`${own.name} is empty, or is a folder. Zip a folder first.`);
    for (let offset = 0; offset < own.size; offset += PIECE_BYTES) {
      emit("notice", `Copying ${own.name}: ${Math.round((100 * offset) / own.size)}%`);
      await ask("upload", { name: own.name, offset, piece: await base64(own.slice(offset, offset + PIECE_BYTES)) });
    }
  }
  emit("notice", "");
  return ask("upload-finish");
}

const isUpdate = () => older?.[0] === use.value && use.value !== "plan";
const wanted = (updates = isUpdate() ? older[1] : null) => ({ do: "file", use: use.value, file, answers, antenna: Number(answers.antenna || 0), updates });

function question([key, label, choices]) {
  const input = Object.assign(element(choices.length ? "select" : "input"), { name: key });
  if (choices.length) options(input, choices);
  input.value = answers[key] || choices[0]?.[0] || "";
  input.addEventListener("change", () => preview({ ...answers, [key]: input.value }));
  return labelled(label, input);
}

// North is up, and the cross is the site.
function sketch(outlines) {
  const make = (name, attributes) => {
    const node = document.createElementNS("http://www.w3.org/2000/svg", name);
    Object.entries(attributes).forEach(([key, value]) => node.setAttribute(key, value));
    return node;
  };
  const reach = 1.1 * outlines.flat(2).reduce((most, metres) => Math.max(most, Math.abs(metres)), 5);
  const svg = make("svg", { viewBox: `${-reach} ${-reach} ${2 * reach} ${2 * reach}`, role: "img", "aria-label": "Its outlines around the site" });
  svg.append(...outlines.map((ring) => make("polygon", { points: ring.map(([east, north]) => `${east},${-north}`).join(" ") })));
  svg.append(make("path", { d: `M${-reach / 15} 0H${reach / 15}M0 ${-reach / 15}V${reach / 15}` }));
  return svg;
}

function ownQuestions() {
  const numbered = (titles, first) => titles.map((title, index) => [String(index + first), title]);
  if (use.value === "pattern") return [["antenna", "For the antenna", numbered(tablesOf("antenna").map((table) => table.title), 0)]];
  return use.value === "plan" && shown.pages > 1 ? [["page", "Page", numbered(Array.from({ length: shown.pages }, (_, n) => n + 1), 1)]] : [];
}

// The button says whether the file is added, or takes the place of another.
function sayWhatHappens() {
  const replaced = !isUpdate() && SINGLE.includes(use.value) && tablesOf(use.value)[0].texts.file;
  const lost = use.value === "inventory" ? ", and the antennas in that list will no longer be checked" : "";
  one("#replacing").textContent = replaced ? `A site has only one such file. This one takes the place of ${fileName(replaced)}${lost}.` : "";
  add.textContent = use.value === "plan" ? "Place it" : isUpdate() ? `Update ${fileName(older[2])}` : replaced ? `Replace ${fileName(replaced)}` : "Add it";
  one("#opening-beside").hidden = !isUpdate() || SINGLE.includes(use.value);
}

async function preview(latest) {
  const number = ++asked;
  [answers, add.disabled] = [latest, true];
  dialog.ariaBusy = "true";
  const found = await ask("preview", { change: wanted() }).catch((error) => ({ faults: [error.message], questions: [], warnings: [] }));
  if (number !== asked) return;
  shown = found;
  const focused = document.activeElement.name;
  const isOpen = ([, , , open]) => open;
  one("#questions").replaceChildren(...[...ownQuestions(), ...shown.questions.filter(isOpen)].map(question));
  one("#settled div").replaceChildren(...shown.questions.filter((each) => !isOpen(each)).map(question));
  one("#settled").hidden = shown.questions.every(isOpen);
  all("#opening [name]").find((input) => input.name === focused)?.focus();
  const picture = shown.picture && Object.assign(element("img"), { src: shown.picture, alt: "The picture" });
  one("#preview figure").replaceChildren(picture || (shown.outlines?.length ? sketch(shown.outlines) : ""));
  list(one("#preview ul"), [...(shown.lines || []), ...shown.warnings]);
  list(one("#opening > .fault"), shown.faults);
  sayWhatHappens();
  add.disabled = shown.faults.length > 0;
  dialog.ariaBusy = "false";
}

async function take(files) {
  const isStarting = one("#start").open;
  if (!files.length || all("dialog[open]").length > Number(isStarting)) return;
  if (/\.toml$/i.test(files[0].name)) {
    const body = { piece: await base64(files[0]) };
    await (isStarting ? startFrom("start-from-file", body) : emit("notice", "To edit another site file, run radhaz-geo edit on it."));
    return;
  }
  if (isStarting && !/\.(csv|tsv|txt|xls[xm]?|ods)$/i.test(files[0].name)) {
    waiting = files;
    one("#waiting").textContent = `${files[0].name} will be opened once the station has its position. Fill in the form first.`;
    return;
  }
  try {
    await flush();
    const found = await upload(files);
    [file, older] = [found.file, found.updates];
    one("#opening-title").textContent = files.find(({ name }) => name.endsWith(file.split(".").at(-1)))?.name || fileName(file);
    one("#opening-copy").textContent = `The page reads its own copy, ${file}. If you change the original, drop it here again.`;
    options(use, found.uses.map((name) => [name, USES[name]]));
    use.value = !older && found.uses.includes(store.chosen.kind) ? store.chosen.kind : found.uses[0];
    for (const part of ["#questions", "#settled div", "#replacing", "#preview figure", "#preview ul", "#opening > .fault"]) one(part).replaceChildren();
    dialog.returnValue = "";
    dialog.showModal();
    await preview({});
  } catch (error) {
    if (isStarting) one("#waiting").textContent = error.message;
    else complain(error);
  }
}

async function adopt(change) {
  add.disabled = true;
  if (use.value === "plan") {
    dialog.close("kept");
    return placePlan({ file, page: Number(answers.page || 1) }, shown);
  }
  const refusal = await act("change", { change, isQuiet: true });
  return refusal ? list(one("#opening > .fault"), [refusal.message]) : dialog.close("kept");
}

export function setUpOpening() {
  const chooser = one("#chooser");
  for (const node of all("[data-opens]")) node.addEventListener("click", () => chooser.click());
  on("started", () => take(waiting.splice(0)));
  chooser.addEventListener("change", () => take([...chooser.files]).then(() => (chooser.value = "")));
  // Left alone, the browser would leave the page to show the file.
  addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    take([...event.dataTransfer.files]);
  });
  use.addEventListener("change", () => preview({}));
  add.addEventListener("click", () => adopt(wanted()));
  one("#opening-beside").addEventListener("click", () => adopt(wanted(null)));
  one("#opening-close").addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => dialog.returnValue || ask("upload-drop").catch(complain));
}
