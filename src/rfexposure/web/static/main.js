// Wires the page together.

import { download } from "./api.js";
import { audit } from "./audit.js";
import { forgetFollowers, updateFollowers } from "./controls.js";
import { addRadio, blankDevice, blankRadio } from "./device.js";
import { $, el, say, whileBusy } from "./dom.js";
import { chooseTableFor, open, openChosen } from "./opening.js";
import { drawRadios } from "./radios.js";
import { refresh } from "./results.js";
import { addScenario, drawScenarios } from "./scenarios.js";
import { drawSettings } from "./settings.js";
import { canUndo, change, replace, store, undo } from "./store.js";
import { drawUnread } from "./unread.js";

const starting = fetch("/api/start").then((response) => response.json());
let ruleSets = [];
const auditing = () => location.hash === "#audit";

function showView() {
  $("audit-view").hidden = !auditing();
  $("start").hidden = auditing() || Boolean(store.device);
  $("work").hidden = auditing() || !store.device;
  $("device-actions").hidden = auditing();
  $("chip").hidden = $("new").hidden = $("save").hidden = !store.device;
  $("undo").disabled = !canUndo();
  $("logo-hint").hidden = !store.device?.report?.logo || $("logo").files.length > 0;
  $("to-audit").ariaCurrent = auditing() ? "page" : null;
  $("to-evaluate").ariaCurrent = auditing() ? null : "page";
}

// The editor is drawn anew, and the keyboard stays where it was.
function draw() {
  const { focus, path } = document.activeElement.dataset;
  forgetFollowers();
  drawUnread(store.device);
  drawSettings(store.device, ruleSets);
  drawScenarios(store.device);
  drawRadios(store.device);
  const same = (each) => (focus ? each.dataset.focus === focus : path && each.dataset.path === path);
  [...$("editor").querySelectorAll("input, select")].find(same)?.focus();
}

store.onChange = ({ redraw }) => {
  showView();
  if (redraw && store.device) draw();
  else if (store.device) updateFollowers();
  refresh();
};
store.onReplace = () => {
  $("logo").value = "";
  say("");
};

function save(text, extension, route, body, query) {
  const stem = String(store.device.device?.name || "device").slice(0, 60);
  const name = extension === "yaml" ? `${stem}.yaml` : `${stem} RF exposure.${extension}`;
  whileBusy(text, () => download(name, route, body, query)).catch((error) => say(error.message));
}

function saveExhibit(format) {
  const logo = $("logo").files[0] ?? new Blob();
  const query = { paper: $("paper").value, max_gains: $("max-gains").checked, logo_bytes: logo.size };
  save("Writing the exhibit…", format, `report/${format}`, new Blob([logo, JSON.stringify(store.device)]), query);
}

const onClick = {
  example: async () => replace(structuredClone((await starting).example)),
  blank: () => replace(blankDevice()),
  new: () => replace(null),
  undo,
  dismiss: () => say(""),
  save: () => save("Saving…", "yaml", "save", JSON.stringify(store.device)),
  "add-scenario": addScenario,
  "add-radio": () => {
    const number = Object.keys(store.device.radios).length + 1;
    change((device) => addRadio(device, `radio-${number}`, blankRadio(number)));
    $("radios").lastElementChild.querySelector("input").focus();
  },
  "audit-choose": () => $("audit-file").click(),
};
for (const [id, action] of Object.entries(onClick)) $(id).addEventListener("click", () => action());
for (const each of document.querySelectorAll("[data-action=open]")) each.addEventListener("click", () => chooseTableFor(null));
for (const each of document.querySelectorAll("[data-action=paste]")) {
  each.addEventListener("click", () => {
    $("paste-dialog").returnValue = "";
    $("paste-dialog").showModal();
  });
}
for (const each of $("formats").children) each.addEventListener("click", () => saveExhibit(each.dataset.format));
for (const [id, action] of [["file", openChosen], ["audit-file", audit]]) {
  $(id).addEventListener("change", ({ target }) => {
    const [file] = target.files;
    target.value = "";
    if (file) action(file);
  });
}
for (const id of ["audit-rules", "audit-population"]) $(id).addEventListener("change", () => audit());
$("logo").addEventListener("change", showView);
$("paste-dialog").addEventListener("close", ({ target }) => target.returnValue && open($("paste-text").value, "pasted table"));

// Cells from a spreadsheet can be pasted anywhere.
document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (auditing() || document.querySelector("dialog[open]") || !text.trim().includes("\t")) return;
  event.preventDefault();
  open(text, "pasted table");
});
document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
document.addEventListener("drop", (event) => {
  const [file, ...others] = event.dataTransfer.files;
  document.body.classList.remove("dragging");
  if (!file) return;
  event.preventDefault();
  if (others.length) say("Drop one file at a time.");
  else if (auditing()) audit(file);
  else open(file, file.name);
});
window.addEventListener("hashchange", () => {
  say("");
  showView();
});
document.addEventListener("keydown", (event) => {
  const typing = event.target.matches("input[type=text], textarea");
  if ((event.ctrlKey || event.metaKey) && event.key === "z" && !typing && !auditing() && canUndo()) undo();
});

const { rules, bands } = await starting;
ruleSets = rules;
$("bands").append(...bands.map((name) => el("option", { value: name })));
$("audit-rules").append(...rules.map(({ id, title }) => el("option", { value: id }, title)));
store.onChange({ redraw: true });
