"""One mode at one distance: choose the method that applies, and give its ratio or the reason for none."""

from collections.abc import Sequence

from rfexposure import display, physics
from rfexposure.device.emission import Emission
from rfexposure.evaluation import fields
from rfexposure.evaluation.exempt import best_exemption, reported_sar, split_advice, usable_exemptions, what_is_needed
from rfexposure.evaluation.result import ModeResult, Sides
from rfexposure.evaluation.setting import Setting, gain_needed
from rfexposure.notes import Remark, finding
from rfexposure.rules.exemptions import Exemption, exemptions
from rfexposure.rules.formula import holds
from rfexposure.units.quantities import Reading, Span


def assess(emission: Emission, setting: Setting, only: Sequence[Exemption] | None = None) -> ModeResult:
    """With `only`, by those exemptions and nothing else."""
    span = emission.span
    if emission.likely_span:
        return ModeResult(emission, "none")
    if span is None or emission.kind == "sar":
        return reported_sar(emission, emission.sar_w_kg or 0, setting)
    if reading := emission.reading:
        result = fields.measured(emission, span, reading, setting)
        obstacle = _against_reading(span, reading, setting)
        return _open(result, obstacle) if obstacle else _within_table(result, span, setting)
    far = fields.far_field(emission, span, setting)
    if setting.portable or setting.situation.method == "exemption" or only:
        exempt = best_exemption(emission, span, setting, only)
        return _with_far_field(exempt, far, span, setting) if exempt else _open(far, _no_exemption(span, setting))
    if emission.eirp_mw is None:
        raise gain_needed(emission)
    result = _within_table(far, span, setting)
    if far.small and result.ratio is not None:
        return _bound_or_exemption(result, span, setting)
    if not far.small and setting.distance_cm < setting.rules.formula_from_cm(span):
        result = _open(far, *(remark for remark in result.remarks if remark.code != "unconfirmed-table"))
    if result.ratio is not None:
        return result
    exempt = best_exemption(emission, span, setting)
    if not exempt or physics.exceeds(exempt.ratio or 0):
        return result
    return _with_far_field(exempt, far, span, setting)


def _bound_or_exemption(bound: ModeResult, span: Span, setting: Setting) -> ModeResult:
    """The bound is far above the fields of most antennas, so a low power into the antenna may do better."""
    if not bound.near_field_factor or not bound.emission.states_power or physics.exceeds(bound.conclusive_ratio):
        return bound
    tests = [test for test in usable_exemptions(setting) if "conducted" in test.compares]
    exempt = best_exemption(bound.emission, span, setting, tests)
    if not exempt or physics.exceeds(exempt.ratio or 0) or (setting.together and bound.sides.peak):
        return bound
    if max(bound.sides.far_field, bound.sides.peak) <= ((exempt.ratio or 0) if setting.together else 1):
        return bound
    exempt = _with_far_field(exempt, bound, span, setting)
    return exempt._replace(sides=Sides(max(exempt.sides.far_field, exempt.ratio or 0)))


def lacks_other_field(emission: Emission, others: Sequence[Emission], setting: Setting) -> bool:
    """Whether a reading is of a kind that counts only as one of a pair, E and H, and the radio has no such pair."""
    if not (reading := emission.reading) or not (span := emission.span):
        return False
    near = reading.distance_cm < physics.reactive_near_field_cm(span.low_mhz)
    limit = setting.table.at(max(span.low_mhz, setting.table.span.low_mhz))
    both = near and limit and limit.e_v_m and limit.h_a_m
    if not both and span.low_mhz > setting.rules.data.get("both_fields_everywhere_to_mhz", 0):
        return False
    if reading.quantity == "s" and _is_above_sar(span, setting):  # There the density itself is the restriction.
        return False
    covering = (each for each in others if each.span and all(holds(each.span, mhz) for mhz in span))
    return reading.quantity == "s" or not {"e", "h"} <= {each.reading.quantity for each in covering if each.reading}


