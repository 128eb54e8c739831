"""A picture as a page: its words and rules go through the layout of a PDF's page."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from rfexposure.documents.formats.pdf_page import Grid, Page, Part, Recognised, laid_out
from rfexposure.documents.formats.pdf_rules import ruled_tables
from rfexposure.documents.formats.pdf_text import Piece, lines_of
from rfexposure.documents.formats.plain import Box, Placed, Shot
from rfexposure.documents.formats.scans.cleaning import CAPITAL_PX, Clean, cleaned, marks_of
from rfexposure.documents.formats.scans.models import Found, Pixels, models
from rfexposure.documents.formats.scans.phrases import Phrase, phrases_of
from rfexposure.documents.formats.scans.rules import rules_of
from rfexposure.documents.formats.scans.spelling import Spelt, certainty_of, illegible, letters_of, words_of

_CAPITAL_EM = 0.7
_FINDING_SCALE = 0.6  # Lines are found as well in smaller type, and much sooner.
_SAMPLE = 4
_EDGE = 0.01  # Of the shorter side.


def page_of(shot: Shot) -> Page:
    left, top, right, bottom = shot.box
    if (clean := cleaned(np.asarray(shot.image))) is None:
        return Page([], bottom - top, [], Recognised([]))
    clean, rules, grey, phrases = _upright(clean)
    across, down = (right - left) / shot.image.width, (bottom - top) / shot.image.height
    # The layout works in points, and expects type of an ordinary size.
    unit = across / abs(float(np.linalg.det(clean.matrix))) ** 0.5
    unit = unit if 6 < unit * CAPITAL_PX / _CAPITAL_EM < 16 else 10 * _CAPITAL_EM / CAPITAL_PX

    def shown(box: Box) -> Box:
        x, y, far_x, far_y = clean.on_picture(_scaled(box, 1 / unit))
        return left + x * across, top + y * down, left + far_x * across, top + far_y * down

    read = [(phrase, list(words_of(grey, phrase))) for phrase in phrases]
    read += [(blot, illegible(blot)) for blot in _blots(clean, phrases, shot.image.size)]
    pieces = [pair for phrase, words in read for pair in _pieces(phrase, words, unit)]
    tables = ruled_tables([_scaled(rule, unit) for rule in rules])
    page = laid_out([piece for piece, _ in pieces], tables, grey.shape[1] * unit, grey.shape[0] * unit)
    unsure = [(piece.text, shown(piece.box)) for piece, is_sure in pieces if not is_sure]
    in_order = (word for line in lines_of(piece for piece, _ in pieces) for word in line.words)
    places = [(word.text, Placed(shown(word.box), clean.turns)) for word in in_order if word.box]
    return Page([_placed(part, shown) for part in page.parts], page.height, [], Recognised(unsure, places))


def _scaled(box: Box, factor: float) -> Box:
    return box[0] * factor, box[1] * factor, box[2] * factor, box[3] * factor


def _upright(clean: Clean) -> tuple[Clean, list[Box], Pixels, list[Phrase]]:
    """With its rules, its print without them, and its runs of type."""
    rules, grey = rules_of(clean)
    found = _lines_in(grey)
    sides = np.array([(right - left, bottom - top) for left, top, right, bottom in found.straight]).reshape(-1, 2)
    if np.sum(sides[:, 1] - sides[:, 0]) > 0:
        rules, grey = rules_of(clean := clean.turned(1))
        found = _lines_in(grey)
    phrases = phrases_of(grey, found, rules)
    if _is_upside_down(grey, phrases):
        rules, grey = rules_of(clean := clean.turned(2))
        height, width = grey.shape
        straight = [(width - c, height - d, width - a, height - b) for a, b, c, d in found.straight]
        phrases = phrases_of(grey, Found(straight, [[width, height] - each for each in found.slanting]), rules)
    return clean, rules, grey, phrases


def _lines_in(grey: Pixels) -> Found:
    """Blank margins are not searched."""
    rows, columns = (np.flatnonzero(grey.min(axis=axis) < 200) for axis in (1, 0))
    if not len(rows):
        return Found([], [])
    x, y = max(int(columns[0]) - CAPITAL_PX, 0), max(int(rows[0]) - CAPITAL_PX, 0)
    found = models().find(grey[y : rows[-1] + CAPITAL_PX, x : columns[-1] + CAPITAL_PX], _FINDING_SCALE)
    straight = [(left + x, top + y, right + x, bottom + y) for left, top, right, bottom in found.straight]
    return Found(straight, [np.add(each, [x, y]) for each in found.slanting])


def _is_upside_down(grey: Pixels, phrases: Sequence[Phrase]) -> bool:
    """The model reads inverted type too, but with less certainty."""
    sample = sorted((each for each in phrases if each.is_found), key=lambda each: abs(len(each.marks) - 14))
    height, width = grey.shape
    lead = 0.0
    for count, phrase in enumerate(sample[: 4 * _SAMPLE], 1):
        marks = phrase.marks[:20]
        inverted = Phrase([width, height] * 2 - marks[:, [2, 3, 0, 1]])
        lead += certainty_of(letters_of(grey[::-1, ::-1], inverted)) - certainty_of(letters_of(grey, Phrase(marks)))
        if count >= _SAMPLE and abs(lead) > 0.4:
            break
    return lead > 0


def _blots(clean: Clean, phrases: Sequence[Phrase], size: tuple[int, int]) -> Iterator[Phrase]:
    """Dark bands without type, which may hide some. One along an edge is the scanner's lid, or stationery."""
    boxes = [each.box for each in phrases if each.is_found]
    for left, top, width, height, _ in marks_of(clean.fills).tolist() if clean.fills.any() else ():
        x, y, far_x, far_y = clean.on_picture((left, top, left + width, top + height))
        if min(x, y, size[0] - far_x, size[1] - far_y) < _EDGE * min(size):
            continue
        if not any(left < (a + c) / 2 < left + width and top < (b + d) / 2 < top + height for a, b, c, d in boxes):
            middle = top + height // 2
            yield Phrase(np.array([[left, middle - CAPITAL_PX // 2, left + width, middle + CAPITAL_PX // 2]]))


def _pieces(phrase: Phrase, words: Sequence[Spelt], unit: float) -> Iterator[tuple[Piece, bool]]:
    base, capital = phrase.metrics
    if capital < 0.4 * CAPITAL_PX:  # A dash stands above its baseline.
        base += 0.3 * CAPITAL_PX
    # Ink gives the size only roughly, and the layout would take smaller type for a superscript.
    size = (CAPITAL_PX if capital < 1.35 * CAPITAL_PX else capital) / _CAPITAL_EM * unit
    for word in words:
        left, top, right, bottom = _scaled(word.box, unit)
        box = (left - 0.05 * size, top - 0.1 * size, right + 0.05 * size, bottom + 0.1 * size)
        yield Piece(left, right, base * unit, size, word.text, True, 0, box), word.is_sure


def _placed(part: Part, shown: Callable[[Box], Box]) -> Part:
    if isinstance(part, Grid):
        return part._replace(boxes=[[box and shown(box) for box in row] for row in part.boxes])
    return part._replace(words=[word._replace(box=word.box and shown(word.box)) for word in part.words])
