// The exhibit's front matter. None of it changes a result.

import { disclosure, field, focusOn, listed, otherFields, pathKey, setNested, textInput } from "./controls.js";
import { isMap, setKey } from "./device.js";
import { button, el } from "./dom.js";
import { change } from "./store.js";

const GROUPS = [
  ["The product", "device", {
    description: "Description", model: "Model", maker: "Manufacturer", address: "Manufacturer's address",
    hardware_version: "Hardware version", firmware_version: "Firmware version",
  }],
  ["For Canada", "device", { ised_id: "ISED number", hvin: "HVIN", pmn: "PMN", fvin: "FVIN", hmn: "HMN" }],
  ["The report", "report", {
    number: "Report number", date: "Date", applicant: "Applicant", applicant_address: "Applicant's address",
    lab: "Laboratory", lab_address: "Laboratory's address",
  }],
  ["Signatures", "report", { author: "Author", author_title: "Author's title", approver: "Approver", approver_title: "Approver's title" }],
];
const ELSEWHERE = { device: ["name", "fcc_id", "use"], report: ["logo", "cover", "revisions", "paragraphs", "checked"] };
const HINTS = { date: "today", description: "a wall-mounted router" };

export const checkedTables = (device) => listed(device.report?.checked).toLowerCase().split(/[\s,;]+/).filter(Boolean);
export const setChecked = (device, ids) => setNested(device, "report", "checked", ids.length ? [...new Set(ids)] : "");

// One text, or a list where it has several lines.
function linesInput(path, value, write, rows) {
  const input = el("textarea.lines", { rows, "data-path": pathKey(path) }, [value ?? ""].flat().join("\n"));
  input.addEventListener("input", () => change(() => {
    const lines = input.value.split("\n").map((line) => line.trim()).filter(Boolean);
    write(lines.length > 1 ? lines : lines[0] ?? "");
  }, input));
  return input;
}

export function frontField(device, section, key, label, { wide, ...options } = {}) {
  const [path, value, write] = [[section, key], device[section]?.[key], (text) => setNested(device, section, key, text)];
  return key.endsWith("address") ? field(label, linesInput(path, value, write, 2), true) : field(label, textInput(path, value, write, options), wide);
}

export function frontMatter(device) {
  const group = ([title, section, labels]) => el("fieldset", {}, el("legend.group", {}, title), el("div.fields", {},
    Object.entries(labels).map(([key, label]) => frontField(device, section, key, label, { placeholder: HINTS[key], wide: key === "description" }))));
  const others = Object.entries(ELSEWHERE).filter(([section]) => isMap(device[section])).map(([section, keys]) =>
    otherFields([section], device[section], [...keys, ...GROUPS.filter((each) => each[1] === section).flatMap((each) => Object.keys(each[2]))]));
  const cover = el("input", {
    type: "checkbox", checked: /^(true|t|yes|y|on|1)$/i.test(device.report?.cover), "data-path": pathKey(["report", "cover"]),
    onchange: () => change(() => setNested(device, "report", "cover", cover.checked || "")),
  });
  const checked = textInput(["report", "checked"], listed(device.report?.checked), (text) => setChecked(device, text.split(/[\s,;]+/).filter(Boolean)), {
    placeholder: "tick them beside their warnings",
  });
  return disclosure("front", "The exhibit's front matter: applicant, laboratory, signatures, revisions", false,
    GROUPS.map(group),
    entries(device, "revisions", "Revisions", "revision", (path, entry, number) => [["version", "Version"], ["date", "Date"], ["change", "Change"]].map(([key, label]) =>
      field(`${label} of revision ${number}`, textInput([...path, key], entry[key], (text) => setKey(entry, key, text)), key === "change"))),
    entries(device, "paragraphs", "Your own paragraphs", "paragraph", (path, entry, number) => [
      field(`Title of paragraph ${number}`, textInput([...path, "title"], entry.title, (text) => setKey(entry, "title", text))),
      field(`Text of paragraph ${number}`, linesInput([...path, "text"], entry.text, (text) => setKey(entry, "text", text), 3), true),
    ]),
    el("div.fields", {},
      field("Rule tables that you have compared", checked, true),
      frontField(device, "report", "logo", "Logo file, for the command line"), others),
    el("label", {}, cover, "Start with a cover page"));
}

function entries(device, key, title, noun, fieldsOf) {
  const path = ["report", key];
  const list = [device.report?.[key] || []].flat();
  const write = (next) => change(() => setNested(device, "report", key, next.length ? next : ""));
  const add = () => {
    write([...list, key === "revisions" ? { version: String(list.length + 1) } : {}]);
    focusOn([...path, list.length]);
  };
  const remove = (index) => () => {
    write(list.filter((_, at) => at !== index));
    focusOn(path);
  };
  const line = (entry, index) => el("div.fields.entry", { "data-path": pathKey([...path, index]) },
    isMap(entry) ? fieldsOf([...path, index], entry, index + 1) : el("p", {}, listed(entry)),
    isMap(entry) && otherFields([...path, index], entry, key === "revisions" ? ["version", "date", "change"] : ["title", "text"]),
    button("×", remove(index), { "aria-label": `Remove ${noun} ${index + 1}`, title: `Remove ${noun}` }, "plain"));
  return el("fieldset", { "data-path": pathKey(path) }, el("legend.group", {}, title), el("div.part", {}, list.map(line), el("div", {}, button(`Add ${noun}`, add))));
}
