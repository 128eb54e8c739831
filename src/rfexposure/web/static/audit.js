// The audit view: a document's own tables, with the wrong cells marked and explained.

import { download, postForJson } from "./api.js";
import { $, SIGNS, button, el, fill, noteList, say, table, whileBusy } from "./dom.js";

let last = null;
let edition = 0;

export async function audit(file = last) {
  if (!(last = file)) return;
  const mine = ++edition;
  const query = { name: file.name, rules: $("audit-rules").value, population: $("audit-population").value };
  fill($("audit-result"));
  try {
    const found = await whileBusy(`Auditing ${file.name}…`, () => postForJson("audit", file, query));
    if (mine === edition) show(found, () => download("review memo.pdf", "audit", file, { ...query, memo: 1 }).catch((error) => say(error.message)));
  } catch (error) {
    if (mine === edition) say(error.message);
  }
}

function show(found, getMemo) {
  const numbered = found.findings.map((finding, index) => ({ ...finding, number: index + 1 }));
  const loose = numbered.filter((finding) => !finding.cell);
  const tables = found.tables.map((each, index) => [each, numbered.filter((finding) => finding.cell?.[0] === index)]);
  tables.sort(([, one], [, other]) => (one[0]?.number ?? 1e9) - (other[0]?.number ?? 1e9));
  fill($("audit-result"),
    el("section.card", {},
      el(`div.verdict.${found.verdict}`, {}, `${SIGNS[found.verdict]} ${found.label}`),
      el("div.title", {}, el("p", {}, el("strong", {}, `${found.path}: `), found.summary), button("Download the review memo", getMemo)),
      found.assumptions.map((text) => el("p.quiet", {}, text))),
    found.unread.length > 0 && el("section.card", {}, el("h3", {}, "Not checked"),
      el("ul.notes", {}, found.unread.map(({ what, place }) => el("li.warning", {}, el("strong", {}, `${place}: `), what)))),
    loose.length > 0 && el("section.card", {}, el("h3", {}, "Outside the tables"), explained(loose)),
    tables.map(([each, findings]) => marked(each, findings)));
}

const explained = (findings) => noteList(findings.map(({ severity, number, row, message, understates }) => ({
  severity, where: `[${number}] ${row ?? ""}`.trim(), message: message + (understates ? " It understates exposure." : ""),
})));

function marked({ title, page, headings, rows }, findings) {
  const cells = rows.map((row, r) => row.map((text, c) => {
    const own = findings.filter(({ cell }) => cell[1] === r && cell[2] === c);
    if (!own.length) return text;
    return el(`td.marked.${own[0].severity}`, { title: own.map((each) => each.message).join("\n") },
      text, el("span.unseen", {}, ` ${own[0].severity} `), el("sup", {}, own.map((each) => `[${each.number}]`)));
  }));
  return el("section.card", {}, el("h3", {}, title, page && el("span.quiet", {}, ` page ${page}`)), table(headings, cells), findings.length > 0 && explained(findings));
}
