"""PDF with a text layer."""

import itertools
import re
import threading
from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import Any

import pypdfium2

from rfexposure import display
from rfexposure.documents.formats.aligned import aligned_rows
from rfexposure.documents.formats.figures import BRACKETED_UNIT
from rfexposure.documents.formats.furniture import MARGIN, furniture_of
from rfexposure.documents.formats.pdf_drawing import Drawing
from rfexposure.documents.formats.pdf_page import Grid, Page, Part, laid_out
from rfexposure.documents.formats.pdf_rules import ruled_tables
from rfexposure.documents.formats.pdf_text import Text
from rfexposure.documents.formats.pictures import LEAST_HEIGHT_PT, LEAST_WIDTH_PT, shows_text
from rfexposure.documents.formats.plain import GAP, Box, Plain, Progress, Row, refusal
from rfexposure.documents.formats.words import Line, box_of, enclosing
from rfexposure.notes import Note

MOST_PAGES = 500
_PAGE_NUMBER = re.compile(r"(?im)page:? ?\d+(?: ?(?:of|/) ?\d+)?")
_FIGURE = re.compile(r"(?<![\w.,§/])(?<!\w-)\d+(?:[.,]\d+)?(?![\d.,/-]*\d)")
_LEAST_WORDS_OVER = 40  # A picture under so many words is stationery, or a scan that has its text.
_PDFIUM = threading.Lock()  # The library cannot serve two threads at once.


def read(data: bytes, name: str, progress: Progress | None = None) -> Plain:
    pages: list[Page] = []
    with _PDFIUM, closing(_opened(data, name)) as document:
        if len(document) > MOST_PAGES:
            message = f"The PDF has more than the limit of {MOST_PAGES} pages. Extract the pages that matter."
            raise refusal(name, message)
        judged: dict[int, bool] = {}
        for number in range(1, len(document) + 1):
            with closing(document[number - 1]) as page:
                pages.append(_page(page, judged))
            if progress:
                progress(number, len(document))
    if not any(sum(len(part.text.split()) for part in page.parts) > 5 for page in pages):
        raise refusal(name, "The PDF has no text layer: it is a scan. Ask for the original, or run OCR on it first.")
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


def _page(page: Any, judged: dict[int, bool]) -> Page:
    """One with no figure, unit or ruled table is only skimmed."""
    text = Text(drawing := Drawing(page))
    tables, pictures = ruled_tables(drawing.rules), list(_pictures(drawing, text, judged))
    if tables or drawing.turns or _FIGURE.search(_PAGE_NUMBER.sub("", text.text)) or BRACKETED_UNIT.search(text.text):
        return laid_out(text.pieces(), tables, drawing.width, drawing.height)._replace(pictures=pictures)
    return Page(sorted(text.skimmed(), key=lambda line: round(line.top)), drawing.height, pictures)


def _pictures(drawing: Drawing, text: Text, judged: dict[int, bool]) -> Iterator[Box]:
    """A picture that comes again, as a logo does, is looked at once."""
    head, foot = MARGIN * drawing.height, (1 - MARGIN) * drawing.height
    for image, box in drawing.pictures:
        left, top, right, bottom = box
        if right - left < LEAST_WIDTH_PT or bottom - top < LEAST_HEIGHT_PT or bottom < head or top > foot:
            continue
        if len(text.within((left, max(top, head), right, min(bottom, foot))).split()) >= _LEAST_WORDS_OVER:
            continue
        if (key := hash(bytes(image.get_data()))) not in judged:
            judged[key] = _shows_text(image, is_page=top < head and bottom > foot)
        if judged[key]:
            yield box


def _shows_text(image: Any, *, is_page: bool) -> bool:
    try:
        picture = image.get_bitmap().to_pil()
    except pypdfium2.PdfiumError:
        return True
    margin = round(MARGIN * picture.height) if is_page else 0
    return shows_text(picture.crop((0, margin, picture.width, picture.height - margin)))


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
        for box in page.pictures:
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
