"""The summary and the declaration that go with an application in Canada. No field is left blank."""

from collections.abc import Iterator, Sequence

from rfexposure import display
from rfexposure.evaluation.result import Result, ScenarioResult
from rfexposure.exhibit.conclusion import against_limit, worst_mode
from rfexposure.exhibit.document import Block, Column, Facts, Paragraph, Table
from rfexposure.exhibit.numbering import Numbering
from rfexposure.exhibit.standards import modes_of, standards

_NOT_GIVEN = "Not provided"
_FOUND_BY = {"mpe": "Calculation", "measured": "Measurement or model", "sar": "Reported SAR", "none": "Not evaluated"}


def summary_sheet(result: Result, scenarios: Sequence[ScenarioResult], numbering: Numbering) -> Iterator[Block]:
    identity, rules = result.device.device, scenarios[0].rules
    yield Paragraph(f"This summary does not replace {rules.authority}'s own forms.", keep_with_next=True)
    company, dash, _ = (identity.ised_id or "").removeprefix("IC:").strip().partition("-")
    values = {
        "Company number": dash and company,
        "Manufacturer": identity.maker,
        "HVIN" if identity.hvin else "Model": identity.hvin or identity.model,
        "Standard": standards(scenarios),
    }
    yield Facts(tuple((label, value or _NOT_GIVEN) for label, value in values.items()))
    names = ("Worst case", "Population", "Duty cycle", "Distance", "Worst value", "Method", "Verdict")
    columns = tuple(Column(name, align="left") for name in names)
    rows = tuple(_row(each, named=len(scenarios) > 1) for each in scenarios)
    yield Table(numbering.table("Summary of the evaluation"), columns, rows)
    if result.unused_radios or any(each.verdict != "pass" for each in scenarios):
        yield Paragraph("None is made, because compliance of the whole device is not shown.", lead="Declaration.")
        return
    exempt = all(mode.claim for mode in modes_of(scenarios))
    text = (
        "I made or supervised this evaluation. To the best of my knowledge its data are correct, its methods are "
        f"those of {standards(scenarios)}, and the device meets that standard's {'exemption ' * exempt}limits."
    )
    yield Paragraph(text, lead="Declaration.", keep_with_next=True)


def _row(scenario: ScenarioResult, *, named: bool) -> tuple[str, ...]:
    option = scenario.worst
    radio, mode = option.governing, option.governing.worst
    value = against_limit(scenario, mode) or "Not available"
    if len(option.radios) > 1 and option.total_ratio is not None:
        value += f"; with the other radios, {display.ratio(option.total_ratio)} of the limit"
    return (
        f"{scenario.situation.name}: " * named + worst_mode(scenario, radio),
        scenario.rules.populations[scenario.population]["name"].capitalize(),
        f"{mode.emission.duty * 100:.4g}%" if mode.emission.stated_mw else "Not applicable",
        display.distance(radio.member.distance_cm),
        value[0].upper() + value[1:],
        mode.claim.test.name if mode.claim else _FOUND_BY.get(mode.method, _FOUND_BY["mpe"]),
        scenario.verdict.title(),
    )
