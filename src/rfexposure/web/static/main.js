// Wires the page together.

import { audit, enterAudit, startAudit } from "./audit.js";
import { forgetDisclosures, forgetFollowers, keepingFocus, updateFollowers } from "./controls.js";
import { addRadio, blankDevice, blankRadio } from "./device.js";
import { $, el, say } from "./dom.js";
import { forgetLogo, showDownloads, startDownloads } from "./downloads.js";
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
  showDownloads();
  enterAudit();
  $("to-audit").ariaCurrent = auditing() ? "page" : null;
  $("to-evaluate").ariaCurrent = auditing() ? null : "page";
}

function draw() {
  forgetFollowers();
  drawUnread(store.device);
  drawSettings(store.device, ruleSets);
  drawRadios(store.device);
  drawScenarios(store.device);
}

store.onChange = ({ redraw }) => {
  showView();
  if (redraw && store.device) keepingFocus(draw);
  else if (store.device) updateFollowers();
  refresh();
};
store.onReplace = () => {
  forgetLogo();
  forgetDisclosures();
  say("");
};

const onClick = {
  example: async () => replace(structuredClone((await starting).example)),
  blank: () => replace(blankDevice()),
  new: () => replace(null),
  undo,
  dismiss: () => say(""),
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
for (const [id, action] of [["file", openChosen], ["audit-file", audit]]) {
  $(id).addEventListener("change", ({ target }) => {
    const files = [...target.files];
    target.value = "";
    if (files.length) action(files);
  });
}

const openText = (text) => open([new File([text], "pasted table")]);
function take(files) {
  $("paste-dialog").close("");
  (auditing() ? audit : open)(files);
}
$("paste-dialog").addEventListener("close", ({ target }) => target.returnValue && openText($("paste-text").value));

// Cells and screenshots can be pasted anywhere. A spreadsheet offers its cells as a picture too, and the text is exact.
document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  const typing = event.target.matches?.("input, textarea") && text.trim();
  const files = [...event.clipboardData.files].map((file) => (file.name === "image.png" ? new File([file], "screenshot.png") : file));
  if (event.defaultPrevented) return;
  if (text.trim().includes("\t") && !auditing()) {
    if ($("paste-dialog").open || (typing && $("import-dialog").open)) return;
    openText(text);
  } else if (files.length && !typing) take(files);
  else return;
  event.preventDefault();
});
document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
document.addEventListener("drop", (event) => {
  const files = [...event.dataTransfer.files];
  document.body.classList.remove("dragging");
  if (!files.length) return;
  event.preventDefault();
  take(files);
});
window.addEventListener("hashchange", () => {
  $("import-dialog").close();
  say("");
  showView();
});
document.addEventListener("keydown", (event) => {
  const typing = event.target.matches("input[type=text], textarea") || document.querySelector("dialog[open]");
  if ((event.ctrlKey || event.metaKey) && event.key === "z" && !typing && !auditing() && canUndo()) undo();
});

const [{ rules, bands, version }] = await Promise.all([starting, startDownloads()]);
ruleSets = rules;
$("bands").append(...bands.map((name) => el("option", { value: name })));
await startAudit(rules, version);
store.onChange({ redraw: true });
