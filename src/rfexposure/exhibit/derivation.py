"""Footnotes that let a reviewer redo any row of a table from the page."""

import math
from collections.abc import Iterator, Sequence

from rfexposure import display, physics
from rfexposure.device.emission import Emission
from rfexposure.evaluation.exempt import powers_mw
from rfexposure.evaluation.near_field import SmallAntenna
from rfexposure.evaluation.result import ModeResult, RadioResult, ScenarioResult
from rfexposure.exhibit.dishes import on_axis_working
from rfexposure.exhibit.thresholds import substituted, threshold_working
from rfexposure.exhibit.typography import joined, typeset
from rfexposure.rules.exemptions import sar_exclusion
from rfexposure.rules.formula import holds
from rfexposure.rules.rule_set import reflection_factor
from rfexposure.units.quantities import parse_reading

_POWERS = {
    "conducted": "the conducted power",
    "conducted or ERP": "the greater of conducted power and ERP",
    "conducted or EIRP": "the greater of conducted power and EIRP",
    "ERP": "the ERP",
    "EIRP": "the EIRP",
}


def footnotes(scenario: ScenarioResult, radio: RadioResult, modes: Sequence[ModeResult]) -> Iterator[str]:
    member = radio.member
    if member.overrides:
        yield f"As this host uses it: {'; '.join(member.overrides)}."
    worst = max(modes, key=lambda mode: mode.ratio or 0)
    remarks: dict[str, list[str]] = {}
    for mode in modes:
        for text in [*_of_claim(mode, worst), *_remarks(mode.emission)]:
            remarks.setdefault(text, []).append(mode.emission.name)
    for text, names in remarks.items():
        yield text if len(names) == len(modes) else joined(f"{display.listed(names)}: ", text)
    if steps := [*_radiated(worst.emission), *_exposure(scenario, worst, member.distance_cm)]:
        lead = f"Working for {worst.emission.name}" if len(modes) > 1 else "Working"
        yield joined(f"{lead}: ", typeset(f"{'; '.join(steps)}."))


def _of_claim(mode: ModeResult, worst: ModeResult) -> Iterator[str]:
    """The worst mode's threshold is part of its working."""
    if claim := mode.claim:
        yield f"Test: {claim.test.name} ({claim.test.citation}), on {_POWERS[claim.test.data['compares']]}."
        if (working := threshold_working(claim)) and not (worst.claim and working == threshold_working(worst.claim)):
            yield typeset(f"{working}.")


def _remarks(emission: Emission) -> Iterator[str]:
    gains, count = emission.gains_dbi, len(emission.gains_dbi)
    if count > 1:
        if len(set(gains)) == 1:
            formula = _gain_terms(emission)
        elif emission.correlated:
            formula = f"10 log[({' + '.join(f'10^({_db(gain)}/20)' for gain in gains)})²/{count}]"
        else:
            formula = f"10 log[({' + '.join(f'10^({_db(gain)}/10)' for gain in gains)})/{count}]"
        kind = "correlated" if emission.correlated else "uncorrelated"
        total = f"{display.fixed(emission.gain_dbi, 2)} dBi"
        formula = f"{formula} = {total}" if emission.correlated or len(set(gains)) > 1 else total
        yield typeset(f"Directional gain of {count} {kind} chains (KDB 662911 D01): {formula}.")
    if emission.duty < 1 and emission.duty_basis:
        yield f"Basis of the duty cycle: {emission.duty_basis.rstrip('.')}."
    if (written := emission.as_written) and written.kind != "power":
        name = {"eirp": "an EIRP", "erp": "an ERP", "field": "a far-field reading"}[written.kind]
        loss = f" and {_db(written.loss_db)} dB of loss" * bool(written.loss_db)
        yield f"Conducted power from {name} of {written.stated} with {_db(written.gain_dbi or 0)} dBi{loss}."
    if emission.kind == "field":
        formula = ", as (E·d)²/30" * (parse_reading(emission.stated).quantity == "e")
        yield f"EIRP from a reading of {emission.stated.replace('uV', 'µV')}{formula}."
    elif emission.kind == "measured":
        yield f"Measured or modelled as {emission.stated}, and not scaled with distance."


def _db(value: float) -> str:
    return display.plain(round(value, 3))


def _gain_terms(emission: Emission) -> str:
    gains = emission.gains_dbi
    if len(gains) > 1 and len(set(gains)) == 1 and emission.correlated:
        return f"{_db(gains[0])} dBi + 10 log {len(gains)}"
    return f"{_db(emission.gain_dbi or 0)} dBi"


def _radiated(emission: Emission) -> Iterator[str]:
    if not (eirp_mw := emission.eirp_mw) or not emission.stated_mw:
        return
    terms = [f"{_db(physics.db_from_linear(emission.stated_mw))} dBm"]
    terms += [f"{_db(emission.tolerance_db)} dB"] * bool(emission.tolerance_db)
    if emission.kind == "power":
        terms += [f"-{_db(emission.loss_db)} dB"] * bool(emission.loss_db) + [_gain_terms(emission)]
    terms += [f"{physics.DIPOLE_GAIN_DBI} dB"] * (emission.kind == "erp")
    terms += [f"10 log {emission.duty:.4g}"] * (emission.duty < 1)
    chain = f"{' + '.join(terms).replace('+ -', '− ')} = " * (len(terms) > 1)
    linear = f" = {display.milliwatts(eirp_mw)} mW" * (not emission.dish)
    yield f"EIRP = {chain}{display.fixed(physics.db_from_linear(eirp_mw), 2)} dBm{linear}"


