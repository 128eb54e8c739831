// The audit view: the findings beside the document's own pages, or its tables where it has no pages.

import { copyOf, download, postForJson } from "./api.js";
import { $, SIGNS, button, el, fill, say, table } from "./dom.js";
import { keep, kept } from "./kept.js";
import { inBackground } from "./progress.js";
import { viewer } from "./viewer.js";

const KINDS = { error: "Error", warning: "Warning", info: "Remark", checked: "Recomputed and right", unread: "Not checked" };
let version = null;
let current = null; // The file, its query and what was found.
let running = null;

export async function startAudit(ruleSets, ownVersion) {
  version = ownVersion;
  $("audit-rules").append(...ruleSets.map(({ id, title }) => el("option", { value: id }, title)));
  for (const id of ["audit-rules", "audit-population"]) $(id).addEventListener("change", () => (running ?? current) && run((running ?? current).file));
  const before = await kept("audit");
  if (!before) return;
  choose(before.query);
  if (before.version === version) show(before);
  else run(before.file);
}

function choose({ rules, population }) {
  $("audit-rules").value = rules;
  $("audit-population").value = population;
}

export function audit([file, ...others]) {
  if (others.length) say("Audit one exhibit at a time. `rfexposure audit` takes a whole folder.");
  else copyOf(file).then(run, (error) => say(error.message));
}

// The findings of another document or other rules never stay in view.
async function run(file) {
  const query = { name: file.name, rules: $("audit-rules").value, population: $("audit-population").value };
  running?.cancel();
  show(null);
  keep("audit", null);
  const mine = (running = { file, ...inBackground(() => `Auditing ${file.name}`, (job, signal) => postForJson("audit", file, { ...query, ...job }, signal)) });
  const found = await mine.result;
  if (running !== mine) return;
  const done = found && { file, query, found, version };
  await keep("audit", done);
  if (running !== mine) return;
  running = null;
  show(done);
  if (document.activeElement === document.body || document.activeElement === $("audit-choose")) $("audit-result").querySelector("button")?.focus();
}

function close() {
  show(null);
  keep("audit", null);
  $("audit-choose").focus();
}

let reveal = null;

// A view that is hidden cannot be scrolled, so the first finding is brought up when it appears.
export function enterAudit() {
  if ($("audit-view").hidden) return;
  reveal?.();
  reveal = null;
}

function show(audited) {
  current = audited;
  $("audit-view").classList.toggle("shown", Boolean(audited));
  $("audit-choose").firstElementChild.textContent = audited ? "Audit another…" : "Drop a finished exhibit here";
  if (!audited) return fill($("audit-result"));
  const { file, query, found } = audited;
  const save = (text, kind) => () => {
    const name = `${file.name.replace(/\.\w+$/, "")}-${kind}.pdf`;
    inBackground(() => text, (job, signal) => download(name, "audit", file, { ...query, [kind]: 1, paper: $("paper").value, ...job }, signal));
  };
  const entries = [...found.findings.map(findingEntry), ...found.unread.map(unreadEntry)];
  const original = found.pages.length ? pages(file, found, entries) : tables(found, entries);
  entries.forEach((entry, index) => {
    const bringUp = () => {
      for (const each of entries) each.ariaCurrent = each === entry ? "true" : null;
      original.show(index);
    };
    for (const kind of ["click", "focusin"]) entry.addEventListener(kind, bringUp);
    if (!index) reveal = bringUp;
  });
  const list = (title, own) => own.length > 0 && el("section.card", {}, el("h3", {}, title), el("ul.notes.findings", {}, own));
  fill($("audit-result"),
    el("div.read", {},
      el("section.card", {},
        el(`div.verdict.${found.verdict}`, { role: "status" }, `${SIGNS[found.verdict]} ${found.label}`),
        el("p", {}, el("strong", {}, `${found.path}: `), found.summary),
        el("div.buttons", {},
          found.can_mark && button("Download the marked PDF", save("Marking the PDF", "marked"), {}, "primary"),
          button("Download the review memo", save("Writing the memo", "memo")), button("Close", close, { title: "This browser then forgets the document" }))),
      list("Findings", entries.slice(0, found.findings.length)),
      list("Not checked", entries.slice(found.findings.length)),
      found.assumptions.length > 0 && el("section.card", {}, el("h3", {}, "Assumed"), found.assumptions.map((text) => el("p.quiet", {}, text)))),
    original.element);
  return enterAudit();
}

function findingEntry({ severity, row, page, message, understates, working, effect }, index) {
  const title = [`${index + 1}. ${KINDS[severity]}`, row, page && `page ${page}`].filter(Boolean).join(" · ");
  return el(`li.${severity}`, {}, el("button.link", { type: "button" }, el("strong", {}, title)),
    el("p", {}, message, understates && el("strong", {}, " It understates exposure.")),
    working.length > 0 && el("p.working", {}, working.join("\n")), effect && el("p.quiet", {}, effect));
}

const unreadEntry = ({ what, place }) => el("li.unread", {}, el("button.link", { type: "button" }, el("strong", {}, `${place}:`)), ` ${what}`);
const goTo = (entry) => entry?.querySelector("button").focus();

// The first marks are those of the entries, in their order.
function pages(file, found, entries) {
  const marks = found.marks.map((mark, index) => ({
    ...mark, document: 0, number: index < found.findings.length && index + 1,
    choose: () => goTo(entries[index] ?? entries[/^Finding (\d+)/.exec(mark.text)?.[1] - 1]),
  }));
  const { element, show: light } = viewer([{ name: file.name, file, pages: found.pages }], marks);
  const key = Object.entries(KINDS).filter(([kind]) => marks.some((each) => each.kind === kind));
  element.append(el("p.key", {}, key.map(([kind, words]) => el("span", {}, el(`i.mark.${kind}`), words)), el("span", {}, "What has no mark, such as the inputs, is yours to check.")));
  return { element, show: (index) => light([marks[index]]) };
}

function tables(found, entries) {
  const cells = new Map();
  const drawn = found.tables.map(({ title, headings, rows }, t) => {
    const own = found.findings.map((each, index) => ({ ...each, index })).filter(({ cell }) => cell?.[0] === t);
    const cell = (text, r, c) => {
      const here = own.filter((each) => each.cell[1] === r && each.cell[2] === c);
      if (!here.length) return text;
      const element = el(`td.marked.${here[0].severity}`, { title: here.map((each) => each.message).join("\n"), onclick: () => goTo(entries[here[0].index]) },
        text, el("span.unseen", {}, ` ${here[0].severity} `), el("sup", {}, here.map((each) => `[${each.index + 1}]`)));
      for (const { index } of here) cells.set(index, element);
      return element;
    };
    return [el("h3", {}, title), table(headings, rows.map((row, r) => row.map((text, c) => cell(text, r, c))))];
  });
  const element = el("div.viewer", {}, el("div.pane", { tabindex: 0, role: "region", "aria-label": "The document's tables" },
    el("div.rows", {}, drawn.length ? drawn : el("p.quiet", {}, "The document has no pages to show, and no table that was checked."))));
  const light = (index) => {
    element.querySelector(".lit")?.classList.remove("lit");
    cells.get(index)?.classList.add("lit");
    cells.get(index)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  };
  return { element, show: light };
}
