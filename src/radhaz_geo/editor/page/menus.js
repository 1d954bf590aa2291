// The menus. One is open at a time, and it closes on a choice, on Esc, or on a click elsewhere.
import { all } from "./dom.js";

export function setUpMenus() {
  addEventListener("click", (event) => {
    for (const menu of all(".menu[open]")) menu.open = menu.contains(event.target) && !event.target.closest("button");
  });
  addEventListener("keydown", (event) => {
    for (const menu of event.key === "Escape" ? all(".menu[open]") : []) {
      menu.open = false;
      menu.querySelector("summary").focus();
    }
  });
}
