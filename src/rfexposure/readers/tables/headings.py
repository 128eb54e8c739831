"""A table's heading, which may take several rows."""

import re
from collections.abc import Sequence

from rfexposure.documents.formats.plain import Row
from rfexposure.readers.tables import cells
from rfexposure.readers.tables.glossary import SOURCES, Meaning, Overrides, interpret, meaning_of
from rfexposure.readers.tables.listing import Column
from rfexposure.readers.tables.technology import names_a_mode
from rfexposure.readers.tables.unit_names import KIND_OF

_MOST_ROWS = 8
_QUALIFIERS = {"measured", "tuneup", "maximum", "numbered", "antenna"}
_LEAST_MHZ = 100  # No power in dBm is as high.


def figures_in(row: Row) -> int:
    """How many cells are numbers. The "(5 mm)" in a row of units is none."""
    found = [cell for cell in row.cells if cell and cells.amounts(cell)]
    if len(found) <= 2 and all(cell[0] in "(@" and re.search(r"[a-z]\)?$", cell) for cell in found):
        return 0
    return len(found)


def is_single(row: Row) -> bool:
    """One cell, or one text merged across the row."""
    if len(texts := row.texts) != 1:
        return False
    if len(row.cells) == 1 or not (found := cells.amounts(texts[0])):
        return True
    return len(row.cells) > 2 and all(row.cells) and any(amount.unit for amount in found)  # "2412-2462 MHz"


def known_in(columns: Sequence[Column]) -> int:
    return sum(column.meaning.quantity not in {"", "other"} for column in columns)


def heading_at(rows: Sequence[Row], start: int, overrides: Overrides) -> tuple[list[Column], int] | None:
    """The columns and the index after them, if a heading could begin at `start`."""
    first = rows[start]
    if figures_in(first) or first.texts[0].endswith(":") or (is_single(first) and not _spans_columns(first)):
        return None
    end = start + 1
    while end < min(len(rows), start + _MOST_ROWS) and _in_heading(rows[end], first, overrides):
        end += 1
    columns = _columns(rows[start:end], overrides)
    if end > start + 1 and _score(_columns(rows[start + 1 : end], overrides)) > _score(columns):
        return None  # This row belongs to a preamble.
    if end < len(rows) and _numbers_the_columns(rows[end]):
        return columns, end + 1
    if end < len(rows) and (across := _with_frequencies(columns, rows[end])):
        return across, end + 1
    return columns, end


def _spans_columns(row: Row) -> bool:
    """Whether a lone cell is the top line of a heading, and not a title."""
    lead = row.texts[0]
    return not row.cells[0] and len(lead) < 25 and bool(meaning_of(lead).ideas)


def _in_heading(row: Row, first: Row, overrides: Overrides) -> bool:
    if row.table != first.table or not any(row.cells) or figures_in(row):
        return False
    if not (lead := row.cells[0]):
        return True
    if is_single(row) or (lead != first.cells[0] and names_a_mode(lead)):
        return False
    meanings = [interpret(cell, overrides) for cell in row.cells[1:] if cell]
    return lead == first.cells[0] or any(meaning.ideas or meaning.units for meaning in meanings)


def _columns(rows: Sequence[Row], overrides: Overrides) -> list[Column]:
    columns: list[Column] = []
    stem = ""
    for position in range(max(len(row.cells) for row in rows)):
        parts = [row.cells[position] if position < len(row.cells) else "" for row in rows]
        heading = " ".join(" ".join(dict.fromkeys(filter(None, parts))).split())
        # A heading that spans several columns, in a format that shows it only over the first.
        if heading and not parts[0] and _needs_stem(interpret(heading, overrides), stem):
            heading = f"{stem} {heading}".strip()
        stem = " ".join(parts[0].split()) or stem
        columns.append(Column(position, heading, interpret(heading, overrides)))
    return columns


def _needs_stem(own: Meaning, stem: str) -> bool:
    if not own.quantity or own.ideas <= _QUALIFIERS:
        return True
    return own.quantity in {"channel", "band"} and meaning_of(stem).quantity in SOURCES


def _score(columns: Sequence[Column]) -> int:
    """How many different things the headings name. One with a unit counts more, and so does a power."""
    meanings = {(c.meaning.quantity, c.meaning.unit) for c in columns if c.meaning.quantity not in {"", "other"}}
    with_unit = [unit for _, unit in meanings if unit]
    powers = [quantity for quantity, _ in meanings if quantity in SOURCES]
    return len(meanings) + len(with_unit) + len(powers)


def _numbers_the_columns(row: Row) -> bool:
    numbers = [cell.strip("()[]") for cell in row.cells if cell]
    return len(numbers) > 3 and numbers == [str(number + 1) for number in range(len(numbers))]


def _with_frequencies(columns: Sequence[Column], row: Row) -> list[Column] | None:
    """Where a power spans several columns, a row of frequencies can be the last line of the heading."""
    found: list[Column] = []
    stem: Column | None = None
    for column, cell in zip(columns, [*row.cells, *[""] * len(columns)], strict=False):
        stem = column if column.heading else stem
        if not (amounts := cells.amounts(cell)):
            found.append(column)
        elif stem and stem.meaning.quantity in SOURCES and _is_frequency(amounts[0], stem):
            frequency = cell if amounts[-1].unit else f"{cell} MHz"
            found.append(Column(column.position, f"{stem.heading} at {frequency}", stem.meaning))
        else:
            return None
    return found if figures_in(row) > 1 else None


def _is_frequency(amount: cells.Amount, power: Column) -> bool:
    if amount.unit:
        return KIND_OF[amount.unit] == "frequency"
    return power.meaning.unit == "dbm" and amount.printed.isdecimal() and int(amount.printed) > _LEAST_MHZ
