"""Text from a picture can be misread or missed. Whatever may have lost a mode that way is named."""

import itertools
import re
from collections.abc import Iterator

from rfexposure.documents.figures import Passage
from rfexposure.documents.formats.plain import ILLEGIBLE
from rfexposure.documents.layout import Grid, Spot
from rfexposure.documents.roles.accounts.sums import lists_terms
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import SOURCES, Record, Table, Unread, Value
from rfexposure.errors import quoted

CODE = "read-from-picture"
CURE = "Compare it with the picture, in a device file from `import`."
_WIDEST_LOGO_PT = 180
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")


def is_unsure(value: Value) -> bool:
    """Whether a second reading of its digits differs from the first."""
    row = value.spot.row
    if not row.unsure or value.source == "assumed":
        return False
    digits = value.figure.printed.lstrip("-+")
    return not digits or any(digits in word for word in row.unsure)


def account_for_pictures(reading: Reading) -> None:
    """A cell that would be an error in a file is the recognition's fault here, so the user gets the rest."""
    rows = [row for row in reading.plain.rows if row.recognised]
    if not rows:
        return
    spots = {row.place_of(at): Spot(row, at) for row in rows for at in range(len(row.cells))}
    for problem in [each for each in reading.problems if each.place in spots]:
        reading.problems.remove(problem)
        reading.unread.append(_unread(spots[problem.place or ""], f"{problem.message.partition('. ')[0].rstrip('.')}."))
    modes = set(reading.modes)
    for table in reading.tables:
        if table.grid.entries[0].row.recognised:
            reading.unread += itertools.islice(_lost_rows(table, modes), 20)
    reading.unread += _lost_lines(reading, {mode.table.grid for mode in modes if mode.table})


def _unread(spot: Spot, what: str) -> Unread:
    return Unread(spot, what, CURE, code=CODE)


def _lost_rows(table: Table, modes: set[Record]) -> Iterator[Unread]:
    if not table.of(*SOURCES):
        unknown = (
            each for each in table.records if sum(not value.role and value.position > 0 for value in each.values) > 2
        )
        if not lists_terms(table) and (record := next(unknown, None)):
            yield _unread(record.spot, "The headings of a table of figures in a picture were not understood.")
        return
    for entry in table.grid.entries:
        if lost := [at for at, cell in enumerate(entry.cells) if ILLEGIBLE in cell]:
            yield _unread(entry.spot(lost[0]), "A cell of a table of modes is illegible.")
    for record in table.records:
        if record not in modes and (unsure := [each for each in record.of(*SOURCES, "gain") if is_unsure(each)]):
            yield _unread(unsure[0].spot, f"{quoted(unsure[0].figure.printed)} may be misread.")


def _lost_lines(reading: Reading, grids: set[Grid]) -> Iterator[Unread]:
    """Lines that may be rows: of illegible print or of bare figures."""
    blocks = [None, *reading.numbered.blocks, None]
    for above, block, below in zip(blocks, blocks[1:], blocks[2:], strict=False):
        if isinstance(block, Grid) and block not in grids:
            rows = (entry for entry in block.entries if sum(ILLEGIBLE in cell for cell in entry.cells) > 1)
            yield from (_unread(entry.spot(), "A row of a table is illegible.") for entry in itertools.islice(rows, 1))
        lines = block.lines if isinstance(block, Passage) else []
        for index, line in enumerate(lines):
            if not line.spot.row.recognised:
                continue
            adjoins = (index == 0 and isinstance(above, Grid) and above in grids) or (
                index == len(lines) - 1 and isinstance(below, Grid) and below in grids
            )
            words = line.text.split()
            lost, numbers = line.text.count(ILLEGIBLE), sum(bool(_NUMBER.fullmatch(word)) for word in words)
            is_a_row = lost + numbers > (1 if adjoins else 2) and 2 * (lost + numbers) >= len(words)
            box = line.spot.box
            is_a_row &= adjoins or bool(numbers) or not box or box[2] - box[0] > _WIDEST_LOGO_PT
            if lost and (is_a_row or re.search(r"(?i)dB|\bm?W\b|\b[cm]m\b|power|gain|distance", line.text)):
                yield _unread(line.spot, f"{quoted(line.text)} may hold a figure that is illegible.")
            elif is_a_row and not re.search(r"[=:/]|\b(?:and|or|of|to)\b", line.text) and (adjoins or "." in line.text):
                yield _unread(line.spot, f"{quoted(line.text)} may be a row that has lost its table.")
