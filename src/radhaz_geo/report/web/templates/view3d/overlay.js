// What lies over the picture: the key, the north mark, names and numbers. Users' text only goes into textContent.
/* exported Overlay, addNode */
const HINT = "Drag or arrows: orbit · with Shift: pan · Wheel or + −: zoom · Home: reset";

function addNode(parent, tag, name, text = "") {
  const node = parent.appendChild(document.createElement(tag));
  if (name) node.className = `v3-${name}`;
  node.textContent = text;
  return node;
}

class Overlay {
  hidden = new Set();
  marks = [];

  // `actions` has `showView(name)`, `flyTo(index)` and `redraw()`.
  constructor(stage, key, actions) {
    this.actions = actions;
    this.key = key;
    this.labels = addNode(stage, "div", "labels");
    this.views = addNode(stage, "div", "views");
    this.north = addNode(addNode(stage, "div", "compass"), "div", "north", "N");
    this.grid = addNode(stage, "div", "grid");
    addNode(stage, "div", "hint", HINT);
  }

  load(scene) {
    for (const node of [this.labels, this.views, this.key]) node.replaceChildren();
    for (const name of Object.keys(scene.views)) this.addButton(this.views, "", name, () => this.actions.showView(name));
    this.fillKey(scene);
    const pins = scene.findings.flatMap(({ colour, at_m: at }, index) => {
      if (!colour) return [];
      const node = this.addButton(this.labels, "pin", index + 1, () => this.actions.flyTo(index));
      node.setAttribute("aria-label", `Fly to finding ${index + 1}`);
      node.style.setProperty("--colour", colour);
      return [{ node, at, isPin: true }];
    });
    const names = scene.antennas.map(({ name, centre_m: centre, base_m: base }) => ({
      node: addNode(this.labels, "span", "name", name),
      at: [centre[0], centre[1], base],
    }));
    this.marks = [...pins, ...names];
  }

  addButton(parent, name, text, action) {
    const button = addNode(parent, "button", name, text);
    button.type = "button";
    button.addEventListener("click", action);
    return button;
  }

  fillKey({ paints, notes }) {
    let group = null;
    paints.forEach((paint, index) => {
      if (paint.heading !== paints[index - 1]?.heading) {
        addNode(this.key, "b", "", paint.heading);
        group = addNode(this.key, "div", "group");
      }
      const row = addNode(group, paint.isVolume ? "label" : "div", "row");
      const swatch = addNode(row, "i", paint.isHatched ? "hatched" : paint.fill === paint.stroke ? "line" : "");
      Object.assign(swatch.style, { backgroundColor: paint.fill + (paint.isVolume ? "80" : ""), color: paint.stroke });
      addNode(row, "span", "", paint.text);
      if (!paint.isVolume) return;
      const box = Object.assign(addNode(row, "input"), { type: "checkbox", checked: !this.hidden.has(paint.name) });
      box.addEventListener("change", () => {
        this.hidden[box.checked ? "delete" : "add"](paint.name);
        this.actions.redraw();
      });
    });
    addNode(this.key, "p", "", notes.join(" "));
  }

  // A name that would collide is hidden. A number climbs on its stem until it is clear.
  place(camera, view, gridWords) {
    this.north.style.transform = `rotate(${-camera.pose.azimuth}rad)`;
    this.grid.textContent = `Grid: ${gridWords}`;
    const taken = [];
    const isFree = (a) => !taken.some((b) => Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < 19);
    const widths = this.marks.map(({ node }) => node.offsetWidth + 2);
    this.marks.forEach(({ node, at, isPin }, index) => {
      const point = camera.onScreen(at, view);
      const box = point && { x: point[0], y: point[1] + (isPin ? -34 : 14), width: widths[index] };
      for (let step = 0; box && isPin && step < 5 && !isFree(box); step++) box.y -= 22;
      const isShown = box && isFree(box);
      node.style.visibility = isShown ? "" : "hidden";
      if (!isShown) return;
      taken.push(box);
      node.style.transform = `translate(${box.x.toFixed(1)}px, ${box.y.toFixed(1)}px) translate(-50%, -50%)`;
      if (!isPin) return;
      node.style.setProperty("--stem", `${point[1] - box.y - 10}px`);
      node.style.zIndex = Math.round(box.y);
    });
  }
}
