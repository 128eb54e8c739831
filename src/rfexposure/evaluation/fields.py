"""Exposure against the reference levels: calculated in the far field, or measured."""

import math
from collections.abc import Iterator

from rfexposure import display, physics
from rfexposure.device.emission import Emission
from rfexposure.evaluation.dishes import beam_of, dish_remarks
from rfexposure.evaluation.near_field import SmallAntenna, small_antenna
from rfexposure.evaluation.result import Falloff, ModeResult, Sides
from rfexposure.evaluation.setting import Setting, unconfirmed
from rfexposure.notes import Remark, finding
from rfexposure.rules.rule_set import Fact, reflection_factor
from rfexposure.rules.table_ids import REFLECTION, table_id
from rfexposure.rules.tables import Limit, Quantity
from rfexposure.units.quantities import Reading, Span


def far_field(emission: Emission, span: Span, setting: Setting) -> ModeResult:
    """For a portable device it is arithmetic at the nearest distance where the formula holds."""
    if (eirp_mw := emission.eirp_mw) is None or not (limit := setting.table.worst(span)):
        return ModeResult(emission, "none")
    reflection = reflection_factor(setting.situation.reflection)
    distance_cm, small = setting.formula_distance_cm, small_antenna(emission)
    at_1_cm = physics.power_density_mw_cm2(eirp_mw * reflection.value, 1)
    factor = small.factor(distance_cm) if small else 1
    density = physics.power_density_mw_cm2(eirp_mw * reflection.value, distance_cm) * factor
    if beam := beam_of(emission, span, setting, reflection.value):
        density *= beam.factor(distance_cm)
    bounded = bool(small and small.is_near(distance_cm))
    strictest = strictest_mw_cm2(span, setting) if small else limit.density_mw_cm2
    allowed = strictest if bounded else limit.density_mw_cm2
    ratio, remarks = density / allowed, [*_remarks(limit, "s", density, setting)]
    remarks += dish_remarks(emission, span, beam, setting, ratio)
    if reflection.unconfirmed:
        remarks.append(unconfirmed(f"The reflection factor of {reflection.value:g}", REFLECTION))
    if (pulse := pulse_weight(emission.duty, setting)) > 1:
        peak = Fact(**setting.rules.data["pulse_peak"])
        message = (
            f"The peak of a pulse may be at most {peak.value:g} times the limit ({peak.citation}), which is stricter "
            f"here than the average. Against it the ratio is {display.ratio(ratio * pulse)}."
        )
        remarks.append(finding("pulse-peak", "warning", message))
    weight = field_weight(limit, setting) * pulse
    # Where a rule set does not accept the far-field formula, its figure cannot fail a device either.
    conclusive = not bounded or distance_cm >= setting.rules.formula_from_cm(span)
    peaks = _stimulation(span, density / emission.duty, "s", setting)
    sides = Sides(ratio * weight, *peaks, *(() if bounded else peaks))
    if distance_cm < (near_cm := physics.reactive_near_field_cm(span.low_mhz)):
        remarks.append(_near_field_remark(near_cm, max(sides.far_field, sides.peak) if bounded else None))
    peaks_cm = _stimulation(span, at_1_cm / emission.duty, "s", setting)
    falloff = Falloff(small, limit.density_mw_cm2 / strictest, beam, *peaks_cm)
    return ModeResult(
        emission,
        "aperture" if beam else "mpe",
        ratio,
        conclusive,
        limit,
        density,
        allowed,
        reach_cm2=at_1_cm / limit.density_mw_cm2 * weight,
        remarks=tuple(remarks),
        sides=sides,
        falloff=falloff if small or peaks_cm or beam else None,
        near_field_factor=factor if bounded or factor != 1 else None,
    )


def strictest_mw_cm2(span: Span, setting: Setting) -> float:
    """Either of E and H can be the large one near a small antenna, so the stricter limit is held against it."""
    quantities: tuple[Quantity, ...] = ("s", "e", "h")
    return min(limit.equivalent_mw_cm2(each) for each in quantities if (limit := setting.table.worst(span, each)))


def _near_field_remark(near_cm: float, bound_ratio: float | None) -> Remark:
    fact = f"The distance is inside the reactive near field, which reaches {display.needed_distance(near_cm)}. "
    advice = "Measure E and H, and give them as `measured`"
    if bound_ratio is None:
        fact += "The far-field formula can understate the fields there."
    elif physics.exceeds(bound_ratio):
        fact += "Near a small loop or dipole the fields there can exceed the limit."
        advice += "; or, if the antenna is a quarter of a wavelength or more, give its `size` under `antenna`"
    else:
        fact += "The ratio is that of the highest field that a small loop or dipole can have there."
        return finding("reactive-near-field", "info", fact)
    return finding("reactive-near-field", "warning", fact, f"{advice}.")


