"""Tables, or a table and a list of settings, that stand next to each other on a sheet."""

import itertools
import re
from collections.abc import Iterator, Sequence

from rfexposure.documents.formats.plain import GAP, Row
from rfexposure.readers.tables import cells
from rfexposure.readers.tables.glossary import LABELS, SOURCES, Overrides, interpret
from rfexposure.readers.tables.headings import figures_in, is_single

_NAMES = {*LABELS, "frequency"}
_TABLES_APART = 1_000_003  # Keeps the numbers of the parts clear of those of other tables.
_WORD = re.compile(r"[^\W\d]")


def stacked(rows: Sequence[Row], overrides: Overrides) -> Iterator[Row]:
    """The same rows, with such tables one under another."""
    index = done = 0
    while index < len(rows):
        row = rows[index]
        worded = row.table and len(row.cells) > 3 and sum(bool(_WORD.match(cell)) for cell in row.cells) > 2
        quantities = [_quantity(cell, overrides) for cell in row.cells] if worded else []
        if not any(quantity in SOURCES for quantity in quantities):
            index += 1
            continue
        end = _end(rows, index)
        if cuts := _cuts(rows[index:end], quantities):
            start = index - 1 if index > done and _holds_titles(rows[index - 1], row, cuts) else index
            yield from rows[done:start]
            yield from _parts(rows[start:end], cuts, quantities)
            done = end
        index = end
    yield from rows[done:]


def _quantity(cell: str, overrides: Overrides) -> str:
    return interpret(cell, overrides).quantity if 0 < len(cell) < 80 and not cells.amounts(cell) else ""


def _end(rows: Sequence[Row], start: int) -> int:
    """At the end of the sheet, or at an empty row that no figures follow."""
    for index in range(start + 1, len(rows)):
        if rows[index].table != rows[start].table or (not any(rows[index - 1].cells) and not figures_in(rows[index])):
            return index
    return len(rows)


def _cuts(block: Sequence[Row], quantities: Sequence[str]) -> list[int]:
    """The columns at which another table begins."""
    head = block[0].cells
    used = {position for row in block if not is_single(row) for position, cell in enumerate(row.cells) if cell}
    cuts: list[int] = []
    for cut in sorted(used)[1:]:
        start = cuts[-1] if cuts else 0
        left, right = quantities[start:cut], quantities[cut:]
        spaced = cut - 1 not in used
        if _has_power(left) and _has_power(right):
            repeats = head[cut] in head[start : cut - 1] and head[cut] != head[cut - 1]
            begins = (repeats or spaced) and _starts_anew(left, right)
        elif _has_power(left):
            begins = spaced and (not any(head[cut:]) or _has_figure(head[cut:]))
        else:
            begins = spaced and _has_power(right) and _has_figure(head[start:cut])
        if begins:
            cuts.append(cut)
    return cuts


def _starts_anew(left: Sequence[str], right: Sequence[str]) -> bool:
    """Results that are set apart from their inputs may give the frequency again, but not the mode's name."""
    if right[0] == "frequency":
        return "frequency" in left and set(LABELS).isdisjoint(left)
    return right[0] in LABELS and not _NAMES.isdisjoint(left)


def _has_power(quantities: Sequence[str]) -> bool:
    return any(quantity in SOURCES for quantity in quantities)


def _has_figure(texts: Sequence[str]) -> bool:
    return any(cells.amounts(text) for text in texts)


def _holds_titles(above: Row, head: Row, cuts: Sequence[int]) -> bool:
    return above.table == head.table and any(above.cells[cuts[0] :]) and not is_single(above)


def _parts(block: Sequence[Row], cuts: Sequence[int], quantities: Sequence[str]) -> Iterator[Row]:
    spans = list(itertools.pairwise([0, *cuts, max(len(row.cells) for row in block)]))
    # Settings come first, so that they are the text above the table.
    spans.sort(key=lambda span: _has_power(quantities[span[0] : span[1]]))
    for number, (left, right) in enumerate(spans, 1):
        table = block[0].table + number * _TABLES_APART
        yield GAP
        yield from (row._replace(cells=row.cells[left:right], table=table, indent=left) for row in block)
    yield GAP
