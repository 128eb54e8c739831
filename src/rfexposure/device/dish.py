"""A dish as its device file gives it, and whether its size, gain and efficiency can all be true."""

from typing import NamedTuple

from rfexposure import display, physics
from rfexposure.errors import InputError
from rfexposure.rules import aperture
from rfexposure.units.quantities import Span


class Dish(NamedTuple):
    diameter_cm: float
    efficiency: float | None = None
    subreflector_cm: float | None = None

    def implied_efficiency(self, gain_dbi: float, mhz: float) -> float:
        return physics.linear_from_db(gain_dbi) / aperture.full_gain(self.diameter_cm, mhz)

    def gain_range_dbi(self, span: Span) -> tuple[float, float]:
        """The gains that a dish of this size can have somewhere in a range."""
        least = aperture.constant("least_efficiency") * aperture.full_gain(self.diameter_cm, span.low_mhz)
        return physics.db_from_linear(least), physics.db_from_linear(
            aperture.full_gain(self.diameter_cm, span.high_mhz)
        )

    def check(self, gain_dbi: float, span: Span) -> None:
        least, most = self.gain_range_dbi(span)
        dish = f"A dish of {display.distance(self.diameter_cm)} at {display.span(*span)} MHz"
        if gain_dbi > most:
            raise InputError(
                f"{dish} cannot give {gain_dbi:.4g} dBi: at an efficiency of 100% it gives {most:.1f} dBi. "
                "Check the gain, the diameter and the frequency."
            )
        if gain_dbi < least:
            raise InputError(
                f"{dish} gives at least {least:.1f} dBi, and not {gain_dbi:.4g} dBi. Check the gain, the diameter and "
                "the frequency. For a gain outside the beam, leave out the diameter."
            )

    def understated(self, gain_dbi: float, span: Span) -> float | None:
        """The efficiency that the gain implies, if the stated one is lower."""
        implied = self.implied_efficiency(gain_dbi, span.high_mhz)
        stated = self.efficiency and self.efficiency * aperture.constant("efficiency_rounding")
        return implied if stated and implied > stated else None
