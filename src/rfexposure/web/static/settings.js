// The product, its markets and its conditions of use.

import { $, el, fill } from "./dom.js";
import { otherFields, selectField, textField } from "./controls.js";
import { ruleSetTicks } from "./markets.js";
import { listsUnread } from "./unread.js";

const KNOWN = ["format", "device", "report", "rules", "population", "distance", "radios", "scenarios"];
export const POPULATIONS = { general: "General public", occupational: "Occupational" };

export function drawSettings(device, ruleSets) {
  const part = (section, label, key, options) =>
    textField(label, [section, key], device[section]?.[key], (each) => (each[section] ||= {}), options);
  const wasOpen = $("settings").querySelector("details")?.open ?? false;
  const overruled = device.scenarios?.length && device.scenarios.every((scenario) => scenario.distance);
  fill(
    $("settings"),
    el("div.fields", {},
      part("device", "Product", "name", { wide: true }),
      part("device", "FCC ID", "fcc_id"),
      textField(overruled ? "Default separation (cm)" : "Separation (cm)", ["distance"], device.distance, (each) => each,
        { unit: "cm", placeholder: "20 cm" }),
      selectField("Population", ["population"], POPULATIONS, device.population, (each) => each),
      otherFields([], device, listsUnread(device) ? [...KNOWN, "unread"] : KNOWN)),
    ruleSetTicks(device, ruleSets),
    el("details", { open: wasOpen }, el("summary", {}, "More for the exhibit's front page"), el("div.fields", {},
      part("device", "Manufacturer", "maker", { wide: true }), part("device", "Model", "model"), part("device", "ISED number", "ised_id"),
      part("report", "Report number", "number"), part("report", "Date", "date", { placeholder: "today" }),
      part("report", "Laboratory", "lab", { wide: true }), part("report", "Author", "author", { wide: true }))),
  );
}