def screen(exempt: ModeResult, span: Span, setting: Setting) -> float:
    """An exempt mode's term in the far-field sum: no exemption passes what would fail at 20 cm."""
    if not (eirp_mw := exempt.emission.eirp_mw) or not (allowed := screen_limit_mw_cm2(exempt, span, setting)):
        return 0
    distance_cm, small = setting.formula_distance_cm, screened_antenna(exempt)
    eirp_mw *= reflection_factor(setting.situation.reflection).value * pulse_weight(exempt.emission.duty, setting)
    return physics.power_density_mw_cm2(eirp_mw, distance_cm) * (small.factor(distance_cm) if small else 1) / allowed


def screened_antenna(exempt: ModeResult) -> SmallAntenna | None:
    """A small antenna radiates a tiny share of its power, so only that power itself can spare it the bound."""
    by_power = exempt.claim and "conducted" in exempt.claim.test.compares and exempt.emission.states_power
    return None if by_power else small_antenna(exempt.emission)


def screen_limit_mw_cm2(exempt: ModeResult, span: Span, setting: Setting) -> float | None:
    """A small antenna below the table is held to the table's first limit."""
    limit = setting.table.worst(span)
    if not limit and screened_antenna(exempt):
        limit = setting.table.at(setting.table.span.low_mhz)
    return limit and limit.density_mw_cm2 / field_weight(limit, setting)


def measured(emission: Emission, span: Span, reading: Reading, setting: Setting) -> ModeResult:
    if not (limit := setting.table.worst(span, reading.quantity)):
        return ModeResult(emission, "none")
    allowed, density = limit.equivalent_mw_cm2(reading.quantity), reading.density_mw_cm2
    remarks = [*_remarks(limit, reading.quantity, density, setting)]
    if reading.distance_cm < physics.reactive_near_field_cm(span.low_mhz):
        message = "In the reactive near field neither E nor H follows from the other. Each is held to its own limit."
        remarks.append(finding("reactive-near-field", "info", message))
    peaks = _stimulation(span, density, reading.quantity, setting)
    sides = Sides(density / allowed * field_weight(limit, setting, is_reading=True), *peaks, *peaks)
    # Close to the body a higher local limit may hold, so a reading above the reference level decides nothing.
    conclusive = not (setting.portable and setting.rules.extra_table(setting.population, "local"))
    return ModeResult(
        emission, "measured", density / allowed, conclusive, limit, density, allowed, None, (*remarks,), sides
    )


def pulse_weight(duty: float, setting: Setting) -> float:
    """How many times its ratio a mode counts, where its pulses are so short that their peak governs."""
    peak = setting.rules.data.get("pulse_peak")
    return max(1.0, 1 / (duty * peak["value"])) if peak else 1.0


def field_weight(limit: Limit, setting: Setting, *, is_reading: bool = False) -> float:
    """How many times its ratio a mode counts, where a sum takes the terms of E and of H."""
    if not setting.together or limit.frequency_mhz > setting.rules.data.get("sum_adds_e_and_h_to_mhz", 0):
        return 1
    if is_reading:  # The radio's other field is no higher than its highest.
        return 2
    return limit.density_mw_cm2 * (1 / limit.equivalent_mw_cm2("e") + 1 / limit.equivalent_mw_cm2("h"))


def stimulation_limit(span: Span, setting: Setting) -> Limit | None:
    table = setting.rules.extra_table(setting.population, "stimulation")
    return table.worst(span) if table else None


def _stimulation(span: Span, peak_mw_cm2: float, quantity: Quantity, setting: Setting) -> list[float]:
    """The unsquared ratios of E and H, with no credit for a duty cycle."""
    if not (limit := stimulation_limit(span, setting)):
        return []
    fields: tuple[Quantity, ...] = ("e", "h")
    return [math.sqrt(peak_mw_cm2 / limit.equivalent_mw_cm2(each)) * (quantity in {"s", each}) for each in fields]


def _remarks(limit: Limit, quantity: Quantity, density: float, setting: Setting) -> Iterator[Remark]:
    own_column = {"e": limit.e_v_m, "h": limit.h_a_m}.get(quantity)
    if (quantity if own_column else "density") in limit.unconfirmed:
        yield unconfirmed(
            f"The limit that {setting.rules.title} sets here", table_id(setting.rules, "reference-levels")
        )
    if limit.frequency_mhz < (mhz := setting.rules.data.get("unconfirmed_below_mhz", 0)):
        what = f"The edition of the limits below {mhz:g} MHz, which may be out of date,"
        yield unconfirmed(what, table_id(setting.rules, "reference-levels"))
    if quantity == "s" and setting.rules.shows_field and limit.equivalent_mw_cm2("e") < density <= limit.density_mw_cm2:
        fact = (
            "The table's columns are rounded apart: the power density is within its limit, but the electric field "
            "is just above its own."
        )
        yield finding("field-above-limit", "warning", fact, "A reviewer who goes by V/m will not accept it.")
