// Building elements. Text only ever goes in as text nodes, so markup in a name stays text.

export const $ = (id) => document.getElementById(id);

export function el(name, attributes = {}, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (key === "style") Object.assign(element.style, value);
    else if (value !== false && value != null) element.setAttribute(key, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

const present = (children) => children.flat(Infinity).filter((child) => child != null && child !== false);

export const fill = (element, ...children) => element.replaceChildren(...present(children));

export const button = (text, onclick, attributes = {}, kind = "") =>
  el(`button.${kind}`, { type: "button", onclick, ...attributes }, text);

export function select(choices, value, onchange, attributes = {}) {
  const all = Object.entries(choices);
  if (!Object.hasOwn(choices, value)) all.push([value, value]);
  const options = all.map(([key, text]) => el("option", { value: key, selected: key === value }, text));
  return el("select", { onchange: (event) => onchange(event.target.value), ...attributes }, options);
}

export function table(headings, rows) {
  const head = el("thead", {}, el("tr", {}, headings.map((text) => el("th", { scope: "col" }, text))));
  const cell = (each) => (each instanceof Element ? each : el("td", {}, each));
  const body = el("tbody", {}, rows.map((row) => el("tr", {}, row.map(cell))));
  return el("div.scroll", { tabindex: 0 }, el("table", {}, head, body));
}

export const noteList = (notes) =>
  el("ul.notes", {}, notes.map(({ severity, where, message }) =>
    el(`li.${severity}`, {}, el("strong", {}, `${SEVERITIES[severity]}${where ? `, ${where}` : ""}: `), message)));

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

const SEVERITIES = { error: "Error", warning: "Warning", info: "Note" };

// A sign beside each verdict, so that it never rests on colour.
export const SIGNS = { pass: "✓", fail: "✕", undetermined: "?" };

// Okabe and Ito's colours, as in the exhibit.
const SERIES = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#666666"];
export const colourOf = (device, id) => SERIES[Object.keys(device.radios).indexOf(id) % SERIES.length];
export const swatch = (device, id) => el("span.swatch", { style: { background: colourOf(device, id) } });

export function say(text) {
  $("message-text").textContent = text;
  $("message").hidden = !text;
}
