"""The text of a PDF's page, as pieces of words and as lines."""

import bisect
import ctypes
import itertools
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from operator import sub
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from rfexposure.documents.formats.pdf_drawing import Drawing, address_of, quick
from rfexposure.documents.formats.plain import PRIVATE, Box, in_font, raised, tidy
from rfexposure.documents.formats.words import Line, Word, enclosing, turned

_MOST_SLANT_DEGREES = 10  # Text that slants more is a watermark or a stamp.
_ASCENT, _DESCENT, _SPACE = 0.8, 0.2, 0.13  # Of the type's size.
# PDFium has its own marks for a hyphen at the end of a line. A soft hyphen that is drawn is a hyphen or a minus.
_SIGNS = {0x02: "-", 0xFFFE: "-", 0xAD: "-"}
_INKED = re.compile(r"[^\s\x00-\x1f\ue000-\uf8ff\ufffd]+")
_SURROGATES = re.compile("[\ud800-\udbff][\udc00-\udfff]")


class Piece(NamedTuple):
    """Characters that touch each other on one baseline, placed as they stand once they are turned upright."""

    left: float
    right: float
    base: float
    size: float
    text: str
    follows_space: bool
    turns: int  # Quarter turns to the left.
    box: Box


class Text:
    def __init__(self, drawing: Drawing) -> None:
        self.drawing, self.page = drawing, drawing.page.get_textpage()
        self.handle, count = address_of(self.page.raw), self.page.count_chars()
        self.text: str = self.page.get_text_range(errors="replace") if count else ""
        if len(self.text) != count:  # Each character must stand at its own index.
            codes = map(quick("FPDFText_GetUnicode", ctypes.c_uint, ctypes.c_int), [self.handle] * count, range(count))
            self.text = "".join(chr(code) if code < 0x110000 else " " for code in codes)
        self.text = PRIVATE.sub(self._symbol, _SURROGATES.sub(_letter, self.text.translate(_SIGNS)))
        self.matrix = pdfium.FS_MATRIX()

    def _symbol(self, char: re.Match[str]) -> str:
        pdfium.FPDFText_GetFontInfo(self.page, char.start(), font := ctypes.create_string_buffer(200), 200, None)
        return in_font(char[0], font.value.decode("latin-1"))

    def within(self, box: Box) -> str:
        width, height = self.drawing.width, self.drawing.height
        left, top, right, bottom = turned(box, -self.drawing.turns % 4, width, height)
        x, _, _, y = self.drawing.page.get_bbox()
        return str(self.page.get_text_bounded(x + left, y - bottom, x + right, y - top))

    def stretch(self, start: int, end: int) -> tuple[Box, int] | None:
        """The box and the turns of these characters, if they stand side by side."""
        if not (style := self._style(start)):
            return None
        ends = [self.page.get_charbox(index, loose=True) for index in (start, end - 1)]
        box = self.drawing.to_shown.on_rect(*enclosing(ends) or ends[0])
        left, _, right, _ = turned(box, style[0])
        return (box, style[0]) if right - left < 1.5 * style[1] * (end - start) else None

    def skimmed(self) -> Iterator[Line]:
        """The lines in the order in which they are stored, each as one word, from its ends alone."""
        for line in re.finditer(r"\S(?:[^\r\n]*\S)?", self.text):
            if (style := self._style(line.start())) and (text := tidy(" ".join(_INKED.findall(line[0])))):
                ends = [self.page.get_charbox(index, loose=True) for index in (line.start(), line.end() - 1)]
                box = self.drawing.to_shown.on_rect(*enclosing(ends) or ends[0])
                yield Line([Word(box[0], box[2], text, box)], box[1], style[1], 1.2 * style[1], "")

    def pieces(self) -> list[Piece]:
        """A word is taken whole unless it has a gap, a step or a rule through it."""
        boxes = self._of_each("FPDFText_GetLooseCharBox", ctypes.c_float, 4, 1)
        origins = self._of_each("FPDFText_GetCharOrigin", ctypes.c_double, 2, 2)
        levels = sorted({rule[1] for rule in self.drawing.rules if rule[1] == rule[3]})
        frame = cache(lambda turns: self._frame(turns, origins, boxes))
        pieces: list[Piece] = []
        crossed: list[Piece] = []
        level, known = None, None  # Upright words of one height on one baseline share their style.
        for word in _INKED.finditer(self.text):
            first, last = word.span()
            if level != (level := (origins[1][first], boxes[1][first], boxes[3][first])) or (known and known[0]):
                known = self._style(first)
            if not known:
                continue
            turns, size = known
            lefts, rights, bases = frame(turns)
            base = bases[first]
            is_crossed = bisect.bisect(levels, base - 0.45 * size) < bisect.bisect(levels, base - 0.15 * size)
            cuts, run = [first, last], bases[first:last]
            gaps = list(map(sub, lefts[first + 1 : last], rights[first:last])) or [0]
            if is_crossed or max(run) - min(run) > 0.1 or max(gaps) > _SPACE * size or min(gaps) < -0.25 * size:
                # The letters of a ligature share their place.
                cuts[1:1] = (at for at in range(first + 1, last) if lefts[at] != lefts[at - 1] or bases[at] != base)
            for start, end in itertools.pairwise(cuts):
                if start > first:
                    if not (style := self._style(start)):
                        continue
                    turns, size = style
                    lefts, rights, bases = frame(turns)
                left, right, base = lefts[start], rights[end - 1], bases[start]
                if self.text[end - 1 : end + 1] == "f " and lefts[end - 1] < lefts[end]:  # It overhangs the space.
                    right = min(right, lefts[end])
                box = turned((left, base - _ASCENT * size, right, base + _DESCENT * size), -turns % 4)
                piece = Piece(left, right, base, size, self.text[start:end], start == first, turns, box)
                (crossed if is_crossed else pieces).append(piece)
        return pieces + _not_struck(crossed, self.drawing.rules)

    def _of_each(self, function: str, kind: Any, width: int, pointers: int) -> list[list[float]]:
        """Lists of the `width` numbers that a function tells about each character."""
        count, size = len(self.text), ctypes.sizeof(kind)
        values = (kind * (count * width))()
        start, step = ctypes.addressof(values), size * width
        places = [range(start + size * each, start + step * count, step) for each in range(pointers)]
        call = quick(function, None, ctypes.c_int, *[ctypes.c_void_p] * pointers)
        list(map(call, itertools.repeat(self.handle), range(count), *places))
        return [values[each::width] for each in range(width)]

    def _frame(self, turns: int, origins: list[list[float]], boxes: list[list[float]]) -> list[list[float]]:
        """Each character's left, right and baseline, with the page turned so that text of these turns is upright."""
        way = (turns + self.drawing.turns) % 4
        a, b, c, d, e, f = self.drawing.to_shown.rotate(90 * turns, ccw=True).get()
        along, across = (round(a + c), round(b + d))
        ends = boxes[(2, 1, 0, 3)[way]]
        lefts, rights = ([along * value + e for value in values] for values in (origins[way % 2], ends))
        return [lefts, rights, [across * value + f for value in origins[1 - way % 2]]]

    def _style(self, index: int) -> tuple[int, float] | None:
        """The turns and the size of a character, unless it slants or is too small to see."""
        matrix, size = self.matrix, quick("FPDFText_GetFontSize", ctypes.c_double, ctypes.c_int)(self.handle, index)
        quick("FPDFText_GetMatrix", None, ctypes.c_int, ctypes.c_void_p)(self.handle, index, ctypes.addressof(matrix))
        a, b = matrix.a * size, matrix.b * size
        if b or a <= 0:
            turns = round((degrees := math.degrees(math.atan2(b, a))) / 90)
            if abs(degrees - 90 * turns) > _MOST_SLANT_DEGREES:
                return None
        else:
            turns = 0
        size = abs(size * (matrix.c if turns % 2 else matrix.d))
        return ((turns - self.drawing.turns) % 4, size) if size > 1 else None


