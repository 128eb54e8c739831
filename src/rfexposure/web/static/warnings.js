// A result's warnings and notes. Each leads to the cells that it concerns.

import { reveal } from "./controls.js";
import { $, button, counted, el } from "./dom.js";
import { checkedTables, setChecked } from "./front.js";
import { inPageWords, markWarned } from "./problems.js";
import { change } from "./store.js";

const MOST_SHOWN = 3;
const MOST_LISTED = 100;
const opened = { warnings: false, notes: false };

export const isWarning = (note) => note.severity === "warning";

export function warningList(warnings, find) {
  if (!warnings.length) return null;
  const items = warnings.slice(0, MOST_LISTED).map((note, index) => item(note, find, `warning-${index}`));
  const shown = warnings.length > MOST_SHOWN + 1 ? MOST_SHOWN : warnings.length;
  return el("div.part", { id: "warnings", tabindex: -1 },
    el("h2.warning", {}, `⚠ ${counted(warnings.length, "warning")}`), el("ul.notes", {}, items.slice(0, shown)),
    shown < warnings.length && folded("warnings", `${warnings.length - shown} more`, items.slice(shown), warnings.length));
}

export const noteCard = (notes, find) => notes.length > 0
  && el("section.card", {}, folded("notes", counted(notes.length, "note"), notes.slice(0, MOST_LISTED).map((note) => item(note, find)), notes.length));

function folded(key, title, items, count) {
  const part = el("details", { open: opened[key], ontoggle: () => { opened[key] = part.open; } },
    el("summary", {}, title), el("ul.notes", {}, items, count > MOST_LISTED && el("li", {}, "The checklist has the rest.")));
  return part;
}

function item({ severity, where, rules, message, paths, table }, find, id) {
  const targets = table ? [] : paths.map(find).filter(Boolean);
  if (id) for (const target of targets) markWarned(target, id);
  // Where it concerns several cells, each click leads to the next.
  let clicks = 0;
  const place = targets.length ? button(where || "Show", () => reveal(targets[clicks++ % targets.length]), {}, "link") : where && el("strong", {}, where);
  const compared = () => {
    change((device) => setChecked(device, [...checkedTables(device), table]));
    $("verdict").focus();
  };
  return el(`li.${severity}`, {}, place, rules && el("div.quiet", {}, rules), el("p", { id }, inPageWords(message)),
    table && button("I have compared it with the rule", compared, { title: "The exhibit then no longer calls it unconfirmed. The checklist prints its cells." }, "small"));
}
