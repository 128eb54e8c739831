"""Tables that stand beside each other on a sheet, set one under the other."""

import itertools
import re
from collections.abc import Iterator, Sequence

from rfexposure.documents.formats.plain import GAP, Row
from rfexposure.documents.layout.headings import is_single
from rfexposure.documents.notation import UNIT, tokens_of

_SAMPLE = 200  # Rows that are looked at, of a long table.
_NO_LABEL = re.compile(rf"(?i)pass\w*|fail\w*|yes|no|ok|compl\w+|{UNIT}")


def stacked(rows: Sequence[Row]) -> Iterator[Row]:
    for table, group in itertools.groupby(rows, lambda row: any(row.cells) and row.table):
        run = list(group)
        if table and (cut := _cut(run)):
            left = [row if is_single(row) and row.cells[0] else _part(row, 0, cut) for row in run]
            right = [_part(row, cut, None) for row in run if not (is_single(row) and row.cells[0])]
            yield from (*left, GAP, *stacked(right))
        else:
            yield from _without_margin(run) if table else run


def _part(row: Row, start: int, end: int | None) -> Row:
    return row._replace(cells=row.cells[start:end], boxes=row.boxes[start:end], indent=row.indent + start)


def _without_margin(run: Sequence[Row]) -> Sequence[Row]:
    """Of a table that does not begin in the first column."""
    if run[0].cells[0]:
        return run
    margin = min(next(index for index, cell in enumerate(row.cells) if cell) for row in run)
    wide = max(len(row.texts) for row in run) > 1 and not any(tokens_of(cell) for cell in run[0].cells)
    return [_part(row, margin, None) for row in run] if margin and wide else run


def _cut(run: Sequence[Row]) -> int | None:
    """Where a second table begins: with the first one's headings again, or after an empty column with labels."""
    rows = [row for row in run[:_SAMPLE] if not is_single(row)]
    if len(rows) < 2:
        return None
    top, width = rows[0].cells, max(len(row.cells) for row in rows)
    columns = [[row.cells[index] if index < len(row.cells) else "" for row in rows] for index in range(width)]
    for index in range(2, width - 1):
        first, rest = columns[index], [cell for column in columns[index:] for cell in column]
        if (not first[0] and not any(first)) or not any(map(tokens_of, rest)):
            continue
        if index + 1 < len(top) and top[0] and top[0] != top[1] and list(top[index : index + 2]) == list(top[:2]):
            return index
        if not any(columns[index - 1]) and sum(map(any, columns[:index])) > 1:
            labels = [cell for cell in first[1:] if cell]
            named = labels and not any(tokens_of(cell) or _NO_LABEL.fullmatch(cell) for cell in labels)
            if named or (first[0] and first[0] in top[:index] and first not in columns[:index]):
                return index
    return None
