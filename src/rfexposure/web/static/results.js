// The verdict and its figures, which follow each edit. From an edit until its answer, no figure is shown.

import { postForJson } from "./api.js";
import { scenarioCards } from "./charts.js";
import { pathKey, reveal } from "./controls.js";
import { cureList, forgetCure } from "./cures.js";
import { $, SIGNS, button, counted, el, fill } from "./dom.js";
import { clearProblems, finder, inPageWords, isMissing, placeOf, showProblems } from "./problems.js";
import { store } from "./store.js";
import { isWarning, noteCard, warningList } from "./warnings.js";

const PAUSE_MS = 120;
const MOST_LISTED = 6;
const MOST_DISTANCES = 3;
let edition = 0;
let timer;
let solving = Promise.resolve();

// Only the headline is announced: the rest would be read out again at every keystroke.
fill($("verdict"), el("div.verdict", { id: "headline", role: "status" }), el("div", { id: "applied" }), el("div.part", { id: "findings" }));

export function refresh() {
  const mine = ++edition;
  const isCurrent = () => mine === edition;
  clearTimeout(timer);
  forgetCure();
  if (!store.device) return;
  $("work").classList.add("stale");
  $("work").dataset.state = "updating";
  setHeadline("", "Calculating…");
  timer = setTimeout(() => update(isCurrent).catch((error) => isCurrent() && withoutResult("No result", el("p", {}, error.message))), PAUSE_MS);
}

async function update(isCurrent) {
  const body = JSON.stringify(store.device);
  const { result, errors } = await postForJson("view", body);
  if (!isCurrent()) return;
  if (errors) return showErrors(errors);
  showResult(result);
  // Searches take longer than a verdict. They run one at a time, and none is begun for a device that has changed since.
  for (const [route, show] of [["cures", showOffers], ["gains", showGains]]) {
    solving = solving.then(async () => {
      const answer = isCurrent() && await postForJson(route, body).catch(() => ({}));
      if (isCurrent()) show(answer, result, isCurrent);
    }).catch(reportError);
  }
}

function setHeadline(verdict, label, ratio = "", warnings = 0) {
  $("headline").className = `verdict ${verdict}`;
  fill($("headline"), el("span", {}, label), el("span", { title: ratio && "The highest sum of exposure over its limit. Up to 1 passes." }, ratio));
  $("chip").className = `chip ${verdict}`;
  fill($("chip"), `${label} ${ratio}`, warnings > 0 && el("span.badge.warning", {}, counted(warnings, "warning")));
  for (const each of $("formats").children) each.disabled = !verdict;
}

function settle(state) {
  for (const cell of $("radios").querySelectorAll("td.ratio, td.most")) {
    cell.textContent = cell.title = "";
    cell.classList.remove("over");
  }
  $("radios").querySelector(".governs")?.classList.remove("governs");
  $("work").classList.remove("stale");
  $("work").dataset.state = state;
}

function withoutResult(label, explanation) {
  fill($("findings"), explanation);
  fill($("details"));
  setHeadline("", label);
  settle("invalid");
}

function showErrors(errors) {
  const targets = showProblems(errors);
  const entry = ({ message, path }, index) => {
    const target = targets[index];
    const place = target ? button(placeOf(target) || "Show", () => reveal(target), {}, "link") : path[0] && el("strong", {}, String(path[0]));
    return el(isMissing({ message }) ? "li.missing" : "li.error", {}, place, el("p", {}, inPageWords(message)));
  };
  const more = errors.length > MOST_LISTED && el("li", {}, `and ${errors.length - MOST_LISTED} more, marked in the form`);
  withoutResult("No result yet", el("ul.notes", {}, errors.slice(0, MOST_LISTED).map(entry), more));
}

function showResult(result) {
  clearProblems();
  const [find, { governing, verdict }] = [finder(), result];
  const warnings = result.notes.filter(isWarning);
  const fact = (label, value, id) => [el("dt", {}, label), el("dd", { id }, value)];
  fill($("findings"),
    result.by_peaks && el("p", {}, "The sum is above 1, and passes because each pair's SAR peaks are far enough apart."),
    result.left_out && el("p.aside.warning", {}, result.left_out),
    result.notes.filter(({ code }) => code === "dish-regions").slice(0, 2).map(({ where, message }) => el("p.aside", {}, `${where}: ${message}`)),
    verdict !== "pass" && el("div.part", { id: "cures" }, el("p.quiet", {}, "Looking for what would pass…")),
    warningList(warnings, find),
    el("dl", {},
      fact("Worst case", result.case),
      fact("Governing mode", [button(governing.label, () => reveal(find(governing.path)), {}, "link"), el("div.quiet", {}, governing.basis)]),
      fact("Distance needed", "…", "distance-needed"),
      fact("Its largest gain", "…", "largest-gain")));
  setHeadline(verdict, `${SIGNS[verdict]} ${verdict.toUpperCase()}`, result.ratio, warnings.length);
  fill($("details"), scenarioCards(store.device, result.scenarios), noteCard(result.notes.filter((note) => !isWarning(note)), find));
  settle("current");
  const rows = new Map([...$("radios").querySelectorAll("tr.line")].map((row) => [row.dataset.path, row]));
  for (const { path, ratio, over } of [...result.modes, ...result.readings]) {
    const cell = rows.get(pathKey(path))?.querySelector(".ratio");
    cell?.append((over ? "▲ " : "") + ratio);
    cell?.classList.toggle("over", over);
  }
  rows.get(pathKey(governing.path))?.classList.add("governs");
}

function showOffers({ cures, distances = [] }, result, isCurrent) {
  const waiting = result.notes.some(({ code }) => ["unread-figures", "implausible-frequency"].includes(code));
  if ($("cures") && cures && !waiting) fill($("cures"), cureList(cures, isCurrent));
  else $("cures")?.remove();
  const several = new Set(result.scenarios.map(({ number }) => number)).size > 1;
  const line = ({ scenario, text, remark }) => el("div", { title: several && remark }, text, several && ` for ${scenario}`, !several && el("div.quiet", {}, remark));
  const others = distances.length > MOST_DISTANCES && el("div.quiet", {}, "Each scenario's own is below");
  fill($("distance-needed"), distances.length ? [distances.slice(0, MOST_DISTANCES).map(line), others] : "–");
  for (const { number, text } of others ? distances : []) {
    Object.assign($("details").querySelector(`[data-distance-of="${number}"]`), { textContent: `Distance needed: ${text}`, hidden: false });
  }
}

function showGains(gains, { governing }) {
  const gainsOf = (id) => (Object.hasOwn(gains, id) ? gains[id] : []);
  for (const grid of $("radios").querySelectorAll("table[data-radio]")) {
    for (const row of grid.querySelectorAll("tr[data-mode]")) {
      const { gain = "", reason = "" } = gainsOf(grid.dataset.radio)[row.dataset.mode] ?? {};
      Object.assign(row.querySelector(".most"), { textContent: gain, title: reason });
    }
  }
  const own = gainsOf(governing.radio)[governing.path[3] ?? 0];
  const has = own && !["", "–"].includes(own.gain);
  fill($("largest-gain"), has && [own.gain, el("div.quiet", {}, own.reason)]);
  $("largest-gain").hidden = $("largest-gain").previousElementSibling.hidden = !has;
}
