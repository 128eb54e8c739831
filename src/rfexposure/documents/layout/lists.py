"""Rows that describe themselves: a label with its value, or with one value for each column."""

import itertools
import re
from collections.abc import Iterator, Sequence

from rfexposure.documents.formats.plain import Row
from rfexposure.documents.layout.blocks import Block, Entry, Grid, Line, Spot
from rfexposure.documents.layout.headings import is_single
from rfexposure.documents.notation import KIND_OF, UNIT, is_empty, tokens_in, tokens_of, unit_in_label


def _is_unit(cell: str) -> bool:
    return bool(re.fullmatch(rf"[(\[]?(?:{UNIT})[)\]]?", cell.replace("²", "2")))


def kind_of_row(row: Row) -> str:
    """The one kind of unit that a row has, in its label, in its figures or in a cell of its own."""
    label, *rest = row.texts
    if not rest or tokens_of(label):
        return ""
    words = itertools.takewhile(lambda cell: not tokens_of(cell), rest)
    if unit := next(filter(None, map(unit_in_label, [label, *(cell for cell in words if len(cell) < 30)])), ""):
        return KIND_OF[unit]
    kinds = {KIND_OF[unit_in_label(cell)] for cell in rest if _is_unit(cell)}
    kinds |= {KIND_OF[token.unit] for cell in rest for token in tokens_of(cell) or tokens_in(cell[:200])[:1]}
    return found.pop() if len(found := kinds - {""}) == 1 else ""


def describes_itself(row: Row) -> bool:
    return row.texts[0].endswith(":") or bool(unit_in_label(row.texts[0])) or any(map(_is_unit, row.texts))


def line_of(row: Row, *, apart: bool = True) -> Line:
    first = next(index for index, cell in enumerate(row.cells) if cell)
    label, *rest = row.texts
    if tokens_of(label):
        return Line("  ".join(row.texts), Spot(row, first), apart=apart)
    if not rest:
        return Line(label, Spot(row, first), apart=apart)
    text = f"{' '.join(label.split()).rstrip(': ')}:"
    for before, cell in itertools.pairwise(row.texts):
        if _is_unit(cell):
            text += f" ({cell.strip('()[]')})"
        elif before is not label and len(cell.split()) > 2:  # Sentences that were cut at their commas.
            text += f", {cell}"
        else:
            text += ("  " if before is not label and tokens_of(cell) and tokens_of(before) else " ") + cell
    return Line(text, Spot(row, row.cells.index(rest[0])), apart=True)


def list_blocks(rows: Sequence[Row], title: str) -> Iterator[Block]:
    """With several columns of values it is a table that runs across."""
    labelled = [row for row in rows if any(row.cells) and not is_single(row)]
    columns = _value_columns(labelled)
    if len(columns) < 2:
        yield from (line_of(row) for row in rows if any(row.cells))
        return
    grid = Grid([_label(row, columns) for row in labelled], title)
    for column in columns:
        cells = [_cell(row, column, columns) for row in labelled]
        grid.entries.append(Entry(cells, labelled[0], across=labelled, column=column))
    if not kind_of_row(labelled[0]) and len(labelled[0].texts) <= len(columns) + 2:
        grid.headings[0] = grid.headings[0] or "Name"
    yield grid
    yield from (line_of(row) for row in rows if is_single(row))


def _value_columns(rows: Sequence[Row]) -> list[int]:
    """Those with figures in several rows. A column that only repeats its neighbour, or in another unit, is none."""
    counts: dict[int, int] = {}
    for row in rows:
        figures = [(index, found[0].unit) for index, cell in enumerate(row.cells) if (found := tokens_of(cell))]
        words = [cell for cell in row.cells[figures[0][0] : figures[-1][0]] if not tokens_of(cell)] if figures else []
        if len({unit for _, unit in figures}) > 1 or not all(map(is_empty, words)):
            return []
        for index, _ in figures:
            counts[index] = counts.get(index, 0) + 1
    columns = sorted(index for index, count in counts.items() if count > 1 or len(rows) < 3)
    named = bool(rows) and not kind_of_row(rows[0]) and len(rows[0].texts) >= len(columns) > 1
    if named:
        columns = [index for index in sorted(counts) if index >= columns[0]]

    def content(column: int) -> list[str]:
        return [row.cells[column] for row in rows if column < len(row.cells) and tokens_of(row.cells[column])]

    if len(columns) > 1 and not named and all(content(each) == content(columns[0]) for each in columns):
        return columns[:1]
    return columns


def _label(row: Row, columns: Sequence[int]) -> str:
    words = [cell for cell in dict.fromkeys(row.cells[: columns[0]]) if cell and cell.lower() not in {"unit", "units"}]
    units = [cell for cell in row.cells[columns[-1] + 1 :] if _is_unit(cell)]
    return " ".join(
        " ".join(f"({each})" if _is_unit(each) and each[0] != "(" else each for each in words + units).split()
    )


def _cell(row: Row, column: int, columns: Sequence[int]) -> str:
    """A value that stands only in the first of many columns is merged across them."""
    filled = [row.cells[each] for each in columns if each < len(row.cells) and row.cells[each]]
    if len(filled) == 1 and row.cells[columns[0]] and (len(columns) > 2 or row.loose):
        return filled[0]
    return row.cells[column] if column < len(row.cells) else ""