def _exposure(scenario: ScenarioResult, mode: ModeResult, distance_cm: float) -> Iterator[str]:
    if claim := mode.claim:
        powers = powers_mw(mode.emission, averaged=claim.averaged)
        yield from (
            f"{'peak ' * (not claim.averaged)}{name} power = {display.milliwatts(powers[name])} mW".replace(
                "ERP power", "ERP"
            )
            for name in claim.test.compares
            if name != "EIRP"
        )
        if claim.value is not None and mode.emission.span:
            mm = sar_exclusion.half_up(sar_exclusion.distance_mm(claim.test, distance_cm))
            power, ghz = sar_exclusion.half_up(claim.compared_mw), display.plain(mode.emission.span.high_mhz / 1000)
            yield f"exclusion value = ({power:g}/{mm:g}) × √{ghz} = {claim.value:.1f}"
        yield from filter(None, [threshold_working(claim)])
        if mode.sar:
            sar = display.fixed(mode.sar.w_kg, 3, 3)
            if claim.value is not None:
                divisor = claim.test.data["estimate_divisor"][claim.exposure.body]["value"]
                terms = (
                    f"{display.milliwatts(claim.compared_mw)}/{sar_exclusion.distance_mm(claim.test, distance_cm):g}"
                )
                yield f"estimated SAR = ({terms}) × √{ghz}/{divisor:g} = {sar} W/kg"
            yield f"ratio = {sar}/{mode.sar.limit_w_kg:.1f} = {display.ratio(mode.ratio)}"
        elif claim.value is None:
            shares = "/".join(map(display.milliwatts, (claim.compared_mw, claim.threshold.mw)))
            yield f"ratio = {shares} = {display.ratio(mode.ratio)}"
    if mode.method in {"mpe", "aperture"} and mode.density_mw_cm2 and mode.limit_mw_cm2:
        unit, per_unit = display.unit(scenario.rules.density_unit), scenario.table.mw_cm2_per_unit
        factor = reflection_factor(scenario.situation.reflection).value
        product = f"{factor:g} × " * (factor != 1) + display.milliwatts(mode.emission.eirp_mw)
        if mode.small and mode.near_field_factor:
            yield from _near_field(mode.small, distance_cm)
            product = f"{display.fixed(mode.near_field_factor, 0, 4)} × {product}"
        density, limit = (display.fixed(s / per_unit, 4, 3) for s in (mode.density_mw_cm2, mode.limit_mw_cm2))
        first = f"{display.fixed(mode.density_mw_cm2, 4, 4)} mW/cm² = " * (per_unit != 1)
        terms = f"{product} mW/(4π × ({display.plain(distance_cm)} cm)²)"
        if mode.beam:
            terms = on_axis_working(mode, mode.beam, distance_cm)
            first = f"{display.fixed(mode.density_mw_cm2 * physics.W_M2_PER_MW_CM2, 3, 4)} W/m² = " * (per_unit == 1)
        yield f"S = {terms} = {first}{density} {unit}"
        yield from _limit(scenario, mode, f"{limit} {unit}")
        yield f"ratio = {density}/{limit} = {display.ratio(mode.ratio)}"


def _limit(scenario: ScenarioResult, mode: ModeResult, result: str) -> Iterator[str]:
    """Where the table gives it as a function of the frequency, or only through a field."""
    table, mhz = scenario.table, mode.frequency_mhz or 0
    for formula in (row.cells["s"] for row in table.rows if "s" in row.cells and holds(row.span, mhz)):
        if formula.power and math.isclose(formula(mhz) * table.mw_cm2_per_unit, mode.limit_mw_cm2 or 0):
            yield f"limit = {substituted(formula, mhz)} = {result}"
            return
    limit, ohms = mode.limit, f"{physics.IMPEDANCE_OHM:g} Ω"
    if limit and mode.limit_mw_cm2 and mode.limit_mw_cm2 != limit.s_mw_cm2:
        if limit.h_a_m and math.isclose(physics.density_from_h(limit.h_a_m), mode.limit_mw_cm2):
            yield f"limit, from that on H = {ohms} × ({limit.h_a_m:.4g} A/m)² = {result}"
        elif limit.e_v_m and math.isclose(physics.density_from_e(limit.e_v_m), mode.limit_mw_cm2):
            yield f"limit, from that on E = ({limit.e_v_m:.4g} V/m)²/{ohms} = {result}"


def _near_field(small: SmallAntenna, distance_cm: float) -> Iterator[str]:
    x = min(distance_cm / small.near_cm, 1)
    yield f"x = {display.fixed(x, 0, 4)}"
    if small.excess != 1:
        yield f"at the range of the reading, (1 − x² + x⁴)/x⁴ is {display.fixed(small.excess, 0, 4)}"
    at_range = f"/{display.fixed(small.excess, 0, 4)}" * (small.excess != 1)
    yield f"N = [4(1 + x²)/x⁴]{at_range} = {display.fixed(small.factor(distance_cm), 0, 4)}"
