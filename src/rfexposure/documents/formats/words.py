"""Words with their positions, in a PDF or in text set with spaces, and the columns that they form."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rfexposure.documents.formats.figures import NUMBER, is_figure
from rfexposure.documents.formats.plain import Box, Placed, Sought

_GAP_EM = 0.6  # Wider than a space between words.
_MINUS = "[-−–‐‑]"


class Word(NamedTuple):
    left: float
    right: float
    text: str
    box: Box | None = None  # On the page as it is shown, whichever way the word runs.


class Line(NamedTuple):
    words: Sequence[Word]
    top: float
    size: float  # Of the type, in the unit of `left`.
    pitch: float  # From one line of a paragraph to the next, in the unit of `top`.
    place: str
    page: int | None = None

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


class Chunk(NamedTuple):
    """Words that stand together."""

    left: float
    right: float
    text: str
    words: Sequence[Word]
    is_figure: bool


Span = Word | Chunk


def chunks_of(line: Line) -> list[Chunk]:
    groups: list[list[Word]] = []
    for word in line.words:
        if not groups or _stands_apart(word, groups[-1], line.size):
            groups.append([])
        groups[-1].append(word)
    return [_chunk(group) for group in groups]


def _stands_apart(word: Word, before: Sequence[Word], size: float) -> bool:
    """Two numbers do so however close they are, unless the second is the thousands of "2 480"."""
    if word.left - before[-1].right > _GAP_EM * size:
        return True
    if not NUMBER.fullmatch(word.text):
        return False
    return all(NUMBER.fullmatch(each.text) for each in before) and not re.fullmatch(r"\d{3}", word.text)


def _chunk(words: Sequence[Word]) -> Chunk:
    text = " ".join(word.text for word in words)
    return Chunk(words[0].left, words[-1].right, text, words, is_figure(text))


def box_of(words: Iterable[Word]) -> Box | None:
    return enclosing([word.box for word in words if word.box])


def enclosing(boxes: Sequence[Box]) -> Box | None:
    if len(boxes) < 2:
        return boxes[0] if boxes else None
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def is_within(box: Box, around: Box) -> bool:
    """By its middle."""
    return around[0] <= (box[0] + box[2]) / 2 <= around[2] and around[1] <= (box[1] + box[3]) / 2 <= around[3]


def pattern_of(printed: str, *, exact: bool) -> str:
    signs = [_MINUS if re.fullmatch(_MINUS, char) else re.escape(char) for char in printed if not char.isspace()]
    if exact:
        return rf"(?<!\d)(?<!\d[.,]){''.join(signs)}(?![.,]?\d)"
    return r"[\s\u200b]*".join(signs)


def among(words: Sequence[tuple[str, Placed]], sought: Sought) -> Sought:
    """Narrowed to the recognised word that holds it, if one does."""
    if not words:
        return sought
    pattern = pattern_of(sought.printed, exact=True) if sought.printed.strip() else "(?!)"
    inside = [place for text, place in words if is_within(place.box, sought.within) for _ in re.findall(pattern, text)]
    if not inside:
        return sought._replace(turns=words[0][1].turns)
    box, turns = inside[min(len(re.findall(pattern, sought.before)), len(inside) - 1)]
    return sought._replace(within=box, turns=turns, is_found=True)


def turned(box: Box, turns: int, width: float = 0, height: float = 0) -> Box:
    """As it stands once a page of this size has had quarter turns to the right."""
    if not turns:
        return box
    left, top, right, bottom = box
    if turns == 1:
        return height - bottom, left, height - top, right
    if turns == 2:
        return width - right, height - bottom, width - left, height - top
    return top, width - right, bottom, width - left


def columns_of(chunks: Iterable[Span]) -> list[Word]:
    columns: list[Word] = []
    for left, right in sorted((chunk.left, chunk.right) for chunk in chunks):
        if columns and left < columns[-1].right:
            columns[-1] = columns[-1]._replace(right=max(right, columns[-1].right))
        else:
            columns.append(Word(left, right, ""))
    return columns


def touched(span: Span, columns: Sequence[Word]) -> list[int]:
    return [index for index, column in enumerate(columns) if span.left < column.right and column.left < span.right]


def nearest(span: Span, columns: Sequence[Word]) -> int:
    gaps = [max(column.left, span.left) - min(column.right, span.right) for column in columns]
    return gaps.index(min(gaps))
