"""The separations at which scenarios pass.

The verdict improves with distance, except at a few edges where one method hands over to another. So each stretch
between two edges is searched by itself.
"""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from rfexposure import display, physics
from rfexposure.device.emission import Emission
from rfexposure.device.resolve import Member, Situation
from rfexposure.errors import InputError
from rfexposure.evaluation.engine import evaluate_situation
from rfexposure.evaluation.result import ScenarioResult
from rfexposure.rules.exemptions import exemptions
from rfexposure.solving.search import Sample, case_of, is_plain_far_field, last_passing
from rfexposure.units.quantities import parse_distance

Placing = Callable[[Situation, Member, float], float]  # Where a member stands, given the distance that is tried.

FARTHEST_MM = 10**8
_JUST_BEYOND_CM = 1e-6


class Stretch(NamedTuple):
    """Distances that all pass, in whole millimetres."""

    from_mm: int
    to_mm: int

    @property
    def words(self) -> str:
        """
        >>> Stretch(8, 50).words, Stretch(50, 50).words
        ('from 8 mm to 50 mm', 'at 50 mm')
        """
        near, far = map(distance_text, self)
        return f"from {near} to {far}" if near != far else f"at {near}"


class Separation(NamedTuple):
    least_mm: int | None  # From here on, every distance passes.
    nearer: tuple[Stretch, ...] = ()  # These pass too, but a greater distance does not.
    gain_needed_cm: float | None = None  # From here on nothing can be evaluated, for want of an antenna's gain.

    @property
    def remarks(self) -> list[str]:
        """Clauses that qualify the least distance."""
        found = []
        if self.nearer:
            stretches = display.listed([each.words for each in self.nearer])
            found.append(f"it {'also ' * (self.least_mm is not None)}passes {stretches}, but not just beyond")
        if self.gain_needed_cm:
            found.append(f"from {display.distance(self.gain_needed_cm)} on, the antenna's gain must be given")
        return found


def distance_text(mm: int) -> str:
    return display.distance(mm / 10)


def distance_cm(mm: int) -> float:
    """What the printed figure is read as."""
    return parse_distance(distance_text(mm))


def separation(scenarios: Sequence[ScenarioResult], placing: Placing, from_cm: float = 0) -> Separation:
    """Where all of these pass, no closer than `from_cm`."""
    search = _Search(scenarios, placing)
    while True:
        found, starts_cm = search.on_sample(from_cm)
        if not (refuting := search.refuting(starts_cm)):
            return found
        if not search.sample.widen(refuting):
            return Separation(None)


def placed(scenario: ScenarioResult, placing: Placing, cm: float) -> ScenarioResult:
    return evaluate_situation(scenario.rules, _moved(scenario.situation, placing, cm))


def _moved(situation: Situation, placing: Placing, cm: float) -> Situation:
    groups = (tuple(each._replace(distance_cm=placing(situation, each, cm)) for each in g) for g in situation.groups)
    return situation._replace(groups=tuple(groups))


