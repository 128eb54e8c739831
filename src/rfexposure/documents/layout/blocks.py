"""What a document is made of."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import NamedTuple

from rfexposure.documents.formats.plain import Box, Plain, Row, Sought
from rfexposure.documents.formats.words import among, enclosing


class Spot(NamedTuple):
    """Where a cell or a line stands."""

    row: Row
    column: int = 0
    before: str | None = None  # For a figure in a line of a page: the text in front of it.

    @property
    def place(self) -> str:
        return self.row.place_of(self.column)

    @property
    def page(self) -> int | None:
        return self.row.page

    @property
    def box(self) -> Box | None:
        return self.row.boxes[self.column] if self.column < len(self.row.boxes) else None

    def sought(self, printed: str) -> Sought | None:
        """A line of a list is made of all the cells of its row."""
        within = (self.before is None and self.box) or enclosing([box for box in self.row.boxes if box])
        if not (within and self.page):
            return None
        cell = self.row.cells[self.column] if self.column < len(self.row.cells) else ""
        before = cell.rpartition("=")[0] if self.before is None else self.before
        return among(self.row.words, Sought(self.page, within, printed, before, _turns(self.row.boxes)))


def _turns(boxes: Sequence[Box | None]) -> int:
    """The quarter turns to the right after which these cells run from left to right."""
    if len(filled := [box for box in boxes if box]) < 2:
        return 0
    across, down = (filled[-1][n] + filled[-1][n + 2] - filled[0][n] - filled[0][n + 2] for n in (0, 1))
    return (0 if across >= 0 else 2) if abs(across) >= abs(down) else 3 if down > 0 else 1


class Line(NamedTuple):
    """Of prose, or a label with its value."""

    text: str
    spot: Spot
    apart: bool = False  # It cannot be the rest of the line before.


class Picture(NamedTuple):
    spot: Spot


class Entry(NamedTuple):
    """A row of a table's data; or of a table that runs across, a column."""

    cells: Sequence[str]
    row: Row
    section: str = ""  # The title within the table that it stands under.
    across: Sequence[Row] = ()  # For a column: the row of each cell.
    column: int = 0  # That column.

    def spot(self, position: int = 0) -> Spot:
        if self.across:
            return Spot(self.across[min(position, len(self.across) - 1)], self.column)
        return Spot(self.row, position)


@dataclass(eq=False)
class Grid:
    headings: list[str]  # Empty strings, if it has none.
    title: str = ""  # The line above it.
    entries: list[Entry] = field(default_factory=list)
    strays: list[tuple[Row, int]] = field(default_factory=list)  # Rows of one cell, each with the next entry's index.

    @property
    def place(self) -> str:
        return re.sub(r", (row|cell|column) .*|!\w+$", "", self.entries[0].spot().place)

    @property
    def page(self) -> int | None:
        return self.entries[0].row.page

    @property
    def name(self) -> str:
        """Its title, unless that is a line of working or the end of a sentence."""
        title = "" if re.search(r"= ?-?\d|^[a-z].*\.$", self.title) else self.title[:200]
        return title or f"Table at {PurePath(self.place).name}"


Block = Line | Grid | Picture


class Layout(NamedTuple):
    plain: Plain
    blocks: list[Block]
    furniture: list[str]  # The pages' headers and footers.
