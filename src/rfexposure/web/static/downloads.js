// The exhibits and the device file, and the choices for them.

import { copyOf, download } from "./api.js";
import { $, say } from "./dom.js";
import { keep, kept } from "./kept.js";
import { inBackground } from "./progress.js";
import { store } from "./store.js";

const MOST_BYTES = 5_000_000;
const files = { logo: null, template: null };
const CHOICES = { paper: "value", "max-gains": "checked", "archive-format": "value" };

const stem = () => String(store.device.device?.name || "device").slice(0, 60);

function saveExhibit(format) {
  const { logo, template } = { logo: files.logo ?? new Blob(), template: files.template ?? new Blob() };
  const body = new Blob([logo, template, JSON.stringify(store.device)]);
  const query = { paper: $("paper").value, max_gains: $("max-gains").checked, logo_bytes: logo.size, template_bytes: template.size };
  const [route, more] = format === "zip" ? ["exhibits", { format: $("archive-format").value.split(" ") }] : [`report/${format}`];
  const name = `${stem()} RF exposure.${format}`;
  inBackground((step, steps) => (steps > 1 ? `Writing document ${step + 1} of ${steps}` : "Writing the exhibit"),
    (job, signal) => download(name, route, body, { ...query, ...more, ...job }, signal));
}

function saveDevice() {
  const original = new Blob([store.file?.text ?? ""]);
  const name = /\.ya?ml$/i.test(store.file?.name) ? store.file.name : `${stem()}.yaml`;
  const body = new Blob([original, JSON.stringify(store.device)]);
  inBackground(() => "Saving", (job, signal) => download(name, "save", body, { original_bytes: original.size }, signal));
}

export function showDownloads() {
  for (const [kind, file] of Object.entries(files)) {
    $(`${kind}-name`).textContent = file?.name ?? "none";
    $(`${kind}-remove`).hidden = !file;
  }
  const paper = $("paper").selectedOptions[0].text;
  $("download-choices").textContent = [paper, files.logo?.name ?? "no logo", files.template?.name ?? "no Word template"].join(", ");
  $("logo-hint").hidden = !store.device?.report?.logo || Boolean(files.logo);
}

async function setFile(kind, file) {
  await keep(kind, (files[kind] = file));
  showDownloads();
}

// A logo belongs to a device, as it does in a device file. The paper and the template are the lab's.
export const forgetLogo = () => files.logo && setFile("logo", null);

export async function startDownloads() {
  for (const each of $("formats").children) each.addEventListener("click", () => saveExhibit(each.dataset.format));
  $("save").addEventListener("click", saveDevice);
  const chosen = (await kept("settings")) ?? {};
  for (const [id, property] of Object.entries(CHOICES)) {
    if (id in chosen) $(id)[property] = chosen[id];
    $(id).addEventListener("change", () => keep("settings", Object.assign(chosen, { [id]: $(id)[property] })).then(showDownloads));
  }
  for (const kind of Object.keys(files)) {
    files[kind] = (await kept(kind)) ?? null;
    $(`${kind}-choose`).addEventListener("click", () => $(kind).click());
    $(`${kind}-remove`).addEventListener("click", () => {
      $(`${kind}-choose`).focus();
      setFile(kind, null);
    });
    $(kind).addEventListener("change", async ({ target }) => {
      const [file] = target.files;
      if (file?.size > MOST_BYTES) say(`${file.name} is larger than the limit of 5 MB. Save it with smaller pictures.`);
      else if (file) await copyOf(file).then((copy) => setFile(kind, copy), (error) => say(error.message));
      target.value = "";
    });
  }
}