class _Search:
    def __init__(self, scenarios: Sequence[ScenarioResult], placing: Placing) -> None:
        self.scenarios = {case_of(each): each for each in scenarios}
        self.placing, self.sample = placing, Sample(scenarios)
        for member in (member for each in scenarios for member in each.situation.members):
            without_gain = (
                each.path for each in member.emissions if each.stated_mw and not each.gains_dbi and each.kind == "power"
            )
            self.sample.modes.update(itertools.islice(without_gain, 1))

    def on_sample(self, from_cm: float) -> tuple[Separation, list[float]]:
        """With the distances from which the verdict can only improve until the next edge."""
        cases = [self._thinned(self.scenarios[case]) for case in self.sample.cases]

        def passes(cm: float) -> bool:
            try:
                return all(placed(each, self.placing, cm).verdict == "pass" for each in cases)
            except InputError:
                return False

        horizon_cm = min(map(self._gain_needed_cm, cases))
        edges = sorted({from_cm, *(cm for cm in _edges_cm(cases) if from_cm < cm < horizon_cm)})
        end_mm = FARTHEST_MM if math.isinf(horizon_cm) else _first_mm(horizon_cm) - 1
        stretches: list[Stretch] = []
        starts_cm, joined = [], False
        for edge_cm, last_mm in zip(edges, [*(_first_mm(cm) - 1 for cm in edges[1:]), end_mm], strict=True):
            first_mm = _first_mm(edge_cm)
            if passes(edge_cm) and (joined or first_mm <= last_mm):
                stretches.append(Stretch(stretches.pop().from_mm if joined else first_mm, last_mm))
                starts_cm.append(edge_cm if joined else distance_cm(first_mm))
                joined = True
            elif joined := first_mm <= last_mm and passes(distance_cm(last_mm)):
                first_mm = _least_mm(lambda mm: passes(distance_cm(mm)), first_mm, last_mm)
                stretches.append(Stretch(first_mm, last_mm))
                starts_cm.append(distance_cm(first_mm))
        least_mm = _as_offered(stretches.pop().from_mm) if joined else None
        return Separation(least_mm, tuple(stretches), horizon_cm if math.isfinite(horizon_cm) else None), starts_cm

    def refuting(self, starts_cm: Sequence[float]) -> list[ScenarioResult]:
        """The whole scenarios that do not pass at one of these distances."""
        found = []
        for scenario in self.scenarios.values():
            for cm in starts_cm:
                try:
                    result = placed(self._what_may_decide(scenario, cm), self.placing, cm)
                except InputError:
                    return [scenario]
                if result.verdict != "pass":
                    found.append(result)
                    break
                if self._is_far_field(result, cm):
                    break
        return found

    def _what_may_decide(self, scenario: ScenarioResult, cm: float) -> ScenarioResult:
        """Farther out in the far field, each radio's worst mode stays its worst."""
        situation = scenario.situation
        farther = all(self.placing(situation, each, cm) >= each.distance_cm for each in situation.members)
        if not farther or not is_plain_far_field(scenario):
            return scenario
        groups = (tuple(each.member._replace(emissions=(each.worst.emission,)) for each in g) for g in scenario.groups)
        return scenario._replace(situation=situation._replace(groups=tuple(groups)))

    def _gain_needed_cm(self, scenario: ScenarioResult) -> float:
        """An exemption on conducted power needs no gain, but the far field does."""
        try:
            placed(scenario, self.placing, distance_cm(FARTHEST_MM))
        except InputError:
            return scenario.rules.mobile_from_cm.value
        return math.inf

    def _is_far_field(self, result: ScenarioResult, cm: float) -> bool:
        """Whether no hand-over is left, so that a greater distance can only do better."""
        exempt = any(mode.claim for radio in result.radios for mode in radio.modes)
        return cm >= result.rules.mobile_from_cm.value and not exempt

    def _thinned(self, scenario: ScenarioResult) -> ScenarioResult:
        def thin(member: Member) -> Member:
            return member._replace(emissions=tuple(each for each in member.emissions if each.path in self.sample.modes))

        groups = tuple(tuple(map(thin, group)) for group in scenario.situation.groups)
        return scenario._replace(situation=scenario.situation._replace(groups=groups))


def _least_mm(passes: Callable[[int], bool], first_mm: int, last_mm: int) -> int:
    """The answer is seldom far, so the bracket grows from the near end."""
    bad, good = first_mm - 1, min(2 * first_mm + 1, last_mm)
    while good < last_mm and not passes(good):
        bad, good = good, min(4 * good, last_mm)
    return last_passing(passes, good, bad)


def _as_offered(mm: int) -> int:
    """From 10 m on, to the centimetre, as the exhibit prints it."""
    return mm if mm < 10_000 else math.ceil(mm / 10) * 10


def _first_mm(cm: float) -> int:
    return round(display.rounded_up(cm * 10, 0))


def _emissions(scenarios: Iterable[ScenarioResult]) -> Iterator[Emission]:
    return (each for scenario in scenarios for member in scenario.situation.members for each in member.emissions)


def _edges_cm(scenarios: Sequence[ScenarioResult]) -> Iterator[float]:
    """The first distance after each place where a method ends, and a stricter one may follow."""
    for scenario in scenarios:
        yield (mobile_cm := scenario.rules.mobile_from_cm.value)
        for test in exemptions(scenario.rules):
            for scope in (test.range, *(factor.range for factor in test.factors)):
                yield from filter(math.isfinite, (scope.below_cm, scope.to_cm + _JUST_BEYOND_CM))
            if test.procedure == "sar_exclusion":
                yield test.data["mm"]["near"] / 10 + _JUST_BEYOND_CM
        near_fields = (
            physics.reactive_near_field_cm(each.span.low_mhz) for each in _emissions([scenario]) if each.span
        )
        yield from (cm for cm in near_fields if mobile_cm < cm < FARTHEST_MM / 10)
