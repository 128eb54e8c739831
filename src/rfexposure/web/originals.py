"""A document as the page shows it: pictures of its pages, or, where its format has none, its rows of text."""

import io
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from PIL import Image, ImageOps

from rfexposure.auditing.page_pictures import page_picture
from rfexposure.documents.formats.pdf_places import opened
from rfexposure.documents.formats.plain import Plain, refusal
from rfexposure.documents.formats.scans import recognition
from rfexposure.documents.layout import Spot

_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*")
_SCREEN_DPI, _LEAST_DPI = 96, 50
_WIDEST_PIXELS = 2400
_MOST_ROWS, _ROWS_AROUND = 600, 3

Size = tuple[float, float]


def page_sizes(data: bytes) -> list[Size]:
    """In points, as every `box` is. Empty for a format without pages. The document must be one that was read."""
    if b"%PDF-" in data[:1024]:
        with opened(data) as pdf:
            return [pdf.get_page_size(index) for index in range(len(pdf))]
    if not data.startswith(_PICTURES):
        return []
    with _picture(data, "") as image:
        return [_size(image, index) for index in range(_frames(image))]


def picture(data: bytes, number: int, name: str) -> bytes:
    """One page, counted from 1, as PNG."""
    if not data.startswith(_PICTURES):
        return page_picture(data, number, name, pixels_per_pt=2.5).png
    with _picture(data, name) as image:
        if not 1 <= number <= _frames(image):
            raise refusal(name, f"There is no page {number}. Choose one from 1 to {_frames(image)}.")
        image.seek(number - 1)
        recognition.check_pixels(name, *image.size)
        shown = recognition.on_white(ImageOps.exif_transpose(image))
    shown.thumbnail((_WIDEST_PIXELS, 4 * _WIDEST_PIXELS))
    shown.save(buffer := io.BytesIO(), "PNG", compress_level=3)
    return buffer.getvalue()


@contextmanager
def _picture(data: bytes, name: str) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "TIFF"))
    except (OSError, SyntaxError, EOFError, Image.DecompressionBombError):
        raise refusal(name, "The picture is damaged or too large. Save it again, at 300 dpi.") from None


def _frames(image: Image.Image) -> int:
    return int(getattr(image, "n_frames", 1)) if image.format == "TIFF" else 1


def _size(image: Image.Image, index: int) -> Size:
    """As `documents.formats.image` takes it."""
    image.seek(index)
    across, down = (float(each) if each >= _LEAST_DPI else _SCREEN_DPI for each in image.info.get("dpi", (0, 0)))
    width, height = ImageOps.exif_transpose(image).size
    return width * 72 / across, height * 72 / down


class Rows:
    """The rows of a document without pages, and which of them was asked about."""

    def __init__(self, plain: Plain) -> None:
        self.rows = plain.rows
        self.by_cells = {id(row.cells): index for index, row in enumerate(plain.rows) if row.cells}
        self.by_place = {row.place: index for index, row in reversed([*enumerate(plain.rows)]) if row.place}
        self.asked: set[int] = set()

    def cell(self, spot: Spot) -> tuple[int, int | None] | None:
        """Its row and column. A row that was put together from others has no column that can be trusted."""
        found: tuple[int, int | None]
        if (index := self.by_cells.get(id(spot.row.cells))) is not None:
            found = index, spot.column if spot.before is None else None
        elif (index := self.by_place.get(spot.row.place)) is not None:
            cells = self.rows[index].cells
            same = cells[spot.column : spot.column + 1] == spot.row.cells[spot.column : spot.column + 1]
            found = index, spot.column if same else None
        else:
            return None
        self.asked.add(index)
        return found

    def shown(self) -> dict[str, Any]:
        """The first rows, and those around the ones that were asked about."""
        near: Collection[int] = {at + step for at in self.asked for step in range(-_ROWS_AROUND, _ROWS_AROUND + 1)}
        filled = [(index, row) for index, row in enumerate(self.rows) if row.picture or any(row.cells)]
        rows = [
            {"index": index, "table": row.table, "cells": [*row.cells] or ["(a picture)"]}
            for index, row in filled
            if index < _MOST_ROWS or index in near
        ]
        return {"rows": rows, "rows_left_out": len(filled) - len(rows)}
