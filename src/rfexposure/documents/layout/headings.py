"""A table's heading, which may take several rows."""

import itertools
import re
from collections.abc import Sequence

from rfexposure.documents.formats.plain import Row
from rfexposure.documents.notation import ERROR_CELL, KIND_OF, is_empty, tokens_of, unit_in_label

_MOST_ROWS = 8
_LEAST_MHZ = 100  # No level in decibels is as high.


def figures_in(row: Row) -> int:
    """How many cells are numbers. The "(5 mm)" in a row of units is none."""
    found = [cell for cell in row.cells if cell and (tokens_of(cell) or ERROR_CELL.fullmatch(cell))]
    if len(found) <= 2 and all(cell[0] in "(@" and re.search(r"[a-z]\)?$", cell) for cell in found):
        return 0
    steps = [token.printed for cell in found for token in tokens_of(cell) if KIND_OF[token.unit] in {"", "length"}]
    is_a_scale = len(steps) == len(found) > 3 and all(map(str.isdecimal, steps)) and not tokens_of(row.texts[0])
    return 0 if is_a_scale and {int(b) - int(a) for a, b in itertools.pairwise(steps)} in ({5}, {10}) else len(found)


def units_in(row: Row) -> int:
    return sum(bool(unit_in_label(cell)) for cell in row.cells if cell and not tokens_of(cell))


def is_single(row: Row) -> bool:
    """One cell, or one text merged across the row."""
    if len(texts := row.texts) != 1 or (len(row.cells) > 1 and ERROR_CELL.fullmatch(texts[0])):
        return False
    if len(row.cells) == 1 or not (found := tokens_of(texts[0])):
        return True
    return len(row.cells) > 2 and all(row.cells) and any(token.unit for token in found)  # "2412-2462 MHz"


def heading_end(rows: Sequence[Row], start: int) -> int:
    """The index after a heading whose first row is at `start`."""
    first, end = rows[start], start + 1
    for index in range(start + 1, min(len(rows), start + _MOST_ROWS)):
        row = rows[index]
        if row.table != first.table or not any(row.cells) or (is_single(row) and row.cells[0]):
            break
        if figures_in(row):
            return end + (end == index and _is_heading_in_figures(row, rows[index - 1]))
        lead, rest = row.cells[0], [cell for cell in row.cells[1:] if cell]
        wrapped = not any(map(units_in, rows[start:index])) and len(set(rest)) == len(rest)
        if lead in {"", first.cells[0]} or units_in(row) or (wrapped and not any(map(is_empty, rest))):
            end = index + 1
    return end


def _is_heading_in_figures(row: Row, above: Row) -> bool:
    """The numbers of the columns, or the frequencies or distances under a heading that spans them."""
    numbers = [cell.strip("()[]") for cell in row.cells if cell]
    if len(numbers) > 3 and numbers == [str(number + 1) for number in range(len(numbers))]:
        return True
    if row.cells[0] not in {"", above.cells[0]} or len(above.texts) == len(above.cells) >= len(row.cells):
        return False
    tokens = [found[0] for cell in row.cells if (found := tokens_of(cell))]
    return len(tokens) > 1 and all(
        KIND_OF[each.unit] in {"frequency", "length"} or (each.printed.isdecimal() and int(each.printed) > _LEAST_MHZ)
        for each in tokens
    )


def is_preamble(row: Row, below: Row) -> bool:
    """Whether a row of words is a label and its value, and no part of the heading under it."""
    reach = max(index for index, cell in enumerate(row.cells) if cell)
    return row.texts[0].endswith(":") or (bool(row.cells[0]) and reach < 2 and len(below.texts) > 2)


def headings_of(rows: Sequence[Row]) -> list[str]:
    headings: list[str] = []
    stem = ""
    for position in range(max(len(row.cells) for row in rows)):
        parts = [_with_unit(row.cells[position]) if position < len(row.cells) else "" for row in rows]
        heading = " ".join(" ".join(dict.fromkeys(filter(None, parts))).split())
        # A heading that spans several columns, in a format that shows it only over the first.
        if heading and not parts[0] and _needs_stem(heading, stem):
            heading = f"{stem} {heading}".strip()
        stem = " ".join(parts[0].split()) or stem
        headings.append(heading)
    return headings


def _with_unit(part: str) -> str:
    if part.isdecimal() and int(part) > _LEAST_MHZ:
        return f"{part} MHz"
    return "" if re.fullmatch(r"\(?\d\d?\)?", part) else part


def _needs_stem(heading: str, stem: str) -> bool:
    """A heading with words and a unit of its own stands alone, unless the unit is that of its neighbour."""
    own = unit_in_label(heading)
    return not own or len(heading) < len(own) + 5 or (not unit_in_label(stem) and len(heading.split()) < 3)
