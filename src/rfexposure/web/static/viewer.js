// Original documents with marks on them. A place is a `document` with a `page` and a `box`, or with a `cell`.

import { post } from "./api.js";
import { button, el, fill } from "./dom.js";

const ZOOMS = [1, 1.3, 1.7, 2.2, 3];
const AIR_PT = 1.5;

// A document has its `name` and `file`, and either `pages` with their sizes, or `rows`.
// A mark is a place with a `kind`, a `text`, and what to `choose` on a click.
export function viewer(documents, marks) {
  const sheets = documents.map((each, index) => (each.pages.length ? paged : tabled)(each, marks.filter((mark) => mark.document === index)));
  const pane = el("div.pane", { tabindex: 0, role: "region", "aria-label": "Original document" }, sheets.map((each) => each.element));
  const tabs = documents.map(({ name }, index) => button(name, () => turnTo(index), { title: name }, "tab"));
  const caption = el("p.caption", { role: "status" });
  const [smaller, larger] = [[-1, "−", "Zoom out"], [1, "+", "Zoom in"]].map(([step, sign, label]) =>
    button(sign, () => zoomBy(step), { "aria-label": label, title: label }));
  let [zoom, lit] = [0, []];

  function turnTo(index) {
    sheets.forEach(({ element }, at) => {
      element.hidden = at !== index;
      tabs[at].ariaPressed = String(at === index);
    });
    smaller.hidden = larger.hidden = !documents[index].pages.length;
  }

  function zoomBy(step) {
    const middle = (pane.scrollTop + pane.clientHeight / 2) / pane.scrollHeight;
    zoom = Math.max(0, Math.min(zoom + step, ZOOMS.length - 1));
    pane.style.setProperty("--zoom", ZOOMS[zoom]);
    pane.scrollTop = middle * pane.scrollHeight - pane.clientHeight / 2;
    bringIntoView(lit[0]);
  }

  // Only the pane scrolls, and only if it must, so that neighbouring values do not make the page jump.
  function bringIntoView(target) {
    if (!target?.offsetParent) return;
    const [own, frame] = [target.getBoundingClientRect(), pane.getBoundingClientRect()];
    if (own.top < frame.top + 20 || own.bottom > frame.bottom - 40) pane.scrollTop += own.top - frame.top - Math.max((frame.height - own.height) * 0.45, 10);
    if (own.left < frame.left || own.right > frame.right - 20) pane.scrollLeft += own.left - frame.left - Math.max((frame.width - own.width) / 2, 0);
  }

  // The places are of one document.
  function show(places, words = "") {
    for (const sheet of sheets) sheet.dim();
    const known = places.filter((each) => each.document != null);
    if (known.length) turnTo(known[0].document);
    lit = known.map((each) => sheets[each.document].light(each)).filter(Boolean);
    caption.textContent = words;
    bringIntoView(lit[0]);
  }

  turnTo(0);
  return { element: el("div.viewer", {}, el("div.tools", {}, el("div.tabs", {}, tabs), smaller, larger), pane, caption), show };
}

// One picture is asked for at a time, and only while its page is near the view.
let queue = Promise.resolve();

const dataUrl = (blob) => new Promise((resolve) => {
  Object.assign(new FileReader(), { onload: ({ target }) => resolve(target.result) }).readAsDataURL(blob);
});

function paged({ name, file, pages }, marks) {
  const placed = (kind, { page, box }, attributes) => {
    const [width, height] = pages[page - 1];
    const [left, top, right, bottom] = box ? box.map((side, at) => side + (at < 2 ? -AIR_PT : AIR_PT)) : [0, 0, width, height];
    const [across, down] = [width, height].map((whole) => (length) => `${(100 * length) / whole}%`);
    const style = { left: across(left), top: down(top), width: across(right - left), height: down(bottom - top) };
    return el(`div.${kind}.${box ? "" : "whole"}`, { style, ...attributes });
  };
  const leaves = pages.map(([width, height], index) =>
    el("div.leaf", { "data-page": index + 1, style: { aspectRatio: `${width} / ${height}` } }, el("span.folio", {}, `Page ${index + 1} of ${pages.length}`)));
  // One figure can feed many modes, and its marks would add up to a blot.
  const once = new Map(marks.filter((each) => each.box).toReversed().map((each) => [[each.kind, each.number, each.page, each.box].join(), each]));
  for (const mark of [...once.values()].toReversed()) {
    leaves[mark.page - 1]?.append(placed(`mark.${mark.kind}`, mark, { title: mark.text, "data-number": mark.number, onclick: () => mark.choose?.() }));
  }
  const element = el("div.leaves", {}, leaves);
  const [near, asked] = [new Set(), new Set()];
  const load = async (leaf) => {
    if (!near.has(leaf) || !leaf.isConnected || asked.has(leaf)) return;
    asked.add(leaf);
    const { page } = leaf.dataset;
    try {
      const src = await dataUrl(await (await post("page", file, { name, page })).blob());
      leaf.prepend(el("img", { src, alt: `Page ${page} of ${name}` }));
    } catch (error) {
      const again = button("Try again", () => { notice.remove(); asked.delete(leaf); load(leaf); });
      const notice = leaf.appendChild(el("p.unshown", {}, error.message, " ", again));
    }
  };
  const watcher = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      near[isIntersecting ? "add" : "delete"](target);
      if (isIntersecting) queue = queue.then(() => load(target));
    }
  }, { scrollMargin: "600px" });
  for (const leaf of leaves) watcher.observe(leaf);
  return {
    element,
    light: (place) => leaves[place.page - 1]?.appendChild(placed("lit", place)),
    dim: () => element.querySelectorAll(".lit").forEach((each) => each.remove()),
  };
}

function tabled({ rows, rows_left_out: leftOut }, marks) {
  const lines = new Map();
  const blocks = [];
  for (const { index, table, cells } of rows) {
    const line = table ? el("tr", {}, cells.map((text) => el("td", {}, text))) : el("p", {}, cells.join("  "));
    const last = blocks.at(-1);
    if (table && last?.table === table) last.lines.push(line);
    else blocks.push({ table, lines: [line] });
    lines.set(index, line);
  }
  const at = ({ cell }) => cell && (lines.get(cell[0])?.children[cell[1]] ?? lines.get(cell[0]));
  for (const mark of marks.filter(at)) {
    at(mark).classList.add("mark", mark.kind);
    at(mark).onclick = () => mark.choose?.();
  }
  const element = el("div.rows");
  fill(element, blocks.map(({ table, lines: own }) => (table ? el("table", {}, el("tbody", {}, own)) : own)),
    leftOut > 0 && el("p.quiet", {}, `${leftOut} more rows are not shown.`));
  return {
    element,
    light: (place) => {
      at(place)?.classList.add("lit");
      return at(place);
    },
    dim: () => element.querySelectorAll(".lit").forEach((each) => each.classList.remove("lit")),
  };
}
