// What a table of inputs does as a spreadsheet does: moving in a column, and filling down.

import { button, el } from "./dom.js";

const CONTROL = "input, select";

// `fillDown` gets the control whose value is to go into the rows below it.
export function sheet(attributes, headings, rows, fillDown) {
  const own = (control) => control.matches(CONTROL) && control.closest("tr").matches(".line") && control.closest("table") === table;
  const lines = () => [...table.tBodies[0].rows].filter((row) => row.matches(".line"));
  const fills = (control) => own(control) && !control.closest(".defaults") && control.closest("tr") !== lines().at(-1);
  // The keyboard has Ctrl+D, so the handle is no stop for Tab.
  const handle = button("↓", () => fillDown(handle.parentElement.querySelector(CONTROL)), {
    tabindex: -1, "aria-label": "Fill down", title: "Copy to every row below (Ctrl+D)", onmousedown: (event) => event.preventDefault(),
  }, "fill");
  const onkeydown = (event) => {
    const { target, key } = event;
    if (!own(target)) return;
    if ((event.ctrlKey || event.metaKey) && key.toLowerCase() === "d") {
      event.preventDefault();
      if (fills(target)) fillDown(target);
      return;
    }
    // A cell with suggestions keeps its arrows.
    const step = key === "Enter" ? (event.shiftKey ? -1 : 1) : !target.list && { ArrowDown: 1, ArrowUp: -1 }[key];
    if (!step || !target.matches("input")) return;
    const next = lines()[lines().indexOf(target.closest("tr")) + step]?.cells[target.closest("td").cellIndex].querySelector("input");
    event.preventDefault();
    next?.focus();
    next?.select();
  };
  const table = el("table.grid", {
    ...attributes, onkeydown,
    onfocusin: ({ target }) => fills(target) && target.closest("td").append(handle),
    onfocusout: () => handle.remove(),
  }, el("thead", {}, el("tr", {}, headings)), el("tbody", {}, rows));
  table.style.setProperty("--columns", headings.flat().length);
  return el("div.scroll", {}, table);
}

export const heading = (key, text, title) => el(`th.${key}`, { scope: "col", title }, text);

// The cells of a paste, or null if it is a single value.
export function pastedCells(event) {
  const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  return /[\t\n]/.test(text) ? text.split(/\r?\n/).map((line) => line.split("\t").map((cell) => cell.trim())) : null;
}

export const hasHeadings = (block) => block.length > 1 && block[0].length > 1 && !block[0].some((cell) => /^[-+]?[\d.,]+( |$)/.test(cell));
