"""A mode against the exemptions of a rule set, and a reported SAR against its limit."""

from collections.abc import Iterator, Sequence

from rfexposure import display, physics
from rfexposure.device.emission import Emission
from rfexposure.evaluation.fields import stimulation_limit
from rfexposure.evaluation.result import Claim, ModeResult, Sar
from rfexposure.evaluation.setting import Setting, gain_needed, unconfirmed
from rfexposure.notes import Remark, finding
from rfexposure.rules.exemptions import Exemption, Exposure, exemptions, sar_exclusion
from rfexposure.rules.formula import holds
from rfexposure.rules.table_ids import table_id
from rfexposure.units.quantities import Span, sar_grams


def powers_mw(emission: Emission, *, averaged: bool = True) -> dict[str, float | None]:
    """What an exemption can compare. Without a gain, a radiated figure is taken to come from 0 dBi."""
    emission = emission if averaged else emission._replace(duty=1)
    eirp_mw = emission.eirp_mw
    conducted_mw = emission.conducted_mw or (eirp_mw and eirp_mw * physics.linear_from_db(emission.loss_db))
    return {"conducted": conducted_mw, "EIRP": eirp_mw, "ERP": eirp_mw and physics.erp_from_eirp(eirp_mw)}


def usable_exemptions(setting: Setting) -> list[Exemption]:
    return [test for test in exemptions(setting.rules) if not (setting.together and "only_among_itself" in test.data)]


def best_exemption(
    emission: Emission, span: Span, setting: Setting, tests: Sequence[Exemption] | None = None
) -> ModeResult | None:
    """The one with the lowest ratio among those that apply, even if the mode misses it."""
    tests = usable_exemptions(setting) if tests is None else tests
    exposure = Exposure(span, setting.distance_cm, setting.population, setting.situation.body)
    averaged = not stimulation_limit(span, setting)  # Nerves answer to the instantaneous field.
    powers = powers_mw(emission, averaged=averaged)
    results, lacks_gain = [], False
    for test in tests:
        if threshold := test.threshold(exposure):
            if None in (compared := [powers[name] for name in test.compares]):
                lacks_gain = True
            else:
                claim = Claim(test, max(filter(None, compared)), threshold, exposure, averaged=averaged)
                results.append(_claim(emission, claim, setting))
    best = min(results, key=lambda result: result.ratio or 0, default=None)
    if lacks_gain and not (best and not physics.exceeds(best.ratio or 0)):
        raise gain_needed(emission)
    return best


def _claim(emission: Emission, claim: Claim, setting: Setting) -> ModeResult:
    test, power_mw, threshold, exposure = claim.test, claim.compared_mw, claim.threshold, claim.exposure
    ratio, sar = power_mw / threshold.mw, None
    doubts = list(threshold.unconfirmed)
    if test.procedure == "sar_exclusion":
        if sar_exclusion.has_value(test, exposure.span.high_mhz, setting.distance_cm):
            terms = power_mw, sar_exclusion.distance_mm(test, setting.distance_cm), exposure.span.high_mhz
            value, limit = sar_exclusion.rounded_value(*terms), test.data["limit"][exposure.body]
            claim = claim._replace(value=value, unrounded=sar_exclusion.value(*terms), value_limit=limit)
            ratio = value / limit if threshold.frequency_mhz == exposure.span.high_mhz else max(value / limit, ratio)
        if setting.together and not physics.exceeds(ratio):
            estimate = sar_exclusion.estimated_sar(test, power_mw, exposure)
            sar = Sar(estimate.value, setting.rules.data["sar"]["general"][exposure.body])
            ratio = sar.w_kg / sar.limit_w_kg
            doubts += [f"This estimate of SAR ({estimate.citation})"] * estimate.unconfirmed
    doubts += [f"The sum of ratios under {test.citation}"] * (setting.together and "sum_unconfirmed" in test.data)
    if emission.duty < 1 and "averaging_unconfirmed" in test.data:
        doubts.append(f"The credit for a duty cycle under {test.citation}")
    remarks = [unconfirmed(each, table_id(setting.rules, test)) for each in doubts]
    remarks += _remarks(emission, claim, ratio, setting)
    return ModeResult(emission, test.method, ratio, remarks=tuple(remarks), claim=claim, sar=sar)


