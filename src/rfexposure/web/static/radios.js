// Each radio's grid of modes.

import { $, button, el, fill, select, swatch } from "./dom.js";
import { follow, otherFields, pathKey, textField, textInput, withUnit } from "./controls.js";
import { MODE_KEYS, POWER_KEYS, listModes, members, removeRadio, setKey } from "./device.js";
import { antennaForm } from "./antenna.js";
import { radioTicks } from "./markets.js";
import { chooseTableFor } from "./opening.js";
import { asOneStep, change } from "./store.js";

const KINDS = { power: "Conducted", eirp: "EIRP", erp: "ERP", field: "Far field", measured: "Measured", sar: "SAR" };
const HINTS = { field: "96 dBuV/m at 3 m", measured: "12 V/m at 20 cm", sar: "0.8 W/kg" };
const HEADINGS = {
  name: "Mode", frequency: "Frequency (MHz) or band", kind: "Stated as", power: "Power (dBm)", gain: "Gain (dBi)",
  tolerance: "Tol. (dB)", loss: "Loss (dB)", duty: "Duty (%)", chains: "Chains", ratio: "Ratio", most: "Largest gain",
};
const FREQUENCY = /^(?!802\.1|\dG )[\d.,]([\d.,\s~–-]|to|[kmghz])*$/i;
const IN_GRID = ["name", "frequency", "band", ...POWER_KEYS, "gain", "tolerance", "loss", "duty", "chains"];
const UNITS = { tolerance: "dB", loss: "dB", duty: "%" };

export function drawRadios(device) {
  const several = Object.keys(device.radios).length > 1;
  fill($("radios"), Object.entries(device.radios).map(([id, radio]) => card(device, id, radio, several)));
}

function card(device, id, radio, removable) {
  const path = ["radios", id];
  const name = radio.name || id;
  const about = (label, key, options) => textField(label, [...path, key], radio[key], () => radio, options);
  const addMode = () => {
    change(() => listModes(radio).push({}));
    document.querySelector(`[data-path="${CSS.escape(pathKey([...path, "modes", radio.modes.length - 1, "name"]))}"]`).focus();
  };
  const inTable = typeof radio.modes === "string" && radio.modes;
  const title = about([swatch(device, id), "Radio"], "name", { wide: true, placeholder: id });
  return el("div.card", { role: "group", "aria-label": name, "data-path": pathKey(path) },
    el("div.fields", {}, title, about("Manufacturer", "maker"), about("FCC ID", "fcc_id"), about("Source of the data", "source", { wide: true }),
      otherFields(path, radio, ["name", "maker", "fcc_id", "source", "modes", "markets", ...MODE_KEYS]),
      removable && button("×", () => change((each) => removeRadio(each, id)), { "aria-label": `Remove ${name}`, title: "Remove radio" }, "plain")),
    antennaForm(path, radio), radioTicks(device, path, radio),
    replacedBy(device, id),
    inTable
      ? el("p", {}, `Its modes are in ${inTable}, which the page cannot read by itself. `, button("Choose that table…", () => chooseTableFor(id)))
      : [grid(id, radio), el("div", {}, button("Add mode", addMode, { "aria-label": `Add mode to ${name}` }))]);
}

function replacedBy(device, id) {
  const hint = el("p.quiet");
  follow(() => {
    const antenna = device.radios[id]?.antenna ?? {};
    const shown = (value) => (typeof value === "object" && !Array.isArray(value)
      ? Object.entries(value).map(([range, each]) => `${each} at ${range}`).join(", ") : value);
    hint.textContent = [
      ...["gain", "loss"].filter((key) => antenna[key]).map((key) =>
        `The file's antenna replaces every mode's ${key} by ${shown(antenna[key])}.`),
      ...(device.scenarios || []).flatMap((scenario, index) => members(scenario.radios || [])
        .flatMap(({ item }) => ["gain", "loss"].filter((key) => item?.radio === id && item[key]).map((key) =>
          `In ${scenario.name || `scenario ${index + 1}`}, every mode's ${key} is replaced by ${item[key]}.`))),
    ].join(" ");
    hint.hidden = !hint.textContent;
  });
  return hint;
}

function grid(id, radio) {
  const path = ["radios", id];
  const modes = radio.modes || null;
  const rows = (modes ?? []).flatMap((mode, index) => row([...path, "modes", index], mode, radio, index));
  if (!modes || MODE_KEYS.some((key) => key in radio)) rows.unshift(...row(path, radio, radio, null));
  const headings = Object.entries(HEADINGS).map(([key, text]) => el(`th.${key}`, { scope: "col", title: key === "tolerance" && "Tune-up tolerance, which is added" }, text));
  return el("div.scroll", {}, el("table.grid", { "aria-label": `Modes of ${radio.name || id}`, "data-radio": id, onkeydown: moveInColumn, onpaste: (event) => pasteCells(event, id, radio) },
    el("thead", {}, el("tr", {}, headings, el("th.remove", { scope: "col" }, el("span.unseen", {}, "Remove")))),
    el("tbody", {}, rows)));
}

