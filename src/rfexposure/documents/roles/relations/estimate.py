"""A quantity as a document lets us know it: the interval that honest rounding allows, and its correct value."""

import itertools
import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from rfexposure import physics
from rfexposure.documents.roles.records import DECIBELS, Value

_MOST = 120  # Ways of reaching one figure.
_TINY = 1e-30
_EXACT_ROLES = {"distance", "range", "reflection", "chains", "tolerance"}


class Estimate(NamedTuple):
    low: float
    high: float
    value: float  # What it is once every mistake before it is corrected. It can lie outside the interval.
    used: tuple[Value, ...] = ()  # The figures that it rests on.

    @classmethod
    def exact(cls, value: float, *used: Value) -> "Estimate":
        return cls(value, value, value, used)

    def map(self, function: Callable[[float], float]) -> "Estimate":
        """Through a monotonic function of positive numbers."""
        one, other, value = (function(max(each, _TINY)) for each in self[:3])
        return Estimate(min(one, other), max(one, other), value, self.used)

    def times(self, other: "Estimate") -> "Estimate":
        low = max(self.low, 0) * max(other.low, 0)
        return Estimate(low, self.high * other.high, self.value * other.value, self.used + other.used)

    def over(self, other: "Estimate") -> "Estimate":
        return self.times(other.map(lambda each: 1 / each))

    def scaled(self, factor: float) -> "Estimate":
        one, other = self.low * factor, self.high * factor
        return Estimate(min(one, other), max(one, other), self.value * factor, self.used)

    def plus(self, other: "Estimate") -> "Estimate":
        return Estimate(self.low + other.low, self.high + other.high, self.value + other.value, self.used + other.used)

    def meets(self, other: "Estimate", slack: float = 0) -> bool:
        margin = (slack + 1e-9) * max(abs(other.low), abs(other.high))
        return self.low <= other.high + margin and other.low - margin <= self.high


ONE = Estimate.exact(1)
Routes = list[Estimate]  # The honest ways to a figure, the most direct first.


def given(value: Value) -> Estimate:
    """A figure as an input, with its own tolerance. Whole decibels are a setting, and not a rounded figure."""
    figure = value.figure
    exact = value.role in _EXACT_ROLES or (value.unit in DECIBELS and figure.half >= 0.5)
    half = 0 if exact else figure.half
    estimate = Estimate(
        value.in_base(figure.number - half), value.in_base(figure.number + half), value.linear, (value,)
    )
    return estimate.scaled(physics.linear_from_db(value.spread_db)) if figure.printed else estimate


def as_result(value: Value) -> Estimate:
    """Its last digit may have been rounded up or cut off."""
    number, unit = value.figure.number, 2 * value.figure.half * 0.9999
    low = -math.inf if value.figure.bound == "<" else value.in_base(number - unit)
    return Estimate(low, value.in_base(number + unit), value.linear, (value,))


def product(*factors: Routes) -> Routes:
    routes = [ONE]
    for factor in factors:
        pairs = itertools.islice(itertools.product(routes, factor), 4 * _MOST)
        routes = distinct(one.times(other) for one, other in pairs)
    return routes


def distinct(routes: Iterable[Estimate]) -> Routes:
    found: dict[tuple[float, ...], Estimate] = {}
    for route in routes:
        found.setdefault(route[:3], route)
    return list(found.values())[:_MOST]


def quotient(above: Routes, below: Routes) -> Routes:
    return product(above, [ONE.over(each) for each in below])


def total(terms: Iterable[Estimate]) -> Estimate:
    result = Estimate.exact(0)
    for term in terms:
        result = result.plus(term)
    return result
