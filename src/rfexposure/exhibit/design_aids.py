"""The optional parts of an exhibit: the largest antenna gains, and the map around the antennas."""

from collections.abc import Iterator

from rfexposure import display
from rfexposure.errors import InputError
from rfexposure.evaluation.result import Result, ScenarioResult
from rfexposure.exhibit.document import Block, Column, Figure, Paragraph, Table
from rfexposure.exhibit.numbering import Numbering
from rfexposure.solver import rounded, solve


def largest_gains(result: Result, numbering: Numbering) -> Iterator[Block]:
    solutions = [each for each in solve(result.device).solutions if each.present is not None or each.most is not None]
    if not solutions:
        yield Paragraph("No mode has a known conducted power, so no gain can be derived.")
        return
    yield Paragraph(
        "These gains pass in every rule set and option of this exhibit, with the other radios as they are stated. "
        "They are rounded down. For several chains, the gain is that of each antenna.",
        keep_with_next=True,
    )
    figures = [Column(name, "dBi") for name in ("Exposure allows", "Service rule allows", "Maximum allowed gain")]
    rows = tuple(
        (
            result.device.radios[each.radio].name or each.radio,
            each.mode,
            *(display.fixed(rounded(bound), 2) for bound in (each.exposure, each.cap, each.bound)),
            each.bound.reason,
        )
        for each in solutions
    )
    columns = (
        Column("Radio", align="left"),
        Column("Mode", align="left"),
        *figures,
        Column("Because of", align="left"),
    )
    yield Table(numbering.table("Maximum antenna gain"), columns, rows)


def map_figure(scenario: ScenarioResult, numbering: Numbering) -> Iterator[Block]:
    """Of the worst option, if its antennas have positions and its far field decides."""
    option = scenario.worst
    if scenario.portable or any(mode.beam for radio in option.radios for mode in radio.modes):
        return
    if not all(radio.member.position_cm for radio in option.radios):
        return
    from rfexposure.exhibit.map_picture import map_picture
    from rfexposure.fieldmap import PLANES, field_map

    places = [radio.member.position_cm or () for radio in option.radios]
    spreads = [max(axis) - min(axis) for axis in zip(*places, strict=True)]
    try:
        found = field_map(scenario, option, min(PLANES, key=lambda plane: spreads[PLANES[plane][2]]))
    except InputError:
        return
    caption = numbering.figure("The sum of ratios around the antennas. The verdict comes from the plain sum")
    yield Figure(caption, map_picture(found), "Contour plot of the summed ratio, with the line on which it is 1.")
