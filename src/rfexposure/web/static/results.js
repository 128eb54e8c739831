// The verdict and the chart, which follow each edit. From an edit until its answer, no figure is shown.

import { postForJson } from "./api.js";
import { pathKey } from "./controls.js";
import { clearProblems, showProblems } from "./problems.js";
import { $, SIGNS, button, colourOf, el, fill, noteList, swatch } from "./dom.js";
import { store } from "./store.js";

const PAUSE_MS = 120;
const MOST_LISTED = 6;
let edition = 0;
let timer;

export function refresh() {
  const mine = ++edition;
  clearTimeout(timer);
  if (!store.device) return;
  $("work").classList.add("stale");
  $("work").dataset.state = "updating";
  setHeadline("", "Calculating…");
  timer = setTimeout(() => update(mine).catch((error) => mine === edition && withoutResult("No result", el("p", {}, error.message))), PAUSE_MS);
}

async function update(mine) {
  const body = JSON.stringify(store.device);
  const { result, errors } = await postForJson("view", body);
  if (mine !== edition) return;
  if (errors) return showErrors(errors);
  showResult(result);
  const gains = await postForJson("gains", body);
  if (mine === edition) showGains(gains, result.governing);
}

function setHeadline(verdict, label, ratio = "") {
  const headline = el(`div.verdict.${verdict}`, {}, el("span", {}, label), el("span", {}, ratio));
  const old = $("verdict").querySelector(".verdict");
  if (old) old.replaceWith(headline);
  else $("verdict").prepend(headline);
  $("chip").className = `chip ${verdict}`;
  $("chip").textContent = `${label} ${ratio}`;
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
  fill($("verdict"), explanation);
  fill($("details"));
  setHeadline("", label);
  settle("invalid");
}

function showErrors(errors) {
  const targets = showProblems(errors);
  const entry = ({ message, path }, index) => {
    const target = targets[index];
    const place = [target?.closest("[role=group]")?.ariaLabel, target?.matches("input, select") && (target.ariaLabel ?? target.labels[0].textContent)];
    const text = `${place.filter(Boolean).join(", ") || path.join(".")}: ${$(`problem-${index}`)?.textContent ?? message}`;
    const go = () => (target.querySelector("input") ?? target).focus();
    return el("li.error", {}, target ? button(text, go, {}, "link") : text);
  };
  const more = errors.length > MOST_LISTED && el("li", {}, `and ${errors.length - MOST_LISTED} more`);
  withoutResult("No result yet", el("ul.notes", {}, errors.slice(0, MOST_LISTED).map(entry), more));
}

function showResult(result) {
  clearProblems();
  const { governing } = result;
  const fact = (label, value, id) => [el("dt", {}, label), el("dd", { id }, value)];
  fill($("verdict"), el("dl", {},
    fact("Worst case", result.case),
    fact("Governing mode", `${governing.mode} of ${governing.name}`),
    fact("Distance needed", result.distance, "distance-needed"),
    fact("Its largest gain", "…", "largest-gain")),
    result.left_out && noteList([{ severity: "warning", message: result.left_out }]));
  setHeadline(result.verdict, `${SIGNS[result.verdict]} ${result.verdict.toUpperCase()}`, result.ratio);
  fill($("details"), result.scenarios.map(chart), result.notes.length > 0 && el("section.card", {}, el("h2", {}, "Notes"), noteList(result.notes)));
  settle("current");
  const rows = new Map([...$("radios").querySelectorAll("tr[data-mode]")].map((row) => [row.dataset.path, row]));
  for (const { path, ratio, over } of result.modes) {
    const cell = rows.get(pathKey(path)).querySelector(".ratio");
    cell.textContent = (over ? "▲ " : "") + ratio;
    cell.classList.toggle("over", over);
  }
  rows.get(pathKey(governing.path)).classList.add("governs");
}

function showGains(gains, governing) {
  for (const grid of $("radios").querySelectorAll("table")) {
    for (const row of grid.querySelectorAll("tr[data-mode]")) {
      const { gain = "", reason = "" } = gains[grid.dataset.radio]?.[row.dataset.mode] ?? {};
      Object.assign(row.querySelector(".most"), { textContent: gain, title: reason });
    }
  }
  const own = gains[governing.radio]?.[governing.path[3] ?? 0];
  fill($("largest-gain"), own ? [own.gain, el("div.quiet", {}, own.reason)] : "–");
}

function chart(scenario) {
  const percent = (share) => `${share * 100}%`;
  const bar = ({ number, verdict, total, shares }) => {
    const words = shares.map(({ name, ratio }) => `${name} ${ratio}`).join(" + ");
    return [
      el("span", {}, scenario.option_count > 1 ? `Option ${number}` : "Total"),
      el("div.track", { role: "img", "aria-label": words, title: words },
        shares.map(({ radio, width }) => el("span", { style: { width: percent(width), background: colourOf(store.device, radio) } })),
        el("i", { style: { left: `calc(${percent(scenario.limit_at)} - 1px)` }, title: "Limit" })),
      el(`span.total.${verdict}`, {}, `${total} ${SIGNS[verdict]}`, el("span.unseen", {}, verdict)),
    ];
  };
  const names = new Map(scenario.options.flatMap(({ shares }) => shares.map(({ name, radio }) => [name, radio])));
  const hidden = scenario.option_count > scenario.options.length;
  return el("section.card", {},
    el("div", {}, el("h3", {}, scenario.title), el("p.quiet", {}, scenario.rules)),
    el("div.bars", {}, scenario.options.map(bar)),
    el("div.legend", {}, [...names].map(([name, radio]) => el("span", {}, swatch(store.device, radio), name)), el("span", {}, "| Limit")),
    el("p.quiet", {}, scenario.outcome, hidden && ` The worst of ${scenario.option_count} options are shown.`));
}
