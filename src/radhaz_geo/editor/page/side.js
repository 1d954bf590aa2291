// The side view, in a drawer. Its figures are made only while the drawer is open.
import { one, options } from "./dom.js";
import { askAbout, on, store } from "./store.js";

const drawer = one("#sides");

function showSide({ names, view, figures }) {
  options(one("#side"), names.map((name, index) => [index, name]));
  one("#side").value = view;
  one("#sides .side").innerHTML = figures.join("");
}

async function askSide() {
  store.side.with_side = drawer.open;
  one("#side-of").textContent = store.state.antennas[store.side.antenna]?.name || "";
  one("#sides .side").replaceChildren();
  const asked = JSON.stringify(store.side);
  const side = drawer.open && !store.result?.faults && (await askAbout("side", store.side));
  if (side && asked === JSON.stringify(store.side)) showSide(side);
}

export function setUpSide() {
  let shownFor = 0;
  const follow = () => shownFor !== store.side.antenna && askSide((shownFor = store.side.antenna));
  on("result", (result) => (result.side ? showSide(result.side) : askSide()));
  on("chosen", follow);
  on("finding", (index) => {
    const { isAboutHeight, antennas } = store.result.findings[index];
    const antenna = store.state.antennas.findIndex(({ name }) => name === antennas[0]);
    if (antenna >= 0 && antenna !== store.side.antenna) Object.assign(store.side, { antenna, view: 0 });
    drawer.open ||= isAboutHeight;
    follow();
  });
  drawer.addEventListener("toggle", askSide);
  one("#side").addEventListener("change", (event) => askSide((store.side.view = Number(event.target.value))));
}
