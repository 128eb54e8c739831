// What an import could not read. Until each line is settled, no pass is given.

import { follow, textInput } from "./controls.js";
import { $, button, el, fill } from "./dom.js";
import { change } from "./store.js";

const isLine = (each) => each?.constructor === Object;

// Anything else under that key is a mistake, and gets a plain field in which it can be cleared.
export const listsUnread = ({ unread }) => Array.isArray(unread) && unread.every(isLine);

// A figure that was read from a picture is in the device already, so the question is only whether it is right.
const isToCompare = (what) => /came from a picture|may be misread/.test(what);

// Each has the words of its button, and those that are saved. The second is true only after an edit.
export const settlements = (what) => (isToCompare(what)
  ? [["It was read correctly", "Compared with the original, and read correctly"], ["I have corrected it", "Compared with the original, and corrected"]]
  : [["It does not raise the exposure", "Checked in the original: it does not raise the exposure"], ["I have added it", "Added to the radios"]]);

export function drawUnread(device) {
  const lines = listsUnread(device) ? device.unread : [];
  const part = el("details", { open: $("unread").querySelector("details")?.open || lines.some((each) => !each.settled) },
    el("summary", { "data-focus": "unread" }, el("h2", { id: "unread-title" }, "Not read from the document"), el("span.count")),
    el("p.quiet", {}, "Each could raise the exposure, so no pass is given until it is settled. Look at it in the document, and say what you found."),
    el("ul.notes.unsettled", {}, lines.map(line)));
  $("unread").hidden = !lines.length;
  fill($("unread"), lines.length > 0 && part);
  follow(() => {
    const open = lines.filter((each) => !each.settled).length;
    part.querySelector(".count").textContent = open ? `${open} to settle` : "all settled";
  });
}

function line(each, index) {
  const input = textInput(["unread", index, "settled"], each.settled, (text) => { each.settled = text; }, {
    placeholder: "or in your own words", id: `unread-${index}`,
  });
  const choice = ([label, words]) => {
    const choose = () => change(() => { input.value = each.settled = each.settled === words ? "" : words; }, {});
    const element = button(label, choose, { "aria-describedby": `unread-what-${index}` }, "choice");
    follow(() => { element.ariaPressed = String(each.settled === words); });
    return element;
  };
  const item = el("li", {}, el("label", { for: input.id, id: `unread-what-${index}` }, each.what), el("div.buttons", {}, settlements(each.what).map(choice), input));
  follow(() => { item.className = each.settled ? "pass" : "warning"; });
  return item;
}
