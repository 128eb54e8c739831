// Mistakes and warnings, shown at the controls that they concern.

import { pathKey } from "./controls.js";
import { $, el } from "./dom.js";

// What the command line says of a file, as the page says it of a control.
const IN_PAGE_WORDS = [
  [/^No (power|frequency) is given.*|^The radiated power needs the antenna's (gain).*/, "Enter the $1$2."],
  [/^This is empty or too short.*|^This is empty. List the markets.*/, "Tick at least one."],
  [/^The value is empty. Give one such as (.*), or delete the key\./, "Enter a value, such as $1."],
  [/^No reading is given.*/, "Enter a reading, or remove the row."],
  [/^".*\(twice\)".*/, "This range is given twice. Keep one of them."],
  [/^`antenna` replaces the gain at a known.*radiated figure holds\.$/, "For another antenna, enter here the gain that this radiated figure holds."],
  [/Give its own, as in "distance: 5 mm"/, "Enter its separation, such as 5 mm"],
  [/write `antenna: \{(gain|loss): \.\.\.\}`/, "enter it as the antenna's $1"],
  [/^No mode is left to evaluate under.*/, "One of these markets has no mode. Tick it for a radio or mode, or untick it here."],
  [/No pass is given until `settled` says what it holds\./, "No pass is given until it is settled."],
  [/add its `diameter` to `antenna`/, "enter its diameter under “Dish”"],
  [/give its `size` under `antenna`/, "enter its size under “Module and position”"],
  [/as a list under `measured`/, "with “Stated as” set to Readings"],
  [/`sar`/g, "“SAR”"],
  [/`measured`/g, "“Measured”"],
  [/`sar_peak`/g, "“SAR peak”"],
  [/`duty_basis`/g, "“Why the duty cycle holds”"],
  [/`([^`]+)`/g, "“$1”"],
];
// Keys that share a cell of the grid.
const CELL_OF = { __proto__: null, band: "frequency", eirp: "power", erp: "power", field: "power", measured: "power", sar: "power" };
const CONTROL = "input, select, textarea";

export const inPageWords = (message) => IN_PAGE_WORDS.reduce((text, pair) => text.replace(...pair), message);
export const isMissing = ({ message }) => inPageWords(message).startsWith("Enter ");

// Gives a function from a key's path to its control, or to the nearest thing around it.
export function finder() {
  const byPath = new Map([...$("editor").querySelectorAll("[data-path]")].reverse().map((each) => [each.dataset.path, each]));
  return (path) => {
    for (let keys = path; keys.length; keys = keys.slice(0, -1)) {
      const shared = [...keys.slice(0, -1), (keys.length > 2 && CELL_OF[keys.at(-1)]) || keys.at(-1)];
      const target = [keys, shared].map((each) => byPath.get(pathKey(each))).find((each) => each && !each.closest("#editor [hidden]"));
      if (target) return target;
    }
    return null;
  };
}

export function clearProblems() {
  for (const each of $("editor").querySelectorAll(".problem-row, .problem")) each.remove();
  for (const each of $("editor").querySelectorAll("[aria-invalid], .warned")) {
    each.classList.remove("warned", "missing");
    for (const name of ["aria-invalid", "aria-describedby"]) each.removeAttribute(name);
  }
}

function keysOf({ path, message }) {
  const missing = /No (power|frequency) is given|needs the antenna's (gain)|the `(gain)` that/.exec(message);
  if (missing && path[0] === "radios" && path[2] !== "antenna") return [...path, missing.slice(1).find(Boolean)];
  return path[2] === "antenna" && path.length === 5 && /frequen|Hz/.test(message) ? [...path, "range"] : path;
}

// Marks each mistake, and returns where.
export function showProblems(errors) {
  clearProblems();
  const find = finder();
  return errors.map((error, index) => {
    const target = find(keysOf(error));
    if (!target) return null;
    const note = el(isMissing(error) ? "p.problem.missing" : "p.problem", { id: `problem-${index}` }, inPageWords(error.message));
    if (target.matches(CONTROL)) {
      target.classList.toggle("missing", isMissing(error));
      target.setAttribute("aria-invalid", "true");
      target.setAttribute("aria-describedby", note.id);
    }
    const around = target.closest(".field, .member, fieldset, tr") ?? target;
    if (!around.matches("tr")) around.append(note);
    else if (around.nextElementSibling?.matches(".problem-row")) around.nextElementSibling.cells[0].append(note);
    else around.after(el("tr.problem-row", {}, el("td", { colspan: around.cells.length }, note)));
    for (let part = target.closest("details"); part; part = part.parentElement.closest("details")) part.open = true;
    return target;
  });
}

export function markWarned(target, id) {
  if (!target?.matches(CONTROL)) return;
  target.classList.add("warned");
  target.setAttribute("aria-describedby", `${target.getAttribute("aria-describedby") ?? ""} ${id}`.trim());
}

// In the words of the form: the radio or scenario, the mode, then the control.
export function placeOf(target) {
  if (!target) return "";
  const line = target.closest(".grid[data-radio] > tbody > tr");
  let row = line;
  while (row && !row.matches(".line")) row = row.previousElementSibling;
  const mode = row?.matches(".defaults") === false && (row.querySelector("td.name input").value || `mode ${Number(row.dataset.mode) + 1}`);
  const control = target.matches(CONTROL) && (target.ariaLabel ?? target.labels[0]?.textContent)?.replace(/, (mode \d+|all modes)$/, "").trim();
  const part = control || target.querySelector(":scope > legend")?.textContent || (target.dataset.reading && `reading ${Number(target.dataset.reading) + 1}`);
  return [target.closest(".card[role=group]")?.ariaLabel, mode, part].filter(Boolean).join(", ");
}
