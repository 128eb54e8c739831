"""The distance, common to some radios, at which their sums come down to 1."""

import math
from collections.abc import Sequence

from rfexposure.evaluation.result import ModeResult, RadioResult

_NEAREST_CM, _FARTHEST_CM = 1e-9, 1e15
_HALVINGS = 60


def reach_cm(radios: Sequence[RadioResult]) -> float | None:
    """None if no distance serves: a measurement does not fall with distance, and an open mode has no ratio."""
    fixed = [[mode for mode in radio.modes if mode.reach_cm2 is None] for radio in radios]
    if not any(radio.reach_cm2 for radio in radios) or any(mode.ratio is None for modes in fixed for mode in modes):
        return None
    if any(mode.falloff for radio in radios for mode in radio.modes):
        found = searched_reach_cm([radio.modes for radio in radios])
    else:
        ratios = (max((mode.ratio or 0 for mode in modes), default=0) for modes in fixed)
        found = _inverse_square_reach_cm(list(zip((radio.reach_cm2 for radio in radios), ratios, strict=True)))
    readings = (mode.emission.reading for modes in fixed for mode in modes)
    return found and max([found, *(reading.distance_cm for reading in readings if reading)])


def _inverse_square_reach_cm(terms: Sequence[tuple[float, float]]) -> float | None:
    """Start with every radio falling as 1/r^2, and pin each at its measured ratio once that is the higher."""
    square_cm2 = math.fsum(reach for reach, _ in terms)
    while True:
        room = 1 - math.fsum(fixed for reach, fixed in terms if fixed * square_cm2 > reach)
        if room <= 0:
            return None
        wider_cm2 = math.fsum(reach for reach, fixed in terms if fixed * square_cm2 <= reach) / room
        if wider_cm2 <= square_cm2:
            return math.sqrt(square_cm2)
        square_cm2 = wider_cm2


def searched_reach_cm(radios: Sequence[Sequence[ModeResult]]) -> float | None:
    """By bisection, for the modes of each radio: near fields and nerve stimulation have no closed form."""

    def complies(distance_cm: float) -> bool:
        terms = ([max(each) for each in zip(*(_terms(m, distance_cm) for m in modes), strict=True)] for modes in radios)
        return all(math.fsum(each) <= 1 for each in zip(*terms, strict=True))

    near_cm, far_cm = _NEAREST_CM, _FARTHEST_CM
    if not complies(far_cm):
        return None
    for _ in range(_HALVINGS):
        middle_cm = math.sqrt(near_cm * far_cm)
        near_cm, far_cm = (near_cm, middle_cm) if complies(middle_cm) else (middle_cm, far_cm)
    return far_cm


def _terms(mode: ModeResult, distance_cm: float) -> tuple[float, float, float]:
    """In the sum of ratios, and in those of the instantaneous E and H."""
    if mode.reach_cm2 is None:
        return max(mode.ratio or 0, mode.sides.far_field), mode.sides.peak_e, mode.sides.peak_h
    if not (falloff := mode.falloff):
        return mode.reach_cm2 / distance_cm**2, 0, 0
    near = falloff.beam or falloff.small
    share = (near.factor(distance_cm) if near else 1) / distance_cm**2
    strictness = falloff.strictness if falloff.small and falloff.small.is_near(distance_cm) else 1
    return mode.reach_cm2 * share * strictness, falloff.peak_e_cm * share**0.5, falloff.peak_h_cm * share**0.5
