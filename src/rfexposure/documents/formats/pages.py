"""The rows of pages that have been laid out, whether their text was stored or recognised."""

import itertools
from collections.abc import Iterator, Sequence

from rfexposure import display
from rfexposure.documents.formats.aligned import aligned_rows
from rfexposure.documents.formats.furniture import furniture_of
from rfexposure.documents.formats.pdf_page import Grid, Page, Part
from rfexposure.documents.formats.plain import GAP, Box, Plain, Row
from rfexposure.documents.formats.words import Line, box_of, enclosing
from rfexposure.notes import Note


def plain_of(name: str, pages: Sequence[Page]) -> Plain:
    notes = []
    if blank := [str(number) for number, page in enumerate(pages, 1) if not page.parts and not page.pictures]:
        message = f"No text was found on page {display.listed(blank)}. Check that it holds no table."
        notes.append(Note("page-without-text", "warning", message, name))
    rows = _rows(name, pages)
    if any(page.recognised for page in pages):
        rows = (_with_doubts(row, pages[row.page - 1]) if row.page and row.cells else row for row in rows)
    return Plain(name, list(rows), notes, report=True)


def _with_doubts(row: Row, page: Page) -> Row:
    if not page.recognised:
        return row
    words = " ".join(row.cells).split()
    if page.recognised.unsure is not None and (around := enclosing([box for box in row.boxes if box])):
        _, top, _, bottom = around
        near = (text for text, box in page.recognised.unsure if top < (box[1] + box[3]) / 2 < bottom)
        words = [text for text in near if any(text in word for word in words)]
    return row._replace(recognised=True, unsure=words, words=page.recognised.words)


def _rows(name: str, pages: Sequence[Page]) -> Iterator[Row]:
    numbers = itertools.count(1)
    run: list[Line] = []  # The lines since the last ruled table or picture.
    for number, (page, furniture) in enumerate(zip(pages, furniture_of(pages), strict=True), 1):
        place, grids = f"{name}, page {number}", itertools.count(1)
        yield from (Row([part.text], place, number, furniture=True, boxes=[_box(part)]) for part in furniture)
        body: list[Part | Row] = [part for part in page.parts if not any(part is each for each in furniture)]
        first = next((part.top for part in body if not isinstance(part, Row)), 0)
        # A page is set under the one before, so that a table without rules keeps its columns.
        shift = run[-1].top + 3 * run[-1].pitch - first if run else 0
        for picture in sorted(page.pictures, key=_top):
            below = (at for at, part in enumerate(body) if not isinstance(part, Row) and part.top > _top(picture))
            body.insert(next(below, len(body)), picture._replace(place=place, page=number))
        for part in body:
            if isinstance(part, Line):
                run.append(Line(part.words, part.top + shift, part.size, part.pitch, place, number))
                continue
            yield from aligned_rows(run, next(numbers))
            run = []
            if isinstance(part, Row):
                yield part
            else:
                yield from _ruled_rows(part, f"{place}, table {next(grids)}", number, next(numbers))
    yield from aligned_rows(run, next(numbers))


def _top(picture: Row) -> float:
    return box[1] if (box := picture.boxes[0]) else 0


def _box(part: Part) -> Box | None:
    return box_of(part.words) if isinstance(part, Line) else enclosing([b for row in part.boxes for b in row if b])


def _ruled_rows(grid: Grid, place: str, page: int, table: int) -> Iterator[Row]:
    yield GAP
    for index, (cells, boxes) in enumerate(zip(grid.rows, grid.boxes, strict=True), 1):
        yield Row(cells, f"{place}, row {index}, column {{}}", page, table, boxes=boxes)
    yield GAP
