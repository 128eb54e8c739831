// A card for each scenario: its sums in every market, and the tables of a dish, a charger or SAR peaks.

import { SIGNS, colourOf, el, swatch } from "./dom.js";

const percent = (share) => `${share * 100}%`;

export function scenarioCards(device, scenarios) {
  const byNumber = new Map();
  for (const each of scenarios) byNumber.set(each.number, [...(byNumber.get(each.number) ?? []), each]);
  return [...byNumber].sort(([one], [other]) => one - other).map(([number, markets]) => card(device, number, markets));
}

function card(device, number, markets) {
  const names = new Map(markets.flatMap(({ options }) => options.flatMap(({ shares }) => shares.map(({ name, radio }) => [name, radio]))));
  return el("section.card", {},
    el("h3", {}, markets[0].title),
    el("div.bars", {}, markets.map((market) => bars(device, market))),
    el("div.legend", {}, [...names].map(([name, radio]) => el("span", {}, swatch(device, radio), name)), el("span", {}, el("i.limit"), "Limit")),
    el("p.quiet", { "data-distance-of": number, hidden: true }),
    markets.map((market) => market.studies.map((each) => study(each, markets.length > 1 && market.rules))));
}

function bars(device, { rules, options, option_count: count, limit_at: limit }) {
  const bar = ({ number, verdict, total, shares }) => {
    const words = shares.map(({ name, ratio }) => `${name} ${ratio}`).join(" + ");
    return [
      el("span", {}, count > 1 ? `Option ${number}` : rules),
      el("div.track", { role: "img", "aria-label": words, title: words },
        shares.map(({ radio, width }) => el("span", { style: { width: percent(width), background: colourOf(device, radio) } })),
        el("i.limit", { style: { left: `calc(${percent(limit)} - 1px)` } })),
      el(`span.total.${verdict}`, {}, `${total} ${SIGNS[verdict]}`, el("span.unseen", {}, verdict)),
    ];
  };
  const worst = count > options.length ? `: the worst ${options.length} of ${count} options` : "";
  return [count > 1 && el("p.quiet", {}, rules, worst), options.map(bar)];
}

function study({ title, headings, rows, remark }, rules) {
  const cell = ({ text, remark: below, verdict }) =>
    el(verdict ? `td.total.${verdict}` : "td", {}, text, verdict && ` ${SIGNS[verdict]}`, below && el("div.quiet", {}, below));
  return el("div.part", {},
    el("table.study", {},
      el("caption", {}, title, rules && `, ${rules}`),
      el("thead", {}, el("tr", {}, headings.map((text) => el("th", { scope: "col" }, text)))),
      el("tbody", {}, rows.map((row) => el("tr", {}, row.map(cell))))),
    el("p.quiet", {}, remark));
}
