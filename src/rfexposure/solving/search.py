"""Searching on the few modes that decide, so that a large device is evaluated whole only to confirm a figure."""

import heapq
from collections.abc import Callable, Iterable, Iterator

from rfexposure.errors import KeyPath
from rfexposure.evaluation.result import ModeResult, RadioResult, ScenarioResult

Case = tuple[str, int]  # A rule set's id and a scenario's number.

_FEW_MODES = 4
_FEW_CASES = 8
_MINOR_SHARE = 0.1  # Of a sum. Changing such a radio buys too little to ask for.


def last_passing(passes: Callable[[int], bool], good: int, bad: int) -> int:
    """By bisection, from a step that passes towards one that does not. Neither of the two is tried.

    >>> last_passing(lambda step: step <= 7, 0, 100), last_passing(lambda step: step >= 7, 100, 0)
    (7, 7)
    """
    while abs(good - bad) > 1:
        middle = (good + bad) // 2
        good, bad = (middle, bad) if passes(middle) else (good, middle)
    return good


def case_of(scenario: ScenarioResult) -> Case:
    return scenario.rules.id, scenario.situation.number


def weight(each: ModeResult | RadioResult) -> float:
    """Its highest term in any sum, in proportion to power."""
    return max(each.ratio or 0, each.sides.far_field, each.sides.peak**2)


def is_plain_far_field(scenario: ScenarioResult) -> bool:
    """Whether each mode counts only with a ratio that goes as its EIRP over the square of the distance."""
    return all(
        mode.method == "mpe" and not mode.falloff and mode.sides.far_field == mode.ratio
        for radio in scenario.radios
        for mode in radio.modes
    )


def major_radios(scenario: ScenarioResult) -> list[RadioResult]:
    """Those that weigh in a sum which does not pass."""
    found = {}
    for option in scenario.options:
        if option.verdict != "pass":
            weights = [max(weight(radio), radio.known_ratio) for radio in option.radios]
            least = min(sum(weights) * _MINOR_SHARE, max(weights), 1)
            for radio, own in zip(option.radios, weights, strict=True):
                if own >= least or radio.incomplete:
                    found[id(radio)] = radio
    return list(found.values())


class Sample:
    """The cases and modes that have come out worst so far.

    What does not pass on a sample does not pass on the device. The reverse has to be confirmed, and a refutation
    widens the sample.
    """

    def __init__(self, scenarios: Iterable[ScenarioResult]) -> None:
        self.cases: dict[Case, None] = {}
        self.modes: set[KeyPath] = set()
        self.widen(scenarios)

    def widen(self, scenarios: Iterable[ScenarioResult], original: Callable[[KeyPath], KeyPath] = tuple) -> bool:
        """Whether the worst of these results added anything."""
        before = len(self.cases), len(self.modes)
        for scenario in heapq.nlargest(_FEW_CASES, scenarios, key=lambda each: each.worst.badness):
            self.cases[case_of(scenario)] = None
            self.modes.update(original(mode.emission.path) for radio in scenario.radios for mode in _deciding(radio))
        return before != (len(self.cases), len(self.modes))


_MEASURES: tuple[Callable[[ModeResult], float], ...] = (
    lambda mode: mode.ratio or 0,
    lambda mode: mode.ratio is None,
    lambda mode: mode.reach_cm2 or 0,
    lambda mode: mode.claim.compared_mw if mode.claim else 0,
    lambda mode: mode.sides.far_field,
    lambda mode: mode.sides.peak_e,
    lambda mode: mode.sides.peak_h,
)


def _deciding(radio: RadioResult) -> Iterator[ModeResult]:
    if len(radio.modes) <= _FEW_MODES:
        yield from radio.modes
        return
    if all(mode.method == "mpe" and not mode.falloff for mode in radio.modes):
        yield from (radio.worst, max(radio.modes, key=lambda mode: mode.sides.far_field))
        return
    yield from (max(radio.modes, key=measure) for measure in _MEASURES)
    yield from (mode for mode in radio.modes if mode.emission.kind == "measured")  # E and H count as a pair.
