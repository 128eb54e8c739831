// What was read, beside the original. Nothing reaches the device until it is accepted here.

import { postForJson } from "./api.js";
import { nameOf } from "./device.js";
import { button, counted, el, fill, noteList, select } from "./dom.js";
import { settlements } from "./unread.js";
import { inWords, valuesOf } from "./values.js";
import { viewer } from "./viewer.js";

const IDENTIFIERS = { maker: "", model: "model ", fcc_id: "FCC ID ", ised_id: "IC ", report_number: "report " };

// What the user chose. It outlasts a second reading, so a radio is known here by its document and its place in it.
export const noChoices = () => ({ roles: new Map(), settled: new Set(), asNew: false });

// `mode` is "new", "either" (a device is open) or "modes" (for one radio). `use` gets the device that results.
export function showPreview(box, found, files, choices, actions) {
  const { mode, use, addFiles } = actions;
  const adding = mode === "either" && !choices.asNew;
  const plan = (adding && found.added) || found.new;
  const blocked = adding && !found.added;
  const { device } = plan;
  const documents = found.documents.map((each, index) => ({ ...each, file: files[index] }));
  const context = {
    marks: [],
    show: (element, places, words) => {
      box.querySelector("[aria-current]")?.removeAttribute("aria-current");
      element.ariaCurrent = "true";
      original.show(places, words);
    },
  };
  const [together, accept] = [el("div.together", { role: "status" }), button("", finish, { disabled: blocked }, "primary")];
  const roles = radioRoles(plan, documents, choices.roles, arrange);
  let arranged;

  function arrange() {
    const hints = Object.fromEntries(plan.radios.map((each) => [each.id, each.hints]));
    const asked = postForJson("arrange", JSON.stringify({ device, ...roles.chosen(), comments: adding ? [] : plan.comments, hints }))
      .catch((error) => ({ errors: [error.message] }));
    (arranged = asked).then(({ errors, together: lines }) => {
      if (asked !== arranged) return;
      fill(together, errors ? el("p.problem", {}, errors.join(" "))
        : mode !== "modes" && Object.keys(device.radios).length > 1 && [el("strong", {}, "Transmit together"), el("ul", {}, lines.map((text) => el("li", {}, text)))]);
    });
  }

  async function finish() {
    const asked = arranged;
    const { errors, device: result, text } = await asked;
    if (errors || asked !== arranged || !box.open || !accept.isConnected) return errors && asked === arranged && arrange();
    for (const line of plan.unread.map(({ index }) => result.unread[index])) {
      if (choices.settled.has(line.what)) [[, line.settled]] = settlements(line.what);
    }
    return use(result, { adding, text, added: plan.radios.map((each) => each.id).filter((id) => id in result.radios) });
  }

  const card = ({ id, hints }) => {
    const radio = device.radios[id];
    const about = Object.entries(IDENTIFIERS).filter(([key]) => radio[key]).map(([key, label]) => label + radio[key]);
    const antenna = Object.entries(radio.antenna ?? {}).map(([key, text]) => `antenna ${key} ${inWords(text) || "not given"}`);
    const element = el("section.card", { "aria-label": nameOf(device, id) });
    fill(element,
      el("div.title", {}, el("h3", {}, nameOf(device, id)), mode !== "modes" && Object.keys(device.radios).length > 1 && roles.control(id, element)),
      el("p.quiet", {}, [radio.source, ...about, ...antenna].join(" · ")),
      valuesOf(radio, plan.sources.filter((each) => each.radio === id), plan.most_modes, context),
      hints.length > 0 && noteList(hints.map((message) => ({ severity: "warning", message }))));
    return element;
  };
  const named = (where) => where.replace(/^radios\.([^:.]+)(: )?/, (key, id, more) => (id in device.radios ? `${nameOf(device, id)}${more ? ", " : ""}` : key));
  const notes = plan.notes.map((each) => ({ ...each, where: named(each.where) }));
  const [warnings, remarks] = [false, true].map((mild) => notes.filter((each) => (each.severity === "info") === mild));
  const read = el("div.read", {},
    blocked && noteList([{ severity: "error", message: `They cannot be added to the open device. ${found.not_added}` }]),
    unreadCard(plan, choices.settled, context),
    warnings.length > 0 && el("section.card", {}, noteList(warnings)),
    plan.radios.map(card),
    remarks.length > 0 && el("section.card", {}, el("h3", {}, "Notes"), noteList(remarks)));
  const original = viewer(documents, context.marks);
  const target = mode === "either" && select({ add: "Add to the open device", new: "Start a new device" }, adding ? "add" : "new", (choice) => {
    choices.asNew = choice === "new";
    showPreview(box, found, files, choices, actions);
    box.querySelector("footer select").focus();
  }, { "aria-label": "Where the radios go" });
  const modes = plan.radios.reduce((sum, { id }) => sum + (device.radios[id].modes?.length ?? 1), 0);
  const from = files.length > 1 ? counted(files.length, "document") : files[0].name;
  accept.textContent = { new: "Use these radios", modes: "Use as this radio's modes", either: adding ? "Add to this device" : "Use as a new device" }[mode];
  box.className = "preview";
  fill(box,
    el("header", {},
      el("h2", { id: "import-title" }, `${counted(modes, "mode")} in ${counted(plan.radios.length, "radio")} read from ${from}`),
      el("p.quiet", {}, mode !== "modes" && `Separation: ${device.distance ?? "20 cm"}${device.distance === "" ? "not given" : ""}. Rules: ${inWords(device.rules ?? "fcc")}. `,
        plan.missing.length > 0 && `It gives no ${plan.missing.join(" or ")}: you will be asked for that. `,
        el("span.confirmed", {}, "✓"), " A result printed in the document confirms the value. ", el("span.unconfirmed", {}, "○"), " None does: check it.")),
    read, original.element,
    el("footer", {}, together, el("div.buttons", {}, mode !== "modes" && button("Add a report…", addFiles), target, button("Cancel", () => box.close()), accept)));
  roles.update();
  arrange();
  const first = context.marks.find((each) => each.kind === "unread") ?? context.marks.find((each) => each.key === "power") ?? context.marks[0];
  first?.choose();
  read.scrollTop = 0;
  if (!blocked) accept.focus();
}

