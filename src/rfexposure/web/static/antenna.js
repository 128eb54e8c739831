// The antenna that the product gives a radio: one gain, or one for each frequency range.

import { postForJson } from "./api.js";
import { field, focusOn, gainFrom, listed, otherFields, pathKey, setNested, textInput } from "./controls.js";
import { isMap } from "./device.js";
import { button, el } from "./dom.js";
import { change } from "./store.js";

const KNOWN = ["gain", "loss", "type", "model", "size", "diameter", "efficiency", "subreflector"];

export function antennaField(path, radio, label, key, options = {}) {
  const write = (text) => setNested(radio, "antenna", key, key === "gain" ? gainFrom(text) : text);
  return field(label, textInput([...path, "antenna", key], listed(radio.antenna?.[key]), write, options));
}

export function antennaForm(path, radio) {
  const gain = radio.antenna?.gain;
  const byBand = async () => {
    const { ranges } = await postForJson("ranges", JSON.stringify(radio)).catch(() => ({}));
    const all = ranges?.length ? ranges : [""];
    change(() => setNested(radio, "antenna", "gain", Object.fromEntries(all.map((range) => [range, radio.antenna?.gain ?? ""]))));
    focusOn([...path, "antenna", "gain", all[0], ...(all[0] ? [] : ["range"])]);
  };
  return el("div.antenna", { "data-path": pathKey([...path, "antenna"]) },
    isMap(gain) && bands([...path, "antenna", "gain"], radio),
    el("div.fields", {},
      !isMap(gain) && [
        antennaField(path, radio, "Antenna gain (dBi)", "gain", { unit: "dBi", placeholder: "each mode's own", title: "It replaces the gain of every mode. For unequal chains: 2; 3" }),
        button("Gain by band", byBand),
      ],
      antennaField(path, radio, "Cable loss (dB)", "loss", { unit: "dB", placeholder: "each mode's own" }),
      antennaField(path, radio, "Antenna type", "type"),
      antennaField(path, radio, "Antenna model", "model"),
      isMap(radio.antenna) && otherFields([...path, "antenna"], radio.antenna, KNOWN)));
}

function bands(path, radio) {
  const rows = Object.entries(radio.antenna.gain);
  const inputs = [];
  // A range that is typed twice becomes a mistake, where it would silently replace the other's gain.
  const write = () => {
    const gains = new Map();
    rows.forEach(([range, gain], index) => {
      let key = range;
      while (gains.has(key)) key += " (twice)";
      gains.set(key, gain);
      inputs[index]?.forEach((input, at) => { input.dataset.path = pathKey([...path, key, ...(at ? [] : ["range"])]); });
    });
    setNested(radio, "antenna", "gain", gains.size ? Object.fromEntries(gains) : "");
  };
  const band = (row, index) => {
    const input = (at, keys, unit, name) => textInput([...path, row[0], ...keys], listed(row[at]), (text) => {
      row[at] = at ? gainFrom(text) : text;
      write();
    }, { unit, placeholder: unit, "aria-label": `Antenna ${name} (${unit}), band ${index + 1}` });
    inputs[index] = [input(0, ["range"], "MHz", "range"), input(1, [], "dBi", "gain")];
    const remove = () => {
      change(() => { rows.splice(index, 1); write(); });
      focusOn(path);
    };
    return el("div.band", {}, inputs[index], button("×", remove, { "aria-label": `Remove band ${index + 1}`, title: "Remove band" }, "plain"));
  };
  const add = () => {
    if (!rows.some(([range]) => !range)) change(() => { rows.push(["", ""]); write(); });
    focusOn([...path, "", "range"]);
  };
  return el("fieldset", { "data-path": pathKey(path) },
    el("legend", {}, "Antenna gain by band, as on its data sheet"), el("div.choices", {}, rows.map(band), button("Add band", add)));
}
