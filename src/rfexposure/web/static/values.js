// The modes of a radio as they were read. Each value leads to its source, and says whether a result confirms it.

import { el, table } from "./dom.js";

const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

const origin = ({ printed, label, from, place }) =>
  (from === "assumed" ? `${printed} is assumed` : `${printed} from ${label ? `“${label}”, ` : ""}${place}`);

export const inWords = (value) =>
  (Array.isArray(value) ? value.map(inWords).join("; ") : value?.constructor === Object ? Object.values(value).join(", ") : String(value));

// It is confirmed if a result confirms every figure that it is made from.
function value(text, sources, { show, marks }) {
  const confirmed = sources.length > 0 && sources.every((each) => each.confirmed);
  const words = sources.map((each) => `${origin(each)}: ${each.confirmed ? "confirmed" : "not confirmed"} by a result.`).join("\n") || "No place is recorded.";
  const choose = () => show(element, sources, words);
  const element = el("button.value", { type: "button", title: words, onfocus: choose, onclick: choose },
    text, el(confirmed ? "span.confirmed" : "span.unconfirmed", { "aria-hidden": "true" }, confirmed ? " ✓" : " ○"), el("span.unseen", {}, ` (${words})`));
  marks.push(...sources.filter((each) => each.from !== "assumed").map((each) => ({ ...each, kind: "source", text: words, choose: () => element.focus() })));
  return element;
}

// `context.show` is told of a chosen value, and `context.marks` gets a mark for each source.
export function valuesOf(radio, sources, most, context) {
  const all = radio.modes ?? [];
  const modes = all.slice(0, most);
  const keys = [...new Set(modes.flatMap(Object.keys))];
  const cell = (mode, index, key) => {
    if (mode[key] === "") return el("td.gap", {}, "not given");
    if (key === "name" || mode[key] == null) return String(mode[key] ?? "–");
    return el("td.sourced", {}, value(inWords(mode[key]), sources.filter((each) => each.mode === index && each.key === key), context));
  };
  const heading = (key) => (key === "name" ? "Mode" : /^(ei?rp|sar)$/.test(key) ? key.toUpperCase() : key[0].toUpperCase() + key.slice(1).replaceAll("_", " "));
  const grid = table(keys.map(heading), modes.map((mode, index) => keys.map((key) => cell(mode, index, key))));
  withArrowKeys(grid);
  // A distance is no key of a mode. Each different one is shown once, at its first place.
  const distances = sources.filter((each) => each.key === "distance")
    .filter((each, index, list) => list.findIndex(({ printed, confirmed }) => printed === each.printed && confirmed === each.confirmed) === index);
  return [
    grid,
    all.length > most && el("p.quiet", {}, `${all.length - most} more modes were read, and are not shown here.`),
    distances.map((each) => el("p.quiet", {}, `Distance as ${each.from === "assumed" ? "assumed" : "printed"}: `, value(each.printed, [each], context))),
  ];
}

// The table is one stop for Tab.
function withArrowKeys(grid) {
  const values = [...grid.querySelectorAll(".value")];
  const stopAt = (one) => values.forEach((each) => { each.tabIndex = each === one ? 0 : -1; });
  if (values.length) grid.removeAttribute("tabindex");
  stopAt(values[0]);
  grid.addEventListener("focusin", ({ target }) => values.includes(target) && stopAt(target));
  grid.addEventListener("keydown", (event) => {
    const [step, from] = [STEPS[event.key], event.target.closest("td")];
    if (!step || !from) return;
    event.preventDefault();
    const { rows } = grid.firstChild;
    let [row, column, cell] = [from.parentElement.rowIndex, from.cellIndex, null];
    do cell = rows[(row += step[0])]?.cells[(column += step[1])];
    while (cell && !cell.querySelector(".value"));
    cell?.querySelector(".value").focus();
  });
}