def without_other_field(result: ModeResult) -> ModeResult:
    """One field above its limit fails. One below it shows nothing of the other."""
    if result.ratio is None or physics.exceeds(max(result.ratio, result.sides.peak)):
        return result
    fact, advice = "Here E and H must each meet their limit.", "Give both readings, as a list under `measured`."
    return _open(result, finding("both-fields-needed", "warning", fact, advice))


def reading_from_cm(span: Span, reading: Reading, setting: Setting) -> float:
    """The least distance at which a reading decides anything. Close to the body, SAR is the measure."""
    data = setting.rules.data
    if not _is_above_sar(span, setting):
        return max(reading.distance_cm, setting.rules.mobile_from_cm.value)
    strict = span.high_mhz > data.get("no_reading_in_near_field_above_mhz", span.high_mhz)
    return max(reading.distance_cm, physics.reactive_near_field_cm(span.low_mhz) * strict)


def _is_above_sar(span: Span, setting: Setting) -> bool:
    return span.low_mhz > (setting.sar_span or span).high_mhz


def _against_reading(span: Span, reading: Reading, setting: Setting) -> Remark | None:
    if setting.distance_cm < reading.distance_cm:
        taken, needed = map(display.distance, (reading.distance_cm, setting.distance_cm))
        fact = f"A reading at {taken} says nothing of {needed}."
        return finding("measured-too-far", "warning", fact, "Measure at that distance.")
    if setting.distance_cm < (least_cm := reading_from_cm(span, reading, setting)):
        fact = (
            f"Closer than {display.needed_distance(least_cm)}, fields in air do not show compliance at this frequency. "
            "The power absorbed in the body (SAR, or absorbed power density) must be evaluated."
        )
        return finding("evaluation-needed", "warning", fact, split_advice(span, setting).strip())
    return None


def _within_table(result: ModeResult, span: Span, setting: Setting) -> ModeResult:
    """A range that leaves the table can fail on the part inside, but cannot pass."""
    if (table := setting.table).covers(span):
        return result
    fact = f"{table.citation} covers {display.span(*table.span)} MHz and gives no limit outside it."
    remark = finding("outside-table", "warning", fact, "Check the frequency, or ask the regulator which limit applies.")
    failed = physics.exceeds(result.conclusive_ratio)
    return result._replace(remarks=(remark,)) if failed else _open(result, remark)


def _open(result: ModeResult, *why: Remark) -> ModeResult:
    limit, reach_cm2 = result.limit, result.reach_cm2
    return ModeResult(result.emission, "none", limit=limit, reach_cm2=reach_cm2, remarks=why, falloff=result.falloff)


def _with_far_field(exempt: ModeResult, far: ModeResult, span: Span, setting: Setting) -> ModeResult:
    term, remarks = fields.screen(exempt, span, setting), exempt.remarks
    if physics.exceeds(term) and fields.screened_antenna(exempt) and not physics.exceeds(exempt.ratio or 0):
        fact = (
            "A small antenna radiates little of its power, and the fields that this radiated power implies near it "
            "can exceed the limit."
        )
        advice = "Give E and H as `measured`; or, for an exemption on conducted power, `power`."
        remarks += (finding("evaluation-needed", "warning", fact, advice),)
    return exempt._replace(reach_cm2=far.reach_cm2, sides=Sides(term), falloff=far.falloff, remarks=remarks)


def _no_exemption(span: Span, setting: Setting) -> Remark:
    boundary = setting.rules.mobile_from_cm
    message = f"No exemption of {setting.rules.title} applies at this frequency and distance"
    for test in exemptions(setting.rules):
        if "only_among_itself" in test.data and setting.together:
            message += f" in a sum (that for {test.title} holds only if every radio meets it)"
    if setting.portable:
        nearest = display.distance(boundary.value)
        message += f". Closer than {nearest}, far-field arithmetic decides nothing ({boundary.citation})"
    return finding("evaluation-needed", "warning", f"{message}.", what_is_needed(span, setting))
