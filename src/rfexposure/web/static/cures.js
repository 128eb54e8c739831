// What would make a device pass, each applied with one click.

import { applyChanges } from "./device.js";
import { $, button, el, fill } from "./dom.js";
import { finder } from "./problems.js";
import { change, undo } from "./store.js";

const KINDS = { distance: "Distance", power: "Power", gain: "Gain", duty: "Duty cycle" };

// `isCurrent` says whether the device is still the one that the cures were worked out for.
export function cureList(cures, isCurrent) {
  if (!cures.length) return el("p.quiet", {}, "No one change of distance, power, gain or duty cycle makes it pass.");
  const item = (cure) => el("li", {}, el("p", {}, cure.text),
    button("Apply", () => isCurrent() && apply(cure), { "aria-label": `Apply: ${cure.text}`, "data-cure": cure.kind }, "small"));
  return [el("h2", {}, cures.length > 1 ? "Any one of these makes it pass" : "This makes it pass"), el("ul.cures", {}, cures.map(item))];
}

function apply({ kind, text, changes }) {
  change((device) => applyChanges(device, changes));
  const find = finder();
  for (const { path } of changes) find(path)?.classList.add("cured");
  const back = button("Undo", () => {
    undo();
    $("verdict").focus();
  }, { "aria-label": `Undo the change of ${KINDS[kind].toLowerCase()}` }, "small");
  fill($("applied"), el("p", {}, el("strong", {}, "Applied: "), text), back);
  back.focus();
}

// Any later edit is what Undo would take back.
export function forgetCure() {
  fill($("applied"));
  for (const each of $("editor").querySelectorAll(".cured")) each.classList.remove("cured");
}