// `index` is null for the radio's own keys: its defaults, or its only mode.
function row(path, mode, radio, index) {
  const defaults = index === null ? {} : radio;
  const who = index === null ? "all modes" : `mode ${index + 1}`;
  const stated = (owner) => POWER_KEYS.find((key) => key in owner);
  const kind = () => stated(mode) ?? stated(defaults) ?? "power";
  const listed = (value) => [value ?? ""].flat().join("; ");
  const cell = (key, value, write, options = {}) =>
    el("td", {}, textInput([...path, key], listed(value), write ?? ((text) => setKey(mode, key, text)), {
      "aria-label": `${HEADINGS[key]}, ${who}`, unit: UNITS[key], ...options,
    }));
  const setKind = (next) => change(() => {
    const value = mode[kind()] ?? "";
    delete mode[kind()];
    mode[next] = value;
  });
  const setFrequency = (text) => {
    const isBand = text !== "" && !FREQUENCY.test(text);
    if (isBand || !("frequency" in mode)) delete mode.band;
    delete mode.frequency;
    setKey(mode, isBand ? "band" : "frequency", text);
  };
  const setGain = (text) => setKey(mode, "gain", text.includes(";") ? text.split(";").map((each) => withUnit(each.trim(), "dBi")) : text);
  // While it is being retyped, a power keeps its kind. Only a conducted one can be left to the radio's default.
  const setPower = (text) => (kinds.value === "power" && (stated(defaults) ?? "power") === "power" ? setKey(mode, "power", text) : (mode[kinds.value] = text));
  const remove = () => change(() => radio.modes.splice(index, 1));
  const kinds = select(KINDS, kind(), setKind, { "aria-label": `Stated as, ${who}`, "data-focus": `kind ${pathKey(path)}` });
  const cells = el("tr", { "data-path": pathKey(path), "data-mode": index ?? (radio.modes ? null : 0) },
    index === null ? el("td.quiet", {}, radio.modes ? "For all modes" : "Its only mode") : cell("name", mode.name, null, { list: "bands" }),
    cell("frequency", mode.frequency ?? mode.band, setFrequency, { unit: "MHz", list: "bands" }),
    el("td", {}, kinds),
    cell("power", mode[kind()], setPower, { unit: () => !HINTS[kinds.value] && "dBm" }),
    cell("gain", mode.gain, setGain, { unit: "dBi", title: "For unequal chains: 2; 3" }),
    ["tolerance", "loss", "duty", "chains"].map((key) => cell(key, mode[key])),
    el("td.ratio"), el("td.most"),
    el("td", {}, index !== null && radio.modes.length > 1 && button("×", remove, { "aria-label": `Remove ${who}`, title: "Remove mode" }, "plain")));
  const others = otherFields(path, mode, index === null ? Object.keys(mode).filter((key) => key !== "correlated") : IN_GRID, ["duty_basis"]);
  const more = el("tr.more", {}, el("td", { colspan: cells.cells.length }, el("div.fields", {}, others)));
  follow(() => {
    kinds.value = kind();
    const named = mode.name && index !== null ? "from its name" : "";
    const inherited = { ...defaults, name: "", frequency: defaults.frequency ?? defaults.band ?? named, power: defaults[kind()] ?? HINTS[kind()] };
    for (const input of cells.querySelectorAll("input")) input.placeholder = listed(inherited[JSON.parse(input.dataset.path).at(-1)]);
    more.hidden = others.length === 1 && !mode.duty && !mode.duty_basis;
  });
  return [cells, more];
}

// Cells without headings fill the grid from the cursor, as in a spreadsheet. A table with headings is imported.
function pasteCells(event, id, radio) {
  const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  const block = text.split(/\r?\n/).map((line) => line.split("\t"));
  const headed = block.length > 1 && block[0].length > 1 && !block[0].some((cell) => /^[-+]?[\d.,]+( |$)/.test(cell));
  const start = event.target.closest("tr[data-mode]");
  if (!/[\t\n]/.test(text) || headed || !start || !radio.modes) return;
  event.preventDefault();
  event.stopPropagation();
  const [top, left] = [Number(start.dataset.mode), [...start.querySelectorAll("input")].indexOf(event.target)];
  change(() => { while (radio.modes.length < top + block.length) radio.modes.push({}); });
  const rows = $("radios").querySelector(`[data-radio="${CSS.escape(id)}"]`).querySelectorAll("tr[data-mode]");
  asOneStep(() => block.forEach((line, down) => {
    [...rows[top + down].querySelectorAll("input")].slice(left, left + line.length).forEach((input, across) => {
      input.value = line[across];
      for (const kind of ["input", "change"]) input.dispatchEvent(new Event(kind));
    });
  }));
}

// Enter and the arrow keys move up and down, as in a spreadsheet. A cell with suggestions keeps its arrows.
function moveInColumn(event) {
  const arrow = event.target.list ? 0 : { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const step = event.key === "Enter" ? (event.shiftKey ? -1 : 1) : arrow;
  if (!step || !event.target.matches("input")) return;
  const rows = [...event.currentTarget.querySelectorAll("tbody tr[data-path]")];
  const next = rows[rows.indexOf(event.target.closest("tr")) + step]?.cells[event.target.closest("td").cellIndex].querySelector("input");
  event.preventDefault();
  next?.focus();
  next?.select();
}
