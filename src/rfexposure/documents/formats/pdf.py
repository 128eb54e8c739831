"""PDF with a text layer. Pages without a sign of radio data are only skimmed, which is many times faster."""

import io
import itertools
import logging
import re
from collections.abc import Iterator, Sequence

import pdfplumber
import pypdfium2

from rfexposure import display
from rfexposure.documents.formats.aligned import aligned_rows
from rfexposure.documents.formats.furniture import furniture_of
from rfexposure.documents.formats.pdf_page import Grid, Page, Part, read_page
from rfexposure.documents.formats.plain import GAP, Plain, Row, refusal, tidy
from rfexposure.documents.formats.words import Line
from rfexposure.notes import Note

MOST_PAGES = 500
_RADIO_DATA = re.compile(r"(?i)d ?B|m ?W|\(W\)|watt|[㎽㏈]|V/m|power|e\.?i?\.?r\.?p|ratio\b")
_FIGURE = re.compile(r"(?<![\d.])\d+(?:[.,]\d+)?(?![\d.])")


def read(data: bytes, name: str) -> Plain:
    texts = _skim(data, name)
    if not any(len(text.split()) > 5 for text in texts):
        raise refusal(name, "The PDF has no text layer: it is a scan. Ask for the original, or run OCR on it first.")
    logging.getLogger("pdfminer").setLevel(logging.ERROR)  # It logs every oddity of a font.
    pages = []
    with pdfplumber.open(io.BytesIO(data)) as pdf:
        for index, page in enumerate(pdf.pages):
            wanted = _may_hold_modes(texts[index], texts[index - 1] if index else "")
            pages.append(read_page(page, f"{name}, page {index + 1}") if wanted else Page([], 0))
            page.close()
    notes = []
    if blank := [str(number) for number, text in enumerate(texts, 1) if not text.strip()]:
        message = f"No text was found on page {display.listed(blank)}. A table that is only a picture is not read."
        notes.append(Note("page-without-text", "warning", message, name))
    return Plain(name, list(_rows(name, pages, texts)), notes, report=True)


def _may_hold_modes(text: str, before: str) -> bool:
    """A table can run on to a page that has only figures, or a single row of them above other text."""
    if _RADIO_DATA.search(text) or len(_FIGURE.findall(text)) * 8 > len(text.split()):
        return True
    rows = (line for line in text.splitlines() if len(_FIGURE.findall(line)) * 3 > max(len(line.split()), 5))
    return bool(re.search(r"dB|mW", before)) and any(rows)


def _skim(data: bytes, name: str) -> list[str]:
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-4096:]:
        raise refusal(name, "The PDF is cut short. Save or fetch it again.")
    try:
        document = pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower():
            raise refusal(name, "The PDF needs a password. Save a copy without one.") from None
        raise
    try:
        if len(document) > MOST_PAGES:
            raise refusal(
                name, f"The PDF has more than the limit of {MOST_PAGES} pages. Extract the pages that matter."
            )
        return [page.get_textpage().get_text_bounded() for page in document]
    finally:
        document.close()


def _rows(name: str, pages: Sequence[Page], texts: Sequence[str]) -> Iterator[Row]:
    numbers = itertools.count(1)
    run: list[Line] = []  # The lines since the last ruled table.
    for number, (page, furniture, text) in enumerate(zip(pages, furniture_of(pages), texts, strict=True), 1):
        place, grids = f"{name}, page {number}", itertools.count(1)
        yield from (Row([part.text], place, number, furniture=True) for part in furniture)
        body = [part for part in page.parts if part not in furniture]
        for part in _set_under(run[-1], body) if run and body else body:
            if isinstance(part, Line):
                run.append(part)
                continue
            yield from aligned_rows(run, next(numbers))
            run = []
            yield from _ruled_rows(part, f"{place}, table {next(grids)}", number, next(numbers))
        if not page.parts:
            yield from aligned_rows(run, next(numbers))
            run = []
            yield from (Row([line], place, number) for line in tidy(text).splitlines())
    yield from aligned_rows(run, next(numbers))


def _set_under(last: Line, parts: Sequence[Part]) -> list[Part]:
    """A page set under the one before, so that a table without rules keeps its columns."""
    shift = last.top + 3 * last.pitch - parts[0].top
    return [part._replace(top=part.top + shift) for part in parts]


def _ruled_rows(grid: Grid, place: str, page: int, table: int) -> Iterator[Row]:
    yield GAP
    for index, cells in enumerate(grid.rows, 1):
        yield Row(cells, f"{place}, row {index}, column {{}}", page, table)
    yield GAP
