// The product, its markets and its conditions of use.

import { field, follow, otherFields, pathKey, selectField, setNested, textField } from "./controls.js";
import { $, el, fill, select } from "./dom.js";
import { frontField, frontMatter } from "./front.js";
import { ruleSetTicks } from "./markets.js";
import { change } from "./store.js";
import { listsUnread } from "./unread.js";

const KNOWN = ["format", "device", "report", "rules", "population", "distance", "radios", "scenarios"];
const USES = { "": "Not stated", worn: "Worn", handheld: "Hand-held", mobile: "Mobile", fixed: "Fixed" };
export const POPULATIONS = { general: "General public", occupational: "Occupational" };

export function drawSettings(device, ruleSets) {
  const distance = textField("", ["distance"], device.distance, (each) => each, { unit: "cm", placeholder: "20 cm" });
  const use = select(USES, String(device.device?.use ?? "").toLowerCase(), (choice) => change(() => setNested(device, "device", "use", choice)), {
    "data-path": pathKey(["device", "use"]), title: "It chooses the exhibit's words, never the limits",
  });
  fill($("settings"),
    el("div.fields", {},
      frontField(device, "device", "name", "Product", { wide: true }), frontField(device, "device", "fcc_id", "FCC ID"),
      field("Use", use), distance, selectField("Population", ["population"], POPULATIONS, device.population, (each) => each),
      otherFields([], device, listsUnread(device) ? [...KNOWN, "unread"] : KNOWN)),
    ruleSetTicks(device, ruleSets), frontMatter(device));
  follow(() => {
    const overruled = device.scenarios?.length && device.scenarios.every((scenario) => scenario.distance);
    distance.querySelector("label").textContent = overruled ? "Default separation (cm)" : "Separation (cm)";
  });
}
