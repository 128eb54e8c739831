// A radio's grid of modes.

import { enter, field, focusOn, follow, gainFrom, listed, otherFields, pathKey, pointFields, textInput, truthField, wrapping } from "./controls.js";
import { MODE_KEYS, POWER_KEYS, setKey } from "./device.js";
import { $, button, el, fill, say, select } from "./dom.js";
import { marketName, marketsToTick, modeTick, setMarket } from "./markets.js";
import { isTable, readingsTable } from "./readings.js";
import { hasHeadings, heading, pastedCells, sheet } from "./sheet.js";
import { asOneStep, change } from "./store.js";

const KINDS = { power: "Conducted", eirp: "EIRP", erp: "ERP", field: "Far field", measured: "Measured", readings: "Readings", sar: "SAR" };
const HINTS = { field: "96 dBuV/m at 3 m", measured: "12 V/m at 20 cm", sar: "0.8 W/kg" };
const HEADINGS = {
  name: "Mode", frequency: "Frequency (MHz) or band", kind: "Stated as", power: "Power (dBm)", gain: "Gain (dBi)",
  tolerance: "Tol. (dB)", loss: "Loss (dB)", duty: "Duty (%)", chains: "Chains",
};
const FREQUENCY = /^(?!802\.1|\dG )[\d.,]([\d.,\s~–-]|to|[kmghz])*$/i;
const UNITS = { tolerance: "dB", loss: "dB", duty: "%" };
const POWER_UNITS = { power: "dBm", eirp: "dBm", erp: "dBm", sar: "W/kg" };
const KEYS_OF_CELL = { frequency: ["frequency", "band"], power: POWER_KEYS };
const extended = new WeakSet();

const stated = (owner) => POWER_KEYS.find((key) => key in owner);

// No antenna changes a reading or a reported SAR.
export const isAllMeasured = (radio) =>
  (Array.isArray(radio.modes) ? radio.modes : [radio]).every((mode) => ["measured", "sar"].includes(stated(mode) ?? stated(radio)));

export function modeGrid(device, id, radio) {
  const path = ["radios", id];
  const modes = radio.modes || null;
  const markets = modes ? marketsToTick(device, radio) : [];
  const rows = (modes ?? []).flatMap((mode, index) => row([...path, "modes", index], mode, radio, index, markets));
  if (!modes || MODE_KEYS.some((key) => key in radio)) rows.unshift(...row(path, radio, radio, null, markets));
  const headings = [
    Object.entries(HEADINGS).map(([key, text]) => heading(key, text, key === "tolerance" && "Tune-up tolerance, which is added")),
    markets.map((market) => heading("market", market.toUpperCase(), `Used in ${marketName(market)}`)),
    heading("ratio", "Ratio", "The highest in any scenario and market. Up to 1 passes."), heading("most", "Largest gain"),
    heading("tools", el("span.unseen", {}, "More, and remove")),
  ];
  const grid = sheet({ "data-radio": id, onpaste: (event) => pasteCells(event, id, radio) }, headings, rows, (control) => fillDown(control, radio));
  const note = el("p.quiet");
  follow(() => {
    const replaced = ["gain", "loss"].filter((key) => radio.antenna?.[key]);
    for (const key of ["gain", "loss"]) grid.classList.toggle(`antenna-${key}`, replaced.includes(key));
    note.textContent = `The antenna above replaces each mode's ${replaced.join(" and ")}, at the same conducted power.`;
    note.hidden = !replaced.length;
  });
  return el("div.part", {}, grid, note);
}

function setKind(mode, defaults, next) {
  const key = stated(mode);
  const before = mode[key] ?? "";
  const text = isTable(before) ? "" : before;
  if (next === "readings" && isTable(before)) return;
  delete mode[key];
  if (next === "readings") mode.measured = [key === "measured" && text ? text : {}];
  else if (key || next !== (stated(defaults) ?? "power") || isTable(defaults.measured)) mode[next] = text;
}

