// A probe's readings: a small table under their mode, which takes a paste from a spreadsheet.

import { focusOn, pathKey, textInput, withUnit, wrapping } from "./controls.js";
import { isMap, setKey } from "./device.js";
import { button, el, say } from "./dom.js";
import { hasHeadings, heading, pastedCells, sheet } from "./sheet.js";
import { change } from "./store.js";

const COLUMNS = {
  position: ["Position"], load: ["Load"], distance: ["Distance", "cm"],
  e: ["E", "V/m"], h: ["H", "A/m"], b: ["B", "µT"], s: ["S", "mW/cm²"], value: ["Reading with its unit"],
};
const PASTED_HEADINGS = {
  position: /^((test|probe) )?(position|side|location|point)$/i,
  load: /^(load|battery|state|condition|(test |charging )?mode)$/i,
  distance: /^((test|probe) )?(distance|separation)$/i,
  e: /^(e|electric)([ -]?field( strength)?)?$/i,
  h: /^(h|magnetic)([ -]?field( strength)?)?$/i,
  b: /^(b([ -]?field)?|(magnetic )?flux density)$/i,
  s: /^(s|power density)$/i,
  value: /^(value|reading|result)$/i,
};

export const isTable = (measured) => Array.isArray(measured) || isMap(measured);
const titleOf = (key) => (COLUMNS[key]?.[1] ? `${COLUMNS[key][0]} (${COLUMNS[key][1]})` : COLUMNS[key]?.[0] ?? key);
const asMap = (entry) => (isMap(entry) ? entry : { value: entry });

export function readingsTable(path, mode, who) {
  const entries = [mode.measured].flat().map(asMap);
  const keys = [...new Set([...Object.keys(COLUMNS).slice(0, -1), ...entries.flatMap(Object.keys)])];
  // The file's shorter forms stay as they are until a reading is changed.
  const editable = () => (mode.measured = entries);
  const row = (entry, index) => {
    const own = isMap(mode.measured) ? path : [...path, index];
    const remove = () => {
      change(() => editable().splice(index, 1));
      focusOn([...path, Math.min(index, entries.length - 1)]);
    };
    const cell = (key) => el("td.reading", {}, wrapping(textInput([...own, key], entry[key], (text) => setKey(editable()[index], key, text), {
      unit: COLUMNS[key]?.[1], "aria-label": `${titleOf(key)}, reading ${index + 1}`,
    })));
    return el("tr.line", { "data-path": pathKey([...path, index]), "data-reading": index }, keys.map(cell), el("td.ratio"),
      el("td.tools", {}, entries.length > 1 && button("×", remove, { "aria-label": `Remove reading ${index + 1}`, title: "Remove reading" }, "plain")));
  };
  const cursor = (control) => [Number(control.closest("tr").dataset.reading), control.closest("td").cellIndex];
  const fillDown = (control) => {
    const [top, left] = cursor(control);
    change(() => editable().slice(top + 1).forEach((entry) => setKey(entry, keys[left], entries[top][keys[left]] ?? "")));
  };
  const onpaste = (event) => {
    const block = pastedCells(event);
    if (!block || !event.target.matches("input")) return;
    event.preventDefault();
    event.stopPropagation();
    const [top, left] = cursor(event.target);
    const headed = hasHeadings(block);
    const columns = headed ? block[0].map(columnOf) : keys.slice(left).map((key) => [key, COLUMNS[key]?.[1]]);
    const lines = block.slice(headed ? 1 : 0).filter((line) => line.some(Boolean));
    const unknown = columns.findIndex(([key], at) => !key || columns.findIndex(([other]) => other === key) < at);
    if (unknown >= 0) return say(`Nothing was pasted: the column “${block[0][unknown]}” is unknown or repeated. Paste only Position, Load, Distance, E, H, B and S.`);
    if (lines.some((line) => line.slice(columns.length).some(Boolean))) return say("Nothing was pasted: there are more cells than columns.");
    say("");
    change(() => lines.forEach((line, down) => {
      const entry = (editable()[top + down] = headed ? {} : entries[top + down] ?? {});
      line.slice(0, columns.length).forEach((text, at) => setKey(entry, columns[at][0], withUnit(text, columns[at][1])));
    }));
  };
  const add = () => {
    const { load, distance } = entries.at(-1) ?? {};
    change(() => editable().push({ ...(load && { load }), ...(distance && { distance }) }));
    focusOn([...path, entries.length - 1]);
  };
  const headings = [...keys.map((key) => heading("reading", titleOf(key))), heading("ratio", "Ratio"), heading("tools", el("span.unseen", {}, "Remove"))];
  return el("div.part", { "data-path": pathKey(path) },
    sheet({ "aria-label": `Readings, ${who}`, onpaste }, headings, entries.map(row), fillDown),
    el("div.choices", {}, button("Add reading", add), el("span.quiet", {}, "Or paste cells from a spreadsheet into a row, with or without their headings.")));
}

// The key of a pasted heading, and its unit. A heading without one leaves its numbers bare, and they are then asked about.
function columnOf(text) {
  const [, name, unit] = /^(.*?)\s*(?:[([](.*)[)\]])?$/.exec(text);
  return [Object.keys(PASTED_HEADINGS).find((key) => PASTED_HEADINGS[key].test(name)), unit?.trim()];
}
