// Long work says how far it is, and can be cancelled. Closing the request ends the server's process for it.

import { $, button, el, say } from "./dom.js";

const POLL_MS = 400;

// `describe` gives the words for a step. `work` gets the query and the signal for its request.
export function task(describe, work) {
  const [job, control] = [crypto.randomUUID(), new AbortController()];
  const [words, bar] = [el("span", {}, `${describe(0, 1)}…`), el("progress", { "aria-label": "Progress" })];
  const cancel = () => control.abort();
  const poll = async () => {
    const { step, steps, done, pages } = await fetch(`/api/progress?job=${job}`).then((response) => response.json()).catch(() => ({}));
    if (!steps) return;
    words.textContent = `${describe(step, steps)}${pages > 1 ? `, page ${Math.min(done + 1, pages)} of ${pages}` : ""}…`;
    const share = (step + (pages > 1 ? done / pages : 0)) / steps;
    if (share) bar.value = share;
    else bar.removeAttribute("value");
  };
  const timer = setInterval(poll, POLL_MS);
  // Null if it was cancelled.
  const result = work({ job }, control.signal)
    .then((answer) => (control.signal.aborted ? null : answer), (error) => (control.signal.aborted ? null : Promise.reject(error)))
    .finally(() => clearInterval(timer));
  return { element: el("div.task", {}, el("div", { role: "status" }, words, bar), button("Cancel", cancel)), result, cancel };
}

// At the foot of the page, which stays in use. Escape cancels it.
export function inBackground(describe, work) {
  const { element, result, cancel } = task(describe, work);
  const onKey = (event) => event.key === "Escape" && !document.querySelector("dialog[open]") && cancel();
  say("");
  $("tasks").append(element);
  document.addEventListener("keydown", onKey);
  const ended = result.catch((error) => say(error.message)).finally(() => {
    element.remove();
    document.removeEventListener("keydown", onKey);
  });
  return { result: ended, cancel };
}
