"""The summary and the declaration that go with an application in Canada. No field is left blank."""

from collections.abc import Iterator, Sequence

from rfexposure import display, physics
from rfexposure.device.model import Device
from rfexposure.evaluation.result import ModeResult, ScenarioResult
from rfexposure.exhibit.conclusion import worst_mode
from rfexposure.exhibit.document import Block, Column, Facts, Paragraph, Table
from rfexposure.exhibit.numbering import Numbering
from rfexposure.exhibit.standards import modes_of, standards

_NOT_GIVEN = "Not provided"
_FOUND_BY = {"mpe": "Calculation", "measured": "Measurement or model", "sar": "Reported SAR", "none": "Not evaluated"}


def summary_sheet(device: Device, scenarios: Sequence[ScenarioResult], numbering: Numbering) -> Iterator[Block]:
    identity, rules = device.device, scenarios[0].rules
    yield Paragraph(f"This sheet gathers what an application asks for. It is not {rules.authority}'s own form.")
    company, dash, _ = (identity.ised_id or "").removeprefix("IC:").strip().partition("-")
    values = {
        "Company number": dash and company,
        "Manufacturer": identity.maker,
        "Model (HVIN)": identity.hvin or identity.model,
        "Standard": standards(scenarios),
    }
    yield Facts(tuple((label, value or _NOT_GIVEN) for label, value in values.items()))
    names = ("Worst case", "Population", "Duty cycle", "Distance", "Worst value", "Found by", "Verdict")
    columns = tuple(Column(name, align="left") for name in names)
    rows = tuple(_row(each, named=len(scenarios) > 1) for each in scenarios)
    yield Table(numbering.table("Summary of the evaluation"), columns, rows)
    if any(each.verdict != "pass" for each in scenarios):
        yield Paragraph("None is made, because compliance is not shown.", lead="Declaration.")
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
    value = _value(scenario, mode)
    if len(option.radios) > 1 and option.total_ratio is not None:
        value += f"; with the other radios, {display.ratio(option.total_ratio)} of the limit"
    return (
        f"{scenario.situation.name}: " * named + worst_mode(scenario, radio),
        scenario.rules.populations[scenario.population]["name"].capitalize(),
        f"{mode.emission.duty * 100:.4g}%" if mode.emission.stated_mw else "Not applicable",
        display.distance(radio.member.distance_cm),
        value,
        mode.claim.test.name if mode.claim else _FOUND_BY.get(mode.method, _FOUND_BY["mpe"]),
        scenario.verdict.title(),
    )


def _value(scenario: ScenarioResult, mode: ModeResult) -> str:
    if mode.claim:
        return f"{display.milliwatts(mode.claim.compared_mw)} mW"
    if mode.sar:
        return f"{display.fixed(mode.sar.w_kg, 3, 2)} W/kg"
    if mode.density_mw_cm2 is None:
        return "Not available"
    if (reading := mode.emission.reading) and reading.quantity != "s":
        field, unit = {"e": (physics.e_from_density, "V/m"), "h": (physics.h_from_density, "A/m")}[reading.quantity]
        return f"{display.fixed(field(mode.density_mw_cm2), 2, 3)} {unit}"
    density = display.fixed(mode.density_mw_cm2 / scenario.table.mw_cm2_per_unit, 3, 2)
    return f"{density} {display.unit(scenario.rules.density_unit)}"
