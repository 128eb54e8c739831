// Edits to a device that touch more than one key.

export const POWER_KEYS = ["power", "eirp", "erp", "field", "measured", "sar"];
export const MODE_KEYS = [
  "frequency", "band", ...POWER_KEYS, "gain", "chains", "correlated", "tolerance", "loss", "duty", "duty_basis",
];

export const blankRadio = (number) => ({ name: `Radio ${number}`, modes: [{}] });
export const blankDevice = () => ({ format: 1, rules: ["fcc"], distance: "20 cm", radios: { "radio-1": blankRadio(1) } });

export const isUntouched = (device) => !device || JSON.stringify(device) === JSON.stringify(blankDevice());

// With its id, if another radio has the same name.
export function nameOf(device, id) {
  const name = device.radios[id]?.name || id;
  return Object.values(device.radios).filter((radio) => radio.name === name).length > 1 ? `${name} (${id})` : name;
}

export const isMap = (value) => value?.constructor === Object;

export function setKey(owner, key, value) {
  if (value === "") delete owner[key];
  else owner[key] = value;
}

// A scenario's items, each with the list that holds it and the top-level `one_of` that it is in.
export function members(items, group = null) {
  return items.flatMap((item, index) =>
    Array.isArray(item?.one_of)
      ? members(item.one_of, group ?? item)
      : [{ id: item?.radio ?? item, item, index, list: items, group }]);
}

// Write out what the file leaves to its defaults, before it is changed.
export function scenarioAt(device, index) {
  if (!device.scenarios?.length) device.scenarios = [{ name: "Together" }];
  const scenario = device.scenarios[index];
  scenario.radios ||= Object.keys(device.radios);
  return scenario;
}

export function withoutEmptyGroups(items) {
  return items.filter((item) => !Array.isArray(item?.one_of) || (item.one_of = withoutEmptyGroups(item.one_of)).length);
}

export function dropFrom(scenario, id) {
  for (const { list, index } of members(scenario.radios).filter((each) => each.id === id).reverse()) list.splice(index, 1);
  scenario.radios = withoutEmptyGroups(scenario.radios);
}

// A new radio transmits with everything until someone says otherwise.
export function addRadio(device, wanted, radio) {
  let id = wanted;
  for (let number = 2; Object.hasOwn(device.radios, id); number++) id = `${wanted}-${number}`;
  device.radios[id] = radio;
  for (const scenario of device.scenarios || []) if (scenario.radios) scenario.radios.push(id);
  return id;
}

// What a document left unread goes wherever its modes go. A line that was settled before does not settle a new one.
export function addUnread(device, lines = []) {
  if (lines.length) device.unread = [device.unread || [], lines].flat();
}

export function removeRadio(device, id) {
  delete device.radios[id];
  // A scenario that is left empty stays, with its separation, until someone fills or removes it.
  for (const scenario of device.scenarios || []) if (scenario.radios) dropFrom(scenario, id);
}

// A radio without `modes` is its own single mode.
export function listModes(radio) {
  if (radio.modes) return radio.modes;
  const own = MODE_KEYS.filter((key) => key in radio);
  radio.modes = [Object.fromEntries([...(radio.name ? [["name", radio.name]] : []), ...own.map((key) => [key, radio[key]])])];
  for (const key of own) delete radio[key];
  return radio.modes;
}

export const scenariosOf = (device) => (device.scenarios?.length ? device.scenarios : [{ name: "Together" }]);
export const scenarioName = (device, index) => scenariosOf(device)[index].name || `Scenario ${index + 1}`;
