"""Who made the product and the report, and what the product is. Each part stands only where it is given."""

import datetime
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from rfexposure import display
from rfexposure.device.front_matter import Report
from rfexposure.device.model import Antenna
from rfexposure.device.resolve import Member
from rfexposure.evaluation.result import Result
from rfexposure.exhibit.document import Block, Column, Facts, Paragraph, Signatures, Signer, Table
from rfexposure.exhibit.numbering import Numbering
from rfexposure.exhibit.standards import category, modes_of, standards
from rfexposure.units.quantities import Span, parse_frequency


def date_of(report: Report) -> datetime.date:
    for form in ("%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d %B %Y", "%B %d, %Y"):
        try:
            return max(datetime.datetime.strptime(report.date or "", form).date(), datetime.date(1980, 1, 1))
        except ValueError:
            continue
    return datetime.date.today()


def facts(values: Mapping[str, str | None]) -> Facts:
    return Facts(tuple((label, value) for label, value in values.items() if value))


def _party(name: str | None, address: Sequence[str] | None, between: str) -> str:
    return between.join(filter(None, [name, ", ".join(line.rstrip(",") for line in address or ())]))


def _of_the_report(report: Report, between: str) -> dict[str, str | None]:
    return {
        "Applicant": _party(report.applicant, report.applicant_address, between),
        "Laboratory": _party(report.lab, report.lab_address, between),
        "Report number": report.number,
        "Date": report.date or date_of(report).isoformat(),
    }


def cover(result: Result) -> tuple[Block, ...]:
    identity, report = result.device.device, result.device.report
    if not report.cover:
        return ()
    product = {"Model": identity.model, "FCC ID": identity.fcc_id, "ISED certification number": identity.ised_id}
    verdict = {"Standards": "\n".join(dict.fromkeys(map(standards, result.by_rules().values())))}
    return (facts(product | _of_the_report(report, "\n") | verdict | {"Result": result.verdict.title()}),)


def revisions(report: Report) -> Iterator[Table]:
    rows = [{"Version": each.version, "Date": each.date, "Change": each.change} for each in report.revisions or ()]
    yield from _table("", rows)


def product(result: Result, numbering: Numbering) -> Iterator[Block]:
    identity, report = result.device.device, result.device.report
    values = {
        "Product": identity.name,
        "Description": identity.description,
        "Model": identity.model,
        "Manufacturer": _party(identity.maker, identity.address, ", "),
        "Hardware version": identity.hardware_version,
        "Firmware version": identity.firmware_version,
        "FCC ID": identity.fcc_id,
        "ISED certification number": identity.ised_id,
        "PMN": identity.pmn,
        "HVIN": identity.hvin,
        "FVIN": identity.fvin,
        "HMN": identity.hmn,
    }
    yield facts(values | ({} if report.cover else _of_the_report(report, ", ")))
    yield Paragraph(category(result.scenarios), lead="Category.")
    members: dict[str, list[Member]] = {}
    for scenario in result.scenarios:
        for radio in scenario.radios:
            members.setdefault(radio.member.id, []).append(radio.member)
    counts = Counter(uses[0].name for uses in members.values())
    named = {
        f"{uses[0].name} ({id_})" if counts[uses[0].name] > 1 else uses[0].name: uses for id_, uses in members.items()
    }
    yield from _table("Radios", [_radio(name, uses[0]) for name, uses in named.items()], numbering)
    if any(uses[0].radio.antenna for uses in members.values()):
        yield from _table("Antennas", [row for each in named.items() for row in _antennas(*each)], numbering)
    for passage in report.paragraphs or ():
        lead = f"{passage.title.rstrip('.:')}." if passage.title else ""
        yield from (Paragraph(text, lead=lead * (not index)) for index, text in enumerate(passage.text))
    yield Paragraph(" ".join(_basis(result)), lead="Basis.")


def _table(
    caption: str, rows: Sequence[Mapping[str, str | None]], numbering: Numbering | None = None
) -> Iterator[Table]:
    """With the columns that hold anything. One that says no more than its rows' names is left out."""
    names = [name for name in (rows[0] if rows else ()) if any(row[name] for row in rows)]
    if len(names) > bool(numbering):
        cells = tuple(tuple(row[name] or display.ABSENT for name in names) for row in rows)
        yield Table(numbering.table(caption) if numbering else "", tuple(Column(n, "", "left") for n in names), cells)


def _radio(name: str, member: Member) -> dict[str, str | None]:
    radio = member.radio
    return {
        "Radio": name,
        "Manufacturer": radio.maker,
        "Model": radio.model,
        "FCC ID": radio.fcc_id,
        "ISED number": radio.ised_id,
        "Module report": radio.report_number,
        "Source of the data": radio.source,
    }


def _antennas(name: str, uses: Sequence[Member]) -> Iterator[dict[str, str | None]]:
    """A row for each range of the data sheet that a mode uses."""
    antenna = uses[0].radio.antenna or Antenna(type="As in the radio's own data")
    replaced = set.intersection(*({override.split()[0] for override in member.overrides} for member in uses))
    spans = {emission.span for member in uses for emission in member.emissions if emission.span}
    for frequency, gain in _gains(antenna, spans) if "gain" not in replaced else [(None, None)]:
        yield {
            "Radio": name,
            "Type": antenna.type,
            "Model": antenna.model,
            "Largest dimension": antenna.size,
            "Diameter": antenna.diameter,
            "Efficiency": antenna.efficiency,
            "Subreflector": antenna.subreflector,
            "Frequency range": frequency,
            "Gain": ", ".join(gain) if isinstance(gain, list) else gain,
            "Cable loss": antenna.loss if "loss" not in replaced else None,
        }


def _gains(antenna: Antenna, spans: Iterable[Span]) -> Iterator[tuple[str | None, str | list[str] | None]]:
    if not isinstance(antenna.gain, dict):
        yield None, antenna.gain
        return
    for text, gain in antenna.gain.items():
        low, high = parse_frequency(text)
        if any(span.low_mhz <= high and low <= span.high_mhz for span in spans):
            yield text, gain


def _basis(result: Result) -> Iterator[str]:
    modes = modes_of(result.scenarios)
    if any(mode.emission.stated_mw for mode in modes):
        yield "Powers and gains are as declared, and were not measured for this evaluation."
    if any(not mode.emission.stated_mw for mode in modes):
        yield "Measured values are used as they were reported."
    if any(mode.method in {"mpe", "aperture"} for mode in modes):
        yield "Every antenna is taken to point its highest gain at the person, with nothing in between."
    if any(mode.emission.stated_mw for mode in modes):
        unless = ", unless a duty cycle is shown" * any(mode.emission.duty < 1 for mode in modes)
        yield f"Transmission is taken to be continuous{unless}."
    yield "Figures are rounded only for print."


def author(report: Report, role: str) -> Signer:
    return Signer(role, report.author or "", report.author_title or "")


def signatures(report: Report) -> Signatures:
    approver = Signer("Approved by", report.approver or "", report.approver_title or "")
    return Signatures((author(report, "Prepared by"), approver))
