// With no position yet, asks for it and for one antenna.
import { list, one } from "./dom.js";
import { rebuildPanel } from "./panel.js";
import { emit, flush, isCurrent, isSettled, on, store, tablesOf } from "./store.js";
import { tableForm } from "./table.js";

export function setUpStart() {
  const dialog = one("#start");
  let [forms, isAsked, isTried] = [null, false, false];
  // A field that is still blank is no fault until the user is done.
  const showsFault = (fault) => isTried || (fault.key in tablesOf(fault.kind)[fault.index].texts && !/missing|alone/.test(fault.text));

  on("currency", () => {
    if (!forms && store.state) {
      const isNew = !store.state.origin && tablesOf("antenna").length > 0;
      forms = isNew ? [tableForm("site", 0), tableForm("antenna", 0)] : [];
      forms.forEach((form, index) => dialog.querySelectorAll(".columns > div")[index].append(form.node));
      if (isNew) dialog.showModal();
    }
    if (!dialog.open) return;
    forms.forEach((form) => form.update(showsFault));
    const elsewhere = (store.result?.faults || []).filter((fault) => !["site", "antenna"].includes(fault.kind) || fault.index > 0);
    list(dialog.querySelector("ul"), isTried ? elsewhere.map((fault) => fault.whole) : []);
    if (!isAsked || !isSettled()) return;
    isAsked = false;
    if (isCurrent()) dialog.close();
    else dialog.querySelector('[aria-invalid="true"]')?.focus();
  });
  one("#begin").addEventListener("click", async () => {
    await flush();
    isAsked = isTried = true;
    emit("currency");
  });
  dialog.addEventListener("cancel", (event) => store.state.origin || event.preventDefault());
  dialog.addEventListener("close", () => {
    forms.forEach((form) => form.node.remove());
    rebuildPanel();
    emit("reframe");
  });
}
