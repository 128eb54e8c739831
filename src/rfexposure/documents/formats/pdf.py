"""PDF, with a text layer or scanned."""

import itertools
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from functools import partial
from typing import Any, Literal, NamedTuple

import pypdfium2

from rfexposure.documents.formats import pdf_scans
from rfexposure.documents.formats.figures import BRACKETED_UNIT
from rfexposure.documents.formats.furniture import MARGIN
from rfexposure.documents.formats.pages import plain_of
from rfexposure.documents.formats.pdf_drawing import PDFIUM, Drawing
from rfexposure.documents.formats.pdf_page import Page, Recognised, laid_out
from rfexposure.documents.formats.pdf_rules import ruled_tables
from rfexposure.documents.formats.pdf_text import Text
from rfexposure.documents.formats.pictures import LEAST_HEIGHT_PT, LEAST_WIDTH_PT, shows_print, shows_table
from rfexposure.documents.formats.plain import Box, Plain, Progress, Row, Shot, refusal
from rfexposure.documents.formats.scans import recognition

MOST_PAGES = 500
_PAGE_NUMBER = re.compile(r"(?im)page:? ?\d+(?: ?(?:of|/) ?\d+)?")
_FIGURE = re.compile(r"(?<![\w.,§/])(?<!\w-)\d+(?:[.,]\d+)?(?![\d.,/-]*\d)")  # No clause, date or serial number.
_LEAST_WORDS_OVER = 40  # A picture under so many words is stationery.
_LEAST_REPEATS = 3
_FEW_WORDS = 5
_LEAST_OUTLINES = 200  # Of letters that are drawn as shapes.
# A picture with a scanner's own text; one that fills a page; smaller ones on a page without text; letters as shapes.
_Kind = Literal["layered", "full", "partial", "drawn"]


class _Use(NamedTuple):
    """Of a picture. Pages and the pictures on each count from 0."""

    page: int
    position: int
    box: Box
    stands_alone: bool


def read(data: bytes, name: str, progress: Progress) -> Plain:
    pages: list[Page] = []
    kinds: dict[int, _Kind] = {}
    with PDFIUM, closing(_opened(data, name)) as document:
        if len(document) > MOST_PAGES:
            message = f"The PDF has more than the limit of {MOST_PAGES} pages. Extract the pages that matter."
            raise refusal(name, message)
        pictures: dict[int, list[_Use]] = {}  # By their content.
        for index in range(len(document)):
            with closing(document[index]) as page:
                text = Text(drawing := Drawing(page))
                pages.append(_page(drawing, text))
                if kind := _kind_of_scan(drawing, text):
                    kinds[index] = kind
                for key, use in _uses(index, drawing, text):
                    pictures.setdefault(key, []).append(use)
            progress(index + 1, len(document))
        has_own_text = _has_text(page for index, page in enumerate(pages) if index not in kinds)
        scans = dict(_scans(document, name, kinds, pictures.values(), has_own_text=has_own_text))
        for index, box in scans.items():
            whole = Row((), boxes=[box], picture=True)
            pages[index] = pages[index]._replace(pictures=[whole], recognised=Recognised(None))
        others = ([use for use in uses if use.page not in scans] for uses in pictures.values())
        for use in _pictured_tables(document, others):
            shot = partial(_shot, data, name, use.page, use.box)
            pages[use.page].pictures.append(Row((), boxes=[use.box], picture=True, shot=shot))
    # With too many to recognise, a scanner's own text still serves.
    if scans and recognition.is_installed() and not (len(scans) > recognition.MOST_PICTURES and _has_text(pages)):
        shots = [partial(_shot, data, name, index) for index in scans]
        for index, found in zip(scans, recognition.recognised(name, shots, progress), strict=True):
            pages[index] = found if found and (found.parts or not pages[index].parts) else pages[index]
    if not _has_text(pages):
        if not recognition.is_installed():
            raise refusal(name, f"The PDF has no text layer: it is a scan. {recognition.NEEDS_EXTRA}")
        if not any(page.pictures for page in pages):
            raise refusal(name, "No text was found in the PDF. If it is a scan, ask for a sharper one or the original.")
    return plain_of(name, pages)


def _has_text(pages: Iterable[Page]) -> bool:
    return any(sum(len(part.text.split()) for part in page.parts) > _FEW_WORDS for page in pages)


def _kind_of_scan(drawing: Drawing, text: Text) -> _Kind | None:
    """A few words can be a number that was stamped on it."""
    is_covered = pdf_scans.is_covered(drawing)
    if len(text.text.split(None, _FEW_WORDS)) > _FEW_WORDS:
        return "layered" if is_covered and pdf_scans.has_hidden_text(drawing) else None
    if is_covered:
        return "full"
    if not text.text.strip() and pypdfium2.raw.FPDFPage_CountObjects(drawing.page) > _LEAST_OUTLINES:
        return "drawn"
    return "partial" if drawing.pictures else None


def _scans(
    document: Any, name: str, kinds: Mapping[int, _Kind], pictures: Iterable[list[_Use]], *, has_own_text: bool
) -> Iterator[tuple[int, Box]]:
    """Among pages of text, one without any is more often a photograph or stationery."""
    rare = {use.page for uses in pictures if len({each.page for each in uses}) < _LEAST_REPEATS for use in uses}
    for index, kind in kinds.items():
        if not has_own_text or kind in {"layered", "drawn"} or (kind == "full" and index in rare):
            with closing(document[index]) as page:
                pdf_scans.check_pictures(drawing := Drawing(page), f"{name}, page {index + 1}")
                if not has_own_text or kind != "full" or shows_print(pdf_scans.thumbnail(page)):
                    yield index, (0, 0, drawing.width, drawing.height)


def _uses(index: int, drawing: Drawing, text: Text) -> Iterator[tuple[int, _Use]]:
    """Each with a key of its content."""
    for position, (image, box, _) in enumerate(drawing.pictures):
        if box[2] - box[0] >= LEAST_WIDTH_PT and box[3] - box[1] >= LEAST_HEIGHT_PT:
            yield hash(bytes(image.get_data())), _Use(index, position, box, _stands_alone(box, drawing, text))


def _shot(data: bytes, name: str, index: int, box: Box | None = None) -> Shot | None:
    with PDFIUM, closing(_opened(data, name)) as document, closing(document[index]) as page:
        return pdf_scans.shot_of(page, box, [piece.box for piece in Text(Drawing(page)).pieces()] if box else ())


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


def _is_too_large(drawing: Drawing, use: _Use) -> bool:
    return bool(math.prod(drawing.pictures[use.position][0].get_px_size()) > recognition.MOST_PIXELS)


def _pictured_tables(document: Any, pictures: Iterable[list[_Use]]) -> Iterator[_Use]:
    """A picture that comes on page after page is stationery, and is not looked at."""
    rare = (uses for uses in pictures if len({use.page for use in uses}) < _LEAST_REPEATS)
    wanted = sorted(use for uses in rare for use in uses if use.stands_alone)
    for index, uses in itertools.groupby(wanted, lambda use: use.page):
        with closing(document[index]) as page:
            drawing = Drawing(page)
            for use in uses:
                if (
                    _is_too_large(drawing, use)
                    or (shown := drawing.shown_picture(use.position)) is None
                    or shows_table(shown)
                ):
                    yield use
