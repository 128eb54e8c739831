// What is kept over a reload beside the device: the choices for downloads, their files, and the audit.

import { say } from "./dom.js";

const STORE = "kept";
const settled = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});
let opening;

async function shelf(mode) {
  opening ??= settled(Object.assign(indexedDB.open("rfexposure"), { onupgradeneeded: ({ target }) => target.result.createObjectStore(STORE) }));
  return (await opening).transaction(STORE, mode).objectStore(STORE);
}

export const kept = (key) => shelf("readonly").then((each) => settled(each.get(key))).catch(() => undefined);

export async function keep(key, value) {
  try {
    const each = await shelf("readwrite");
    if (value == null) each.delete(key);
    else each.put(value, key);
    await new Promise((oncomplete, onabort) => {
      Object.assign(each.transaction, { oncomplete, onabort }).commit();
    });
  } catch {
    if (value != null) say(`This browser cannot keep the ${key} over a reload.`);
  }
}
