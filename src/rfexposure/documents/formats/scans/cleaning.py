"""A picture as black type on white, level and in one size, without its stamps."""

from typing import NamedTuple

import cv2
import numpy as np

from rfexposure.documents.formats.plain import Box
from rfexposure.documents.formats.scans.models import Pixels

CAPITAL_PX = 20  # The height that the usual capital is brought to: that of 10-point type at 200 dpi.
INK = 170  # The lightest shade that is type.
_MOST_WORKED_PIXELS = 16_000_000
_MOST_SKEW_DEGREES = 12
_LEAST_MARKS = 4


class Clean(NamedTuple):
    grey: Pixels
    fills: Pixels  # Where the ground was dark.
    matrix: Pixels  # From the pixels of the picture to these.

    @property
    def turns(self) -> int:
        """The quarter turns to the right that the picture has had."""
        return round(float(np.arctan2(self.matrix[1, 0], self.matrix[0, 0])) / (np.pi / 2)) % 4

    def turned(self, turns: int) -> "Clean":
        """By quarter turns to the left."""
        grey, fills, matrix = self
        for _ in range(turns):
            matrix = np.array([[0, 1, 0], [-1, 0, grey.shape[1]], [0, 0, 1]]) @ matrix
            grey, fills = np.rot90(grey), np.rot90(fills)
        return Clean(np.ascontiguousarray(grey), np.ascontiguousarray(fills), matrix)

    def on_picture(self, box: Box) -> Box:
        left, top, right, bottom = box
        corners = np.array([[left, right] * 2, [top, top, bottom, bottom], [1] * 4])
        xs, ys, _ = np.linalg.solve(self.matrix, corners).tolist()
        return min(xs), min(ys), max(xs), max(ys)


