"""Words with their positions, in a PDF or in text set with spaces, and the columns that they form."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rfexposure.documents.formats.figures import NUMBER, is_figure
from rfexposure.documents.formats.plain import Box

_GAP_EM = 0.6  # Wider than a space between words.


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
