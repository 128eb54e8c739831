"""KDB 447498 D01 v06: the SAR test exclusion of section 4.3.1, and the estimated SAR of section 4.3.2."""

import math

from rfexposure.rules.exemptions import Exemption, Exposure, Threshold
from rfexposure.rules.formula import candidates, holds
from rfexposure.rules.rule_set import Fact


def half_up(value: float, places: int = 0) -> float:
    """
    >>> half_up(2.5), half_up(3.05, 1)
    (3.0, 3.1)
    """
    return math.floor(round(value * math.pow(10, places), 9) + 0.5) / math.pow(10, places)


def distance_mm(test: Exemption, distance_cm: float) -> float:
    return float(max(round(distance_cm * 10, 9), test.data["mm"]["least"]))


def is_near(test: Exemption, distance_cm: float) -> bool:
    return bool(distance_mm(test, distance_cm) <= test.data["mm"]["near"])


def has_value(test: Exemption, frequency_mhz: float, distance_cm: float) -> bool:
    """Whether step a) applies, which compares a value and not a power."""
    return frequency_mhz >= test.data["step_c_below_mhz"] and is_near(test, distance_cm)


def value(power_mw: float, mm: float, frequency_mhz: float) -> float:
    """
    >>> round(value(7.94, 5, 2412), 3)
    2.466
    """
    return power_mw / mm * math.sqrt(frequency_mhz / 1000)


def rounded_value(power_mw: float, mm: float, frequency_mhz: float) -> float:
    return half_up(value(half_up(power_mw), half_up(mm), frequency_mhz), 1)


def threshold(test: Exemption, exposure: Exposure) -> Threshold:
    data, span = test.data, exposure.span
    lowest_mhz = data["step_c_below_mhz"]
    mm, near_mm, limit = distance_mm(test, exposure.distance_cm), data["mm"]["near"], data["limit"][exposure.body]
    slope = test.column("mw_per_mm")

    def steps_a_b(mhz: float, mm: float) -> float:
        return float(limit / value(1, min(mm, near_mm), mhz) + max(mm - near_mm, 0) * (slope.at(mhz) or 0))

    def step_c(mhz: float) -> float:
        base_mw = steps_a_b(lowest_mhz, max(mm, near_mm)) * (data["near_low_frequency_factor"] if mm <= near_mm else 1)
        return float(base_mw * (1 + math.log10(lowest_mhz / mhz)))

    breaks = [piece.span.low_mhz for piece in slope]
    if mm > near_mm:  # A/sqrt(f) + B f has its least value between the edges.
        falling, rising = (
            steps_a_b(lowest_mhz, near_mm) * math.sqrt(lowest_mhz),
            (slope.at(lowest_mhz) or 0) / lowest_mhz,
        )
        turn_mhz = (falling / (2 * rising * (mm - near_mm))) ** (2 / 3)
        breaks += [turn_mhz] * holds(slope[0].span, turn_mhz)
    found = [Threshold(steps_a_b(mhz, mm), mhz) for mhz in candidates(span, breaks) if mhz >= lowest_mhz]
    if span.low_mhz < lowest_mhz:
        top_mhz = min(span.high_mhz, math.nextafter(lowest_mhz, 0))
        found.append(Threshold(step_c(top_mhz), top_mhz))
    return min(found)


def estimated_sar(test: Exemption, power_mw: float, exposure: Exposure) -> Fact:
    """In W/kg."""
    if not is_near(test, exposure.distance_cm):
        return Fact(**test.data["estimate_beyond"][exposure.body])
    divisor = Fact(**test.data["estimate_divisor"][exposure.body])
    unrounded = value(power_mw, distance_mm(test, exposure.distance_cm), exposure.span.high_mhz)
    return divisor._replace(value=unrounded / divisor.value)
