"""A sheet of a workbook. Hidden rows, columns and sheets are read too, since hiding does not withdraw a figure."""

import re
from collections.abc import Iterator

from rfexposure.documents.formats import plain
from rfexposure.documents.formats.plain import GAP, Row, check_cells, check_extent, tidy

NO_VALUES = "A formula has no stored value. Open the workbook in Excel or LibreOffice, recalculate, and save it."
NEEDS_PASSWORD = "The file needs a password. Save a copy without one."
_MOST_EMPTY_ROWS = 3  # More in a run part two tables no better.


class Sheet:
    """Only the rows that hold something are stored, so a stray cell far away costs nothing. Indexes count from 0."""

    def __init__(self, name: str, title: str) -> None:
        self.name, self.title = name, title
        self.lines: dict[int, list[str]] = {}
        self.merged: list[tuple[int, int, int, int]] = []  # The first row and column, and those after the last.
        self.floating: list[Row] = []  # Pictures and text boxes.
        self.place = f"{name}, {title}"

    def address(self, row: int, column: int) -> str:
        return Row((), f"{self.place}!{{}}{row + 1}").place_of(column)

    def put(self, row: int, column: int, text: str) -> None:
        if (line := self.lines.get(row)) is None or column >= plain.MOST_COLUMNS:
            if row >= plain.MOST_ROWS or column >= plain.MOST_COLUMNS:
                check_extent(self.address(row, column), row + 1, column + 1)
            line = self.lines[row] = []
        if column == len(line):
            line.append(text)
        else:
            line += [""] * (column + 1 - len(line))
            line[column] = text

    def add_text_box(self, text: str) -> None:
        self.floating += (Row([line], f"{self.place}, a text box") for line in tidy(text).splitlines())

    def rows(self, number: int) -> Iterator[Row]:
        """A sheet's name serves as a title, unless it is the program's default."""
        if not re.fullmatch(r"(?i)(sheet|tabelle|feuil|hoja|工作表) ?\d*", self.title):
            yield Row([tidy(self.title)], self.name)
        yield GAP
        self._merge()
        lengths = set(map(len, self.lines.values()))
        width = max(
            (each for each in lengths if each * len(self.lines) <= plain.MOST_CELLS), default=min(lengths, default=0)
        )
        last = -1
        for filled in sorted(self.lines):
            for index in range(max(last + 1, filled - _MOST_EMPTY_ROWS), filled + 1):
                cells = self.lines.get(index, [])
                cells += [""] * (width - len(cells))
                yield Row(cells, f"{self.place}!{{}}{index + 1}", None, number)
            last = filled
        yield from (GAP, *self.floating)

    def _merge(self) -> None:
        height, width, count = max(self.lines, default=-1) + 1, max(map(len, self.lines.values()), default=0), 0
        for top, left, bottom, right in self.merged:
            if text := "".join(self.lines.get(top, ())[left : left + 1]):
                rows, columns = range(top, min(bottom, height)), range(left, min(right, width))
                check_cells(self.name, count := count + len(rows) * len(columns))
                for row in rows:
                    for column in columns:
                        self.put(row, column, text)
