// Opening a device file, and reading reports for the preview.

import { copyOf, postForJson } from "./api.js";
import { field, focusOn } from "./controls.js";
import { addUnread, isUntouched } from "./device.js";
import { $, button, el, fill, noteList, say } from "./dom.js";
import { noChoices, showPreview } from "./preview.js";
import { inBackground, task } from "./progress.js";
import { change, replace, store } from "./store.js";

const box = $("import-dialog");
const isDeviceFile = ({ name }) => /\.(ya?ml|json)$/i.test(name);
let forRadio = null;
let session = null; // The documents of the open dialog, and what was chosen about them.

box.addEventListener("close", () => {
  if (box.open) return;
  session?.cancel?.();
  session = null;
  fill(box);
});

export function chooseTableFor(id) {
  forRadio = id;
  $("file").multiple = id == null;
  $("file").click();
}

export function openChosen(files) {
  const id = forRadio;
  forRadio = null;
  return open(files, id);
}

// A device file is opened first, and the reports are then added to it. They also join a preview that is open.
export async function open(given, id = null) {
  let files;
  try {
    files = await Promise.all(given.map((each) => copyOf(each)));
  } catch (error) {
    return say(error.message);
  }
  const devices = box.open || id != null ? [] : files.filter(isDeviceFile);
  if (devices.length > 1) return say("There are several device files. Open one at a time.");
  if (devices.length && !(await openDevice(devices[0]))) return undefined;
  const reports = files.filter((each) => !devices.includes(each));
  if (!reports.length) return undefined;
  say("");
  if (!box.open || !session) session = { files: [], id, options: {}, choices: noChoices() };
  if (session.id != null) session.files = [];
  for (const file of reports) session.files.push(underItsOwnName(file, session.files));
  return read(session);
}

function underItsOwnName(file, others) {
  let { name } = file;
  for (let number = 2; others.some((each) => each.name === name); number++) name = file.name.replace(/(\.\w+)?$/, ` (${number})$1`);
  return new File([file], name);
}

async function openDevice(file) {
  const found = await inBackground(() => `Opening ${file.name}`, (query, signal) => postForJson("open", file, { name: file.name, ...query }, signal)).result;
  if (found) useDevice(found, file);
  return found;
}

function useDevice({ device, text }, { name }) {
  replace(device, { name, text });
  enterEditor();
}

// The open device, without a radio that is still blank.
function host() {
  const device = structuredClone(store.device);
  for (const [id, { name, ...radio }] of Object.entries(device.scenarios ? {} : device.radios)) {
    if (JSON.stringify(radio) === '{"modes":[{}]}') delete device.radios[id];
  }
  return JSON.stringify(device);
}

function showBriefly(title, ...content) {
  box.className = "";
  fill(box, el("form", { onsubmit: (event) => event.preventDefault() }, el("h2", { id: "import-title" }, title), content));
  if (!box.open) box.showModal();
  box.querySelector("button").focus();
}

// The dialog is open from the start, so that the device cannot change while its addition is worked out.
async function read(own) {
  const files = [...own.files];
  const mode = own.id != null ? "modes" : isUntouched(store.device) ? "new" : "either";
  const body = new Blob([...files, mode === "either" ? host() : ""]);
  const query = { name: files.map((each) => each.name), bytes: files.map((each) => each.size), ...own.options };
  own.cancel?.();
  const reading = task((step) => `Reading ${files[step].name}${files.length > 1 ? ` (${step + 1} of ${files.length})` : ""}`,
    (job, signal) => postForJson("import", body, { ...query, ...job }, signal));
  own.cancel = reading.cancel;
  showBriefly(files.length > 1 ? "Reading the documents" : "Reading the document", reading.element, el("p.quiet", {}, "A scan takes several seconds a page."));
  const found = await reading.result.catch((error) => ({ kind: "failed", failed: [{ errors: error.message.split("\n") }] }));
  if (session !== own || own.cancel !== reading.cancel) return;
  if (found?.kind === "failed") showFailure(own, found.failed);
  else if (found?.kind === "import") showPreview(box, found, files, own.choices, { mode, use: (...result) => use(own.id, ...result), addFiles: () => chooseTableFor(null) });
  else {
    box.close();
    if (found) useDevice(found, files[0]);
  }
}

function use(id, device, { adding, text, added }) {
  box.close();
  if (id != null) {
    const given = (mode) => Object.fromEntries(Object.entries(mode).filter(([, value]) => value !== ""));
    change((own) => {
      own.radios[id].modes = Object.values(device.radios).flatMap((radio) => radio.modes).map(given);
      addUnread(own, device.unread);
    });
  } else if (adding) change(() => { store.device = device; });
  else replace(device, { text });
  if (id != null || (adding && added.length)) focusOn(["radios", id ?? added[0]]);
  else enterEditor();
}

function enterEditor() {
  scrollTo(0, 0);
  $("editor").focus({ preventScroll: true });
}

function showFailure(own, failed) {
  const columns = el("textarea", { rows: 2, placeholder: "Pout=power dBm" }, (own.options.column ?? []).join("\n"));
  const encoding = el("input", { type: "text", placeholder: "gbk", value: own.options.encoding });
  const again = () => {
    own.options = { column: columns.value.split("\n").map((line) => line.trim()), encoding: encoding.value.trim() };
    read(own);
  };
  const names = failed.map((each) => each.name).filter(Boolean);
  const rest = own.files.filter((each) => !names.includes(each.name));
  const without = () => read(Object.assign(own, { files: rest }));
  encoding.addEventListener("keydown", ({ key }) => key === "Enter" && again());
  showBriefly(`${(names.length ? names : own.files.map((each) => each.name)).join(", ")} could not be read`,
    noteList(failed.flatMap((each) => each.errors).map((message) => ({ severity: "error", message }))),
    el("div.fields", {}, field("What columns hold (--column), one to a line", columns, true), field("Encoding (--encoding)", encoding)),
    el("div.buttons", {}, button("Try again", again, {}, "primary"),
      names.length > 0 && rest.length > 0 && button(`Go on without ${names.length > 1 ? "them" : "it"}`, without), button("Cancel", () => box.close())));
}
