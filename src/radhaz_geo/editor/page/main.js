// The editor's page. It computes no exposure: every figure comes from the server.
import { setUpChecklist } from "./checklist.js";
import { setUpDeciding } from "./deciding.js";
import { setUpFetching } from "./fetching.js";
import { setUpFiles } from "./files.js";
import { setUpFindings } from "./findings.js";
import { setUpGrips } from "./grips.js";
import { setUpMenus } from "./menus.js";
import { setUpOpening } from "./opening.js";
import { setUpPanel } from "./panel.js";
import { setUpPlacing } from "./placing.js";
import { setUpPlan } from "./plan.js";
import { setUpPoint } from "./point.js";
import { setUpSide } from "./side.js";
import { setUpSolid } from "./solid.js";
import { setUpStart } from "./start.js";
import { setUpSteps } from "./steps.js";
import { watch } from "./store.js";
import { setUpTools } from "./tools.js";
import { setUpVerdict } from "./verdict.js";

// The drawing code expects it under this name.
window.map = L.map("map", { maxZoom: 24, zoomSnap: 0.25, attributionControl: false, doubleClickZoom: false, fadeAnimation: false, keyboardPanDelta: 20 });
setUpVerdict();
setUpFiles();
setUpMenus();
setUpSteps();
setUpPanel();
// Before the plan, which fits a finding into the room that the drawer leaves.
setUpSide();
setUpPlan();
setUpGrips();
setUpTools();
setUpPoint();
setUpFindings();
setUpDeciding();
setUpChecklist();
setUpOpening();
setUpPlacing();
setUpFetching();
setUpSolid();
setUpStart();
watch();
