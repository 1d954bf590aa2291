// The 3D view: wires the camera, the painter and the overlay together.
/* global Camera, Overlay, Painter, addControls, addNode, buildModel, findingPose, viewPose */
/* exported createView3d */
const NO_WEBGL = "The 3D view needs WebGL 2, which this browser lacks or has switched off. The plan and the side views show the same results.";
const LOST_WEBGL = "The browser has stopped the 3D view's WebGL drawing. Reload the page to see it again. The plan is not affected.";
const CANVAS_LABEL = "3D view of the site. Arrow keys orbit, Shift and arrows pan, plus and minus zoom, and Home resets.";

function createView3d(container) {
  container.replaceChildren();
  const root = addNode(container, "div", "view");
  const stage = addNode(root, "div", "stage");
  const canvas = addNode(stage, "canvas");
  const gl = canvas.getContext("webgl2");
  const painter = gl && new Painter(gl);
  let works = true;
  let scene = null;
  let isFramed = false;
  let isDue = false;

  function giveUp(sentence) {
    works = false;
    root.replaceChildren();
    addNode(root, "p", "sorry", sentence).setAttribute("role", "status");
  }
  if (!painter?.works) {
    giveUp(NO_WEBGL);
    return { show() {}, flyTo() {}, resize() {} };
  }
  canvas.addEventListener("webglcontextlost", () => giveUp(LOST_WEBGL));
  canvas.tabIndex = 0;
  canvas.setAttribute("role", "application");
  canvas.setAttribute("aria-label", CANVAS_LABEL);

  const camera = new Camera();
  const overlay = new Overlay(stage, addNode(root, "div", "key"), { showView, flyTo, redraw });
  addControls(canvas, camera, () => scene && showView(Object.keys(scene.views)[0]), redraw);
  new ResizeObserver(redraw).observe(stage);

  // False while the container is hidden. The first view waits for a size to fit.
  function measure() {
    if (!works || !scene || !stage.clientWidth || !stage.clientHeight) return false;
    camera.size = [stage.clientWidth, stage.clientHeight];
    if (!isFramed) camera.move(viewPose(camera, scene, Object.keys(scene.views)[0], painter.model.spaces));
    isFramed = true;
    return true;
  }

  function redraw() {
    if (!isDue) requestAnimationFrame(draw);
    isDue = true;
    root.setAttribute("aria-busy", "true");
  }

  function draw() {
    isDue = false;
    root.setAttribute("aria-busy", "false");
    if (!measure()) return;
    const [width, height] = camera.size.map((pixels) => Math.round(pixels * Math.min(devicePixelRatio, 2)));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    camera.advance();
    const [view, [unitMetres, unitName]] = [camera.view(), scene.unit];
    const spacing = roundStep(camera.pose.distance / 25 / unitMetres);
    painter.paint({ ...view, spacing: spacing * unitMetres }, overlay.hidden);
    overlay.place(camera, view, `${spacing.toLocaleString("en-US")} ${unitName}`);
    if (camera.flight) redraw();
  }

  function showView(name) {
    if (!measure()) return;
    camera.flyTo(viewPose(camera, scene, name, painter.model.spaces));
    redraw();
  }

  function flyTo(index) {
    const finding = scene?.findings[index];
    if (!finding || !measure()) return;
    camera.flyTo(findingPose(camera, scene, finding, painter.model.spaces));
    redraw();
  }

  function show(data) {
    if (!works) return;
    scene = data;
    const model = buildModel(scene);
    painter.load(model);
    camera.groundHeight = model.ground.height;
    overlay.load(scene);
    redraw();
  }

  return { show, flyTo, resize: redraw };
}

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((step) => step * power >= least);
}