def _letter(pair: re.Match[str]) -> str:
    """An equation's italic letter takes two indexes. The second gets a character of no width."""
    return unicodedata.normalize("NFKC", pair[0].encode("utf-16", "surrogatepass").decode("utf-16"))[0] + "\u200b"


def _not_struck(pieces: list[Piece], rules: Sequence[Box]) -> list[Piece]:
    """A rule strikes text out if it begins and ends with it. Any other only happens to cross it."""
    pieces.sort(key=lambda piece: piece.base - 0.3 * piece.size)
    middles, struck = [piece.base - 0.3 * piece.size for piece in pieces], set()
    for left, level, right, _ in rules if pieces else ():
        near = pieces[bisect.bisect(middles, level - 2) : bisect.bisect(middles, level + 2)]
        if under := [piece for piece in near if not piece.turns and left < (piece.left + piece.right) / 2 < right]:
            ends = min(piece.left for piece in under) - left, right - max(piece.right for piece in under)
            if max(ends) < 0.35 * under[0].size:
                struck.update(under)
    return [piece for piece in pieces if piece not in struck]


def lines_of(pieces: Iterable[Piece]) -> list[Line]:
    """The largest type sets each line, and smaller type joins the line that it overlaps."""
    groups: list[list[Piece]] = []
    middles: list[float] = []
    level = None
    for piece in sorted(pieces, key=lambda piece: (-round(piece.size), piece.base)):
        if level != (level := piece.base - 0.3 * piece.size):
            at = bisect.bisect(middles, level)
            for near in sorted(range(max(at - 1, 0), min(at + 1, len(groups))), key=lambda i: abs(middles[i] - level)):
                size = groups[near][0].size
                if abs(level - middles[near]) <= (0.3 if piece.size > 0.85 * size else 0.55) * size:
                    at = near
                    break
            else:
                middles.insert(at, level)
                groups.insert(at, [])
        groups[at].append(piece)
    leads = ((_words(sorted(group), group[0]), group[0]) for group in groups)
    return [
        Line(words, lead.base - _ASCENT * lead.size, lead.size, 1.2 * lead.size, "") for words, lead in leads if words
    ]


def _words(pieces: Sequence[Piece], base: Piece) -> list[Word]:
    words: list[Word] = []
    before, was_raised = None, False
    for piece in pieces:
        left, right, level, size, text, follows_space, _, box = piece
        if before and text == before.text and left - before.left < 0.12 * size:  # Bold type, by printing twice.
            continue
        joins = (
            bool(words) and left - words[-1].right <= (0.04 if follows_space and size == base.size else _SPACE) * size
        )
        is_raised = size < 0.85 * base.size and base.base - level + _DESCENT * (base.size - size) > 0.25 * base.size
        if is_raised:
            text = raised(text).removeprefix("^") if was_raised else raised(text)
        elif size > 0.85 * base.size or len(text) + (len(words[-1].text) if joins else 0) > 4:
            base = piece
        if not text.isprintable():
            text = tidy(text)
        if joins:
            last = words[-1]
            words[-1] = Word(last.left, max(right, last.right), last.text + text, enclosing([last.box or box, box]))
        elif text:
            words.append(Word(left, right, text, box))
        before, was_raised = piece, is_raised
    return words
