"""Text that runs up or down a PDF's page, turned so that it reads from left to right."""

import math
from collections.abc import Iterable
from typing import Any

Char = dict[str, Any]
Box = tuple[float, float, float, float]  # Left, top, right and bottom.

_MOST_SLANT_DEGREES = 10


def turns_of(char: Char, page_rotation: int) -> int | None:
    """Quarter turns to the left. None for slanting text, which is a watermark or a stamp."""
    degrees = math.degrees(math.atan2(char["matrix"][1], char["matrix"][0]))
    turns = round(degrees / 90)
    if abs(degrees - 90 * turns) > _MOST_SLANT_DEGREES:
        return None
    # On an upright page, a matrix that is upside down only makes up for a negative font size.
    return 0 if turns % 4 == 2 and not page_rotation else turns % 4


def turned(box: Box, turns: int, width: float, height: float) -> Box:
    left, top, right, bottom = box
    return [
        box,
        (height - bottom, left, height - top, right),
        (width - right, height - bottom, width - left, height - top),
        (top, width - right, bottom, width - left),
    ][turns]


def upright(chars: Iterable[Char], turns: int, width: float, height: float) -> list[Char]:
    """As they stand once the page is turned."""
    if not turns:
        return list(chars)
    found = []
    for char in chars:
        left, top, right, bottom = turned((char["x0"], char["top"], char["x1"], char["bottom"]), turns, width, height)
        found.append(
            {"text": char["text"], "x0": left, "top": top, "x1": right, "bottom": bottom, "size": bottom - top}
        )
    return found
