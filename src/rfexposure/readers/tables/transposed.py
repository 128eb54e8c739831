"""A table with its quantities down the side and its modes across."""

from collections.abc import Sequence

from rfexposure.documents.formats.plain import Row
from rfexposure.readers.tables import cells
from rfexposure.readers.tables.glossary import LABELS, SOURCES, Meaning, Overrides, interpret, meaning_of
from rfexposure.readers.tables.listing import Column, Entry, Listing
from rfexposure.readers.tables.unit_names import KINDS

_MOST_ROWS = 60
_MOST_BETWEEN = 2


def transposed(rows: Sequence[Row], start: int, overrides: Overrides) -> tuple[Listing, int] | None:
    """The table that begins at `start` and the index after it, if it is one."""
    if not (taken := _extent(rows, start, overrides)):
        return None
    width = max(len(rows[index].cells) for index in taken)
    block = [[*rows[index].cells, *[""] * (width - len(rows[index].cells))] for index in taken]
    # The labels take every column up to the first with a number, and any column of units.
    first = next((c for c in range(width) if any(cells.amounts(line[c]) for line in block[1:])), 0)
    units = [c for c in range(first, width) if sum(map(_is_unit, (line[c] for line in block))) * 2 > len(block)]
    if not first or len(units) > 1 or any(interpret(cell, overrides).quantity in SOURCES for cell in block[0][first:]):
        return None
    headings = [" ".join(" ".join(dict.fromkeys(line[c] for c in [*range(first), *units])).split()) for line in block]
    meanings = [interpret(heading, overrides) for heading in headings]
    across = [c for c in range(first, width) if c not in units]
    if not (modes := _modes(block, meanings, across)):
        return None
    if not meanings[0].units and meanings[0].quantity not in {*LABELS, *SOURCES, "frequency", "gain"}:
        meanings[0] = meaning_of("mode")
    columns = [Column(index, *pair) for index, pair in enumerate(zip(headings, meanings, strict=True))]
    entries = [
        Entry(rows[start], [line[c] for line in block], places=[rows[index].place_of(c) for index in taken])
        for c in modes
    ]
    return Listing(columns, entries), taken[-1] + 1


def _extent(rows: Sequence[Row], start: int, overrides: Overrides) -> list[int]:
    """Its rows. It goes on past an empty row or a title, if a quantity that it lacks comes next."""
    taken: list[int] = []
    for index in range(start, len(rows)):
        row, interrupted = rows[index], bool(taken) and index > taken[-1] + 1
        if row.table != rows[start].table or (taken and index - taken[-1] > _MOST_BETWEEN + 1):
            break
        if len(row.texts) < 2:
            if not taken:
                break
            continue
        if interrupted and not _adds_a_quantity(row, [rows[each] for each in taken], overrides):
            break
        taken.append(index)
        if len(taken) > _MOST_ROWS:
            return []
    return taken


def _adds_a_quantity(row: Row, above: Sequence[Row], overrides: Overrides) -> bool:
    label = row.texts[0]
    if any(each.texts[0] == label for each in above) or not any(cells.amounts(cell) for cell in row.cells):
        return False
    return interpret(label, overrides).quantity not in {"", *LABELS}


def _modes(block: Sequence[Sequence[str]], meanings: Sequence[Meaning], across: Sequence[int]) -> list[int]:
    """The columns that hold modes, one whose power is missing among them. None, unless two have a power."""
    lines = list(zip(block, meanings, strict=True))
    powers = [line for line, meaning in lines if meaning.quantity in SOURCES]
    inputs = [line for line, meaning in lines if meaning.quantity in {"frequency", "gain"}]
    in_headings = any(meaning.units for meaning in meanings if meaning.quantity in SOURCES)
    in_cells = any(each.unit in KINDS["power"] for line in powers for cell in line for each in cells.amounts(cell))
    if not (in_headings or in_cells) or len({m.quantity for m in meanings} - {"", "other", *LABELS}) < 2:
        return []
    if sum(bool(cells.amounts(powers[0][c])) for c in across) < 2:
        return []
    return [c for c in across if any(line[c] for line in powers) or any(cells.amounts(line[c]) for line in inputs)]


def _is_unit(cell: str) -> bool:
    return len(cell) < 12 and not cells.amounts(cell) and bool(meaning_of(cell).units) and not meaning_of(cell).ideas
