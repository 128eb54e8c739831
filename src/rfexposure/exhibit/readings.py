"""Probe readings by position and load, with the share of each limit; and the conditions for a wireless charger."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from rfexposure import display, physics
from rfexposure.evaluation.result import ModeResult, RadioResult, ScenarioResult
from rfexposure.exhibit.document import Column, Table


def readings_table(scenario: ScenarioResult, radio: RadioResult, modes: Sequence[ModeResult], caption: str) -> Table:
    """The readings of E and H at one place share a row."""
    places: dict[object, list[ModeResult]] = {}
    seen: Counter[object] = Counter()
    for mode in modes:
        if reading := mode.emission.reading:
            place = (mode.emission.path, mode.emission.probe, reading.distance_cm)
            seen[place, reading.quantity] += 1
            places.setdefault((place, seen[place, reading.quantity]), []).append(mode)
    several = len({mode.emission.path for mode in modes}) > 1
    rows = [_row(scenario, own, named=several) for own in places.values()]
    columns = [column for column in _columns(scenario).values() if any(row.get(column) for row in rows)]
    return Table(
        caption,
        tuple(columns),
        tuple(tuple(row.get(column) or display.ABSENT for column in columns) for row in rows),
        frozenset(n for n, own in enumerate(places.values()) if len(rows) > 1 and any(m is radio.worst for m in own)),
        tuple(_footnotes(scenario, radio, modes)),
    )


def _columns(scenario: ScenarioResult) -> dict[str, Column]:
    shares = {key: Column(f"Share of {key.upper()} limit", "%") for key in "ehs"}
    return {
        **{name: Column(name.title(), align="left") for name in ("mode", "position", "load")},
        "frequency": Column("Frequency", "MHz"),
        "distance": Column("Distance", "cm"),
        "e": Column("Electric field", "V/m"),
        "share e": shares["e"],
        "b": Column("Flux density", "µT"),
        "h": Column("Magnetic field", "A/m"),
        "share h": shares["h"],
        "s": Column("Power density", display.unit(scenario.rules.density_unit)),
        "share s": shares["s"],
        "ratio": Column("Ratio"),
    }


def _row(scenario: ScenarioResult, modes: Sequence[ModeResult], *, named: bool) -> dict[Column, str]:
    emission, ratios = modes[0].emission, [mode.ratio for mode in modes]
    cells = {
        "mode": emission.name * named,
        **(emission.probe._asdict() if emission.probe else {}),
        "frequency": display.span(*emission.span) if emission.span else "",
        "ratio": display.ratio(None if None in ratios else max(filter(None, ratios))),
    }
    for mode in modes:
        if not (reading := mode.emission.reading):
            continue
        cells["distance"] = display.plain(reading.distance_cm)
        cells[reading.quantity] = display.fixed(_as(reading.quantity, reading.density_mw_cm2, scenario), 2, 3)
        if _is_flux(mode):
            cells["b"] = display.fixed(reading.value / physics.h_from_b(1), 2, 3)
        if mode.limit:
            ratio = reading.density_mw_cm2 / mode.limit.equivalent_mw_cm2(reading.quantity)
            percent = 100 * (ratio if reading.quantity == "s" else math.sqrt(ratio))
            cells[f"share {reading.quantity}"] = display.fixed(max(percent, 100.1 * physics.exceeds(ratio)), 1, 2)
    return {_columns(scenario)[key]: cell for key, cell in cells.items()}


def _as(quantity: str, density_mw_cm2: float, scenario: ScenarioResult) -> float:
    """In the unit of its column."""
    if quantity == "s":
        return density_mw_cm2 / scenario.table.mw_cm2_per_unit
    return (physics.e_from_density if quantity == "e" else physics.h_from_density)(density_mw_cm2)


def _is_flux(mode: ModeResult) -> bool:
    return bool(re.search(r"(?i)\d ?[uµμmn]T", mode.emission.stated))


def _footnotes(scenario: ScenarioResult, radio: RadioResult, modes: Sequence[ModeResult]) -> Iterator[str]:
    limits: dict[str, None] = {}
    for mode in modes:
        if (reading := mode.emission.reading) and mode.limit:
            value = _as(reading.quantity, mode.limit.equivalent_mw_cm2(reading.quantity), scenario)
            unit = _columns(scenario)[reading.quantity].unit
            limits[f"{value:.4g} {unit} at {display.plain(mode.limit.frequency_mhz)} MHz"] = None
    if limits:
        yield f"The shares are of {display.listed(list(limits), len(limits))}. A field's ratio is its share squared."
    if any(map(_is_flux, modes)):
        yield f"In air, a flux density of 1 µT is a magnetic field of {physics.h_from_b(1):.3f} A/m."
    yield "Each reading counts as it was taken, and is not scaled with distance."
    if len(radio.modes) < len(radio.member.emissions):
        yield "Where a position was read at several distances, the farthest within the separation is shown."


def conditions_table(scenario: ScenarioResult, radio: RadioResult) -> Table:
    states = {each.state for each in radio.conditions}
    outcome = "All are met, so a wireless charger needs no inquiry to the FCC."
    if states != {"met"}:
        outcome = "A wireless charger needs an inquiry to the FCC unless all are met."
    return Table(
        f"Conditions for a wireless charger, {scenario.situation.label(radio.member)}: "
        f"{scenario.rules.data['chargers']['citation']}",
        tuple(Column(name, align="left") for name in ("Condition", "Basis", "Finding")),
        tuple((each.condition, each.basis or display.ABSENT, each.state.capitalize()) for each in radio.conditions),
        footnotes=(f"{outcome} They do not change the comparison with the limits.",),
    )
