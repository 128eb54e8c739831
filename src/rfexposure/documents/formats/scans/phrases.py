"""All the ink of a picture, in runs of type. What the model overlooks is kept too, so that no row is lost unseen."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from rfexposure.documents.formats.plain import Box
from rfexposure.documents.formats.scans.cleaning import CAPITAL_PX, INK, marks_of, shaped
from rfexposure.documents.formats.scans.models import Found, Pixels

_FAINT = 228
_SPECK_PX = 3
_LEAST_DOTS = 5
_LONGEST_PX = 70 * CAPITAL_PX


class Phrase(NamedTuple):
    marks: Pixels  # Left, top, right and bottom of each, from the left.
    is_found: bool = True  # By the model.

    @property
    def box(self) -> tuple[int, int, int, int]:
        (left, top), (right, bottom) = self.marks[:, :2].min(axis=0).tolist(), self.marks[:, 2:].max(axis=0).tolist()
        return left, top, right, bottom

    @property
    def metrics(self) -> tuple[float, float]:
        """Its baseline, and the height of its capitals."""
        heights = self.marks[:, 3] - self.marks[:, 1]
        letters = self.marks[heights >= 0.55 * heights.max()]
        base = float(np.percentile(letters[:, 3], 35, method="lower"))
        return base, max(base - float(np.percentile(letters[:, 1], 15, method="lower")), 1)


def phrases_of(grey: Pixels, found: Found, rules: Sequence[Box]) -> list[Phrase]:
    marks = _corners(marks_of(grey < INK))
    xs, ys = (marks[:, 0] + marks[:, 2]) / 2, (marks[:, 1] + marks[:, 3]) / 2
    heights = marks[:, 3] - marks[:, 1]
    owners, nearest = np.full(len(marks), -1), np.full(len(marks), np.inf)
    # The second round takes in a sign or a point that lies just beyond the end of a line.
    for beyond in (0, 0.7 * CAPITAL_PX):
        free = owners < 0
        for index, (left, top, right, bottom) in enumerate(found.straight):
            off = np.abs(ys - (top + bottom) / 2)
            inside = (xs > left - beyond) & (xs < right + beyond) & (off < (0.3 if beyond else 0.5) * (bottom - top))
            inside &= free & (off < nearest) & (heights < 1.3 * (bottom - top))
            owners[inside], nearest[inside] = index, off[inside]
    walls = np.array([rule for rule in rules if rule[0] == rule[2]]).reshape(-1, 4)
    phrases = [
        phrase
        for index in range(len(found.straight))
        for line in _lines(marks[owners == index])
        if len(kept := _without_leaders(line))
        for phrase in _parted(kept, walls)
    ]
    return phrases + list(_overlooked(grey, phrases, found, walls))


def _corners(marks: Pixels) -> Pixels:
    marks = marks[marks[:, 4] >= _SPECK_PX]
    return np.hstack([marks[:, :2], marks[:, :2] + marks[:, 2:4]])


def _lines(marks: Pixels) -> list[Pixels]:
    """The model can take close figures, one under another, for one line."""
    letters = marks[marks[:, 3] - marks[:, 1] > 0.5 * CAPITAL_PX]
    if len(letters) < 2:
        return [marks] if len(marks) else []
    letters = letters[letters[:, 1].argsort()]
    ends = np.maximum.accumulate(letters[:-1, 3])
    cuts = (ends + letters[1:, 1])[letters[1:, 1] > ends]
    lines = np.searchsorted(cuts, marks[:, 1] + marks[:, 3])
    return [marks[lines == line] for line in np.unique(lines)]


def _without_leaders(marks: Pixels) -> Pixels:
    """The dots that lead to a page number or a value. A minus sign stands higher, and so stays."""
    marks = marks[marks[:, 0].argsort()]
    is_low, levels = marks[:, 3] - marks[:, 1] < 0.4 * CAPITAL_PX, (marks[:, 1] + marks[:, 3]) / 2
    follows = is_low[:-1] & is_low[1:] & (np.abs(np.diff(levels)) <= 2)
    runs = np.cumsum([0, *~follows])
    kept: Pixels = marks[np.bincount(runs)[runs] < _LEAST_DOTS]
    return kept


def _parted(marks: Pixels, walls: Pixels, *, is_found: bool = True) -> Iterator[Phrase]:
    """At rules and wide gaps."""
    marks = marks[marks[:, 0].argsort()]
    base, capital = Phrase(marks).metrics
    crossing = np.sort(walls[(walls[:, 1] < base - capital / 2) & (walls[:, 3] > base - capital / 2), 0])
    cells = np.searchsorted(crossing, (marks[:, 0] + marks[:, 2]) / 2)
    gaps = marks[1:, 0] - np.maximum.accumulate(marks[:-1, 2])
    cuts = (gaps > 1.1 * max(capital, CAPITAL_PX * 0.7)) | (np.diff(cells) != 0)
    cuts |= (gaps > 0.3 * capital) & (np.cumsum(gaps > 0.3 * capital) % 24 == 0) & (np.ptp(marks[:, 0]) > _LONGEST_PX)
    for start, end in itertools.pairwise([0, *(np.flatnonzero(cuts) + 1), len(marks)]):
        left, top, right, bottom = (phrase := Phrase(marks[start:end], is_found)).box
        if max(right - left, bottom - top) > 0.25 * CAPITAL_PX and right - left > 1:
            yield phrase


def _overlooked(grey: Pixels, phrases: Sequence[Phrase], found: Found, walls: Pixels) -> Iterator[Phrase]:
    """Lone digits, faded print and smudges."""
    left_over = (cv2.blur(grey, (3, 3)) < _FAINT).astype(np.uint8)
    for left, top, right, bottom in (phrase.box for phrase in phrases):
        left_over[max(top - 5, 0) : bottom + 5, max(left - 5, 0) : right + 5] = 0
    for corners in found.slanting:
        cv2.fillConvexPoly(left_over, corners.astype(np.int32), (0,))
    for left, top, width, height, _ in marks_of(shaped(left_over, cv2.MORPH_CLOSE, CAPITAL_PX, 1)).tolist():
        if 0.6 * CAPITAL_PX < height < 2.2 * CAPITAL_PX and width > 0.25 * CAPITAL_PX:
            marks = _corners(marks_of(left_over[top : top + height, left : left + width])) + [left, top] * 2
            if len(marks) and np.max(marks[:, 3] - marks[:, 1]) > 0.6 * CAPITAL_PX:
                yield from _parted(marks, walls, is_found=False)
