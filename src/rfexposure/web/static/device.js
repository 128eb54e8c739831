// Edits to a device that touch more than one key.

export const POWER_KEYS = ["power", "eirp", "erp", "field", "measured", "sar"];
export const MODE_KEYS = [
  "frequency", "band", ...POWER_KEYS, "gain", "chains", "correlated", "tolerance", "loss", "duty", "duty_basis", "sar_peak",
];

export const blankRadio = (number) => ({ name: `Radio ${number}`, modes: [{}] });
export const blankDevice = () => ({ format: 1, rules: ["fcc"], distance: "20 cm", radios: { "radio-1": blankRadio(1) } });

export const isUntouched = (device) => !device || JSON.stringify(device) === JSON.stringify(blankDevice());

// With its id, if another radio has the same name. `radio_names` in names.py gives the results the same names.
export function nameOf(device, id) {
  const plain = (each) => String(device.radios[each]?.name || each);
  return Object.keys(device.radios).filter((each) => plain(each) === plain(id)).length > 1 ? `${plain(id)} (${id})` : plain(id);
}

export const isMap = (value) => value?.constructor === Object;

export function setKey(owner, key, value) {
  if (value === "") delete owner[key];
  else owner[key] = value;
}

// A scenario's items, each with the list that holds it, the top-level `one_of` that it is in, and its keys below `radios`.
export function members(items, group = null, path = []) {
  return items.flatMap((item, index) =>
    Array.isArray(item?.one_of)
      ? members(item.one_of, group ?? item, [...path, index, "one_of"])
      : [{ id: item?.radio ?? item, item, index, list: items, group, path: [...path, index] }]);
}

export const scenariosOf = (device) => (device.scenarios?.length ? device.scenarios : [{}]);

// As the evaluation names it.
export function scenarioName(device, index) {
  if (device.scenarios?.length) return String(device.scenarios[index]?.name || `Scenario ${index + 1}`);
  return Object.keys(device.radios).length > 1 ? "All radios" : "Standalone";
}

// Write out what the file leaves to its defaults, before it is changed.
export function ownScenario(device, index) {
  device.scenarios = scenariosOf(device);
  return device.scenarios[index];
}

export function scenarioAt(device, index) {
  const scenario = ownScenario(device, index);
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

// The last key of a path may be absent.
export function applyChanges(device, changes) {
  for (const { path, value } of changes) path.slice(0, -1).reduce((owner, key) => owner[key], device)[path.at(-1)] = value;
}