function unreadCard({ device, unread }, settled, { show, marks }) {
  const line = (place) => {
    const { what } = device.unread[place.index];
    const reveal = () => show(link, [place], what);
    const link = button(what, reveal, { onfocus: reveal }, "link");
    const choose = () => {
      if (!settled.delete(what)) settled.add(what);
      reveal();
      update();
    };
    const choice = button(settlements(what)[0][0], choose, { "aria-description": what, onfocus: reveal }, "choice");
    const item = el("li", {}, link, el("div.buttons", {}, choice));
    const update = () => {
      choice.ariaPressed = String(settled.has(what));
      item.className = settled.has(what) ? "pass" : "warning";
    };
    update();
    marks.push({ ...place, kind: "unread", text: what, choose: () => link.focus() });
    return item;
  };
  return unread.length > 0 && el("section.card", { "aria-labelledby": "preview-unread" },
    el("h3", { id: "preview-unread" }, "Part of it was not read, or not confirmed"),
    el("p.quiet", {}, "No pass is given until each line is settled. One that needs an edit can wait: it goes along to the editor."),
    el("ul.notes.unsettled", {}, unread.map(line)));
}

// For each new radio: kept as it is, left out, an alternative to another, or merged into another.
function radioRoles({ device, radios }, documents, chosen, onChange) {
  const keyOf = new Map(Object.keys(device.radios).map((id) => [id, `device ${id}`]));
  radios.forEach(({ id, document }, index) =>
    keyOf.set(id, `${index - radios.findIndex((each) => each.document === document)} ${documents[document].name}`));
  const idOf = new Map([...keyOf].map(([id, key]) => [key, id]));
  const own = radios.map(({ id }) => id);
  const stays = (id) => !["out", "merge"].includes(chosen.get(keyOf.get(id))?.kind);
  const roleOf = (id) => {
    const { kind = "", other } = chosen.get(keyOf.get(id)) ?? {};
    return { kind, other: idOf.get(other) };
  };
  const controls = new Map();

  function update() {
    // A choice that names a radio which has gone falls back to the safe one.
    for (const id of own.filter((each) => ["or", "merge"].includes(roleOf(each).kind))) {
      if (!roleOf(id).other || !stays(roleOf(id).other)) chosen.delete(keyOf.get(id));
    }
    for (const [id, [control, card]] of controls) {
      const role = roleOf(id);
      const option = (text, kind, other) => el("option", { value: JSON.stringify([kind, other]), selected: role.kind === kind && role.other === other }, text);
      const others = (ids) => ids.filter((other) => other !== id && stays(other));
      fill(control, option("Keep as read", ""),
        others(Object.keys(device.radios)).map((other) => option(`Alternative to ${nameOf(device, other)}`, "or", other)),
        others(own).map((other) => option(`Merge into ${nameOf(device, other)}`, "merge", other)),
        option("Leave out", "out"));
      card.classList.toggle("left-out", role.kind === "out");
    }
  }

  const pairs = (kind) => own.filter((id) => roleOf(id).kind === kind).map((id) => [id, roleOf(id).other]);
  return {
    update,
    chosen: () => ({ left_out: pairs("out").map(([id]) => id), merged: pairs("merge"), alternatives: pairs("or") }),
    control: (id, card) => {
      const onchange = ({ target }) => {
        const [kind, other] = JSON.parse(target.value);
        chosen.set(keyOf.get(id), { kind, other: keyOf.get(other) });
        update();
        onChange();
      };
      const title = "Alternatives and merged radios never transmit at the same time, so they are not summed.";
      controls.set(id, [el("select", { "aria-label": `What to do with ${nameOf(device, id)}`, title, onchange }), card]);
      return controls.get(id)[0];
    },
  };
}