def _remarks(emission: Emission, claim: Claim, ratio: float, setting: Setting) -> Iterator[Remark]:
    if "conducted" in claim.test.compares and emission.conducted_mw is None:
        fact = "The exemption needs the conducted power, and only a radiated figure is given, so 0 dBi is assumed."
        advice = "An antenna with less gain means more conducted power: give `gain`."
        yield finding("assumed-gain", "warning", fact, advice)
    if physics.exceeds(ratio):
        power, threshold = map(display.milliwatts, (claim.compared_mw, claim.threshold.mw))
        peak = "the peak of " * (not claim.averaged and emission.duty < 1)
        missed = f"{peak}{power} mW is above the threshold of {threshold} mW"
        if claim.value and claim.value_limit and claim.value > claim.value_limit:
            missed = f"the exclusion value {claim.value:.1f} is above {claim.value_limit:.1f}"
        fact = f"Not exempt: {missed} ({claim.test.citation})."
        yield finding("evaluation-needed", "warning", fact, what_is_needed(emission.span, setting))


def what_is_needed(span: Span | None, setting: Setting) -> str:
    if not setting.portable:
        return "It needs an evaluation: remove `method: exemption`, or give `measured` fields."
    low_mhz, high_mhz = setting.sar_span or (0, float("inf"))
    if span and (advice := split_advice(span, setting)):
        return advice.strip()
    if span and span.high_mhz > high_mhz:
        return f"Above {high_mhz / 1000:g} GHz the power density must be measured or modelled: give it as `measured`."
    if span and span.low_mhz < low_mhz:
        return f"Below {low_mhz:g} MHz nerve stimulation must be assessed, by measurement or simulation."
    return f"A SAR evaluation is needed: give its result as `sar`.{_nearest_advice(span, setting)}"


def _nearest_advice(span: Span | None, setting: Setting) -> str:
    for test in exemptions(setting.rules):
        if span and test.range.covers(span) and setting.distance_cm < test.range.from_cm < setting.formula_distance_cm:
            nearest = display.distance(test.range.from_cm)
            return (
                f" But the {test.title} exemption starts at {nearest}, and filings evaluate at {nearest} a device that "
                "is closer. To do the same, give that as the distance."
            )
    return ""


def split_advice(span: Span, setting: Setting) -> str:
    top_mhz = (setting.sar_span or (0, 0))[1]
    if not span.low_mhz <= top_mhz < span.high_mhz:
        return ""
    return (
        f" Split the range into two modes: up to {top_mhz:g} MHz with "
        f"`sar`, and from {top_mhz + 1:g} MHz with `measured`."
    )


def reported_sar(emission: Emission, sar_w_kg: float, setting: Setting) -> ModeResult:
    data, body, span = setting.rules.data.get("sar", {}), setting.situation.body, emission.span
    if not (sar_span := setting.sar_span) or (span and not all(holds(sar_span, mhz) for mhz in span)):
        fact = f"SAR alone does not show compliance with {setting.rules.title} at this frequency."
        advice = what_is_needed(span, setting._replace(distance_cm=0)) if data else ""
        return ModeResult(emission, "none", remarks=(finding("evaluation-needed", "warning", fact, advice),))
    sar, grams = Sar(sar_w_kg, data[setting.population][body]), data["grams"][body]
    if (stated := sar_grams(emission.stated)) not in {None, grams}:
        fact = f"The SAR is averaged over {stated} g, but here {setting.rules.title} limits that over {grams} g."
        advice = f"Give the SAR over {grams} g: as a mode with its own `markets`, if other rules need this one."
        return ModeResult(emission, "none", remarks=(finding("sar-mass", "warning", fact, advice),))
    mass = f"averaged over {grams} g, and as " * (not stated)
    remarks = [finding("reported-sar", "info", f"The SAR is taken as {mass}holding at this separation.")]
    # Peaks of SAR seldom coincide, so only a single value above the limit is a failure.
    ratio = sar.w_kg / sar.limit_w_kg
    return ModeResult(emission, "sar", ratio, physics.exceeds(ratio), remarks=tuple(remarks), sar=sar)
