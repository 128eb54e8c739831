"""One record worked through: each printed figure against the ways that lead to it."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from rfexposure.documents.roles.records import DECIBELS, Record, Value
from rfexposure.documents.roles.relations.estimate import Estimate, Routes, as_result, given
from rfexposure.rules.exemptions import Exemption
from rfexposure.rules.rule_set import RuleSet
from rfexposure.rules.tables import Population

FORMULA_SLACK = 0.006  # Pi as 3.14, and a step that was rounded but not printed.
RATIO_SLACK = 0.002
PRINT_SLACK = 0.0005  # For a figure that only restates another.
_COARSE_SLACK = 0.025  # A gain of 1.585 taken as 1.6, say.
COARSE = "a step that is not printed was rounded coarsely"
_ON_THE_WAY = {"tune-up", "conversion", "eirp", "limit", "limit-not-worst-case", "arithmetic"}

Mistakes = Callable[[], Iterable[tuple[str, Routes]]]


class Basis(NamedTuple):
    rules: RuleSet
    population: Population
    bodies: tuple[str, ...] = ("trunk",)  # Those that the document speaks of.

    @property
    def words(self) -> str:
        return f"{self.rules.title}, {self.rules.populations[self.population]['name']}"


class Step(NamedTuple):
    value: Value
    code: str
    noun: str
    expected: Estimate  # The route that it fits, or else the most direct one.
    fits: bool
    digits: float = 0  # How many agree, less what the number of routes makes likely by chance.
    reason: str = ""  # The slip that would give the printed figure.
    sure: bool = True  # It is plainly meant to follow from the others.

    @property
    def is_result(self) -> bool:
        return self.code not in _ON_THE_WAY

    @property
    def bears_out(self) -> tuple[Value, ...]:
        return (self.value, *self.expected.used) if self.fits else ()

    @property
    def understates(self) -> bool:
        is_a_margin = self.code == "margin" and self.expected.value > 0
        lower_is_safe = is_a_margin or self.value.role in {"limit", "allowed_gain"}
        return (self.value.linear < self.expected.value) != lower_is_safe


class Level(NamedTuple):
    """A conducted power, with what must be added to it."""

    values: tuple[Value, ...]  # One for each chain.
    estimate: Estimate  # With everything added.
    mw: float  # The same, from the figures as they are printed.
    added_db: float = 0  # The tolerance.
    averaged: bool = False


class Working:
    def __init__(self, record: Record, bases: Sequence[Basis]) -> None:
        self.record, self.bases = record, bases
        self.steps: list[Step] = []
        self.levels: list[Level] = []
        self.gains: Routes = []
        self.conducted: Routes = []  # Time-averaged, as results may use it.
        self.eirp: Routes = []
        self.slips: list[tuple[str, str, Routes]] = []  # A reason, and the wrong conducted power or EIRP that it gives.
        self.basis: Basis | None = None  # That which its printed limit is of.
        self.test: Exemption | None = None
        self.extremity = False
        self.ratio: Estimate | None = None  # As printed or implied, with its correct value.
        self.may_pass = False  # It is within one of several limits.
        self.outcome: Value | None = None  # The figure that is held against the limit.

    def check(
        self,
        value: Value,
        routes: Routes,
        code: str,
        noun: str,
        *,
        mistakes: Mistakes = tuple,
        slack: float = PRINT_SLACK,
        sure: bool = True,
    ) -> Estimate:
        """Returns the figure as printed, with its correct value."""
        printed = given(value)
        if not routes:
            return printed
        step = compared(value, routes, code, noun, mistakes, slack)._replace(sure=sure)
        inputs = [each for each in step.expected.used if each.role not in {"distance", "frequency"}]
        stated = all(each in self.record.values for each in inputs)
        stated &= any(each.source != "working" for each in step.expected.used)
        if not step.fits and value.worked and value.worked.fits and not stated:
            # An equation that holds can be belied only by what its own record states.
            self.steps.append(value.worked._replace(code=code, noun=noun))
            return printed
        self.steps.append(step)
        route = step.expected
        if not step.fits:
            return printed._replace(value=route.value) if sure else printed
        # The next step starts from this figure exactly, or from what was rounded to give it.
        allowed, spread = as_result(value), printed.value / (value.linear or 1)
        low, high = max(route.low, allowed.low) * spread, min(route.high, allowed.high) * spread
        return Estimate(min(low, printed.value), max(high, printed.value), route.value * spread, (value, *route.used))

    @property
    def score(self) -> float:
        return sum(step.digits if step.fits else -1.5 * step.sure for step in self.steps)

    @property
    def confirmed(self) -> set[Value]:
        """The figures that a result of the document bears out."""
        return {each for step in self.steps if step.is_result for each in step.bears_out}

    def step_of(self, value: Value) -> Step | None:
        return next((step for step in self.steps if step.value is value), None)


def ratio_of(record: Record) -> Estimate:
    """Zero for one that has none."""
    return (record.working and record.working.ratio) or Estimate.exact(0)


def compared(value: Value, routes: Routes, code: str, noun: str, mistakes: Mistakes = tuple, slack: float = 0) -> Step:
    allowed = as_result(value)
    if matches := [route for route in routes if allowed.meets(route, slack)]:
        # The first that is within half a digit, since a later one can be nearer by chance.
        nearest = next((route for route in matches if given(value).meets(route, slack / 3)), matches[0])
        doubt = allowed.high - max(allowed.low, -abs(allowed.value)) + abs(nearest.high - nearest.low)
        width = doubt / (abs(value.linear) or 1e-30)
        digits = -math.log10(width / 2 + slack / 2 + 1e-4) - math.log10(len(routes)) / 2
        return Step(value, code, noun, nearest, fits=True, digits=max(digits, 0.1))
    corrected = (route for route in routes if not route.low <= route.value <= route.high)
    if route := next((each for each in corrected if allowed.meets(Estimate.exact(each.value), slack + 0.003)), None):
        return Step(value, code, noun, Estimate.exact(route.value, *route.used), fits=True, digits=0.1)
    reasons = (why for why, wrong in mistakes() if any(allowed.meets(each, slack) for each in wrong))
    reason = next(reasons, "") or _decimal_slip(value, routes[0])
    if not reason and slack >= FORMULA_SLACK and any(allowed.meets(route, _COARSE_SLACK) for route in routes):
        reason = COARSE
    return Step(value, code, noun, routes[0], fits=False, reason=reason)


def _decimal_slip(value: Value, route: Estimate) -> str:
    precise = value.unit not in DECIBELS and abs(value.figure.number) > 20 * value.figure.half
    for power in (1, -1, 2, -2, 3, -3) if precise else ():
        if as_result(value).meets(route.scaled(10.0**power), FORMULA_SLACK):
            size = f"{10 ** abs(power)} times too {'high' if power > 0 else 'low'}"
            return f"a slipped decimal point or a wrong unit (it is {size})"
    return ""