def cleaned(colour: Pixels) -> Clean | None:
    """None for a picture without type, such as a blank page or a photograph."""
    grey = cv2.cvtColor(colour, cv2.COLOR_RGB2GRAY)
    if is_dark := np.median(grey[::4, ::4]) < 100:
        grey = 255 - grey
    flat = _flattened(grey, max(15, max(grey.shape) // 100))
    marks = _type_marks(flat)
    if len(marks) < _LEAST_MARKS or np.mean(flat[::4, ::4] > 235) < 0.4:
        return None
    capital = float(np.percentile(marks[:, 2:4].max(axis=1), 70))
    if not is_dark:
        grey = _without_stamps(colour, grey, capital)
    scale = min(CAPITAL_PX / capital, 4, (_MOST_WORKED_PIXELS / grey.size) ** 0.5)
    scale = 1 if 0.85 < scale < 1.15 else scale
    if scale != 1:
        grey = cv2.resize(
            grey, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
        )
    level, size = _levelling(grey.shape, _skew_degrees(flat))
    ground = int(np.median(grey[::4, ::4]))
    grey = cv2.warpAffine(grey, level[:2], size, flags=cv2.INTER_CUBIC, borderValue=(ground,))
    fills = _dark_fills(grey, ground)
    flat = _flattened(np.where(fills, 255 - grey, grey), 17)
    # Pale print is brought to full strength.
    darkest = min(float(np.percentile(flat[flat < 215], 10)), 150) if flat.min() < 215 else 0
    flat = cv2.LUT(flat, np.clip((np.arange(256) - darkest) * 255 / (255 - darkest), 0, 255).astype(np.uint8))
    return Clean(flat, fills, level @ np.diag([scale, scale, 1]))


def shaped(mask: Pixels, operation: int, width: int, height: int) -> Pixels:
    """Opened, closed or dilated by a rectangle, whose sides are made odd so that nothing shifts."""
    return cv2.morphologyEx(mask, operation, np.ones((height | 1, width | 1), np.uint8))


def marks_of(mask: Pixels) -> Pixels:
    """Left, top, width, height and area of each connected mark."""
    return cv2.connectedComponentsWithStats(mask.astype(np.uint8))[2][1:]


def _flattened(grey: Pixels, reach: int) -> Pixels:
    """Without shading and uneven light."""
    return cv2.divide(grey, np.maximum(shaped(grey, cv2.MORPH_CLOSE, reach, reach), 1), scale=255)


def _type_marks(flat: Pixels) -> Pixels:
    marks = marks_of(flat <= min(cv2.threshold(flat, 0, 255, cv2.THRESH_OTSU)[0], 215))
    long, short = marks[:, 2:4].max(axis=1), marks[:, 2:4].min(axis=1)
    kept: Pixels = marks[(long >= 6) & (short >= 3) & (long < 2.5 * short) & (long < 150)]
    # Letters that touch are wider than they are high, so the usual sides are taken.
    kept[:, 2:4] = np.minimum(kept[:, 2:4], 1.5 * np.median(kept[:, 2:4].max(axis=1))) if len(kept) else 0
    return kept


def _without_stamps(colour: Pixels, grey: Pixels, capital: float) -> Pixels:
    """A stamp is a coloured ring or slanting frame. Through a filter of its colour, only the print under it shows."""
    red, green, blue = cv2.split(colour)
    tinted = cv2.max(cv2.max(red, green), blue) - cv2.min(cv2.min(red, green), blue) > 50
    if not tinted.any():
        return grey
    grey = grey.copy()
    for left, top, width, height, area in marks_of(shaped(tinted.astype(np.uint8), cv2.MORPH_CLOSE, 3, 3)).tolist():
        if min(width, height) < 4 * capital or max(width, height) > 35 * capital or area > 0.4 * width * height:
            continue
        within = np.s_[max(top - 3, 0) : top + height + 3, max(left - 3, 0) : left + width + 3]
        own = tinted[within]
        if max(own.mean(axis=0).max(), own.mean(axis=1).max()) < 0.7:  # Else it is a table with coloured rules.
            filtered = colour[within][..., colour[within][own].mean(axis=0).argmax()]
            paper, near = np.median(filtered), shaped(own.astype(np.uint8), cv2.MORPH_DILATE, 7, 7) > 0
            grey[within] = np.where(near & (filtered > 0.62 * paper), paper, np.where(near, filtered, grey[within]))
    return grey


def _skew_degrees(flat: Pixels) -> float:
    """The angle at which the ink falls into the sharpest lines, across or down."""
    ys, xs = np.nonzero(flat < 200)
    if not len(xs):
        return 0
    chosen = np.random.default_rng(0).integers(len(xs), size=40_000)
    ys, xs = np.array([ys[chosen], xs[chosen]]) + np.random.default_rng(1).random((2, len(chosen)))

    def sharpness(degrees: float) -> float:
        sine, cosine = np.sin(np.radians(degrees)), np.cos(np.radians(degrees))
        profiles = (ys * cosine - xs * sine, xs * cosine + ys * sine)
        counts = (np.bincount(((each - each.min()) / 2).astype(int)).astype(float) for each in profiles)
        return sum(float(np.square(each[3:] - each[:-3]).sum()) for each in counts)

    best = 0.0
    for reach, step in ((_MOST_SKEW_DEGREES, 0.3), (0.3, 0.03)):
        best = max((best + np.arange(-reach, reach + step / 2, step)).tolist(), key=sharpness)
    return best if sharpness(best) > 1.1 * sharpness(0) else 0


def _levelling(shape: tuple[int, ...], degrees: float) -> tuple[Pixels, tuple[int, int]]:
    """The matrix, and a size that holds the whole picture and a margin."""
    height, width = shape
    matrix = np.vstack([cv2.getRotationMatrix2D((0, 0), degrees, 1), [0, 0, 1]])
    corners = (matrix @ [[0, width, 0, width], [0, 0, height, height], [1] * 4])[:2]
    matrix[:2, 2] = CAPITAL_PX - corners.min(axis=1).round()
    across, down = (np.ptp(corners, axis=1) + 2 * CAPITAL_PX).astype(int).tolist()
    return matrix, (across, down)


def _dark_fills(grey: Pixels, ground: int) -> Pixels:
    """Dark bands, with the light type in them."""
    dark = (grey < 0.47 * ground).astype(np.uint8)
    fills = np.zeros(grey.shape, bool)
    if not (cores := shaped(dark, cv2.MORPH_OPEN, 13, 13)).any():
        return fills
    bands = shaped(shaped(dark, cv2.MORPH_CLOSE, 7, 7), cv2.MORPH_OPEN, 19, 19)
    count, labels, marks, _ = cv2.connectedComponentsWithStats(shaped(bands, cv2.MORPH_CLOSE, 15, 1))
    for label in range(1, count):
        left, top, width, height, _ = marks[label]
        within = np.s_[top : top + height, left : left + width]
        is_blot = width > CAPITAL_PX and dark[within].mean() > 0.9
        if (is_blot or width > 3.5 * CAPITAL_PX) and cores[within].any():  # A large, bold letter is neither.
            fills[within] |= labels[within] == label
    return fills
