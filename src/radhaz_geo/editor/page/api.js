// Requests to the editor's own server.
const token = new URLSearchParams(location.search).get("token");
const STOPPED = "The editor has stopped. Run radhaz-geo edit again: it brings back any unsaved work.";

export class Refusal extends Error {
  constructor(status, { faults = [], question = null }) {
    super(faults.join("\n"));
    // What the user must decide before the change can be made.
    this.question = question;
    this.isOvertaken = status === 409;
    this.isLost = status === 0 || status === 403;
  }
}

export async function send(name, body) {
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`/api/${name}?token=${encodeURIComponent(token)}`, request).catch(() => null);
  if (!response || response.status === 403) throw new Refusal(0, { faults: [STOPPED] });
  if (response.ok) return response;
  const isJson = response.headers.get("Content-Type")?.includes("json");
  throw new Refusal(response.status, isJson ? await response.json() : { faults: [await response.text()] });
}

export const ask = async (name, body = {}) => (await send(name, body)).json();
