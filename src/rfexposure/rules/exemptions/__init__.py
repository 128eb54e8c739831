"""Exemptions from evaluation. Each module is one procedure, whose figures come from a rule set's data."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

from rfexposure.rules.exemptions.scope import Exposure, Scope
from rfexposure.rules.formula import Piecewise
from rfexposure.rules.rule_set import RuleSet, rule_set

__all__ = ["Exemption", "Exposure", "Factor", "Threshold", "exemptions"]


class Factor(NamedTuple):
    """What a threshold is multiplied by, for limbs or for controlled use."""

    value: float
    purpose: str
    range: Scope
    unconfirmed: bool = False

    @property
    def words(self) -> str:
        scope = self.range
        return f"For {self.purpose} the threshold is {self.value:g} times as high, {scope.words} ({scope.citation})."


class Threshold(NamedTuple):
    """The lowest in a range of frequencies."""

    mw: float
    frequency_mhz: float
    unconfirmed: tuple[str, ...] = ()  # What it rests on that has not been compared with a published text.

    def scaled(self, factor: Factor) -> "Threshold":
        doubt = (f"The factor of {factor.value:g} for {factor.purpose} ({factor.range.citation})",) * factor.unconfirmed
        return Threshold(self.mw * factor.value, self.frequency_mhz, self.unconfirmed + doubt)


class Exemption:
    def __init__(self, data: Mapping[str, Any]) -> None:
        self.data = data
        self.method: str = data["method"]
        self.title: str = data["title"]
        self.citation: str = data["citation"]
        self.procedure: str = data["procedure"]
        self.compares: list[str] = data["compares"].split(" or ")  # The greatest of these powers counts.
        self.range = Scope.parse(data["range"])
        self.factors = [Factor(**each | {"range": Scope.parse(each["range"])}) for each in data.get("factors", ())]
        self._threshold = import_module(f"{__name__}.{self.procedure}").threshold
        self._columns: dict[str, Piecewise] = {}

    @property
    def name(self) -> str:
        """Its title, as a noun."""
        return self.title if self.title.endswith(("exemption", "exclusion")) else f"{self.title} exemption"

    def column(self, key: str) -> Piecewise:
        if key not in self._columns:
            self._columns[key] = Piecewise.parse(self.data["rows"], key)
        return self._columns[key]

    def factor(self, exposure: Exposure) -> Factor | None:
        """The first that applies: two are never multiplied."""
        return next((factor for factor in self.factors if factor.range.holds(exposure)), None)

    def threshold(self, exposure: Exposure, **options: bool) -> Threshold | None:
        """None where the exemption does not apply. `options` are those of its procedure."""
        found: Threshold | None = self._threshold(self, exposure, **options) if self.range.holds(exposure) else None
        return found.scaled(factor) if found and (factor := self.factor(exposure)) else found

    @property
    def description(self) -> str:
        """With the sentences on each of its special cases."""
        return " ".join([self.data["description"], *self.data.get("also", {}).values()])

    @property
    def range_in_words(self) -> str:
        return " ".join([self.own_range_in_words, *(factor.words for factor in self.factors)])

    @property
    def own_range_in_words(self) -> str:
        """Its source is named only where it is not the exemption's own."""
        source = f" ({self.range.citation})" * (self.range.citation != self.citation)
        return f"It applies {self.range.words}{source}."


def exemptions(rules: RuleSet) -> tuple[Exemption, ...]:
    return _exemptions(rules.id)


@cache
def _exemptions(rules_id: str) -> tuple[Exemption, ...]:
    return tuple(map(Exemption, rule_set(rules_id).data.get("exemptions", ())))
