"""What the author should check before filing. None of it is for the reviewer."""

from collections.abc import Iterator, Sequence

from rfexposure import display
from rfexposure.device.model import Device
from rfexposure.evaluation.result import Result, ScenarioResult
from rfexposure.exhibit import conclusion
from rfexposure.exhibit.content import framed
from rfexposure.exhibit.document import Block, Column, Document, Paragraph, Table
from rfexposure.exhibit.findings import place_of
from rfexposure.exhibit.numbering import Numbering
from rfexposure.exhibit.unconfirmed import cells_to_compare
from rfexposure.notes import Note
from rfexposure.solving.cures import cures

# What an exhibit for a market is expected to carry, by its key in the device file.
_EXPECTED = {
    None: ("device.name", "device.maker", "device.model", "report.number", "report.date", "report.author"),
    "us": ("device.fcc_id",),
    "ca": ("device.ised_id", "device.hvin", "device.pmn"),
}


def checklist(result: Result) -> Document:
    numbering = Numbering()
    parts = {
        "Result": _result,
        "Rule tables to compare": _rule_tables,
        "Warnings and notes": _notes,
        "Missing from the front matter": _missing,
        "Inputs to confirm": _inputs,
    }
    found = ((title, list(part(result, numbering))) for title, part in parts.items())
    sections = [numbering.section(1, title, blocks) for title, blocks in found if blocks]
    return framed(result, "Checklist before filing", sections)


def _result(result: Result, _: Numbering) -> Iterator[Block]:
    yield Paragraph("This list is for the author of the exhibit, and is not to be filed.")
    yield conclusion.banner(result.scenarios, result.unused_names)
    if offered := cures(result):
        yield Paragraph("", lead="Any one of these changes gives a pass:", keep_with_next=True)
        yield from (Paragraph(cure.text, style="quote") for cure in offered)


def _rule_tables(result: Result, numbering: Numbering) -> Iterator[Block]:
    notes: dict[str, list[Note]] = {}
    for note in result.notes:
        if note.table:
            notes.setdefault(note.table, []).append(note)
    for id_, own in notes.items():
        scenarios: Sequence[ScenarioResult] = result.by_rules()[own[0].rules or ""]
        facts = " ".join(dict.fromkeys(note.fact for note in own))
        advice = f"Compare what follows with the rule. If it agrees, add {id_} to report.checked in the device file"
        yield Paragraph(f"{facts} {advice}, and the exhibit drops this remark.", lead=f"{id_}.", keep_with_next=True)
        yield from cells_to_compare(id_, scenarios, numbering)
    if checked := result.device.report.checked:
        yield Paragraph(f"The device file says that you have compared {display.listed(checked, len(checked))}.")


def _notes(result: Result, numbering: Numbering) -> Iterator[Block]:
    places: dict[tuple[str, str, str], dict[str, None]] = {}
    for note in sorted(result.notes, key=lambda note: note.severity != "warning"):
        if not note.table:
            kind = "Warning" if note.severity == "warning" else "Note"
            places.setdefault((kind, note.message, note.code), {})[place_of(result, note)] = None
    rows = tuple(
        (kind, "; ".join(filter(None, where)) or display.ABSENT, message, code)
        for (kind, message, code), where in places.items()
    )
    if rows:
        columns = tuple(Column(name, align="left") for name in ("Kind", "Where", "What", "Code"))
        yield Table(numbering.table("Warnings and notes"), columns, rows)


def _is_given(device: Device, key: str) -> bool:
    owner, _, name = key.partition(".")
    return bool(getattr(getattr(device, owner), name))


def _missing(result: Result, _: Numbering) -> Iterator[Block]:
    markets = dict.fromkeys([None, *(each.rules.market_id for each in result.scenarios)])
    keys = [key for market in markets for key in _EXPECTED.get(market, ()) if not _is_given(result.device, key)]
    keys += (
        f"radios.{id_}.source"
        for id_, radio in result.device.radios.items()
        if any(mode.sar or mode.measured for mode in (radio, *(radio.modes or ())))
        and not (radio.source or radio.report_number)
    )
    if keys:
        yield Paragraph(f"Reviewers look for these, and the device file lacks them: {display.listed(keys, len(keys))}.")


def _inputs(result: Result, _: Numbering) -> Iterator[Block]:
    yield Paragraph("Each power is the highest that production allows, with its tune-up tolerance.", lead="Power.")
    yield Paragraph("Each gain is the peak gain of the antenna that the product ships with.", lead="Antennas.")
    if len(result.device.radios) > 1:
        yield Paragraph("Every set of radios that can transmit at once is in a scenario.", lead="Radios.")
    yield Paragraph("The user manual gives the separation that was evaluated, or a greater one.", lead="Manual.")
