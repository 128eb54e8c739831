"""One page of a PDF: its ruled tables, with their merged cells, and the lines around them."""

import bisect
import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

from rfexposure.documents.formats.pdf_text import Piece, lines_of
from rfexposure.documents.formats.plain import Box, Placed, Row
from rfexposure.documents.formats.words import Line, box_of, enclosing, turned

_NUMBER = re.compile(r"[-+−–]?\d+(?:[.,]\d+)?(?: ?± ?[\d.]+)?")
_Cell = Sequence[Line]


class Grid(NamedTuple):
    rows: list[list[str]]
    boxes: list[list[Box | None]]
    top: float

    @property
    def text(self) -> str:
        return " ".join(" ".join(dict.fromkeys(cell for row in self.rows for cell in row)).split())


Part = Line | Grid


class Recognised(NamedTuple):
    unsure: list[tuple[str, Box]] | None  # The words in doubt. None for a scanner's own text, of which all are.
    words: Sequence[tuple[str, Placed]] = ()


class Page(NamedTuple):
    parts: list[Part]  # From the top down, and text that runs another way after that.
    height: float
    pictures: list[Row]  # Those that may be tables.
    recognised: Recognised | None = None  # If its text was read from a picture.


def laid_out(pieces: list[Piece], tables: Sequence[Sequence[Box]], width: float, height: float) -> Page:
    placed: list[tuple[int, Part]] = []
    framed = [(enclosing(cells) or cells[0], cells) for cells in tables]
    for frame, cells in sorted(framed, key=lambda pair: (pair[0][2] - pair[0][0]) * (pair[0][3] - pair[0][1])):
        left, top, right, bottom = (2 * side for side in frame)
        inside = [p for p in pieces if top <= p.box[1] + p.box[3] <= bottom and left <= p.box[0] + p.box[2] <= right]
        turns = _main_turns(inside)
        if rows := _grid([turned(cell, turns) for cell in cells], inside, turns):
            texts = [["\n".join([line.text for line in cell]) for cell in row] for row in rows]
            boxes = [[box_of([word for line in cell for word in line.words]) for cell in row] for row in rows]
            placed.append((turns, Grid(texts, boxes, turned(frame, turns)[1])))
            taken = set(map(id, inside))
            pieces = [piece for piece in pieces if id(piece) not in taken]
    for turns in {piece.turns for piece in pieces}:
        placed += ((turns, line) for line in lines_of(piece for piece in pieces if piece.turns == turns))
    placed.sort(key=lambda pair: (pair[0], pair[1].top))
    edges = (0, 0, height, width)  # Turning about the corner leaves the page above it, by this much.
    parts = [part._replace(top=part.top + edges[turns]) if turns > 1 else part for turns, part in placed]
    return Page(parts, width if placed and all(turns % 2 for turns, _ in placed) else height, [])


def _main_turns(pieces: Sequence[Piece]) -> int:
    """That of the digits where there are any, since headings can be set sideways over upright figures."""
    if len(ways := {piece.turns for piece in pieces}) < 2:
        return min(ways, default=0)
    found = [p.turns for p in pieces for char in p.text if char.isdigit()] or [p.turns for p in pieces for _ in p.text]
    return max(ways, key=found.count)


def _cell_lines(pieces: Sequence[Piece]) -> list[Line]:
    ways = sorted({piece.turns for piece in pieces})
    return [line for turns in ways for line in lines_of([piece for piece in pieces if piece.turns == turns])]


def _grid(boxes: Sequence[Box], pieces: Sequence[Piece], turns: int) -> list[Sequence[_Cell]]:
    xs, ys = (sorted({box[side] for box in boxes for side in sides}) for sides in ((0, 2), (1, 3)))
    owners = {
        (row, column): box
        for box in boxes
        for row in range(bisect.bisect_left(ys, box[1]), bisect.bisect_left(ys, box[3]))
        for column in range(bisect.bisect_left(xs, box[0]), bisect.bisect_left(xs, box[2]))
    }
    held: dict[object, list[Piece]] = {}
    for piece in pieces:
        left, top, right, bottom = turned(piece.box, turns)
        slot = bisect.bisect(ys, (top + bottom) / 2) - 1, bisect.bisect(xs, (left + right) / 2) - 1
        held.setdefault(owners.setdefault(slot, (*slot, 0, 0)), []).append(piece)  # An open side leaves no box.
    lines = {box: _cell_lines(each) for box, each in held.items()}
    # A column or row in which no cell begins is only a sliver between double rules.
    starts = {(bisect.bisect_left(ys, box[1]), bisect.bisect_left(xs, box[0])) for box in boxes if lines.get(box)}
    starts |= {slot for slot, box in owners.items() if box[2:] == (0, 0)}
    rows, columns = (sorted({slot[side] for slot in starts}) for side in (0, 1))
    if len(columns) < 2 or any(map(_holds_a_table, lines.values())):
        return []
    cells = ([lines.get(owners.get((row, column)), []) for column in columns] for row in rows)
    return [line for row in cells for line in _unstacked(row)]


def _holds_a_table(cell: _Cell) -> bool:
    """Whether the rules are only a frame, or leave several columns in one box."""
    return any(
        sum(b.left - a.right > line.size for a, b in itertools.pairwise(line.words)) >= 3
        and sum(bool(_NUMBER.fullmatch(word.text)) for word in line.words) >= 4
        for line in cell
        if len(line.words) >= 4
    )


def _unstacked(row: Sequence[_Cell]) -> Sequence[Sequence[_Cell]]:
    """Rows with no rule between them share their boxes: several boxes then hold as many numbers, one under another."""
    stacks = [cell for cell in row if len(cell) > 1 and all(_NUMBER.fullmatch(line.text) for line in cell)]
    tallest: _Cell = max(stacks, key=len, default=())
    if len({id(cell) for cell in stacks if len(cell) == len(tallest)}) < 2:
        return [row]
    grid: list[list[list[Line]]] = [[[] for _ in row] for _ in tallest]
    for column, cell in enumerate(row):
        for line in cell:
            nearest = min(range(len(tallest)), key=lambda index: abs(tallest[index].top - line.top))
            for index in range(len(tallest)) if len(cell) == 1 else [nearest]:
                grid[index][column].append(line)
    return grid