// `index` is null for the radio's own keys: its defaults, or its only mode.
function row(path, mode, radio, index, markets) {
  const defaults = index === null ? {} : radio;
  const who = index !== null ? `mode ${index + 1}` : "all modes";
  const owner = () => (stated(mode) ? mode : defaults);
  const kind = () => (isTable(owner().measured) ? "readings" : stated(owner()) ?? "power");
  const cell = (key, value, write, options = {}) =>
    el(`td.${key}`, {}, wrapping(textInput([...path, key], listed(value), write ?? ((text) => setKey(mode, key, text)), {
      "aria-label": `${HEADINGS[key]}, ${who}`, unit: UNITS[key], ...options,
    })));
  const setFrequency = (text) => {
    const isBand = text !== "" && !FREQUENCY.test(text);
    if (isBand || !("frequency" in mode)) delete mode.band;
    delete mode.frequency;
    setKey(mode, isBand ? "band" : "frequency", text);
  };
  // While it is being retyped, a power keeps its kind. Only a conducted one can be left to the radio's default.
  const setPower = (text) => (kinds.value === "power" && (stated(defaults) ?? "power") === "power" ? setKey(mode, "power", text) : (mode[kinds.value] = text));
  const remove = () => {
    change(() => radio.modes.splice(index, 1));
    focusOn([...path.slice(0, -1), Math.min(index, radio.modes.length - 1), "name"]);
  };
  const kinds = select(KINDS, kind(), (next) => change(() => setKind(mode, defaults, next)), { "aria-label": `Stated as, ${who}`, "data-focus": `kind ${pathKey(path)}` });
  const extending = button("⋯", () => {
    if (!extended.delete(mode)) extended.add(mode);
    showMore();
  }, { "aria-label": `More for ${who}`, title: "Duty cycle, chains in phase, SAR peak" }, "plain");
  const cells = el(index === null ? "tr.line.defaults" : "tr.line", { "data-path": pathKey(path), "data-mode": index ?? (radio.modes ? null : 0) },
    index === null ? el("td.quiet.name", {}, radio.modes ? "For all modes" : "Its only mode") : cell("name", mode.name, null, { list: "bands" }),
    cell("frequency", mode.frequency ?? mode.band, setFrequency, { unit: "MHz", list: "bands" }),
    el("td.kind", {}, kinds),
    kind() === "readings" ? el("td.quiet.power", {}, owner() === mode ? "below" : "as above") : cell("power", mode[kind()], setPower, { unit: () => POWER_UNITS[kinds.value] }),
    cell("gain", mode.gain, (text) => setKey(mode, "gain", gainFrom(text)), { unit: "dBi", title: "For unequal chains: 2; 3" }),
    ["tolerance", "loss"].map((key) => cell(key, mode[key])),
    cell("duty", [mode.duty ?? ""].flat().join(" × ")), cell("chains", mode.chains),
    markets.map((market) => el("td.market", {}, index !== null && modeTick(path, mode, radio, market, who))),
    el("td.ratio"), el("td.most"),
    el("td.tools", {}, extending, index !== null && radio.modes.length > 1 && button("×", remove, { "aria-label": `Remove ${who}`, title: "Remove mode" }, "plain")));
  const more = el("tr.more", {}, el("td", { colspan: cells.cells.length }));
  const others = index === null ? [] : otherFields(path, mode, ["name", "markets", ...MODE_KEYS]);
  let parts;
  const showMore = () => {
    const all = extended.has(mode);
    const shown = { duty_basis: mode.duty, sar_peak: "sar" in mode, correlated: false, band: "band" in mode && "frequency" in mode };
    for (const key in shown) shown[key] = Boolean((key !== "band" && (all || key in mode)) || shown[key] || parts?.[key].contains(document.activeElement));
    extending.ariaExpanded = all;
    more.hidden = !others.length && !isTable(mode.measured) && !Object.values(shown).includes(true);
    if (more.hidden) return;
    if (!parts) {
      parts = rarerFields(path, mode, defaults);
      fill(more.cells[0], isTable(mode.measured) && readingsTable([...path, "measured"], mode, who), el("div.fields", {}, Object.values(parts), others));
    }
    for (const key in shown) parts[key].hidden = !shown[key];
  };
  const inputs = [...cells.querySelectorAll("input[type=text]")].map((input) => [input, JSON.parse(input.dataset.path).at(-1)]);
  follow(() => {
    if (kinds.value !== kind()) kinds.value = kind();
    // Beside a radiated figure, a mode's gain and loss still count: they give its conducted power.
    cells.classList.toggle("conducted", kind() === "power");
    const named = mode.name && index !== null ? "from its name" : "";
    const inherited = { ...defaults, name: "", frequency: defaults.frequency ?? defaults.band ?? named, power: defaults[kind()] ?? HINTS[kind()] };
    for (const [input, key] of inputs) if (input.placeholder !== listed(inherited[key])) input.placeholder = listed(inherited[key]);
    showMore();
  });
  return [cells, more];
}

