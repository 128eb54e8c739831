"""What is drawn on a PDF's page: rules and pictures, placed as the page is shown."""

import ctypes
import itertools
import threading
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from rfexposure.documents.formats.pictures import MOST_PIXELS
from rfexposure.documents.formats.plain import Box

PDFIUM = threading.Lock()  # The library cannot serve two threads at once.
_THIN_PT, _HAIRLINE_PT = 2.5, 1.1
_PIXELS_PER_PT = 1.7
_MOST_SEGMENTS = 20_000  # More are a drawing.
_Point = tuple[float, float]


@cache
def quick(name: str, result: Any, *arguments: Any) -> Callable[..., Any]:
    """A function of PDFium that takes plain addresses, which makes each call several times cheaper."""
    prototype = ctypes.PYFUNCTYPE(result, ctypes.c_void_p, *arguments)
    return prototype(address_of(getattr(pdfium, name)))


def address_of(pointer: Any) -> int:
    return ctypes.cast(pointer, ctypes.c_void_p).value or 0


class Drawing:
    def __init__(self, page: Any) -> None:
        self.page, (self.width, self.height) = page, page.get_size()
        self.turns: int = page.get_rotation() // 90
        left, bottom, right, top = page.get_bbox()
        forms = [(1, 0, 0, -1, -left, top), (0, 1, 1, 0, -bottom, -left), (-1, 0, 0, 1, right, -bottom)]
        self.to_shown = pypdfium2.PdfMatrix(*[*forms, (0, -1, -1, 0, top, right)][self.turns])
        self.rules: list[Box] = []  # Each has no height or no width.
        self.pictures: list[tuple[Any, Box, Any]] = []  # With the matrix of the form that holds each.
        self.texts: list[int] = []  # The addresses of its objects of text, in the order of drawing.
        self.texts_under: list[int] = []  # How many of them are drawn before each picture.
        count, handle = pdfium.FPDFPage_CountObjects(page), address_of(page.raw)
        self._collect("FPDFPage_GetObject", handle, count, self.to_shown)

    def shown_picture(self, position: int) -> Any:
        """With its mask, turned as the page shows it. None if it cannot be decoded."""
        image, (left, top, right, bottom), to_shown = self.pictures[position]
        scale = min(_PIXELS_PER_PT, (MOST_PIXELS / (right - left) / (bottom - top)) ** 0.5)
        image.set_matrix(image.get_matrix().multiply(to_shown).scale(scale, -scale))
        bitmap = pdfium.FPDFImageObj_GetRenderedBitmap(self.page.pdf, self.page, image)
        return pypdfium2.PdfBitmap.from_raw(bitmap).to_pil().convert("LA") if bitmap else None

    def _collect(self, getter: str, parent: int, count: int, to_shown: Any) -> None:
        objects = list(map(quick(getter, ctypes.c_void_p, ctypes.c_int), itertools.repeat(parent), range(count)))
        get_bounds, sides = quick("FPDFPageObj_GetBounds", None, *[ctypes.c_void_p] * 4), (ctypes.c_float * 4)()
        places = range(ctypes.addressof(sides), ctypes.addressof(sides) + 16, 4)
        a, b, c, d, e, f = to_shown.get()
        for each, kind in zip(objects, map(quick("FPDFPageObj_GetType", ctypes.c_int), objects), strict=True):
            if kind == pdfium.FPDF_PAGEOBJ_TEXT:
                self.texts.append(each)
                continue
            get_bounds(each, *places)
            x, y, far_x, far_y = sides[:]
            box = _box((a * x + c * y + e, b * x + d * y + f), (a * far_x + c * far_y + e, b * far_x + d * far_y + f))
            if kind != pdfium.FPDF_PAGEOBJ_FORM and self._add_if_thin(
                box, _HAIRLINE_PT if kind == pdfium.FPDF_PAGEOBJ_PATH else _THIN_PT
            ):
                continue
            handle = ctypes.cast(each, pdfium.FPDF_PAGEOBJECT)
            if kind == pdfium.FPDF_PAGEOBJ_IMAGE:
                self.pictures.append((pypdfium2.PdfObject(handle, page=self.page), box, to_shown))
                self.texts_under.append(len(self.texts))
            elif kind == pdfium.FPDF_PAGEOBJ_PATH:
                self._add_path(handle, box, to_shown)
            elif kind == pdfium.FPDF_PAGEOBJ_FORM:
                inner = _matrix(handle).multiply(to_shown)
                self._collect("FPDFFormObj_GetObject", each, pdfium.FPDFFormObj_CountObjects(handle), inner)

    def _add_if_thin(self, box: Box, most: float) -> bool:
        left, top, right, bottom = box
        width, height = right - left, bottom - top
        if width > most and height > most:
            return False
        if width >= 1 or height >= 1:
            x, y = (left + right) / 2, (top + bottom) / 2
            self.rules.append((left, y, right, y) if width > height else (x, top, x, bottom))
        return True

    def _add_path(self, path: Any, box: Box, to_shown: Any) -> None:
        """Only drawn rules count: word processors shade a cell with one box for each line of its text."""
        fill, stroke, count = ctypes.c_int(), ctypes.c_int(), pdfium.FPDFPath_CountSegments(path)
        pdfium.FPDFPath_GetDrawMode(path, fill, stroke)
        if not stroke.value and self._add_if_thin(box, _THIN_PT):
            return
        if (stroke.value or count > 5) and count + len(self.rules) < _MOST_SEGMENTS:
            for outline in _outlines(path, count, _matrix(path).multiply(to_shown)):
                for points in itertools.pairwise(outline) if stroke.value else [outline]:
                    xs, ys = zip(*points, strict=True)
                    self._add_if_thin((min(xs), min(ys), max(xs), max(ys)), _HAIRLINE_PT if stroke.value else _THIN_PT)


def _box(one: _Point, other: _Point) -> Box:
    (left, top), (right, bottom) = one, other
    if left > right:
        left, right = right, left
    return (left, top, right, bottom) if top < bottom else (left, bottom, right, top)


def _matrix(handle: Any) -> Any:
    pdfium.FPDFPageObj_GetMatrix(handle, matrix := pdfium.FS_MATRIX())
    return pypdfium2.PdfMatrix.from_raw(matrix)


def _outlines(path: Any, count: int, to_shown: Any) -> Iterator[list[_Point]]:
    """The runs of straight lines."""
    x, y = ctypes.c_float(), ctypes.c_float()
    points: list[_Point] = []
    for index in range(count):
        segment = pdfium.FPDFPath_GetPathSegment(path, index)
        pdfium.FPDFPathSegment_GetPoint(segment, x, y)
        if pdfium.FPDFPathSegment_GetType(segment) != pdfium.FPDF_SEGMENT_LINETO:
            yield from [points] * (len(points) > 1)
            points = []
        points.append(to_shown.on_point(x.value, y.value))
    yield from [points] * (len(points) > 1)
