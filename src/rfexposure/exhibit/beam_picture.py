"""The density along a dish's beam against both limits, as SVG on logarithmic axes."""

import math
from collections.abc import Iterator

from rfexposure import display
from rfexposure.evaluation.dishes import Beam
from rfexposure.evaluation.result import ScenarioResult
from rfexposure.exhibit import svg
from rfexposure.exhibit.palette import INK, MUTED, RULE, SERIES, SHADE
from rfexposure.rules.tables import POPULATIONS

_LEFT, _RIGHT, _TOP, _BOTTOM = 64, svg.WIDTH - 150, 22, 232
_POINTS = 240


def beam_picture(scenario: ScenarioResult, beam: Beam, distance_cm: float) -> str:
    dish, per_unit = beam.aperture, scenario.table.mw_cm2_per_unit
    farthest_cm = max(3 * dish.far_cm, 1.5 * beam.distance_cm("general"), 1.2 * distance_cm)
    across = _decades(min(dish.near_cm / 3, distance_cm) / 100, farthest_cm / 100)
    metres = [10 ** (across.start + (len(across) - 1) * step / _POINTS) for step in range(_POINTS + 1)]
    densities = [max(each.on_axis_mw_cm2(m * 100) for each in beam.ends) / per_unit for m in metres]
    limits = [each / per_unit for each in beam.limits_mw_cm2]
    up = _decades(max(min(densities[-1], *limits), min(densities[0], *limits) / 1000), 1.2 * max(densities[0], *limits))

    def x(m: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * (math.log10(m) - across.start) / (len(across) - 1)

    def y(density: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * (math.log10(density) - up.start) / (len(up) - 1)

    def parts() -> Iterator[str]:
        near, far = x(dish.near_cm / 100), x(dish.far_cm / 100)
        yield f'<path d="M{near:.1f} {_TOP}H{far:.1f}V{_BOTTOM}H{near:.1f}z" fill="#{SHADE}"/>'
        yield svg.text(near - 8, _TOP - 7, "Near field", "end", MUTED)
        yield svg.text(far + 8, _TOP - 7, "Far field", "start", MUTED)
        for power in across:
            yield _line(f"M{x(10.0**power):.1f} {_TOP}V{_BOTTOM}", RULE, 0.5)
            yield svg.text(x(10.0**power), _BOTTOM + 15, f"{10.0**power:g}", "middle", MUTED)
        for power in up:
            yield _line(f"M{_LEFT} {y(10.0**power):.1f}H{_RIGHT}", RULE, 0.5)
            yield svg.text(_LEFT - 6, y(10.0**power) + 4, f"{10.0**power:g}", "end", MUTED)
        for population, limit, (colour, _) in zip(POPULATIONS, limits, (SERIES[5], SERIES[1]), strict=True):
            yield _line(f"M{_LEFT} {y(limit):.1f}H{_RIGHT}", colour, 1.5, dashed=True)
            yield svg.text(_RIGHT + 6, y(limit) + 4, f"{scenario.rules.populations[population]['name'].capitalize()}")
        shown = ((m, density) for m, density in zip(metres, densities, strict=True) if density >= 10.0**up.start)
        yield _line("M" + "L".join(f"{x(m):.1f} {y(density):.1f}" for m, density in shown), SERIES[0][0], 2)
        yield _line(f"M{x(distance_cm / 100):.1f} {_TOP}V{_BOTTOM}", INK, 1, dashed=True)
        yield svg.text(x(distance_cm / 100) + 4, _BOTTOM - 6, f"Separation, {display.distance(distance_cm)}")
        yield svg.text((_LEFT + _RIGHT) / 2, _BOTTOM + 33, "Distance along the beam (m)", "middle", MUTED)
        label = svg.text(0, 0, f"Power density ({display.unit(scenario.rules.density_unit)})", "middle", MUTED)
        yield f'<g transform="translate(14 {(_TOP + _BOTTOM) / 2}) rotate(-90)">{label}</g>'

    return svg.picture(parts(), _BOTTOM + 42)


def _decades(low: float, high: float) -> range:
    return range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)


def _line(path: str, colour: str, width: float, *, dashed: bool = False) -> str:
    dashes = ' stroke-dasharray="5 3"' * dashed
    return f'<path d="{path}" fill="none" stroke="#{colour}" stroke-width="{width}"{dashes}/>'
