// Markets: the device's rule sets, and in which of them a radio or a mode is used.

import { follow, pathKey } from "./controls.js";
import { el } from "./dom.js";
import { change } from "./store.js";

let ruleSets = [];
let allMarkets = [];

const chosenRules = (device) => [device.rules || "fcc"].flat().map((id) => String(id).toLowerCase());
export const marketName = (id) => ruleSets.find((each) => each.market_id === id)?.market ?? id;

export function ruleSetTicks(device, known) {
  ruleSets = known;
  allMarkets = [...new Set(known.map((each) => each.market_id).filter(Boolean))];
  const chosen = chosenRules(device);
  const tick = ({ id, title }) => {
    const toggle = ({ target }) => change((each) => {
      const clashes = (other) => known.some((set) => [set.id, set.never_with].sort().join() === [id, other].sort().join());
      const kept = chosen.filter((other) => other !== id && !(target.checked && clashes(other)));
      each.rules = target.checked ? [...kept, id] : kept;
    });
    return el("label", {}, el("input", { type: "checkbox", checked: chosen.includes(id), onchange: toggle, "data-focus": `rules ${id}` }), title);
  };
  const unknown = chosen.filter((id) => !known.some((each) => each.id === id)).map((id) => ({ id, title: id, market: "Unknown" }));
  const all = [...known, ...unknown];
  const column = (place) => el("div", {}, el("strong", {}, place), all.filter((each) => each.market === place).map(tick));
  return el("fieldset", { "data-path": pathKey(["rules"]) },
    el("legend", {}, "Markets"), el("div.markets", {}, [...new Set(all.map((each) => each.market))].map(column)));
}

const written = (owner) => (owner.markets == null ? null
  : (Array.isArray(owner.markets) ? owner.markets : String(owner.markets).split(/[,;]/)).map((id) => String(id).trim().toLowerCase()).filter(Boolean));
const marketsOf = (mode, radio) => written(mode) ?? written(radio) ?? allMarkets;
const modesOf = (radio) => (Array.isArray(radio.modes) ? radio.modes : []);

// Those that a radio gets ticks for: none while there is nothing to choose. A name that is no market stays, to be unticked.
export function marketsToTick(device, radio) {
  const chosen = chosenRules(device);
  const sold = allMarkets.filter((id) => ruleSets.some((each) => each.market_id === id && chosen.includes(each.id)));
  const lists = [radio, ...modesOf(radio)].map(written).filter(Boolean);
  if (sold.length < 2 && !lists.length) return [];
  return [...new Set([...(sold.length ? sold : allMarkets), ...lists.flat().filter((id) => !allMarkets.includes(id))])];
}

// Only that market changes, so that one which the device gets later still takes the mode.
export function setMarket(mode, radio, id, used) {
  const kept = marketsOf(mode, radio).filter((other) => other !== id);
  const order = [...new Set([...allMarkets, ...kept, id])];
  mode.markets = order.filter((other) => kept.includes(other) || (used && other === id));
  const inherited = mode === radio ? allMarkets : marketsOf(radio, radio);
  if (mode.markets.join() === inherited.join()) delete mode.markets;
}

export function modeTick(path, mode, radio, id, who) {
  const box = el("input", {
    type: "checkbox", "aria-label": `${marketName(id)}, ${who}`,
    "data-focus": `market ${id} ${pathKey(path)}`, "data-path": pathKey([...path, "markets"]), "data-market": id,
    onchange: (event) => change(() => setMarket(mode, radio, id, box.checked), event),
  });
  follow(() => { box.checked = marketsOf(mode, radio).includes(id); });
  return box;
}

export function radioTicks(device, path, radio) {
  const modes = modesOf(radio).length ? modesOf(radio) : [radio];
  const tick = (id) => {
    // With the event for its control, each tick is a step to undo, and the editor is not drawn anew.
    const toggle = (event) => change(() => {
      const own = modesOf(radio).filter(written);
      if (own.length < modes.length) setMarket(radio, radio, id, box.checked);
      for (const mode of own) setMarket(mode, radio, id, box.checked);
    }, event);
    const box = el("input", { type: "checkbox", onchange: toggle, "data-focus": `radio market ${id} ${pathKey(path)}` });
    follow(() => {
      const count = modes.filter((mode) => marketsOf(mode, radio).includes(id)).length;
      Object.assign(box, { checked: count === modes.length, indeterminate: count > 0 && count < modes.length });
    });
    return el("label", {}, box, marketName(id));
  };
  const ids = marketsToTick(device, radio);
  return ids.length > 0 && el("fieldset.used", { "data-path": pathKey([...path, "markets"]) },
    el("legend", {}, "This radio is used in"), el("div.choices", {}, ids.map(tick)));
}
