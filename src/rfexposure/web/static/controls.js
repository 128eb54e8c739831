// Inputs bound to keys of the device, and the mistakes shown at them.

import { $, el, select } from "./dom.js";
import { isMap, setKey } from "./device.js";
import { change } from "./store.js";

const BARE_NUMBER = /^[-+−±]?[\d.,]+(\s*(-|–|~|±|\+\/-)\s*[\d.,]+)?$/;
// What the command line says of a file, as the page says it of a control.
const IN_PAGE_WORDS = [
  [/^No (power|frequency) is given.*|^The radiated power needs the antenna's (gain).*/, "Enter the $1$2."],
  [/^This is empty or too short.*/, "Tick at least one."],
  [/^The value is empty. Give one such as (.*), or delete the key\./, "Enter a value, such as $1."],
];
let count = 0;
let followers = [];

// Parts of the editor that depend on other controls follow each keystroke, without being drawn anew.
export function follow(update) {
  followers.push(update);
  update();
}
export const updateFollowers = () => followers.forEach((update) => update());
export const forgetFollowers = () => { followers = []; };

export const pathKey = (path) => JSON.stringify(path);
export const withUnit = (text, unit) => (unit && BARE_NUMBER.test(text) ? `${text}${unit === "%" ? "" : " "}${unit}` : text);

export const listed = (value) => [value ?? ""].flat().join("; ");
export const gainFrom = (text) => (text.includes(";") ? text.split(";").map((each) => withUnit(each.trim(), "dBi")) : text);

// A key of a part, such as `antenna`, that exists only while it has one.
export function setNested(owner, part, key, value) {
  if (!isMap(owner[part])) owner[part] = {};
  setKey(owner[part], key, value);
  if (!Object.keys(owner[part]).length) delete owner[part];
}

export function focusOn(path) {
  const target = $("editor").querySelector(`[data-path="${CSS.escape(pathKey(path))}"]`);
  (target?.querySelector("input") ?? target)?.focus();
}

// A bare number takes the unit that the control's label shows.
export function textInput(path, value, write, { unit, ...attributes } = {}) {
  const typed = () => withUnit(input.value.trim(), typeof unit === "function" ? unit() : unit);
  const input = el("input", {
    type: "text", value: value ?? "", autocomplete: "off", spellcheck: "false", "data-path": pathKey(path),
    oninput: () => change((device) => write(typed(), device), input),
    onchange: () => { input.value = typed(); },
    ...attributes,
  });
  return input;
}

export function field(label, control, wide = false) {
  control.id = `control-${++count}`;
  return el(wide ? "div.field.wide" : "div.field", {}, el("label", { for: control.id }, label), control);
}

// `owner` gives the object that holds the key, and makes it if it must.
export function textField(label, path, value, owner, { wide, ...options } = {}) {
  return field(label, textInput(path, value, (text, device) => setKey(owner(device), path.at(-1), text), options), wide);
}

export function selectField(label, path, choices, value, owner) {
  const write = (choice) => change((device) => setKey(owner(device), path.at(-1), choice));
  return field(label, select(choices, value ?? Object.keys(choices)[0], write, { "data-path": pathKey(path) }));
}

// A field for each key that has no control of its own, so that nothing acts unseen and a mistyped key can be cleared.
export function otherFields(path, owner, known, always = []) {
  const simple = (value) => [value].flat().every((each) => typeof each !== "object");
  const keys = new Set([...always, ...Object.keys(owner).filter((key) => !known.includes(key) && simple(owner[key]))]);
  return [...keys].map((key) => {
    const write = (text) => setKey(owner, key, ["position", "markets"].includes(key) && text ? text.split(";").map((each) => each.trim()) : text);
    const label = key[0].toUpperCase() + key.slice(1).replaceAll("_", " ");
    return field(label, textInput([...path, key], [owner[key] ?? ""].flat().join("; "), write));
  });
}

export function clearProblems() {
  for (const each of $("editor").querySelectorAll(".problem-row, .problem")) each.remove();
  for (const each of $("editor").querySelectorAll("[aria-invalid]")) {
    each.removeAttribute("aria-invalid");
    each.removeAttribute("aria-describedby");
  }
}

// Marks each mistake at its control, or at the nearest thing around it. Returns those elements.
export function showProblems(errors) {
  clearProblems();
  const byPath = new Map([...$("editor").querySelectorAll("[data-path]")].map((each) => [each.dataset.path, each]));
  return errors.map(({ path, message }, index) => {
    const keys = path.map((key, at) => (at > 1 && key in CELL_OF ? CELL_OF[key] : key));
    const missing = /No (power|frequency) is given|antenna's (gain)/.exec(message);
    if (missing) keys.push(missing[1] ?? missing[2]);
    while (keys.length && !byPath.has(pathKey(keys))) keys.pop();
    const target = byPath.get(pathKey(keys));
    if (!target) return null;
    const note = el("p.problem", { id: `problem-${index}` }, IN_PAGE_WORDS.reduce((text, pair) => text.replace(...pair), message));
    if (target.matches("input, select")) {
      target.setAttribute("aria-invalid", "true");
      target.setAttribute("aria-describedby", note.id);
    }
    const row = !target.closest(".field") && target.closest("tr");
    if (row?.nextElementSibling?.matches(".problem-row")) row.nextElementSibling.cells[0].append(note);
    else if (row) row.after(el("tr.problem-row", {}, el("td", { colspan: row.cells.length }, note)));
    else (target.closest(".field") ?? target).append(note);
    target.closest("details")?.setAttribute("open", "");
    return target;
  });
}

// Keys that share a cell of the grid.
const CELL_OF = { __proto__: null, band: "frequency", eirp: "power", erp: "power", field: "power", measured: "power", sar: "power" };
