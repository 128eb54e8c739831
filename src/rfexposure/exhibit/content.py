"""What the exhibit says, section by section."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from rfexposure import display
from rfexposure.errors import InputError
from rfexposure.evaluation.result import Result, ScenarioResult
from rfexposure.exhibit import chart, conclusion, front_matter
from rfexposure.exhibit.design_aids import largest_gains, map_figure
from rfexposure.exhibit.document import Block, Column, Document, Figure, Logo, Paragraph, Section, Signatures, Table
from rfexposure.exhibit.findings import findings
from rfexposure.exhibit.limits import limits
from rfexposure.exhibit.method import method
from rfexposure.exhibit.mode_tables import ModeTables
from rfexposure.exhibit.numbering import Numbering
from rfexposure.exhibit.option_tables import option_tables
from rfexposure.exhibit.peaks import pairs_table
from rfexposure.exhibit.standards import standards
from rfexposure.exhibit.summary_sheet import summary_sheet
from rfexposure.version import __version__

_LONG_LINES = 300  # About six pages.


def exhibit(result: Result, logo: Logo | None = None, *, max_gains: bool = False, per_market: bool = False) -> Document:
    """One written `per_market` does not name the modes of other markets."""
    _check_procedures(result)
    report, numbering, markets = result.device.report, Numbering(), list(result.by_rules().values())
    history = tuple(front_matter.revisions(report))
    sections = [Section(1, "", "Revision history", history, reference=True)] if history else []
    sections.append(numbering.section(1, "Summary", _summary(result, numbering)))
    sections.append(numbering.section(1, "Product", front_matter.product(result, numbering), reference=True))
    for scenarios in markets:
        sections += _market(result, scenarios, numbering, per_market=per_market)
    if max_gains:
        sections.append(numbering.section(1, "Maximum antenna gain", largest_gains(result, numbering), reference=True))
    long = _lines(sections) > _LONG_LINES
    sections += _closing(result, numbering, short=not (long or report.cover or len(markets) > 1))
    document = framed(result, "RF exposure evaluation", sections)
    return replace(document, logo=logo, result=result, cover=front_matter.cover(result), contents=long)


def _closing(result: Result, numbering: Numbering, *, short: bool) -> Iterator[Section]:
    """In a short document the declaration stands above the signatures. Otherwise it is a sheet, signed by itself."""
    report, signatures = result.device.report, front_matter.signatures(result.device.report)
    sheets = [
        (f"Summary and declaration for {own[0].rules.market}", summary_sheet(result, own, numbering))
        for own in result.by_rules().values()
        if own[0].rules.data.get("summary_sheet")
    ]
    if short and sheets:
        yield numbering.section(1, sheets[0][0], [*sheets[0][1], signatures])
        return
    yield numbering.section(1, "Signatures", [signatures])
    for title, blocks in sheets:
        signed = [*blocks, Signatures((front_matter.author(report, "Signed by"),))]
        yield replace(numbering.annex(title, signed), new_page=True)


def framed(result: Result, title: str, sections: Sequence[Section]) -> Document:
    """With the product's name, and the header and footer of every page."""
    identity, report = result.device.device, result.device.report
    ids = [identity.fcc_id and f"FCC ID: {identity.fcc_id}", identity.ised_id and f"IC: {identity.ised_id}"]
    return Document(
        title=title,
        subtitle=", ".join(filter(None, [identity.name or identity.model, identity.maker])),
        header_left=" · ".join(filter(None, [identity.name or identity.model, *ids])) or title,
        header_right=" · ".join(filter(None, [report.lab, report.number and f"Report {report.number}"])),
        footer=f"rfexposure {__version__} · inputs SHA-256 {_digest(result)}",
        author=report.author or report.lab or "",
        date=front_matter.date_of(report),
        sections=tuple(sections),
    )


def _lines(sections: Sequence[Section]) -> int:
    """A rough length, which needs no format."""

    def lines(block: Block) -> int:
        if isinstance(block, Table):
            return 5 + len(block.rows) + len(block.footnotes)
        return 12 if isinstance(block, Figure) else 3

    return sum(2 + sum(map(lines, section.blocks)) for section in sections)


def _check_procedures(result: Result) -> None:
    chosen = {each.rules.id: each.rules for each in result.scenarios}
    for rules in chosen.values():
        if (other := rules.data.get("never_with")) in chosen:
            raise InputError(
                f"One exhibit cannot hold both {other} and {rules.id}: an application must not mix old and new "
                "procedures. Choose one of them with --rules, or write both with --per-market."
            )


