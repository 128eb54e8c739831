"""Pictures within a document, replaced by the rows that they show."""

from collections.abc import Callable, Iterator, Sequence

from rfexposure.documents.formats.plain import GAP, ILLEGIBLE, Plain, Progress, Row
from rfexposure.documents.formats.scans import recognition

_TABLES_APART = 10**12  # Beyond the numbers that any format gives its own tables.


def with_pictures_read(
    plain: Plain, pictures: Sequence[Row], is_wanted: Callable[[Row, list[Row]], bool], progress: Progress | None
) -> Plain:
    """Those that cannot be decoded or show no text stay pictures, and so do all if they are too many.

    `is_wanted` is given a picture and its rows.
    """
    shots = {id(row): row.shot for row in pictures if row.shot}
    if not 0 < len(shots) <= recognition.MOST_PICTURES or not recognition.is_installed():
        return plain
    from rfexposure.documents.formats.pages import plain_of

    pages = recognition.recognised(plain.name, list(shots.values()), progress or (lambda done, count: None))
    read = {key: plain_of("", [page]).rows for key, page in zip(shots, pages, strict=True) if page}
    rows: list[Row] = []
    for row in plain.rows:
        own = read.get(id(row), [])
        is_legible = any(cell.replace(ILLEGIBLE, "").strip() for each in own for cell in each.cells)
        rows += (GAP, *_within(row, own, len(rows) + 1), GAP) if is_legible and is_wanted(row, own) else [row]
    return plain._replace(rows=rows)


def _within(picture: Row, rows: Sequence[Row], number: int) -> Iterator[Row]:
    for row in rows:
        table = row.table + number * _TABLES_APART * ((row.table > 0) - (row.table < 0))
        place = f"{picture.place}, picture{row.place.removeprefix(', page 1')}"
        boxes = row.boxes if picture.page else ()
        yield (
            row._replace(place=place, page=picture.page, table=table, boxes=boxes, furniture=False)
            if row.cells
            else row
        )
