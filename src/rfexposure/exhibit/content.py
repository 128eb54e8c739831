"""What the exhibit says, section by section."""

import datetime
import hashlib
import json
from collections.abc import Iterator, Sequence

from rfexposure import display
from rfexposure.errors import InputError
from rfexposure.evaluation.result import Result, ScenarioResult
from rfexposure.exhibit import chart, conclusion, method
from rfexposure.exhibit.design_aids import largest_gains, map_figure
from rfexposure.exhibit.document import (
    Block,
    Column,
    Document,
    Facts,
    Figure,
    Logo,
    Paragraph,
    Section,
    Signatures,
    Signer,
    Table,
)
from rfexposure.exhibit.mode_tables import mode_tables
from rfexposure.exhibit.numbering import Numbering
from rfexposure.exhibit.option_tables import option_tables
from rfexposure.notes import Note
from rfexposure.version import __version__

_ASSUMPTIONS = (
    "Powers, gains and duty cycles are as declared. They were not measured for this evaluation.",
    "Every antenna is taken to be at one point, with its highest gain towards the person and nothing in between.",
    "Each radio transmits without pause in its worst mode, unless a duty cycle is shown.",
    "Figures are rounded only for print. A required distance is rounded up.",
)


def exhibit(result: Result, logo: Logo | None = None, *, max_gains: bool = False) -> Document:
    _check_procedures(result)
    identity, report = result.device.device, result.device.report
    date = _date(report.date)
    numbering = Numbering()
    sections = [
        numbering.section(1, "Summary", _summary(result, numbering)),
        numbering.section(1, "Identification", _identification(result, date, numbering), reference=True),
    ]
    for scenarios in result.by_rules().values():
        sections += _rule_set(result, scenarios, numbering)
    if max_gains:
        sections.append(numbering.section(1, "Maximum antenna gain", largest_gains(result, numbering), reference=True))
    sections.append(numbering.section(1, "Signatures", [Signatures((Signer("Prepared by"), Signer("Approved by")))]))
    ids = [identity.fcc_id and f"FCC ID: {identity.fcc_id}", identity.ised_id and f"IC: {identity.ised_id}"]
    return Document(
        title="RF exposure evaluation",
        subtitle=", ".join(filter(None, [identity.name or identity.model, identity.maker])),
        header_left=" · ".join(filter(None, [identity.name or identity.model, *ids])) or "RF exposure evaluation",
        header_right=" · ".join(filter(None, [report.lab, report.number and f"Report {report.number}"])),
        footer=f"rfexposure {__version__} · inputs SHA-256 {_digest(result)}",
        author=report.author or report.lab or "",
        date=date,
        sections=tuple(sections),
        logo=logo,
        result=result,
    )


def _check_procedures(result: Result) -> None:
    chosen = {each.rules.id: each.rules for each in result.scenarios}
    for rules in chosen.values():
        if (other := rules.data.get("never_with")) in chosen:
            raise InputError(
                f"One exhibit cannot hold both {other} and {rules.id}: an application must not mix old and new "
                "procedures. Choose one of them with --rules."
            )


def _date(text: str | None) -> datetime.date:
    for form in ("%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d %B %Y", "%B %d, %Y"):
        try:
            return max(datetime.datetime.strptime(text or "", form).date(), datetime.date(1980, 1, 1))
        except ValueError:
            continue
    return datetime.date.today()


def _digest(result: Result) -> str:
    """Of the data as evaluated, so that comments, layout and encoding do not change it."""
    data = json.dumps(result.device.model_dump(exclude_defaults=True))
    return hashlib.sha256(data.encode()).hexdigest()[:16]


def _summary(result: Result, numbering: Numbering) -> Iterator[Block]:
    yield conclusion.banner(result.scenarios, result.left_out)
    several = len(result.by_rules()) > 1

    def row(scenario: ScenarioResult) -> tuple[str, ...]:
        option, situation = scenario.worst, scenario.situation
        mode = ": ".join(
            dict.fromkeys([situation.label(option.governing.member), option.governing.worst.emission.name])
        )
        minimum_cm = scenario.minimum_distance_cm if scenario.needs_distance else None
        return (
            *[scenario.rules.title] * several,
            situation.name + f", option {option.number}" * (scenario.option_count > 1),
            mode,
            scenario.separation(option),
            display.needed_distance(minimum_cm),
            display.ratio(option.total_ratio),
            option.verdict.title(),
        )

    labels = [Column(name, align="left") for name in [*["Rules"] * several, "Worst case", "Governed by"]]
    figures = [Column("Separation"), Column("Limit reached at"), Column("Total ratio"), Column("Verdict", "", "center")]
    yield Table(numbering.table("Results"), (*labels, *figures), tuple(map(row, result.scenarios)))
    if any(note.severity == "warning" for note in result.notes):
        yield Paragraph("This evaluation carries warnings. They are listed under Notes and assumptions.")


