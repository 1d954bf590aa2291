// The draft's state and its result. A result is current only if nothing has been changed, sent or typed since.
import { ask } from "./api.js";

const LOOK_EVERY_MS = 1500;
const events = new EventTarget();
const queue = [];
const unsent = new Set();
let sending = null;

export const store = { state: null, result: null, isLost: false, chosen: { kind: "antenna", index: 0 }, side: { antenna: 0, view: 0, with_side: false } };
export const on = (name, listener, how) => events.addEventListener(name, (event) => listener(event.detail), how);
export const emit = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));
export const tablesOf = (kind) => store.state.tables.filter((table) => table.kind === kind);
export const isSettled = () => !sending && !unsent.size && !store.isLost && store.result?.revision === store.state.revision;
export const isCurrent = () => isSettled() && !store.result.faults;
export const hasUnsent = () => Boolean(sending) || unsent.size > 0;
export const siteUnit = () => (store.state.units === "ft" ? "ft" : "m");
export const fileName = (path) => path.split("/").at(-1);
export const newGesture = () => String(Math.random());

export function choose(kind, index = 0, key = null) {
  const isOwn = (antenna) => antenna?.owner?.[0] === index;
  const own = kind === "antenna" && !isOwn(store.state.antennas[store.side.antenna]) ? store.state.antennas.findIndex(isOwn) : -1;
  if (own >= 0) Object.assign(store.side, { antenna: own, view: 0 });
  store.chosen = { kind, index };
  emit("chosen", key);
}

// For what the user has begun but not yet sent, such as a half-typed value.
export function hold(what, isHeld = true) {
  unsent[isHeld ? "add" : "delete"](what);
  emit("currency");
}

export function complain(error) {
  if (error.isLost && store.isLost) return;
  store.isLost ||= Boolean(error.isLost);
  emit("notice", error.message);
  emit("currency");
}

// The answer, or null if the draft has changed meanwhile.
export async function askAbout(name, body) {
  const revision = store.state.revision;
  try {
    const answer = await ask(name, { ...body, revision });
    return revision === store.state.revision ? Object.assign(answer, { revision }) : null;
  } catch (error) {
    if (!error.isOvertaken) complain(error);
    return null;
  }
}

async function take(state) {
  const before = store.state;
  if (before && (state.revision < before.revision || JSON.stringify(state) === JSON.stringify(before))) return;
  store.state = state;
  // Asked for first, so that the server works while the page is redrawn.
  const asked = state.revision !== before?.revision && askAbout("result", store.side);
  emit("state", before);
  emit("currency");
  const result = await asked;
  if (!result) return;
  store.result = result;
  emit("result", result);
  emit("currency");
}

// After a change from elsewhere, the tables may be in another order.
function dropUnsent(error) {
  for (const { done } of queue.splice(0)) done(error);
  for (const what of [...unsent]) what.dispatchEvent?.(new Event("reset"));
}

async function drain() {
  while (queue.length) {
    const { name, body, done } = queue.shift();
    try {
      take(await ask(name, { ...body, revision: store.state.revision }));
      done(null);
    } catch (error) {
      done(error);
      if (error.isOvertaken) dropUnsent(error);
      await ask("state").then((state) => void take(state), () => null);
      if (!body.isQuiet) complain(error);
    }
  }
  sending = null;
  emit("currency");
}

// One at a time, in order. Of one gesture, only the latest that waits is sent. Gives the refusal, if any.
export function act(name, body = {}) {
  return new Promise((done) => {
    if (body.gesture && queue.at(-1)?.body.gesture === body.gesture) queue.pop().done(null);
    queue.push({ name, body, done });
    sending ||= drain();
    emit("currency");
  });
}

export const change = (what, gesture = "") => act("change", { change: what, gesture });
export const setKey = (kind, index, key, text, gesture) => change({ do: "set", kind, index, key, text }, gesture);

// Sends what is half typed, and waits until the server has it all.
export async function flush() {
  for (const what of [...unsent]) what.dispatchEvent?.(new Event("commit"));
  await sending;
}

export async function look() {
  try {
    const state = await ask("state");
    if (store.isLost) emit("notice", "");
    store.isLost = false;
    const isOvertaken = !sending && unsent.size && state.revision > store.state.revision;
    if (isOvertaken) dropUnsent();
    if (!sending) take(state);
    if (isOvertaken) emit("notice", `${state.notice} The site was changed elsewhere while you typed, so your value is not taken.`.trim());
    emit("currency");
  } catch (error) {
    complain(error);
  }
}

export function watch() {
  look();
  setInterval(look, LOOK_EVERY_MS);
  addEventListener("focus", look);
}
