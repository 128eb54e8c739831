"""The regions of a dish, and the density on its axis, as formulas of its inputs."""

from typing import NamedTuple

from rfexposure import display, physics
from rfexposure.evaluation.dishes import Beam
from rfexposure.evaluation.result import ModeResult, ScenarioResult
from rfexposure.exhibit.dishes import REGIONS
from rfexposure.exhibit.writers.xlsx.book import Live, Sheet
from rfexposure.rules.aperture import constant
from rfexposure.rules.tables import POPULATIONS


class DishCells(NamedTuple):
    """Formulas, in cm, MHz and mW."""

    diameter: str
    stated_efficiency: str
    gain: str  # Numeric.
    eirp: str
    frequency: str

    @property
    def power(self) -> str:
        return f"({self.eirp}/{self.gain})"

    @property
    def wavelength(self) -> str:
        return f"({physics.SPEED_OF_LIGHT_CM_MHZ!r}/{self.frequency})"

    @property
    def implied(self) -> str:
        return f"({self.gain}*({self.wavelength}/PI()/{self.diameter})^2)"

    @property
    def efficiency(self) -> str:
        """The stated one, unless the gain implies more."""
        stated = f"N({self.stated_efficiency})/100"
        return f"IF({self.implied}>{stated}*{constant('efficiency_rounding')!r},MIN({self.implied},1),{stated})"

    def extent(self, key: str) -> str:
        return f"({constant(key)!r}*{self.diameter}^2/{self.wavelength})"

    def over(self, diameter: str) -> str:
        """The power over the area of a disc."""
        return f"({self.power}*4/PI()/{diameter}^2)"

    @property
    def near(self) -> str:
        return f"({constant('surface')!r}*{self.efficiency}*{self.over(self.diameter)})"

    def far(self, distance: str) -> str:
        return f"({self.eirp}/(4*PI()*MAX({distance},{self.extent('far_field_start')})^2))"

    def on_axis(self, distance: str) -> str:
        near_cm, far_cm = self.extent("near_field_extent"), self.extent("far_field_start")
        return f"MAX({self.far(distance)},IF({distance}<{far_cm},{self.near}*{near_cm}/MAX({distance},{near_cm}),0))"


def on_axis(cells: DishCells, mode: ModeResult, distance: str) -> str:
    """An error where the gain does not suit the diameter. A range keeps its ends."""
    low, high = mode.emission.span or (0, 0)
    ends = [cells] if low == high else [cells._replace(frequency=repr(mhz)) for mhz in (low, high)]
    sound = [
        f"ISNUMBER({cells.diameter})",
        f"{cells.diameter}>0",
        f'OR({cells.stated_efficiency}="",AND(N({cells.stated_efficiency})>0,N({cells.stated_efficiency})<=100))',
        f"{ends[-1].implied}<=1",
        f"{ends[0].implied}>={constant('least_efficiency')!r}",
        *[f"{cells.frequency}={mode.frequency_mhz!r}"] * (low != high),
    ]
    return f"IF(AND({','.join(sound)}),MAX({','.join(each.on_axis(distance) for each in ends)}),NA())"


def write_regions(sheet: Sheet, scenario: ScenarioResult, name: str, beam: Beam, cells: DishCells) -> None:
    dish, per_unit = beam.aperture, scenario.table.mw_cm2_per_unit
    if len(beam.ends) > 1:
        cells = cells._replace(frequency=repr(dish.frequency_mhz))
    sheet.row += 1
    sheet.line(f"Regions of {name}", "caption")
    ratios = [f"Ratio, {scenario.rules.populations[each]['name']}" for each in POPULATIONS]
    sheet.cells(["Region", "Ends at (m)", f"Density ({display.unit(scenario.rules.density_unit)})", *ratios], "heading")
    spread, surface = cells.over(cells.diameter), repr(constant("surface"))
    densities = {
        "surface": f"{surface}*{spread}",
        "subreflector": f"{surface}*{cells.over(repr(dish.subreflector_cm))}",
        "ground": f"{constant('ground')!r}*{spread}",
        "far-field": cells.far("0"),
        "off-axis": f"{cells.near}/10^({constant('off_axis_db')!r}/10)",
    }
    for region in dish.regions():
        row = sheet.row
        sheet.cells([REGIONS[region.name]])
        if region.to_cm:
            extent = cells.extent("near_field_extent" if region.name == "near-field" else "far_field_start")
            sheet.put(row, 1, _live(f"{extent}/100", region.to_cm / 100), digits="0.00")
        formula = f"{densities.get(region.name, cells.near)}/{per_unit!r}"
        density = sheet.put(row, 2, _live(formula, region.density_mw_cm2 / per_unit), digits="0.0000")
        for column, limit in enumerate(beam.limits_mw_cm2, 3):
            sheet.put(
                row, column, _live(f"{density}/{limit / per_unit!r}", region.density_mw_cm2 / limit), digits="0.000"
            )


def _live(formula: str, value: float) -> Live:
    return Live(f'IFERROR({formula},"open")', value)
