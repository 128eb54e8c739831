// Each radio: what it is, its antenna, its markets and its modes.

import { antennaField, antennaForm } from "./antenna.js";
import { disclosure, field, focusOn, follow, listed, otherFields, pathKey, pointFields, setNested, textField, textInput, truthField } from "./controls.js";
import { MODE_KEYS, isMap, listModes, members, nameOf, removeRadio, scenarioName, scenariosOf } from "./device.js";
import { $, button, el, fill, swatch } from "./dom.js";
import { radioTicks } from "./markets.js";
import { isAllMeasured, modeGrid } from "./modes.js";
import { chooseTableFor } from "./opening.js";
import { change } from "./store.js";

const MANY_ROWS = 60;
const KNOWN = ["name", "maker", "model", "fcc_id", "ised_id", "report_number", "source", "position", "modes", "markets", ...MODE_KEYS];

export function drawRadios(device) {
  const several = Object.keys(device.radios).length > 1;
  const rows = Object.values(device.radios).flatMap((radio) => [radio.modes ?? [], radio.measured ?? []].flat());
  $("radios").classList.toggle("many", rows.length > MANY_ROWS);
  fill($("radios"), Object.entries(device.radios).map(([id, radio]) => card(device, id, radio, several)));
}

function card(device, id, radio, removable) {
  const path = ["radios", id];
  const about = (label, key, options) => textField(label, [...path, key], radio[key], () => radio, options);
  const addMode = () => {
    change(() => listModes(radio).push({}));
    focusOn([...path, "modes", radio.modes.length - 1, "name"]);
  };
  const remove = () => {
    change((each) => removeRadio(each, id));
    $("add-radio").focus();
  };
  const inTable = typeof radio.modes === "string" && radio.modes;
  const [adding, removing] = [button("Add mode", addMode), button("×", remove, { title: "Remove radio" }, "plain")];
  const grid = !inTable && modeGrid(device, id, radio);
  const box = el("div.card", { role: "group", "data-path": pathKey(path) },
    el("div.fields", {},
      about([swatch(device, id), "Radio"], "name", { wide: true, placeholder: id }), about("Manufacturer", "maker"), about("FCC ID", "fcc_id"),
      otherFields(path, radio, [...KNOWN, ...["antenna", "charger"].filter((key) => isMap(radio[key]))]),
      removable && removing),
    (radio.antenna || !isAllMeasured(radio)) && antennaForm(path, radio), radioTicks(device, path, radio), remarks(device, id),
    inTable ? el("p", {}, `Its modes are in ${inTable}, which the page cannot read by itself. `, button("Choose that table…", () => chooseTableFor(id))) : grid,
    el("div.parts", {}, !inTable && adding,
      disclosure(`module ${id}`, "Module and position", false,
        el("div.fields", {}, about("Module model", "model"), about("ISED number", "ised_id"), about("Its report number", "report_number"),
          about("Source of the data", "source", { wide: true })),
        el("div.fields", {}, pointFields("Position", [...path, "position"], radio, "cm"),
          antennaField(path, radio, "Antenna size (cm)", "size", { unit: "cm", title: "Its largest dimension, which counts below 30 MHz" }))),
      dish(path, radio), charger(path, radio)));
  follow(() => {
    const name = nameOf(device, id);
    box.ariaLabel = name;
    adding.ariaLabel = `Add mode to ${name}`;
    removing.ariaLabel = `Remove ${name}`;
    if (grid) grid.querySelector("table").ariaLabel = `Modes of ${name}`;
  });
  return box;
}

function dish(path, radio) {
  const inUse = ["diameter", "efficiency", "subreflector"].some((key) => radio.antenna?.[key]);
  return disclosure(`dish ${path[1]}`, "Dish", inUse, el("div.fields", {},
    antennaField(path, radio, "Dish diameter (m)", "diameter", { unit: "m" }),
    antennaField(path, radio, "Efficiency (%)", "efficiency", { unit: "%", placeholder: "from its gain" }),
    antennaField(path, radio, "Subreflector or feed diameter (cm)", "subreflector", { unit: "cm" })));
}

function charger(path, radio) {
  const write = (key) => (value) => setNested(radio, "charger", key, value);
  return disclosure(`charger ${path[1]}`, "Wireless charger", isMap(radio.charger),
    el("div.fields", { "data-path": pathKey([...path, "charger"]) },
      field("Most power of one coil (W)", textInput([...path, "charger", "coil_power"], radio.charger?.coil_power, write("coil_power"), { unit: "W" })),
      truthField("The client touches the charger", [...path, "charger", "contact"], radio.charger?.contact, "Not stated", write("contact")),
      isMap(radio.charger) && otherFields([...path, "charger"], radio.charger, ["coil_power", "contact"])),
    el("p.quiet", {}, "For the probe's readings, set “Stated as” to Readings."));
}

// What acts on this radio from elsewhere on the page.
function remarks(device, id) {
  const [replaced, unused] = [el("p.quiet"), el("p.aside.warning", {}, "No scenario uses this radio, so the verdict does not cover it.")];
  follow(() => {
    const scenarios = scenariosOf(device).map((scenario) => members(scenario.radios || Object.keys(device.radios)));
    replaced.textContent = scenarios.flatMap((uses, index) => uses.flatMap(({ item }) =>
      ["gain", "loss"].filter((key) => item?.radio === id && item[key]).map((key) =>
        `In ${scenarioName(device, index)}, every mode's ${key} is replaced by ${listed(item[key])}.`))).join(" ");
    replaced.hidden = !replaced.textContent;
    unused.hidden = scenarios.flat().some((use) => String(use.id) === id);
  });
  return [unused, replaced];
}
