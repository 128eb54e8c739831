// Inputs bound to keys of the device.

import { $, el, select } from "./dom.js";
import { isMap, setKey } from "./device.js";
import { change } from "./store.js";

const BARE_NUMBER = /^[-+−±]?[\d.,]+(e[-+]?\d+)?(\s*(-|–|~|±|\+\/-)\s*[\d.,]+)?$/i;
let count = 0;
let followers = [];
const disclosed = new Map();
const writers = new WeakMap();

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
export const gainFrom = (text) => (text.includes(";") ? text.split(";").map((each) => each.trim()) : text);

// A key of a part, such as `antenna`, that exists only while it has one.
export function setNested(owner, part, key, value) {
  if (!isMap(owner[part])) owner[part] = {};
  setKey(owner[part], key, value);
  if (!Object.keys(owner[part]).length) delete owner[part];
}

export function focusOn(path) {
  const target = $("editor").querySelector(`[data-path="${CSS.escape(pathKey(path))}"]`);
  if (target) reveal(target);
}

export function reveal(target) {
  if (!target) return;
  for (let part = target.closest("details"); part; part = part.parentElement.closest("details")) part.open = true;
  const control = target.matches("input, select, textarea") ? target : target.querySelector("input, select, textarea, button") ?? target;
  control.focus({ preventScroll: true });
  const { top, bottom } = control.getBoundingClientRect();
  control.scrollIntoView({ block: top < 70 || bottom > innerHeight - 40 ? "center" : "nearest", inline: "nearest" });
}

// Every control has a name by which it is found again once the editor is drawn anew.
export function keepingFocus(draw) {
  const active = document.activeElement;
  const [name, value] = ["data-focus", "data-path", "aria-label"].map((each) => [each, active.getAttribute(each)]).find((each) => each[1]) ?? [];
  const around = active.closest(".card[data-path]")?.dataset.path;
  const inEditor = $("editor").contains(active);
  const { top } = active.getBoundingClientRect();
  unitTag.textContent = "";
  draw();
  if (!inEditor || !name || active.isConnected) return;
  const scope = around ? `[data-path="${CSS.escape(around)}"] ` : "";
  const same = $("editor").querySelector(`${scope}${active.localName}[${name}="${CSS.escape(value)}"]`);
  same?.focus({ preventScroll: true });
  if (same) scrollBy(0, same.getBoundingClientRect().top - top);
}

// One tag, beside the input in use, says how a bare number is read.
const unitTag = el("div", { id: "unit-tag", role: "status" });
document.body.append(unitTag);
addEventListener("scroll", () => unitTag.textContent && placeUnitTag(document.activeElement), true);

function placeUnitTag(input) {
  const { left, bottom } = input.getBoundingClientRect();
  Object.assign(unitTag.style, { left: `${left}px`, top: `${bottom + 3}px` });
}

// A bare number takes the unit that the control's label shows.
export function textInput(path, value, write, { unit, ...attributes } = {}) {
  const parts = () => (unit ? input.value.split(";") : [input.value]).map((each) => each.trim());
  const typed = () => parts().map((each) => withUnit(each, typeof unit === "function" ? unit() : unit)).join("; ");
  const input = el("input", {
    type: "text", value: value ?? "", autocomplete: "off", spellcheck: "false", "data-path": pathKey(path),
    oninput: () => {
      change((device) => write(typed(), device), input);
      unitTag.textContent = input === document.activeElement && typed() !== parts().join("; ") ? `Read as ${typed()}` : "";
      if (unitTag.textContent) placeUnitTag(input);
    },
    onchange: () => {
      input.value = typed();
      unitTag.textContent = "";
    },
    onblur: () => { unitTag.textContent = ""; },
    ...attributes,
  });
  writers.set(input, (device) => write(typed(), device));
  return input;
}

// As if it were typed, for many inputs within one change.
export function enter(input, text, device) {
  input.value = text;
  writers.get(input)(device);
}

// An input cannot wrap. Its box shows the whole text on as many lines as it needs, until the input has the keyboard.
export function wrapping(input) {
  const box = el("div.wrapping", {}, input);
  const show = () => { if (box.dataset.text !== input.value) box.dataset.text = input.value; };
  for (const kind of ["change", "blur"]) input.addEventListener(kind, show);
  show();
  return box;
}

export function field(label, control, wide = false) {
  control.id = `control-${++count}`;
  return el(wide ? "div.field.wide" : control.matches("select") ? "div.field.listed" : "div.field", {}, el("label", { for: control.id }, label), control.type === "text" && control.dataset.path ? wrapping(control) : control);
}

// `owner` gives the object that holds the key, and makes it if it must.
export function textField(label, path, value, owner, { wide, ...options } = {}) {
  return field(label, textInput(path, value, (text, device) => setKey(owner(device), path.at(-1), text), options), wide);
}

export function selectField(label, path, choices, value, owner) {
  const write = (choice) => change((device) => setKey(owner(device), path.at(-1), choice));
  return field(label, select(choices, String(value ?? Object.keys(choices)[0]).toLowerCase(), write, { "data-path": pathKey(path) }));
}

// Yes, no, or left to the default that `absent` describes.
export function truthField(label, path, value, absent, write) {
  const choose = (choice) => change(() => write(choice && choice === "true"));
  return field(label, select({ "": absent, true: "Yes", false: "No" }, String(value ?? ""), choose, { "data-path": pathKey(path) }));
}

// The three lengths of a place.
export function pointFields(label, path, owner, unit) {
  const key = path.at(-1);
  const point = [0, 1, 2].map((axis) => [owner[key] ?? []].flat()[axis] ?? "");
  const write = (axis) => (text) => {
    point[axis] = text;
    setKey(owner, key, point.some(Boolean) ? [...point] : "");
  };
  return el("div.fields.point", { "data-path": pathKey(path) },
    ["x", "y", "z"].map((name, axis) => field(`${label} ${name} (${unit})`, textInput([...path, axis], point[axis], write(axis), { unit }))));
}

// A part that stays out of the way until it is opened or holds something, and stays as it was left.
export function disclosure(key, title, inUse, ...content) {
  if (inUse && !disclosed.has(key)) disclosed.set(key, true);
  const part = el("details", { open: disclosed.get(key) ?? false, ontoggle: () => disclosed.set(key, part.open) },
    el("summary", { "data-focus": `part ${key}` }, title), el("div.part", {}, content));
  return part;
}
export const forgetDisclosures = () => disclosed.clear();

// A field for each key that has no control of its own, so that nothing acts unseen and a mistyped key can be cleared.
export function otherFields(path, owner, known) {
  const simple = (value) => [value].flat().every((each) => typeof each !== "object");
  return Object.keys(owner).filter((key) => !known.includes(key) && simple(owner[key])).map((key) => {
    const label = key.charAt(0).toUpperCase() + key.slice(1).replaceAll("_", " ");
    return field(label, textInput([...path, key], listed(owner[key]), (text) => setKey(owner, key, text)));
  });
}