def _digest(result: Result) -> str:
    """Of the data as evaluated, so that comments, layout and encoding do not change it."""
    data = json.dumps(result.device.model_dump(exclude_defaults=True))
    return hashlib.sha256(data.encode()).hexdigest()[:16]


def _summary(result: Result, numbering: Numbering) -> Iterator[Block]:
    yield conclusion.banner(result.scenarios, result.unused_names)
    if len(result.scenarios) == 1:
        return

    def row(scenario: ScenarioResult) -> dict[Column, str]:
        option, situation = scenario.worst, scenario.situation
        case = situation.name + f", option {option.number}" * (scenario.option_count > 1)
        return {
            Column("Standard", align="left"): standards([scenario]),
            Column("Case", align="left"): case,
            Column("Governed by", align="left"): conclusion.worst_mode(scenario, option.governing),
            Column("Separation"): scenario.separation(option),
            Column("Limit reached at"): display.needed_distance(conclusion.compliance_distance_cm(scenario)),
            Column("Total ratio"): display.ratio(option.total_ratio),
            Column("Verdict", align="center"): option.verdict.title(),
        }

    rows = list(map(row, result.scenarios))
    # What the box above has said, or what no case has, is left out.
    idle = {"Standard", "Case"}
    columns = [
        column
        for column in rows[0]
        if (cells := {each[column] for each in rows}) != {display.ABSENT}
        and (len(cells) > 1 or column.name not in idle)
    ]
    yield Table(numbering.table("Results"), tuple(columns), tuple(tuple(each[c] for c in columns) for each in rows))


def _market(
    result: Result, scenarios: Sequence[ScenarioResult], numbering: Numbering, *, per_market: bool
) -> Iterator[Section]:
    """Alone, its parts are the document's sections. Among others it is one section, and starts a page."""
    rules, several = scenarios[0].rules, len(result.by_rules()) > 1
    level: Literal[1, 2] = 2 if several else 1
    if several:
        heading = numbering.section(1, f"{rules.market}: {standards(scenarios)}", reference=True)
        yield replace(heading, new_page=True)
    blocks = [*limits(scenarios, numbering), *method(scenarios, numbering)]
    yield numbering.section(level, "Limits and method", blocks, reference=True)
    tables = ModeTables(numbering)
    for scenario in scenarios:
        written = result.device.scenarios and result.device.scenarios[scenario.situation.number].name
        title = f"Evaluation: {scenario.situation.name}" if written or len(scenarios) > 1 else "Evaluation"
        yield numbering.section(level, title, _scenario(scenario, numbering, tables))
    if notes := list(findings(result, rules, per_market=per_market)):
        yield numbering.section(level, "Notes", notes, reference=True)
    yield numbering.section(level, "Conclusion", conclusion.conclusion(scenarios, result.unused_names, boxed=several))


def _scenario(scenario: ScenarioResult, numbering: Numbering, tables: ModeTables) -> Iterator[Block]:
    population = scenario.rules.populations[scenario.population]["name"]
    count = len(scenario.groups)
    kind = (
        f"{conclusion.in_words(count).capitalize()} radios transmit at the same time"
        if count > 1
        else "One radio transmits"
    )
    kind += f", in {scenario.option_count:,} options" * (scenario.option_count > 1)
    limbs = " Only hands and limbs are exposed." * (scenario.situation.body == "extremity")
    yield Paragraph(
        f"{kind}.{limbs} The separation is {scenario.separation()}, "
        f"and the {population} limits apply. {conclusion.outcome(scenario)}",
        keep_with_next=True,
    )
    yield from tables.of(scenario)
    if len(scenario.radios) > 1:
        yield from option_tables(scenario, numbering)
    yield from (pairs := list(pairs_table(scenario, numbering)))
    if len(scenario.radios) > 1 and scenario.combination != "apart" and not pairs:
        shown = chart.shown_options(scenario)
        scope = f", for the worst {len(shown)} options" * (len(shown) < scenario.option_count)
        totals = ", ".join(f"option {option.number} {display.ratio(option.total_ratio)}" for option in shown)
        caption = numbering.figure(f"Share of the limit that each radio takes{scope}")
        yield Figure(caption, chart.ratio_chart(scenario), f"Bar chart of the ratios against the limit: {totals}.")
    yield from map_figure(scenario, numbering)
