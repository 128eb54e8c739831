// Which radios transmit together.

import { $, button, el, fill, select, swatch } from "./dom.js";
import { focusOn, follow, gainFrom, listed, otherFields, pathKey, selectField, textField, textInput } from "./controls.js";
import { dropFrom, members, nameOf, ownScenario, scenarioAt, scenarioName, scenariosOf, setKey, withoutEmptyGroups } from "./device.js";
import { POPULATIONS } from "./settings.js";
import { change } from "./store.js";

const MORE = [
  ["Population", "population", { "": "As above", ...POPULATIONS }],
  ["Part of the body", "body", { trunk: "Head or trunk", extremity: "Hands and limbs" }],
  ["Method", "method", { auto: "Automatic", exemption: "Exemption only" }],
  ["Reflection", "reflection", { none: "None", ground: "Ground", full: "Full" }],
];

// For each scenario, how its unticked radios took part, so that a new tick brings back their host's values.
const unticked = new WeakMap();

export function drawScenarios(device) {
  const scenarios = scenariosOf(device);
  fill($("scenarios"), scenarios.map((scenario, index) => card(device, scenario, index, scenarios.length > 1)));
}

export function addScenario() {
  let index;
  change((device) => {
    ownScenario(device, 0);
    index = device.scenarios.push({ radios: Object.keys(device.radios) }) - 1;
  });
  focusOn(["scenarios", index, "name"]);
}

function card(device, scenario, index, removable) {
  const path = ["scenarios", index];
  const owner = (each) => ownScenario(each, index);
  const items = scenario.radios || Object.keys(device.radios);
  // A name that is no radio stays in the list, so that it can be unticked.
  const ids = [...new Set([...Object.keys(device.radios), ...members(items).map((each) => String(each.id))])];
  const remove = () => {
    change((each) => each.scenarios.splice(index, 1));
    $("add-scenario").focus();
  };
  const [name, distance] = [textField("Scenario", [...path, "name"], scenario.name, owner, { wide: true }),
    textField("Separation (cm)", [...path, "distance"], scenario.distance, owner, { unit: "cm" })];
  const removing = button("×", remove, { title: "Remove scenario" }, "plain");
  const box = el("div.card", { role: "group", "data-path": pathKey(path) },
    el("div.fields", {}, name, distance,
      MORE.map(([label, key, choices]) => selectField(label, [...path, key], choices, scenario[key], owner)),
      otherFields(path, scenario, ["name", "distance", "radios", ...MORE.map(([, key]) => key)]),
      removable && removing),
    el("fieldset", { "data-path": pathKey([...path, "radios"]) }, el("legend.unseen", {}, "Its radios"),
      el("div.members", {}, ids.map((id) => member(device, items, index, id)))));
  follow(() => {
    box.ariaLabel = name.querySelector("input").placeholder = scenarioName(device, index);
    removing.ariaLabel = `Remove ${box.ariaLabel}`;
    distance.querySelector("input").placeholder = device.distance || "20 cm";
  });
  return box;
}

function member(device, items, index, id) {
  const uses = members(items).filter((each) => String(each.id) === id);
  const groups = items.filter((item) => item?.one_of);
  const toggle = (event) => change((each) => {
    const scenario = scenarioAt(each, index);
    const before = unticked.get(scenario) ?? unticked.set(scenario, new Map()).get(scenario);
    if (event.target.checked) {
      for (const { item, group } of before.get(id) ?? [{ item: id }]) (scenario.radios.includes(group) ? group.one_of : scenario.radios).push(item);
    } else {
      before.set(id, members(scenario.radios).filter((use) => use.id === id));
      dropFrom(scenario, id);
    }
  });
  const move = (choice) => change((each) => {
    const scenario = scenarioAt(each, index);
    const { list, index: at, item } = members(scenario.radios).find((use) => String(use.id) === id);
    list.splice(at, 1);
    if (groups[choice]) groups[choice].one_of.push(item);
    else scenario.radios.push(choice === "always" ? item : { one_of: [item] });
    scenario.radios = withoutEmptyGroups(scenario.radios);
  });
  const choices = { always: "always" };
  for (let number = 0; number <= groups.length; number++) choices[number] = `one of group ${number + 1}`;
  const pathOf = (use) => ["scenarios", index, "radios", ...use.path];
  const own = uses.flatMap((use) => Object.keys(use.item?.radio ? use.item : {}).filter((key) => key !== "radio").map((key) => override(pathOf(use), use.item, key)));
  const label = el("span");
  const box = el("input", { type: "checkbox", checked: uses.length > 0, onchange: toggle, "data-focus": `tick ${index} ${id}` });
  const when = uses.length === 1 && (groups.length > 0 || Object.keys(device.radios).length > 1)
    && select(choices, uses[0].group ? String(groups.indexOf(uses[0].group)) : "always", move, {
      title: "Of the radios in a group, only one is fitted or on at a time", "data-focus": `group ${index} ${id}`,
    });
  follow(() => {
    label.textContent = nameOf(device, id);
    if (when) when.ariaLabel = `When ${label.textContent} transmits`;
  });
  return el("div.member", { "data-path": uses.length > 0 && pathKey(pathOf(uses[0])) }, el("label", {}, box, swatch(device, id), label), when, own);
}

function override(path, item, key) {
  const unit = { gain: "dBi", loss: "dB", distance: "cm" }[key];
  const input = textInput([...path, key], listed(item[key]), (text) => setKey(item, key, key === "gain" ? gainFrom(text) : text), { unit, placeholder: "unchanged" });
  return el("label.override", {}, `Here its ${key} is `, input);
}
