// The device: the keys of its file, changed in place so that keys without a control are kept.

import { say } from "./dom.js";

const KEY = "rfexposure.device";
const MOST_UNDO = 50;
const UNDO_KEY = "rfexposure.undo";
const KEPT_UNDO = 5;
const FILE_KEY = "rfexposure.file";
// Each step is a device as JSON. One that replaced it is a pair, with the file that it had.
const history = stored(UNDO_KEY) ?? [];
let lastControl = null;

// `file` has the `name` and `text` of the file that the device came from, whose comments are kept when it is saved.
export const store = { device: stored(KEY), file: stored(FILE_KEY), onChange: () => {}, onReplace: () => {} };

function stored(key) {
  try {
    // This tab's own work comes first, so that two tabs do not take over each other's on a reload.
    return JSON.parse(sessionStorage.getItem(key) ?? localStorage.getItem(key));
  } catch {
    return null;
  }
}

function keep() {
  try {
    for (const storage of [sessionStorage, localStorage]) {
      storage.removeItem(UNDO_KEY);
      storage.setItem(KEY, JSON.stringify(store.device));
      storage.setItem(FILE_KEY, JSON.stringify(store.file));
      // A step that is too large ends the history, since those before it may belong to another file.
      const steps = history.slice(-KEPT_UNDO);
      storage.setItem(UNDO_KEY, JSON.stringify(steps.slice(steps.findLastIndex((each) => JSON.stringify(each).length > 200_000) + 1)));
    }
  } catch {
    say("This browser cannot keep the device over a reload. Save the device file.");
  }
}

// Typing in one control is one step to undo, and does not redraw the editor.
export function change(edit, control = null) {
  if (!control || control !== lastControl) history.push(JSON.stringify(store.device));
  if (history.length > MOST_UNDO) history.shift();
  lastControl = control;
  edit(store.device);
  keep();
  store.onChange({ redraw: !control });
}

// Changes that belong to the step before them.
export function asOneStep(edits) {
  const steps = [...history];
  edits();
  history.splice(0, history.length, ...steps);
  lastControl = null;
}

export function replace(device, file = null) {
  store.onReplace();
  change(() => {
    history.push([history.pop(), store.file]);
    Object.assign(store, { device, file });
  });
}

export const canUndo = () => history.length > 0;

export function undo() {
  const [device, file = store.file] = [history.pop()].flat();
  Object.assign(store, { device: JSON.parse(device), file });
  lastControl = null;
  keep();
  store.onChange({ redraw: true });
}
