// Opening a device file, and importing a report or a paste. An import is shown before it is used.

import { postForJson } from "./api.js";
import { field } from "./controls.js";
import { addRadio, addUnread, isUntouched } from "./device.js";
import { $, button, el, fill, noteList, table, whileBusy } from "./dom.js";
import { change, replace, store } from "./store.js";

const MOST_SHOWN = 200;
let forRadio = null;

export function chooseTableFor(id) {
  forRadio = id;
  $("file").click();
}

export function openChosen(file) {
  const id = forRadio;
  forRadio = null;
  return open(file, file.name, { id });
}

export async function open(body, name, { id = null, ...options } = {}) {
  let found;
  try {
    found = await whileBusy(`Reading ${name}…`, () => postForJson("open", body, { name, ...options }));
  } catch (error) {
    return showFailure(name, error, options, (better) => open(body, name, { id, ...better }));
  }
  if (found.kind === "device") replace(found.device);
  else showImport(name, found, id);
}

function dialog(title, content, buttons) {
  const box = $("import-dialog");
  const closing = ([text, action], index) => button(text, () => { box.close(); action?.(); }, { autofocus: !index }, index ? "" : "primary");
  fill(box, el("form", { method: "dialog", onsubmit: () => buttons[0][1]() },
    el("h2", { id: "import-title" }, title), content, el("div.buttons", {}, [...buttons, ["Cancel"]].map(closing))));
  if (!box.open) box.showModal();
}

function showFailure(name, error, options, retry) {
  const columns = el("textarea", { rows: 2, placeholder: "Pout=power dBm" }, (options.column ?? []).join("\n"));
  const encoding = el("input", { type: "text", placeholder: "gbk", value: options.encoding });
  const again = () => retry({ column: columns.value.split("\n").map((line) => line.trim()), encoding: encoding.value.trim() });
  dialog(`${name} could not be read`, [
    noteList(error.message.split("\n").map((message) => ({ severity: "error", message }))),
    el("div.fields", {}, field("What columns hold (--column), one to a line", columns, true), field("Encoding (--encoding)", encoding)),
  ], [["Try again", again]]);
}

const origin = ({ printed, label, from, place }) =>
  (from === "assumed" ? `${printed} is assumed` : `${printed} from ${label ? `“${label}”, ` : ""}${place}`);

// A value with where it came from. It is marked if a result confirms every figure that it is made from.
function sourced(tag, text, sources) {
  const confirmed = sources.length > 0 && sources.every((each) => each.confirmed);
  const words = sources.map((each) => `${origin(each)}: ${each.confirmed ? "confirmed" : "not confirmed"} by a result.`).join("\n") || "No place is recorded.";
  return el(`${tag}.sourced`, { title: words }, text,
    confirmed && el("span.confirmed", { "aria-hidden": "true" }, " ✓"), el("span.unseen", {}, ` (${words})`));
}

function showImport(name, { device, notes, missing, sources }, id) {
  const radios = Object.entries(device.radios);
  const modes = radios.flatMap(([, radio]) => radio.modes);
  const shown = ([radioId, radio]) => {
    const own = sources.filter((each) => each.radio === radioId && each.mode < MOST_SHOWN);
    const cell = (mode, index, key) => (key === "name" || !mode[key]
      ? String(mode[key] ?? "–") || "not given"
      : sourced("td", String(mode[key]), own.filter((each) => each.mode === index && each.key === key)));
    const keys = [...new Set(radio.modes.flatMap(Object.keys))];
    const rows = radio.modes.slice(0, MOST_SHOWN).map((mode, index) => keys.map((key) => cell(mode, index, key)));
    const headings = keys.map((key) => (/^ei?rp$/.test(key) ? key.toUpperCase() : key[0].toUpperCase() + key.slice(1)));
    // A distance is no key of a mode. Each different one is shown once, at its first place.
    const distances = own.filter((each) => each.key === "distance")
      .filter((each, index, all) => all.findIndex(({ printed, confirmed }) => printed === each.printed && confirmed === each.confirmed) === index);
    return [
      el("h3", {}, radio.name, el("span.quiet", {}, ` from ${radio.source}`)), table(headings, rows),
      distances.map((each) => sourced("p.quiet", `Distance as ${each.from === "assumed" ? "assumed" : "printed"}: ${each.printed}`, [each])),
    ];
  };
  const add = () => change((own) => {
    if (!own.scenarios) for (const [key, radio] of Object.entries(own.radios)) if (JSON.stringify(radio.modes) === "[{}]") delete own.radios[key];
    for (const [key, radio] of radios) addRadio(own, key, device.device?.fcc_id ? { fcc_id: device.device.fcc_id, ...radio } : radio);
    addUnread(own, device.unread);
  });
  const intoRadio = () => change((own) => {
    const given = (mode) => Object.fromEntries(Object.entries(mode).filter(([, value]) => value !== ""));
    own.radios[id].modes = modes.map(given);
    addUnread(own, device.unread);
  });
  const hasWork = !isUntouched(store.device);
  const asNew = [hasWork ? "Use as a new device" : "Use these radios", () => replace(device)];
  const buttons = id ? [["Use as this radio's modes", intoRadio]] : hasWork ? [["Add to this device", add], asNew] : [asNew];
  const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
  const absent = missing.filter((key) => key !== "settled");
  const gaps = absent.length > 0 && ` It gives no ${absent.join(" or ")}: you will be asked for that.`;
  const unread = device.unread && noteList([{ severity: "warning", message: "Part of it was not read. You will be asked to settle that, or no pass is given." }]);
  const own = store.device;
  const separations = hasWork && new Set((own.scenarios || [{}]).map((scenario) => scenario.distance || own.distance || "20 cm"));
  const adding = hasWork && noteList([{
    severity: "warning",
    message: `Added to this device, the radios take its separation (${[...separations].join(", ")}) and its markets, not the document's, and transmit with all its other radios.`,
  }]);
  dialog(`${counted(modes.length, "mode")} in ${counted(radios.length, "radio")} read from ${name}`, [
    el("p", {}, `Check them against the document. Separation: ${device.distance || "not given"}. Rules: ${device.rules.join(", ")}.`, gaps),
    unread, adding,
    el("p.quiet", {}, el("span.confirmed", {}, "✓"), " A result printed in the document confirms the value. Point at a value to see where it came from."),
    radios.map(shown), noteList(notes),
  ], buttons);
}
