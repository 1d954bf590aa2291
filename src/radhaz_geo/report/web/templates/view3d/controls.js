// The mouse, touch and the keyboard.
/* exported addControls */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOMS = { "+": 0.8, "=": 0.8, "-": 1.25, _: 1.25 };

function addControls(canvas, camera, goHome, redraw) {
  const pointers = new Map();
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
  });
  canvas.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("pointermove", (event) => {
    const [before, now] = [pointers.get(event.pointerId), [event.clientX, event.clientY]];
    if (!before) return;
    const [x, y] = [now[0] - before[0], now[1] - before[1]];
    const other = [...pointers.values()].find((point) => point !== before);
    pointers.set(event.pointerId, now);
    if (other) {
      const gap = (point) => Math.max(Math.hypot(point[0] - other[0], point[1] - other[1]), 1);
      camera.zoom(gap(before) / gap(now));
      camera.pan(x / 2, y / 2);
    } else if (event.shiftKey || event.buttons > 1) camera.pan(x, y);
    else camera.orbit(x / 160, y / 160);
    redraw();
  });

  const onWheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    camera.zoom(Math.exp(pixels / 500), event.offsetX - camera.size[0] / 2, event.offsetY - camera.size[1] / 2);
    redraw();
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });

  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    if (arrow && event.shiftKey) camera.pan(-40 * arrow[0], -40 * arrow[1]);
    else if (arrow) camera.orbit((-arrow[0] * Math.PI) / 24, (-arrow[1] * Math.PI) / 36);
    else if (ZOOMS[event.key]) camera.zoom(ZOOMS[event.key]);
    else if (event.key === "Home") goHome();
    else return;
    event.preventDefault();
    event.stopPropagation();
    redraw();
  });
}
