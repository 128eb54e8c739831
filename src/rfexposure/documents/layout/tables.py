"""Find the tables among a document's rows. Where the units change down the rows and not across, it is a list."""

import re
from collections.abc import Sequence

from rfexposure.documents.formats.plain import Plain, Row
from rfexposure.documents.layout.blocks import Block, Entry, Grid, Layout, Line, Picture, Spot
from rfexposure.documents.layout.headings import figures_in, heading_end, headings_of, is_preamble, is_single, units_in
from rfexposure.documents.layout.lists import describes_itself, kind_of_row, line_of, list_blocks
from rfexposure.documents.layout.side_by_side import stacked
from rfexposure.documents.notation import is_empty, tokens_of, unit_in_label

_CONTINUED = re.compile(r"(?i)\bcont(inued|'?d|\.)|\bpage \d")
_LONGEST_LIST = 200
_LONGEST_SECTION = 80


def find_layout(plain: Plain) -> Layout:
    finder = _Finder(list(stacked([row for row in plain.rows if not row.furniture])))
    index = 0
    while index < len(finder.rows):
        index = finder.step(index)
    blocks = [block for block in finder.blocks if not isinstance(block, Grid) or block.entries]
    return Layout(plain, blocks, list(dict.fromkeys(row.cells[0] for row in plain.rows if row.furniture and row.cells)))


def _ends_in_decimals(row: Row) -> bool:
    return all(cell.replace(".", "").isdecimal() for cell in row.cells[-2:]) and "." in row.cells[-1]


