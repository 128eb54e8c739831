"""The summed ratio of one option on a plane, each antenna at its own place and its peak gain in all directions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import contourpy
import numpy as np
from numpy.typing import NDArray

from rfexposure.errors import InputError, quoted
from rfexposure.evaluation.reach import searched_reach_cm
from rfexposure.evaluation.result import Option, RadioResult, ScenarioResult

Array = NDArray[np.float64]
PLANES = {"xy": (0, 1, 2), "xz": (0, 2, 1), "yz": (1, 2, 0)}  # The axes across, up, and out of the plane.
MOST_POINTS = 25_000_000
_BATCH = 4  # The matrices double with each antenna, and beyond four cost more than the divisions that they save.
_CHUNK_POINTS = 32_768  # What stays in the processor's cache while every antenna is added.
_NEAREST_CM2 = 1e-6  # Keeps the ratio finite on an antenna itself.
_BOUNDARY_POINTS = 501


class Antenna(NamedTuple):
    name: str
    across_cm: float
    up_cm: float
    out_cm: float  # From the plane.
    reach_cm2: float  # Its ratio is this over the square of the distance.


class Window(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    def axes(self, points: int) -> tuple[Array, Array]:
        return np.linspace(self.left, self.right, points), np.linspace(self.bottom, self.top, points)


def summed_ratio(antennas: Sequence[Antenna], across: Array, up: Array, constant: float = 0) -> Array:
    """One row for each value of `up`."""
    batches = [_as_fraction(antennas[start : start + _BATCH], across, up) for start in range(0, len(antennas), _BATCH)]
    grid = np.empty((len(up), len(across)))
    step = max(_CHUNK_POINTS // len(across), 1)
    scratch = np.empty((2, step, len(across)))
    for start in range(0, len(up), step):
        block = grid[start : start + step]
        block.fill(constant)
        above, below = scratch[:, : len(block)]
        for numerator, denominator, columns in batches:
            np.matmul(numerator[start : start + step], columns, out=above)
            np.matmul(denominator[start : start + step], columns, out=below)
            above /= below
            block += above
    return grid


def _as_fraction(antennas: Sequence[Antenna], across: Array, up: Array) -> tuple[Array, Array, Array]:
    """Matrices N, D and C such that these antennas' sum is (N C)/(D C), which takes one division for them all.

    An antenna's ratio is 1/(r + c), with a term r for the row and c for the column. Over a common denominator,
    every product has a part for the row and a part for the column. All are positive, so no digits cancel.
    """
    numerator, denominator, columns = np.zeros((len(up), 1)), np.ones((len(up), 1)), np.ones((1, len(across)))
    for each in antennas:
        row = (((up - each.up_cm) ** 2 + max(each.out_cm**2, _NEAREST_CM2)) / each.reach_cm2)[:, np.newaxis]
        numerator = np.hstack([numerator * row + denominator, numerator])
        denominator = np.hstack([denominator * row, denominator])
        columns = np.vstack([columns, columns * (across - each.across_cm) ** 2 / each.reach_cm2])
    return numerator, denominator, columns


@dataclass(frozen=True)
class FieldMap:
    scenario: ScenarioResult
    option: Option
    plane: str
    offset_cm: float
    antennas: tuple[Antenna, ...]
    constant: float  # What measured radios add everywhere.

    @property
    def reach_cm(self) -> float:
        """No point farther than this from every antenna is above 1."""
        return math.sqrt(sum(each.reach_cm2 for each in self.antennas) / (1 - self.constant))

    def window(self, margin_cm: float | None = None) -> Window:
        """A square around the antennas, by default wide enough for the boundary and the separation."""
        margin_cm = margin_cm or 1.2 * max(self.reach_cm, *(radio.member.distance_cm for radio in self.option.radios))
        across, up = [each.across_cm for each in self.antennas], [each.up_cm for each in self.antennas]
        half = max(max(across) - min(across), max(up) - min(up)) / 2 + margin_cm
        x, y = (min(across) + max(across)) / 2, (min(up) + max(up)) / 2
        return Window(x - half, x + half, y - half, y + half)

    def ratios(self, across: Array, up: Array) -> Array:
        return summed_ratio(self.antennas, across, up, self.constant)

    def contours(self, window: Window, points: int) -> contourpy.ContourGenerator:
        """Of 1/sqrt(ratio), which is nearly linear in distance and so interpolates well."""
        across, up = window.axes(points)
        return contourpy.contour_generator(
            across, up, self.ratios(across, up) ** -0.5, line_type="Separate", fill_type="OuterOffset"
        )

    @cached_property
    def boundary(self) -> list[Array]:
        """The lines on which the sum is 1. Antennas far apart are traced one by one, so that none is missed."""
        margin_cm = 1.05 * self.reach_cm
        windows = [self.window(margin_cm)]
        if windows[0].right - windows[0].left > 8 * margin_cm:
            places = dict.fromkeys((each.across_cm, each.up_cm) for each in self.antennas)
            windows = [Window(x - margin_cm, x + margin_cm, y - margin_cm, y + margin_cm) for x, y in places]
        lines: list[Any] = [line for window in windows for line in self.contours(window, _BOUNDARY_POINTS).lines(1)]
        return lines

    def to_dict(self) -> dict[str, Any]:
        """The document that `map --json` prints, without the verdict and the notes."""
        across, up = self.plane[0], self.plane[1]
        extent = None
        if self.boundary:
            points = np.concatenate(self.boundary)
            nearest = [np.hypot(np.hypot(*(points - (a.across_cm, a.up_cm)).T), a.out_cm) for a in self.antennas]
            extent = {
                f"{across}_min_cm": float(points[:, 0].min()),
                f"{across}_max_cm": float(points[:, 0].max()),
                f"{up}_min_cm": float(points[:, 1].min()),
                f"{up}_max_cm": float(points[:, 1].max()),
                "max_distance_cm": float(np.min(nearest, axis=0).max()),
            }
        return {
            "rules": self.scenario.rules.id,
            "scenario": self.scenario.situation.name,
            "option": self.option.number,
            "plane": self.plane,
            "offset_cm": self.offset_cm,
            "distance_cm": self.scenario.situation.distance_cm,
            "total_ratio": self.option.total_ratio,
            "minimum_distance_cm": self.option.minimum_distance_cm,
            "boundary": extent,
        }


def field_map(scenario: ScenarioResult, option: Option, plane: str = "xy", offset_cm: float | None = None) -> FieldMap:
    """By default the plane runs through the strongest antenna. With no positions, all stand at the origin."""
    radiating = [radio for radio in option.radios if radio.reach_cm2]
    unplaced = [radio.member.id for radio in radiating if not radio.member.position_cm]
    if unplaced and len(unplaced) < len(radiating):
        raise InputError(
            f"The radio {quoted(unplaced[0])} has no position. Add one, as in position: [0 cm, 5 cm, 0 cm]."
        )
    constant = 0.0
    for radio in option.radios:
        fixed = [mode for mode in radio.modes if mode.reach_cm2 is None]
        if unknown := next((mode for mode in fixed if mode.method != "measured"), None):
            cure = "Give its power and gain, at a frequency inside the table"
            raise InputError(
                f"Mode {quoted(unknown.emission.name)} of {quoted(radio.member.id)} has no far field to map. {cure}."
            )
        constant += max((mode.ratio or 0 for mode in fixed), default=0)
    if not radiating or constant >= 1:
        raise InputError(
            "Measured values do not fall with distance, so there is no boundary to map. Give powers and gains."
        )
    across, up, out = PLANES[plane]
    places = [radio.member.position_cm or (0.0, 0.0, 0.0) for radio in radiating]
    reaches_cm2 = list(map(_own_reach_cm2, radiating))
    if offset_cm is None:
        offset_cm = places[reaches_cm2.index(max(reaches_cm2))][out]
    # Fields against nerve stimulation add unsquared. Where they govern, every antenna is scaled up to match.
    stimulates = any(radio.sides.peak for radio in radiating)
    needed_cm2 = (option.minimum_distance_cm or 0) ** 2 * (1 - constant) if stimulates else 0
    scale = max(1, needed_cm2 / sum(reaches_cm2))
    antennas = tuple(
        Antenna(
            scenario.situation.label(radio.member),
            place[across],
            place[up],
            place[out] - offset_cm,
            reach_cm2 * scale,
        )
        for radio, place, reach_cm2 in zip(radiating, places, reaches_cm2, strict=True)
    )
    return FieldMap(scenario, option, plane, offset_cm, antennas, constant)


def _own_reach_cm2(radio: RadioResult) -> float:
    """A small antenna's bound falls faster than 1/r^2, so beyond the place where it is 1 the map overstates it."""
    if not any(mode.small for mode in radio.modes):
        return radio.reach_cm2
    return (searched_reach_cm([[mode for mode in radio.modes if mode.reach_cm2]]) or 0) ** 2
