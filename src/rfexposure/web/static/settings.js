// The product, its markets and its conditions of use.

import { $, el, fill } from "./dom.js";
import { otherFields, pathKey, selectField, textField } from "./controls.js";
import { change } from "./store.js";
import { listsUnread } from "./unread.js";

const KNOWN = ["format", "device", "report", "rules", "population", "distance", "radios", "scenarios"];
export const POPULATIONS = { general: "General public", occupational: "Occupational" };

export function drawSettings(device, ruleSets) {
  const part = (section, label, key, options) =>
    textField(label, [section, key], device[section]?.[key], (each) => (each[section] ||= {}), options);
  const chosen = [device.rules || "fcc"].flat().map((id) => String(id).toLowerCase());
  const market = ({ id, title, market: place }) => {
    const toggle = (event) => change((each) => {
      const clashes = (other) => ruleSets.some((set) => [set.id, set.never_with].sort().join() === [id, other].sort().join());
      const kept = chosen.filter((other) => other !== id && !(event.target.checked && clashes(other)));
      each.rules = event.target.checked ? [...kept, id] : kept;
    });
    const box = el("input", { type: "checkbox", checked: chosen.includes(id), onchange: toggle, "data-focus": `rules ${id}` });
    return el("label", { title: place }, box, title);
  };
  const unknown = chosen.filter((id) => !ruleSets.some((each) => each.id === id)).map((id) => ({ id, title: id }));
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
    el("fieldset", { "data-path": pathKey(["rules"]) },
      el("legend", {}, "Markets"), el("div.choices", {}, [...ruleSets, ...unknown].map(market))),
    el("details", { open: wasOpen }, el("summary", {}, "More for the exhibit's front page"), el("div.fields", {},
      part("device", "Manufacturer", "maker", { wide: true }), part("device", "Model", "model"), part("device", "ISED number", "ised_id"),
      part("report", "Report number", "number"), part("report", "Date", "date", { placeholder: "today" }),
      part("report", "Laboratory", "lab", { wide: true }), part("report", "Author", "author", { wide: true }))),
  );
}
