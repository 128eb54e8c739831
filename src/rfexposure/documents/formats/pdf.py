"""PDF with a text layer."""

import itertools
import re
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from typing import Any, NamedTuple

import pypdfium2

from rfexposure import display
from rfexposure.documents.formats.aligned import aligned_rows
from rfexposure.documents.formats.figures import BRACKETED_UNIT
from rfexposure.documents.formats.furniture import MARGIN, furniture_of
from rfexposure.documents.formats.pdf_drawing import Drawing
from rfexposure.documents.formats.pdf_page import Grid, Page, Part, laid_out
from rfexposure.documents.formats.pdf_rules import ruled_tables
from rfexposure.documents.formats.pdf_text import Text
from rfexposure.documents.formats.pictures import LEAST_HEIGHT_PT, LEAST_WIDTH_PT, shows_table
from rfexposure.documents.formats.plain import GAP, Box, Plain, Progress, Row, refusal
from rfexposure.documents.formats.words import Line, box_of, enclosing
from rfexposure.notes import Note

MOST_PAGES = 500
_PAGE_NUMBER = re.compile(r"(?im)page:? ?\d+(?: ?(?:of|/) ?\d+)?")
_FIGURE = re.compile(r"(?<![\w.,§/])(?<!\w-)\d+(?:[.,]\d+)?(?![\d.,/-]*\d)")  # No clause, date or serial number.
_LEAST_WORDS_OVER = 40  # A picture under so many words is stationery, or a scan that has its text.
_LEAST_REPEATS = 3
_PDFIUM = threading.Lock()  # The library cannot serve two threads at once.


class _Use(NamedTuple):
    """Of a picture. Pages and the pictures on each count from 0."""

    page: int
    position: int
    box: Box
    stands_alone: bool


def read(data: bytes, name: str, progress: Progress) -> Plain:
    pages: list[Page] = []
    with _PDFIUM, closing(_opened(data, name)) as document:
        if len(document) > MOST_PAGES:
            message = f"The PDF has more than the limit of {MOST_PAGES} pages. Extract the pages that matter."
            raise refusal(name, message)
        pictures: dict[int, list[_Use]] = {}  # By their content.
        for index in range(len(document)):
            with closing(document[index]) as page:
                text = Text(drawing := Drawing(page))
                pages.append(_page(drawing, text))
                for position, (image, box, _) in enumerate(drawing.pictures):
                    if box[2] - box[0] >= LEAST_WIDTH_PT and box[3] - box[1] >= LEAST_HEIGHT_PT:
                        use = _Use(index, position, box, _stands_alone(box, drawing, text))
                        pictures.setdefault(hash(bytes(image.get_data())), []).append(use)
            progress(index + 1, len(document))
        if not any(sum(len(part.text.split()) for part in page.parts) > 5 for page in pages):
            message = "The PDF has no text layer: it is a scan. Ask for the original, or run OCR on it first."
            raise refusal(name, message)
        for use in _pictured_tables(document, pictures.values()):
            pages[use.page].pictures.append(use.box)
    notes = []
    if blank := [str(number) for number, page in enumerate(pages, 1) if not page.parts]:
        message = f"No text was found on page {display.listed(blank)}. A table that is only a picture is not read."
        notes.append(Note("page-without-text", "warning", message, name))
    return Plain(name, list(_rows(name, pages)), notes, report=True)


def _opened(data: bytes, name: str) -> Any:
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-4096:]:
        raise refusal(name, "The PDF is cut short. Save or fetch it again.")
    try:
        return pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower():
            raise refusal(name, "The PDF needs a password. Save a copy without one.") from None
        raise


def _page(drawing: Drawing, text: Text) -> Page:
    """One with no figure, unit or ruled table is only skimmed."""
    tables = ruled_tables(drawing.rules)
    if tables or drawing.turns or _FIGURE.search(_PAGE_NUMBER.sub("", text.text)) or BRACKETED_UNIT.search(text.text):
        return laid_out(text.pieces(), tables, drawing.width, drawing.height)
    return Page(sorted(text.skimmed(), key=lambda line: round(line.top)), drawing.height, [])


def _stands_alone(picture: Box, drawing: Drawing, text: Text) -> bool:
    """Between the margins, and not behind the text."""
    top, bottom = max(picture[1], MARGIN * drawing.height), min(picture[3], (1 - MARGIN) * drawing.height)
    return top < bottom and len(text.within((picture[0], top, picture[2], bottom)).split()) < _LEAST_WORDS_OVER


def _pictured_tables(document: Any, pictures: Iterable[list[_Use]]) -> Iterator[_Use]:
    """A picture that comes on page after page is stationery, and is not looked at."""
    rare = (uses for uses in pictures if len({use.page for use in uses}) < _LEAST_REPEATS)
    wanted = sorted(use for uses in rare for use in uses if use.stands_alone)
    for index, uses in itertools.groupby(wanted, lambda use: use.page):
        with closing(document[index]) as page:
            drawing = Drawing(page)
            for use in uses:
                if (picture := drawing.shown_picture(use.position)) is None or shows_table(picture):
                    yield use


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
        for box in sorted(page.pictures, key=lambda box: box[1]):
            below = (at for at, part in enumerate(body) if not isinstance(part, Row) and part.top > box[1])
            body.insert(next(below, len(body)), Row((), place, number, boxes=[box], picture=True))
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


def _box(part: Part) -> Box | None:
    return box_of(part.words) if isinstance(part, Line) else enclosing([b for row in part.boxes for b in row if b])


def _ruled_rows(grid: Grid, place: str, page: int, table: int) -> Iterator[Row]:
    yield GAP
    for index, (cells, boxes) in enumerate(zip(grid.rows, grid.boxes, strict=True), 1):
        yield Row(cells, f"{place}, row {index}, column {{}}", page, table, boxes=boxes)
    yield GAP
