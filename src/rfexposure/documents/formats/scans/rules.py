"""The rules of a picture's tables."""

from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from rfexposure.documents.formats.plain import Box
from rfexposure.documents.formats.scans.cleaning import CAPITAL_PX, INK, Clean, shaped
from rfexposure.documents.formats.scans.models import Pixels

_PALEST = 232  # A spreadsheet's grid is much lighter than its type.
_THICKEST_PX = 9
_NEAR_PX = 6


class _Stroke(NamedTuple):
    start: int
    end: int
    level: float
    within: tuple[slice, slice]
    pixels: Pixels
    is_clear: bool  # No row of letters lies along it.


def rules_of(clean: Clean) -> tuple[list[Box], Pixels]:
    """The rules, each without height or width, and the picture without them."""
    grey = clean.grey
    rules: list[Box] = []
    across, down = np.zeros_like(grey), np.zeros_like(grey.T, order="C")
    for stroke in _strokes(grey, 2 * CAPITAL_PX):
        if stroke.is_clear:
            rules.append((stroke.start, stroke.level, stroke.end, stroke.level))
            across[stroke.within] |= stroke.pixels
    for start, end, level, within, pixels, is_clear in _strokes(np.ascontiguousarray(grey.T), CAPITAL_PX + 4):
        x = round(level)
        ends = (across[max(y - _NEAR_PX, 0) : y + _NEAR_PX, max(x - _NEAR_PX, 0) : x + _NEAR_PX] for y in (start, end))
        # The stem of a letter is as long as the side of a low cell, but does not join two rules.
        if all(each.any() for each in ends) or (is_clear and end - start > 3.5 * CAPITAL_PX):
            rules.append((level, start, level, end))
            down[within] |= pixels
    grey = np.where(shaped(across | down.T, cv2.MORPH_DILATE, 3, 3), np.uint8(255), grey)
    return [_through_fills(rule, clean.fills, grey) for rule in rules], grey


def _through_fills(rule: Box, fills: Pixels, grey: Pixels) -> Box:
    """A dark rule does not show in the dark band of headings above it. It goes on where no word is in its way."""
    x, top = round(rule[0]), round(rule[1]) - _NEAR_PX
    if rule[0] != rule[2] or top < 1 or not fills[top, x]:
        return rule
    start = int(np.flatnonzero(~fills[:top, x]).max(initial=0))
    is_free = (grey[start + 3 : top, max(x - _NEAR_PX, 0) : x + _NEAR_PX] > INK).all()
    return (rule[0], start, *rule[2:]) if is_free else rule


def _strokes(grey: Pixels, least: int) -> Iterator[_Stroke]:
    """The thin, straight runs across."""
    ridges = shaped(grey, cv2.MORPH_BLACKHAT, 1, _THICKEST_PX + 2) > 255 - _PALEST
    runs = shaped((grey < _PALEST).astype(np.uint8), cv2.MORPH_OPEN, least, 1)
    runs = shaped(shaped(runs & ridges, cv2.MORPH_CLOSE, _THICKEST_PX + 2, 1), cv2.MORPH_OPEN, least - 8, 1)
    count, labels, marks, centres = cv2.connectedComponentsWithStats(runs)
    for label in range(1, count):
        left, top, width, height, area = marks[label].tolist()
        if area > _THICKEST_PX * width:
            continue
        within, level = np.s_[top : top + height, left : left + width], float(centres[label][1])
        reach = round(area / width / 2) + 2
        sides = (min(max(round(level) + step, 0), len(grey) - 1) for step in (-reach, reach))
        beside = max(float(np.mean(grey[y, left : left + width] < INK)) for y in sides)
        is_clear = beside < 0.15 or width > 8 * CAPITAL_PX
        yield _Stroke(left, left + width, level + 0.5, within, labels[within] == label, is_clear)