const rarerFields = (path, mode, defaults) => ({
  duty_basis: field("Why the duty cycle holds",
    textInput([...path, "duty_basis"], mode.duty_basis, (text) => setKey(mode, "duty_basis", text), { placeholder: defaults.duty_basis }), true),
  correlated: truthField("Chains add in phase", [...path, "correlated"], mode.correlated, "correlated" in defaults ? "As for all modes" : "Whichever is worse",
    (value) => setKey(mode, "correlated", value)),
  band: field("Band, beside its frequency", textInput([...path, "band"], mode.band, (text) => setKey(mode, "band", text))),
  sar_peak: pointFields("SAR peak", [...path, "sar_peak"], mode, "mm"),
});

// A power goes down with the way it is stated, so that an EIRP never becomes a conducted power.
function fillDown(control, radio) {
  const index = Number(control.closest("tr").dataset.mode);
  const [from, ...below] = radio.modes.slice(index);
  const key = control.matches("input") && JSON.parse(control.dataset.path).at(-1);
  change(() => {
    for (const mode of below) {
      if (!key) setKind(mode, radio, control.value);
      else if (key === "markets") setMarket(mode, radio, control.dataset.market, control.checked);
      else for (const each of KEYS_OF_CELL[key] ?? [key]) each in from ? (mode[each] = structuredClone(from[each])) : delete mode[each];
    }
  });
}

// Cells without headings fill the grid from the cursor, as in a spreadsheet. A table with headings is imported.
function pasteCells(event, id, radio) {
  const block = pastedCells(event);
  const start = event.target.closest("tr[data-mode]");
  if (!block || hasHeadings(block) || !start || !radio.modes || !event.target.matches("[type=text]")) return;
  event.preventDefault();
  event.stopPropagation();
  // By cell and not by input, since a mode with a table of readings has no input for its power.
  const columns = (line) => [...line.cells].slice(0, Object.keys(HEADINGS).length).filter((cell) => !cell.querySelector("select"));
  const [top, left] = [Number(start.dataset.mode), columns(start).indexOf(event.target.closest("td"))];
  const room = columns(start).length - left;
  if (block.some((line) => line.slice(room).some(Boolean))) return say("Nothing was pasted: there are more cells than columns.");
  change(() => { while (radio.modes.length < top + block.length) radio.modes.push({}); });
  const rows = $("radios").querySelector(`[data-radio="${CSS.escape(id)}"]`).querySelectorAll("tr[data-mode]");
  asOneStep(() => change((device) => block.forEach((line, down) => {
    columns(rows[top + down]).slice(left, left + line.length).forEach((cell, across) => {
      const input = cell.querySelector("input");
      if (input) enter(input, line[across], device);
    });
  })));
}