def _identification(result: Result, date: datetime.date, numbering: Numbering) -> Iterator[Block]:
    identity, report = result.device.device, result.device.report
    facts = {
        "Product": identity.name,
        "Model": identity.model,
        "Manufacturer": identity.maker,
        "FCC ID": identity.fcc_id,
        "ISED certification number": identity.ised_id,
        "Report number": report.number,
        "Date": report.date or date.isoformat(),
        "Laboratory": report.lab,
        "Author": report.author,
    }
    yield Facts(tuple((label, value) for label, value in facts.items() if value))
    radios = {each.member.id: each.member for scenario in result.scenarios for each in scenario.radios}.values()
    columns: dict[str, list[str | None]] = {
        "Radio": [member.name for member in radios],
        "Manufacturer": [member.radio.maker for member in radios],
        "FCC ID": [member.radio.fcc_id for member in radios],
        "Source of the data": [member.radio.source for member in radios],
    }
    kept = {name: [cell or display.ABSENT for cell in cells] for name, cells in columns.items() if any(cells)}
    if len(kept) > 1:
        headings = tuple(Column(name, align="left") for name in kept)
        yield Table(numbering.table("Radios"), headings, tuple(zip(*kept.values(), strict=True)))


def _rule_set(result: Result, scenarios: Sequence[ScenarioResult], numbering: Numbering) -> Iterator[Section]:
    rules = scenarios[0].rules
    yield numbering.section(1, f"{rules.market}: {rules.title}", reference=True)
    yield numbering.section(2, "Limits", method.limits(scenarios, numbering), reference=True)
    yield numbering.section(2, "Method", method.method(scenarios, numbering), reference=True)
    for scenario in scenarios:
        yield numbering.section(2, scenario.situation.name, _scenario(scenario, numbering))
    in_order = sorted(result.notes, key=lambda note: note.severity != "warning")
    notes = [_note(result, note) for note in in_order if note.rules in {None, rules.id}]
    assumptions = Paragraph(" ".join(_ASSUMPTIONS), lead="Assumptions.")
    yield numbering.section(2, "Notes and assumptions", [*notes, assumptions], reference=True)
    yield numbering.section(2, "Conclusion", conclusion.conclusion(scenarios, result.left_out))


def place_of(result: Result, note: Note) -> str:
    """With the radio's name in place of its key in the device file."""
    for id_, radio in result.device.radios.items():
        if f"{note.where}: ".startswith(f"radios.{id_}: "):
            return (radio.name or id_) + note.where.removeprefix(f"radios.{id_}")
    return note.where


def _note(result: Result, note: Note) -> Paragraph:
    where = place_of(result, note)
    lead = ("Warning" if note.severity == "warning" else "Note") + f" on {where}" * bool(where)
    return Paragraph(f"{note.message} [{note.code}]", lead=f"{lead}.")


def _scenario(scenario: ScenarioResult, numbering: Numbering) -> Iterator[Block]:
    situation = scenario.situation
    population = scenario.rules.populations[scenario.population]["name"]
    count = len(scenario.groups)
    kind = f"{count} radios transmit at the same time" if count > 1 else "One radio transmits"
    kind += f", in {scenario.option_count:,} options" * (scenario.option_count > 1)
    limbs = " Only hands and limbs are exposed." * (situation.body == "extremity")
    yield Paragraph(
        f"{kind}.{limbs} The separation is {scenario.separation()}, "
        f"and the {population} limits apply. {conclusion.outcome(scenario)}",
        keep_with_next=True,
    )
    if len(scenario.radios) > 1:
        yield from option_tables(scenario, numbering)
    if len(scenario.radios) > 1 and scenario.combination != "apart":
        shown = chart.shown_options(scenario)
        scope = f", for the worst {len(shown)} options" * (len(shown) < scenario.option_count)
        totals = ", ".join(f"option {option.number} {display.ratio(option.total_ratio)}" for option in shown)
        caption = numbering.figure(f"Share of the limit that each radio takes{scope}")
        yield Figure(caption, chart.ratio_chart(scenario), f"Stacked bars of the ratios against the limit: {totals}.")
    yield from map_figure(scenario, numbering)
    for radio in scenario.radios:
        yield from mode_tables(scenario, radio, numbering)