class _Finder:
    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = rows
        self.blocks: list[Block] = []
        self.grid: Grid | None = None  # The table that a row of data would join.
        self.last = Row(())  # Its last row.
        self.since: list[str] = []  # The lines since that.
        self.adjoining = False  # The row before is that one.
        self.section = ""

    def step(self, index: int) -> int:
        """Take one row, a heading or a list, and return the next index."""
        row, grid = self.rows[index], self.grid
        if row.picture:
            self.blocks.append(Picture(Spot(row)))
        elif all(map(is_empty, row.cells)):
            self.adjoining &= any(row.cells)
        elif not row.table or (is_single(row) and not self._tops_a_heading(index)):
            if grid and row.table and row.table == self.last.table and self.adjoining:
                grid.strays.append((row, len(grid.entries)))
            self._line(line_of(row, apart=bool(row.table) or not index or not any(self.rows[index - 1].cells)))
        elif grid and self._joins(grid, row):
            self._add(grid, row)
        else:
            return self._open(index)
        return index + 1

    def _tops_a_heading(self, index: int) -> bool:
        row, below = self.rows[index], self.rows[index + 1 : index + 2]
        return not row.cells[0] and len(row.texts[0]) < 25 and any(units_in(each) > 1 for each in below)

    def _line(self, line: Line) -> None:
        self.blocks.append(line)
        self.since.append(line.text)
        self.adjoining = False

    def _joins(self, grid: Grid, row: Row) -> bool:
        same = row.table == self.last.table and row.indent == self.last.indent
        is_full = same and self.adjoining and len(row.cells) == len(grid.headings) > 2 and all(row.cells)
        if is_full and not row.cells[0].endswith(":") and _ends_in_decimals(row):
            return True
        if not (figures := figures_in(row)):  # A row of placeholders, unless it is a heading.
            rest = set(row.texts[1:])
            if not same or units_in(row) or row.texts[0].endswith(":") or not any(grid.headings):
                return False
            return self.adjoining or (not self.since and (len(rest) < 2 < len(row.texts) or all(map(is_empty, rest))))
        if len(row.texts) < len(grid.headings) - 1 or figures < 2:
            fills_it = self.adjoining and len(row.texts) == len(grid.headings) > 2 and not row.texts[0].endswith(":")
            has_unit_column = any(cell.lower().startswith("unit") for cell in grid.headings)
            if describes_itself(row) and not fills_it and not has_unit_column:
                return False
            if not self.adjoining and figures < min(2, figures_in(self.last)):
                return False
        if same:
            return True
        if len(row.cells) != len(grid.headings) or describes_itself(row):
            return False
        turned = row.page is not None and self.last.page is not None and row.page == self.last.page + 1
        if turned:  # What stands between the pages of a table, such as a letterhead, does not end it.
            self.since = []
        return turned or (len(self.since) < 2 and figures >= figures_in(self.last) - 1)

    def _add(self, grid: Grid, row: Row) -> None:
        if self.since and len(self.since[-1]) < _LONGEST_SECTION and not _CONTINUED.search(self.since[-1]):
            self.section = self.since[-1]
        cells = row.cells
        if (short := len(grid.headings) - len(cells)) > 0:
            # In a row that is too short and begins with a figure, a merged name has dropped out at the front.
            named = bool(grid.entries) and not tokens_of(grid.entries[0].cells[0])
            cells = [*[""] * short, *cells] if row.loose and named and tokens_of(cells[0]) else [*cells, *[""] * short]
        grid.entries.append(Entry(cells, row, self.section))
        self.last, self.since, self.adjoining = row, [], True

    def _open(self, start: int) -> int:
        rows, first = self.rows, self.rows[start]
        end = start if figures_in(first) else heading_end(rows, start)
        if end > start and start + 1 < len(rows) and any(rows[start + 1].cells) and is_preamble(first, rows[start + 1]):
            self._line(line_of(first))
            return start + 1
        title = self.since[-1] if self.since else ""
        if units_in(first) < 2 and (stop := self._list_end(start)):
            for block in list_blocks(rows[start:stop], title):
                self._line(block) if isinstance(block, Line) else self.blocks.append(block)
            return stop
        below = next((row for row in rows[end : end + 4] if any(row.cells) and not is_single(row)), None)
        if end == start:
            if describes_itself(first) or figures_in(first) < 2 or len(first.texts) < 3:
                self._line(line_of(first))
                return start + 1
            self._begin(grid := Grid([""] * len(first.cells), title), first)
            self._add(grid, first)
            return start + 1
        headings = headings_of(rows[start:end])
        has_units = any(map(unit_in_label, headings))
        if not below or not (has_units or (below.table == first.table and self._has_figures(end))):
            self._line(line_of(first))
            return start + 1
        if self._is_repeated(headings, first):
            self.last, self.since, self.adjoining = rows[end - 1], [], True
        else:
            self._begin(Grid(headings, title), rows[end - 1])
        return end

    def _begin(self, grid: Grid, row: Row) -> None:
        self.blocks.append(grid)
        self.grid, self.last, self.since, self.adjoining, self.section = grid, row, [], True, ""

    def _has_figures(self, start: int) -> bool:
        """Whether the rows under a heading without units are data. Of two columns, every one must be."""
        rows = [row for row in self.rows[start : start + 4] if any(row.cells) and not is_single(row)]
        if max(len(row.texts) for row in rows) > 2:
            return any(map(figures_in, rows[:3]))
        return all(figures_in(row) and not describes_itself(row) for row in rows)

    def _is_repeated(self, headings: list[str], row: Row) -> bool:
        if not self.grid or self.grid.headings != headings or not all(map(_CONTINUED.search, self.since)):
            return False
        return self.adjoining or row.page != self.last.page

    def _list_end(self, start: int) -> int | None:
        """Where a list that begins here ends, if one does."""
        first, kinds, end = self.rows[start], set[str](), start
        heads_columns = any(unit_in_label(cell) and not re.search(r"\d", cell) for cell in first.texts[1:])
        if heads_columns and not figures_in(first) and not describes_itself(first):
            return None
        for index in range(start, min(len(self.rows), start + _LONGEST_LIST)):
            row = self.rows[index]
            if not any(row.cells) or is_single(row):
                if index > end + 1:
                    break
                continue
            if row.table != first.table or (units_in(row) > 1 and not figures_in(row)):
                break
            if index > end and not describes_itself(row):
                break
            if not (kind := kind_of_row(row)) and figures_in(row) > 1 and not kinds:
                return None
            if index > start and not kind and units_in(row) and not figures_in(row):
                break
            kinds.add(kind)
            end = index + 1
        return end if len(kinds - {""}) > 1 else None
