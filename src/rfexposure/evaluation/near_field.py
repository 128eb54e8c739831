"""Below 30 MHz, a bound on the fields near an antenna that is small against the wavelength."""

import math
from typing import NamedTuple

from rfexposure import physics
from rfexposure.device.emission import Emission
from rfexposure.rules.rule_set import common_data
from rfexposure.units.quantities import parse_reading


class SmallAntenna(NamedTuple):
    near_cm: float  # Wavelength/2 pi.
    excess: float = 1  # How many times, at least, a reading inside that overstates the far-field density.

    def is_near(self, distance_cm: float) -> bool:
        return distance_cm < self.near_cm

    def factor(self, distance_cm: float) -> float:
        """What the far-field density is multiplied by. It never rises with the distance."""
        bound = max(physics.small_antenna_factors(min(distance_cm / self.near_cm, 1))) / self.excess
        return bound if self.is_near(distance_cm) else min(bound, 1)


def small_antenna(emission: Emission) -> SmallAntenna | None:
    """An antenna of unknown size is taken to be small."""
    data, span = common_data("small-antenna"), emission.span
    if not span or not emission.stated_mw or emission.dish or span.low_mhz >= data["below_mhz"]:
        return None
    near_cm = physics.reactive_near_field_cm(span.low_mhz)
    if (emission.antenna_size_cm or 0) >= 2 * math.pi * near_cm * data["smaller_than_wavelengths"]:
        return None
    if (written := emission.as_written or emission).kind != "field":
        return SmallAntenna(near_cm)
    x = parse_reading(written.stated).distance_cm / physics.reactive_near_field_cm(span.high_mhz)
    return SmallAntenna(near_cm, min(physics.small_antenna_factors(min(x, 1))))
