"""Radios that transmit together: the sum of their ratios, and which options to list."""

import heapq
import itertools
import math
from collections.abc import Callable, Iterator, Sequence

from rfexposure.evaluation.reach import reach_cm
from rfexposure.evaluation.result import Combination, Option, RadioResult, Sides, Verdict
from rfexposure.physics import ROUNDING_NOISE, exceeds

MOST_OPTIONS = 200

Groups = Sequence[Sequence[RadioResult]]
Choice = tuple[int, ...]  # An index into each group.
Measure = Callable[[RadioResult], tuple[float, float]]

# Each verdict and the minimum distance follow from sums of these, so the option that takes the highest
# member of every group is the worst in that respect.
_MEASURES: tuple[Measure, ...] = (
    lambda radio: (radio.conclusive_ratio, radio.known_ratio),
    lambda radio: (radio.incomplete, radio.known_ratio),
    lambda radio: (radio.reach_cm2, radio.known_ratio),
    lambda radio: (radio.known_ratio, 0),
    lambda radio: (radio.sides.far_field, radio.known_ratio),
    lambda radio: (radio.sides.peak_e, radio.known_ratio),
    lambda radio: (radio.sides.peak_h, radio.known_ratio),
    lambda radio: (radio.sides.sure_e, radio.known_ratio),
    lambda radio: (radio.sides.sure_h, radio.known_ratio),
)


def options_of(groups: Groups, combination: Combination = "sum") -> tuple[Option, ...]:
    """Every option; or of too many, the worst, in the order of their numbers."""
    choices: Iterator[Choice] | list[Choice]
    if math.prod(map(len, groups)) <= MOST_OPTIONS:
        choices = itertools.product(*(range(len(group)) for group in groups))
    else:
        chosen = {tuple(_highest(group, measure) for group in groups) for measure in _MEASURES}
        for choice in _by_falling_total(groups):
            if len(chosen) == MOST_OPTIONS:
                break
            chosen.add(choice)
        choices = sorted(chosen)
    return tuple(_option(groups, choice, combination) for choice in choices)


def _highest(group: Sequence[RadioResult], measure: Measure) -> int:
    return max(range(len(group)), key=lambda index: measure(group[index]))


def _by_falling_total(groups: Groups) -> Iterator[Choice]:
    """Best-first search: each step moves one group to its next lower member."""
    ranked = [sorted(enumerate(group), key=lambda pair: -pair[1].known_ratio) for group in groups]
    heap = [(0.0, (0,) * len(groups), 0)]
    while heap:
        drop, ranks, first = heapq.heappop(heap)
        yield tuple(members[rank][0] for members, rank in zip(ranked, ranks, strict=True))
        for position in range(first, len(groups)):
            members, rank = ranked[position], ranks[position]
            if rank + 1 < len(members):
                step = members[rank][1].known_ratio - members[rank + 1][1].known_ratio
                heapq.heappush(heap, (drop + step, (*ranks[:position], rank + 1, *ranks[position + 1 :]), position))


def _option(groups: Groups, choice: Choice, combination: Combination) -> Option:
    index = 0
    for group, taken in zip(groups, choice, strict=True):
        index = index * len(group) + taken
    radios = tuple(group[taken] for group, taken in zip(groups, choice, strict=True))
    total = (max if combination == "apart" else math.fsum)(radio.known_ratio for radio in radios)
    sides = Sides(*map(math.fsum, zip(*(radio.sides for radio in radios), strict=True)))
    total = max(total, sides.peak**2)
    incomplete = any(radio.incomplete for radio in radios)
    missed = exceeds(total) or exceeds(sides.far_field) or (combination == "below" and total > 1 - ROUNDING_NOISE)
    verdict: Verdict = "undetermined" if incomplete or missed else "pass"
    if exceeds(math.fsum(radio.conclusive_ratio for radio in radios)) or exceeds(max(sides.sure_e, sides.sure_h) ** 2):
        verdict = "fail"
    return Option(index + 1, radios, verdict, None if incomplete and not exceeds(total) else total, reach_cm(radios))
