"""The power density of a dish, region by region (OET Bulletin 65, aperture antennas)."""

import math
from typing import NamedTuple

from rfexposure import physics
from rfexposure.rules.rule_set import common_data


class Region(NamedTuple):
    name: str
    density_mw_cm2: float  # The highest in it.
    from_cm: float | None = None  # Along the beam, if it lies there.
    to_cm: float | None = None


def constant(key: str) -> float:
    return float(common_data("aperture")[key])


def wavelength_cm(frequency_mhz: float) -> float:
    return physics.SPEED_OF_LIGHT_CM_MHZ / frequency_mhz


def full_gain(diameter_cm: float, frequency_mhz: float) -> float:
    """The numeric gain at an efficiency of 1, (pi D / wavelength)^2."""
    return (math.pi * diameter_cm / wavelength_cm(frequency_mhz)) ** 2


def disc_cm2(diameter_cm: float) -> float:
    return math.pi * diameter_cm**2 / 4


class Aperture(NamedTuple):
    """
    >>> dish = Aperture(240, 14200, 2170, 83176, 0.652)  # FCC file 0640-EX-ST-2004
    >>> round(dish.near_density_mw_cm2, 3), round(dish.near_cm), round(dish.far_density_mw_cm2, 4)
    (0.125, 6821, 0.0536)
    """

    diameter_cm: float
    frequency_mhz: float
    power_mw: float  # At the feed, time-averaged.
    gain: float
    efficiency: float
    subreflector_cm: float | None = None

    @property
    def near_cm(self) -> float:
        """Where the near field ends."""
        return constant("near_field_extent") * self.diameter_cm**2 / wavelength_cm(self.frequency_mhz)

    @property
    def far_cm(self) -> float:
        """Where the far field begins."""
        return constant("far_field_start") * self.diameter_cm**2 / wavelength_cm(self.frequency_mhz)

    @property
    def near_density_mw_cm2(self) -> float:
        return constant("surface") * self.efficiency * self.power_mw / disc_cm2(self.diameter_cm)

    @property
    def far_density_mw_cm2(self) -> float:
        return physics.power_density_mw_cm2(self.power_mw * self.gain, self.far_cm)

    def on_axis_mw_cm2(self, distance_cm: float) -> float:
        """The highest from this distance on. The far field starts some 3% above the end of the transition."""
        if distance_cm >= self.far_cm:
            return physics.power_density_mw_cm2(self.power_mw * self.gain, distance_cm)
        return max(self.near_density_mw_cm2 * self.near_cm / max(distance_cm, self.near_cm), self.far_density_mw_cm2)

    def distance_cm(self, limit_mw_cm2: float) -> float:
        """From where the beam stays within a limit; 0 if it never exceeds it."""
        if self.far_density_mw_cm2 > limit_mw_cm2:
            return math.sqrt(self.power_mw * self.gain / (4 * math.pi * limit_mw_cm2))
        over = self.near_density_mw_cm2 / limit_mw_cm2
        return self.near_cm * over if over > 1 else 0

    def regions(self) -> list[Region]:
        spread, near = self.power_mw / disc_cm2(self.diameter_cm), self.near_density_mw_cm2
        feed = self.subreflector_cm and constant("surface") * self.power_mw / disc_cm2(self.subreflector_cm)
        return [
            Region("surface", constant("surface") * spread),
            *([Region("subreflector", feed)] if feed else []),
            Region("ground", constant("ground") * spread),
            Region("near-field", near, 0, self.near_cm),
            Region("transition", near, self.near_cm, self.far_cm),
            Region("far-field", self.far_density_mw_cm2, self.far_cm),
            Region("off-axis", near / physics.linear_from_db(constant("off_axis_db")), 0, self.far_cm),
        ]
