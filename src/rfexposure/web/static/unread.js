// What an import could not read. Until each line is settled, no pass is given.

import { field, follow, textInput } from "./controls.js";
import { $, el, fill } from "./dom.js";

const isLine = (each) => each?.constructor === Object;

// Anything else under that key is a mistake, and gets a plain field in which it can be cleared.
export const listsUnread = ({ unread }) => Array.isArray(unread) && unread.every(isLine);

export function drawUnread(device) {
  const lines = listsUnread(device) ? device.unread : [];
  $("unread").hidden = !lines.length;
  fill($("unread"),
    el("h2", { id: "unread-title" }, "Not read from the document"),
    el("p.quiet", {}, "Each could raise the exposure, so no pass is given until it is settled. Add what it holds to the radios, and say what you found."),
    el("ul.notes", {}, lines.map(line)));
}

function line(each, index) {
  const input = textInput(["unread", index, "settled"], each.settled, (text) => { each.settled = text; }, {
    placeholder: "Such as “a photograph” or “added as a mode”",
  });
  const item = el("li", {}, field(each.what, input));
  follow(() => item.classList.toggle("warning", !each.settled));
  return item;
}
