"""The circumstances in which an exemption, or a factor on its threshold, applies."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from rfexposure import display
from rfexposure.rules.tables import POPULATIONS, Population
from rfexposure.units.quantities import Span

BODIES = ("trunk", "extremity")


class Exposure(NamedTuple):
    span: Span
    distance_cm: float
    population: Population = "general"
    body: str = "trunk"


class Scope(NamedTuple):
    span: Span
    citation: str
    from_cm: float = 0
    to_cm: float = math.inf  # Inclusive, as the frequencies are.
    below_cm: float = math.inf
    bodies: tuple[str, ...] = BODIES
    populations: tuple[str, ...] = POPULATIONS

    @classmethod
    def parse(cls, data: Mapping[str, Any]) -> "Scope":
        keys: dict[str, Any] = {key: tuple(each) if isinstance(each, list) else each for key, each in data.items()}
        return cls(Span(*keys.pop("mhz")), **keys)

    def covers(self, span: Span) -> bool:
        return self.span.low_mhz <= span.low_mhz and span.high_mhz <= self.span.high_mhz

    def reaches(self, distance_cm: float) -> bool:
        return self.from_cm <= distance_cm <= self.to_cm and distance_cm < self.below_cm

    def is_for(self, exposure: Exposure) -> bool:
        """Whether it holds at some distance."""
        return self.covers(exposure.span) and exposure.body in self.bodies and exposure.population in self.populations

    def holds(self, exposure: Exposure) -> bool:
        return self.is_for(exposure) and self.reaches(exposure.distance_cm)

    @property
    def words(self) -> str:
        """
        >>> Scope(Span(300, 6000), "", from_cm=0.5, to_cm=40).words
        'from 300 MHz to 6 GHz, from 5 mm to 40 cm'
        """
        low, high = map(_frequency, self.span)
        distances = [f"from {display.distance(self.from_cm)}"] * bool(self.from_cm)
        distances += [f"to {display.distance(self.to_cm)}"] * math.isfinite(self.to_cm)
        distances += [f"closer than {display.distance(self.below_cm)}"] * math.isfinite(self.below_cm)
        return f"from {low} to {high}, {' '.join(distances) or 'at any distance'}"


def _frequency(mhz: float) -> str:
    if mhz < 1:
        return f"{display.plain(mhz * 1000)} kHz"
    return f"{display.plain(mhz)} MHz" if mhz < 1000 else f"{display.plain(mhz / 1000)} GHz"
