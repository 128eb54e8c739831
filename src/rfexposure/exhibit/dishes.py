"""The radiation hazard study of a dish: its method, and each region against both populations' limits."""

import math
from collections.abc import Iterator

from rfexposure import display, physics
from rfexposure.evaluation.dishes import Beam
from rfexposure.evaluation.result import ModeResult, ScenarioResult
from rfexposure.exhibit.document import Block, Column, Formula, Fraction, Paragraph, Symbol, Table
from rfexposure.exhibit.typography import typeset
from rfexposure.rules import aperture
from rfexposure.rules.aperture import Aperture, Region, constant
from rfexposure.rules.rule_set import common_data
from rfexposure.rules.tables import POPULATIONS

REGIONS = {
    "surface": "Surface of the reflector",
    "subreflector": "Subreflector or feed",
    "ground": "Between reflector and ground",
    "near-field": "Near field, on axis",
    "transition": "Transition region, on axis",
    "far-field": "Far field, on axis",
    "off-axis": "One diameter off axis",
}
_APART = "\u2003" * 2


def dish_method() -> Iterator[Block]:
    d2, (near, far) = Symbol("D", sup="2"), (Symbol("R", each) for each in ("nf", "ff"))
    yield Paragraph(
        typeset(
            "A dish has the diameter D, the area A, the gain G and the aperture efficiency η, and P is the "
            "time-averaged power at its feed. On the axis of its beam the density is level through the near field, "
            "which ends at R_{nf}. It then falls as 1/R, and from R_{ff} as in the far field of any antenna:"
        ),
        lead=f"Aperture antennas ({common_data('aperture')['citation']}).",
        keep_with_next=True,
    )
    yield Formula(
        (
            *(near, " = ", Fraction((d2,), (f"{1 / constant('near_field_extent'):g}", Symbol("λ"))), _APART),
            *(far, " = ", Fraction((f"{constant('far_field_start'):g}", d2), (Symbol("λ"),)), _APART),
            *(Symbol("S", "nf"), " = ", Fraction((f"{constant('surface'):g}", Symbol("ηP")), (Symbol("A"),)), _APART),
            *(Symbol("S", "ff"), " = ", Fraction((Symbol("PG"),), ("4π", Symbol("R", sup="2"))), _APART),
            *(Symbol("η"), " = ", Fraction((Symbol("G"), Symbol("λ", sup="2")), (Symbol("π", sup="2"), d2))),
        )
    )
    yield Paragraph("The ratio is that of the highest density on the axis, at the separation or beyond it.")


def _metres(cm: float) -> str:
    return display.fixed(cm / 100, 1, 4)


def _extent(region: Region) -> str:
    if region.from_cm is None:
        return display.ABSENT
    if region.to_cm is None:
        return f"from {_metres(region.from_cm)}"
    return f"{_metres(region.from_cm)} to {_metres(region.to_cm)}" if region.from_cm else f"to {_metres(region.to_cm)}"


def _equations() -> dict[str, str]:
    surface = f"{constant('surface'):g}"
    return {
        "surface": f"{surface}P/A",
        "subreflector": f"{surface}P/a",
        "ground": "P/A",
        "near-field": f"{surface}ηP/A",
        "transition": "S_{nf}·R_{nf}/R",
        "far-field": "PG/(4πR²)",
        "off-axis": f"S_{{nf}}/{physics.linear_from_db(constant('off_axis_db')):g}",
    }


def regions_table(scenario: ScenarioResult, name: str, beam: Beam) -> Table:
    rules, per_unit = scenario.rules, scenario.table.mw_cm2_per_unit
    unit, populations = display.unit(rules.density_unit), [rules.populations[each]["name"] for each in POPULATIONS]
    rows = []
    for region in beam.aperture.regions():
        ratios = [region.density_mw_cm2 / limit for limit in beam.limits_mw_cm2]
        figures = [display.fixed(region.density_mw_cm2 / per_unit, 1, 4), *map(display.ratio, ratios)]
        over = sum(map(physics.exceeds, ratios))
        finding = ("Within both limits", f"Above the {populations[0]} limit", "Above both limits")[over]
        rows.append((REGIONS[region.name], _extent(region), typeset(_equations()[region.name]), *figures, finding))
    columns = (
        Column("Region", align="left"),
        Column("Extent", "m"),
        Column("Equation", align="center"),
        Column("Highest power density", unit),
        *(Column(f"Ratio, {each}") for each in populations),
        Column("Finding", align="left"),
    )
    distances = (
        f"On the axis, the {words} limit of {display.fixed(beam.limit_mw_cm2(each) / per_unit, 1, 3)} {unit} is met "
        + (f"from {display.needed_distance(cm)}." if (cm := beam.distance_cm(each)) else "at every distance.")
        for each, words in zip(POPULATIONS, populations, strict=True)
    )
    return Table(f"Regions of {name}", columns, tuple(rows), footnotes=(_working(beam.aperture), " ".join(distances)))


def _working(dish: Aperture) -> str:
    metres, wavelength = dish.diameter_cm / 100, f"{aperture.wavelength_cm(dish.frequency_mhz) / 100:.5g}"
    steps = [
        f"D = {metres:g} m",
        f"A = {aperture.disc_cm2(dish.diameter_cm) / 1e4:.5g} m²",
        *([f"a = {aperture.disc_cm2(dish.subreflector_cm) / 1e4:.4g} m²"] if dish.subreflector_cm else []),
        f"λ = {wavelength} m at {display.plain(dish.frequency_mhz)} MHz",
        f"P = {dish.power_mw / 1000:.5g} W",
        f"G = {dish.gain:.5g}",
        f"η = {dish.efficiency:.3f}",
        f"R_{{nf}} = {metres:g}^2/({1 / constant('near_field_extent'):g} × {wavelength}) = {_metres(dish.near_cm)} m",
        f"R_{{ff}} = {constant('far_field_start'):g} × {metres:g}^2/{wavelength} = {_metres(dish.far_cm)} m",
    ]
    return typeset(f"Working: {'; '.join(steps)}.")


def on_axis_working(mode: ModeResult, beam: Beam, distance_cm: float) -> str:
    """The terms of the density at the separation, in W/m2."""
    dish = max(beam.ends, key=lambda each: each.on_axis_mw_cm2(distance_cm))
    watts, at_m = f"{dish.power_mw / 1000:.5g} W", max(distance_cm, dish.far_cm) / 100
    if distance_cm >= dish.far_cm or math.isclose(mode.density_mw_cm2 or 0, dish.far_density_mw_cm2):
        return f"{watts} × {dish.gain:.5g}/(4π × ({at_m:.5g} m)²)"
    area = f"{aperture.disc_cm2(dish.diameter_cm) / 1e4:.5g} m²"
    near = f"{constant('surface'):g} × {dish.efficiency:.4f} × {watts}/({area})"
    return near + f" × {dish.near_cm / 100:.5g}/{distance_cm / 100:g}" * (distance_cm > dish.near_cm)
