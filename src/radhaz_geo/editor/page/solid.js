// The 3D view of map.html, loaded when it is first opened.
/* global createView3d, element */
import { one } from "./dom.js";
import { askAbout, isCurrent, on, store } from "./store.js";

const container = one("#view3d");
let [view, asked] = [null, null];

function loadScript() {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(element("script"), { src: new URL("view3d.js", import.meta.url), onload, onerror }));
  });
}

async function follow() {
  if (container.hidden || !isCurrent() || asked === store.state.revision) return;
  asked = store.state.revision;
  container.classList.add("behind");
  view ||= loadScript().then(() => createView3d(container));
  const scene = await askAbout("scene");
  if (!scene) return;
  (await view).show(scene);
  container.classList.remove("behind");
}

async function open(isOpen) {
  container.hidden = !isOpen;
  one("#map").inert = isOpen;
  one("#solid").ariaPressed = String(isOpen);
  one("#flat").ariaPressed = String(!isOpen);
  follow();
  if (isOpen) (await view)?.resize();
}

export function setUpSolid() {
  one("#solid").addEventListener("click", () => open(true));
  one("#flat").addEventListener("click", () => open(false));
  on("plan", () => open(false));
  on("currency", follow);
  on("finding", async (index) => container.hidden || (await view).flyTo(index));
  new ResizeObserver(async () => container.hidden || (await view)?.resize()).observe(container);
}
