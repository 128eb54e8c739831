"""The beam of a dish, which near it is far weaker than the far-field formula gives."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from rfexposure import display, physics
from rfexposure.device.emission import Emission
from rfexposure.evaluation.setting import Setting
from rfexposure.notes import Remark, finding
from rfexposure.rules import aperture
from rfexposure.rules.aperture import Aperture
from rfexposure.rules.tables import POPULATIONS, Population
from rfexposure.units.quantities import Span

AT_THE_DISH = {
    "surface": "at the surface of the reflector",
    "subreflector": "at the subreflector or feed",
    "ground": "between the reflector and the ground",
}


class Beam(NamedTuple):
    ends: tuple[Aperture, ...]  # At each end of the mode's range, the one that reaches farthest first.
    limits_mw_cm2: tuple[float, ...]  # Of each population.

    @property
    def aperture(self) -> Aperture:
        return self.ends[0]

    def factor(self, distance_cm: float) -> float:
        """What the far-field density is multiplied by."""
        far = physics.power_density_mw_cm2(self.aperture.power_mw * self.aperture.gain, distance_cm)
        return max(each.on_axis_mw_cm2(distance_cm) for each in self.ends) / far

    def limit_mw_cm2(self, population: Population) -> float:
        return self.limits_mw_cm2[POPULATIONS.index(population)]

    def distance_cm(self, population: Population) -> float:
        return max(each.distance_cm(self.limit_mw_cm2(population)) for each in self.ends)

    def to_dict(self) -> dict[str, Any]:
        regions = [
            {
                "name": region.name,
                "from_m": region.from_cm and region.from_cm / 100,
                "to_m": region.to_cm and region.to_cm / 100,
                "power_density_mw_cm2": region.density_mw_cm2,
                **{f"ratio_{each}": region.density_mw_cm2 / self.limit_mw_cm2(each) for each in POPULATIONS},
            }
            for region in self.aperture.regions()
        ]
        distances = {f"distance_{each}_m": self.distance_cm(each) / 100 for each in POPULATIONS}
        return {"efficiency": self.aperture.efficiency, "regions": regions, **distances}


def beam_of(emission: Emission, span: Span, setting: Setting, reflection: float) -> Beam | None:
    """Of a stated efficiency and the one that the gain implies, the higher holds."""
    dish, gain_dbi, eirp_mw = emission.dish, emission.gain_dbi, emission.eirp_mw
    if not dish or gain_dbi is None or not eirp_mw:
        return None
    gain = physics.linear_from_db(gain_dbi)
    ends = []
    for mhz in dict.fromkeys(span):
        implied = min(dish.implied_efficiency(gain_dbi, mhz), 1)
        efficiency = dish.efficiency if dish.efficiency and not dish.understated(gain_dbi, Span(mhz, mhz)) else implied
        power_mw = eirp_mw / gain * reflection
        ends.append(Aperture(dish.diameter_cm, mhz, power_mw, gain, efficiency, dish.subreflector_cm))
    limits = [(setting.rules.table(each).worst(span) or setting.table.worst(span)) for each in POPULATIONS]
    ends.sort(key=lambda each: (-round(each.efficiency, 9), -each.frequency_mhz))
    return Beam(tuple(ends), tuple(each.density_mw_cm2 if each else math.nan for each in limits))


def regions_over(beam: Beam, population: Population) -> list[str]:
    """Those at the dish itself, which no distance along the beam guards."""
    limit = beam.limit_mw_cm2(population)
    regions = (each for each in beam.aperture.regions() if each.name in AT_THE_DISH)
    return [AT_THE_DISH[each.name] for each in regions if physics.exceeds(each.density_mw_cm2 / limit)]


def dish_remarks(emission: Emission, span: Span, beam: Beam | None, setting: Setting, ratio: float) -> Iterator[Remark]:
    if beam:
        if over := regions_over(beam, setting.population):
            fact = f"The limit is exceeded {display.listed(over)}. Nobody may be there while the station transmits."
            yield finding("dish-regions", "info", fact)
    elif (gain_dbi := emission.gain_dbi or 0) >= aperture.constant("dish_like_from_dbi"):
        # The smallest aperture that can have this gain has the shortest near field.
        least_cm = math.sqrt(physics.linear_from_db(gain_dbi) / aperture.full_gain(1, span.high_mhz))
        if setting.formula_distance_cm < (near_cm := Aperture(least_cm, span.high_mhz, 1, 1, 1).near_cm):
            message = (
                f"An antenna of {gain_dbi:.4g} dBi has a near field of at least {display.needed_distance(near_cm)}, in "
                "which the far-field formula overstates the density. If it is a dish, add its `diameter` to `antenna`."
            )
            yield Remark("dish-without-diameter", "warning" if physics.exceeds(ratio) else "info", message)
