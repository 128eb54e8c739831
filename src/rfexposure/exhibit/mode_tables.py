"""A radio's modes as a table, with only the columns that apply to them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from rfexposure import display, physics
from rfexposure.evaluation.dishes import Beam
from rfexposure.evaluation.result import ModeResult, RadioResult, ScenarioResult
from rfexposure.exhibit.beam_picture import beam_picture
from rfexposure.exhibit.derivation import footnotes
from rfexposure.exhibit.dishes import regions_table
from rfexposure.exhibit.document import Block, Column, Figure, Paragraph, Table
from rfexposure.exhibit.numbering import Numbering
from rfexposure.exhibit.readings import conditions_table, readings_table
from rfexposure.exhibit.typography import typeset
from rfexposure.rules.rule_set import reflection_factor

Cells = tuple[Column, list[str]]


class ModeTables:
    """Those of one market. A table that an earlier case has printed is referred to."""

    def __init__(self, numbering: Numbering) -> None:
        self._numbering = numbering
        self._numbers: dict[Table, str] = {}

    def of(self, scenario: ScenarioResult) -> Iterator[Block]:
        earlier: dict[str, str] = {}
        for radio in scenario.radios:
            for table, beam in _tables(scenario, radio):
                if table in self._numbers:
                    earlier.setdefault(scenario.situation.label(radio.member), self._numbers[table])
                    continue
                caption = self._numbering.table(table.caption)
                self._numbers[table] = caption.partition(".")[0]
                yield replace(table, caption=caption)
                if beam:
                    picture = beam_picture(scenario, beam, max(radio.member.distance_cm, 1))
                    caption = self._numbering.figure("Power density on the axis of the beam, and the limits")
                    yield Figure(caption, picture, "Plot of the power density against the distance from the dish.")
        if earlier:
            places = [f"{name} in {number}" for name, number in earlier.items()]
            yield Paragraph(f"Evaluated above: {display.listed(places, len(places))}.")


def has_margin(scenario: ScenarioResult) -> bool:
    return len(scenario.groups) == 1 and not scenario.rules.shows_field


def _tables(scenario: ScenarioResult, radio: RadioResult) -> Iterator[tuple[Table, Beam | None]]:
    """The regions of a dish come with their beam."""
    member, label = radio.member, scenario.situation.label(radio.member)
    identity = f" (FCC ID {member.radio.fcc_id})" if member.radio.fcc_id else ""
    if modes := [mode for mode in radio.modes if not mode.emission.probe]:
        yield _table(scenario, radio, modes, f"{label}{identity} at {display.distance(member.distance_cm)}"), None
    if probed := [mode for mode in radio.modes if mode.emission.probe]:
        yield readings_table(scenario, radio, probed, f"Readings around {label}{identity}"), None
    if radio.conditions:
        yield conditions_table(scenario, radio), None
    for mode in modes:
        if mode.beam:
            name = label + f", {mode.emission.name}" * (len(modes) > 1)
            yield regions_table(scenario, name, mode.beam), mode.beam if mode is radio.worst else None


def _table(scenario: ScenarioResult, radio: RadioResult, modes: Sequence[ModeResult], caption: str) -> Table:
    columns = [*_inputs(modes), *_evaluation(scenario, radio, modes), *_exemption(radio, modes)]
    columns.append((Column("Ratio"), [display.ratio(mode.ratio) for mode in modes]))
    columns = [(column, cells) for column, cells in columns if column.name == "Ratio" or set(cells) != {display.ABSENT}]
    figures = (cells if column.align == "left" else map(typeset, cells) for column, cells in columns)
    return Table(
        caption,
        tuple(column for column, _ in columns),
        tuple(zip(*figures, strict=True)),
        frozenset(index for index, mode in enumerate(modes) if mode is radio.worst and len(modes) > 1),
        tuple(footnotes(scenario, radio, modes)),
    )


def _as_given(values: Sequence[float | None]) -> list[str]:
    """Inputs with two decimals, or three where one of them was given with three."""
    places = 3 if any(v is not None and round(v, 3) == round(v, 9) != round(v, 2) for v in values) else 2
    return [display.fixed(value, places) for value in values]


def _dbm(milliwatts: float | None) -> float | None:
    return physics.db_from_linear(milliwatts) if milliwatts else None


def _uses_gain(mode: ModeResult) -> bool:
    return (
        mode.emission.kind == "power" or bool(mode.beam) or bool(mode.claim and "conducted" in mode.claim.test.compares)
    )


def _inputs(modes: Sequence[ModeResult]) -> Iterator[Cells]:
    emissions = [mode.emission for mode in modes]
    yield Column("Mode", align="left"), [each.name for each in emissions]
    if any(each.span and each.span.low_mhz < each.span.high_mhz for each in emissions):
        yield Column("Range", "MHz"), [display.span(*each.span) if each.span else display.ABSENT for each in emissions]
    frequencies = [mode.frequency_mhz for mode in modes]
    yield Column("Frequency", "MHz"), [f"{mhz:.7g}" if mhz else display.ABSENT for mhz in frequencies]

    def stated(*kinds: str) -> list[str]:
        return _as_given([_dbm(each.stated_mw) if each.kind in kinds else None for each in emissions])

    def applied(values: Sequence[float], neutral: float) -> list[float | None]:
        kept = [value if each.stated_mw else None for each, value in zip(emissions, values, strict=True)]
        return kept if set(kept) - {None, neutral} else [None] * len(kept)

    yield Column("Conducted power", "dBm"), stated("power")
    if any(each.kind in {"eirp", "field"} and (each.tolerance_db or each.duty < 1) for each in emissions):
        yield Column("Nominal EIRP", "dBm"), stated("eirp", "field")
    yield Column("Nominal ERP", "dBm"), stated("erp")
    yield Column("Tolerance", "dB"), _as_given(applied([each.tolerance_db for each in emissions], 0))
    yield (
        Column("Cable loss", "dB"),
        _as_given(applied([mode.emission.loss_db * _uses_gain(mode) for mode in modes], 0)),
    )
    gain = "Directional gain" if any(len(each.gains_dbi) > 1 for each in emissions) else "Antenna gain"
    yield Column(gain, "dBi"), _as_given([mode.emission.gain_dbi if _uses_gain(mode) else None for mode in modes])
    duties = applied([each.duty * 100 for each in emissions], 100)
    yield Column("Duty cycle", "%"), [f"{duty:.4g}" if duty else display.ABSENT for duty in duties]
    eirp = "Average EIRP" if any(duties) else "Maximum EIRP" if any(e.tolerance_db for e in emissions) else "EIRP"
    yield Column(eirp, "dBm"), [display.fixed(_dbm(each.eirp_mw), 2) for each in emissions]
    if not all(mode.beam or (mode.claim and mode.claim.test.compares == ["conducted"]) for mode in modes):
        yield Column(eirp, "mW"), [display.milliwatts(each.eirp_mw) for each in emissions]


def _evaluation(scenario: ScenarioResult, radio: RadioResult, modes: Sequence[ModeResult]) -> Iterator[Cells]:
    unit, per_unit = display.unit(scenario.rules.density_unit), scenario.table.mw_cm2_per_unit

    def densities(value: Callable[[ModeResult], float | None], places: int, significant: int) -> list[str]:
        return [display.fixed(s and s / per_unit, places, significant) for s in map(value, modes)]

    if (factor := reflection_factor(scenario.situation.reflection).value) != 1:
        yield (
            Column("Reflection factor"),
            [f"{factor:g}" if m.method in {"mpe", "aperture"} else display.ABSENT for m in modes],
        )
    diameters = (m.beam.aperture.diameter_cm / 100 if m.beam else None for m in modes)
    yield Column("Dish diameter", "m"), [display.plain(each) if each else display.ABSENT for each in diameters]
    yield Column("Near-field factor"), [display.fixed(mode.near_field_factor, 0, 4) for mode in modes]
    at = f"at {display.distance(radio.member.distance_cm)}"
    if scenario.rules.shows_field:
        yield Column("Electric field", "V/m"), [display.fixed(mode.e_field_v_m, 2, 3) for mode in modes]
        yield (
            Column("Field limit", "V/m"),
            [display.fixed((m.e_field_v_m and m.limit and m.limit.e_v_m) or None, 2) for m in modes],
        )
    yield Column(f"Power density {at}", unit), densities(lambda mode: mode.density_mw_cm2, 3, 2)
    yield Column("Limit", unit), densities(lambda mode: mode.limit_mw_cm2, 3, 3)
    if has_margin(scenario):
        yield Column("Margin", unit), densities(lambda mode: mode.margin_mw_cm2, 3, 1)
    yield Column("Nerve stimulation"), [display.ratio(mode.sides.peak or None) for mode in modes]


def _exemption(radio: RadioResult, modes: Sequence[ModeResult]) -> Iterator[Cells]:
    claims, sars = [mode.claim for mode in modes], [mode.sar for mode in modes]
    at = f"at {display.distance(radio.member.distance_cm)}"
    if len({claim.test for claim in claims if claim}) > 1:
        yield Column("Method", align="left"), [claim.test.title if claim else display.ABSENT for claim in claims]
    yield Column("Compared power", "mW"), [display.milliwatts(each.compared_mw if each else None) for each in claims]
    thresholds = [each.threshold.mw if each and each.value is None else None for each in claims]
    yield Column(f"Threshold {at}", "mW"), [*map(display.milliwatts, thresholds)]
    yield Column("Unrounded value"), [display.fixed(each.unrounded if each else None, 3, 2) for each in claims]
    yield Column(f"Exclusion value {at}"), [display.fixed(each.value if each else None, 1) for each in claims]
    yield Column("Exclusion limit"), [display.fixed(each.value_limit if each else None, 1) for each in claims]
    name = "Estimated SAR" if any(claims) else "Reported SAR"
    yield Column(name, "W/kg"), [display.fixed(each.w_kg if each else None, 3, 2) for each in sars]
    peaks = (mode.emission.sar_peak_cm if mode.sar else None for mode in modes)
    yield (
        Column("SAR peak", "mm", "center"),
        [", ".join(f"{c * 10:g}" for c in p) if p else display.ABSENT for p in peaks],
    )
    yield Column("SAR limit", "W/kg"), [display.fixed(each.limit_w_kg if each else None, 1) for each in sars]
