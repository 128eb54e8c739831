"""The pages of a PDF that are scans, and its pictures as they are shown."""

import ctypes
import math
from collections.abc import Sequence
from typing import Any

import pypdfium2.raw as pdfium

from rfexposure.documents.formats.pdf_drawing import Drawing, quick
from rfexposure.documents.formats.plain import Box, Shot
from rfexposure.documents.formats.scans.recognition import MOST_PIXELS, check_pixels

_LEAST_COVER = 0.5  # Of a page, for pictures to be its scan.
_LEAST_DPI, _MOST_DPI = 200, 300
_MOST_RENDERED = 20_000_000
_THUMBNAIL_PX = 700
_UNSEEN = {pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP}


def _area(box: Box) -> float:
    return max(box[2] - box[0], 0) * max(box[3] - box[1], 0)


def _common(one: Box, other: Box) -> Box:
    return max(one[0], other[0]), max(one[1], other[1]), min(one[2], other[2]), min(one[3], other[3])


def is_covered(drawing: Drawing) -> bool:
    """Some scanners store a page in strips, or in layers."""
    page = (0, 0, drawing.width, drawing.height)
    return sum(_area(_common(box, page)) for _, box, _ in drawing.pictures) > _LEAST_COVER * _area(page)


def has_hidden_text(drawing: Drawing) -> bool:
    """Whether most of the text is a scanner's own reading: invisible, or under the picture."""
    modes = map(quick("FPDFTextObj_GetTextRenderMode", ctypes.c_int), drawing.texts)
    seen, nearly_all = [mode not in _UNSEEN for mode in modes], 0.9 * drawing.width * drawing.height
    layers = reversed(list(zip(drawing.pictures, drawing.texts_under, strict=True)))
    covering = (n for (image, box, _), n in layers if _area(box) > nearly_all and any(seen[:n]) and _is_opaque(image))
    return sum(seen[next(covering, 0) :]) * 2 < len(seen)


def _is_opaque(image: Any) -> bool:
    """A watermark over the text lets it show."""
    if pdfium.FPDFPageObj_HasTransparency(image) or math.prod(image.get_px_size()) > _MOST_RENDERED:
        return not pdfium.FPDFPageObj_HasTransparency(image)
    shown = image.get_bitmap(render=True, scale_to_original=False).to_pil()
    return bool(
        shown.mode != "RGBA" or shown.getchannel("A").reduce(8).histogram()[255] > shown.width * shown.height / 80
    )


def check_pictures(drawing: Drawing, place: str) -> None:
    """From their headers."""
    for image, _, _ in drawing.pictures:
        check_pixels(place, *image.get_px_size())


def thumbnail(page: Any) -> Any:
    return page.render(_THUMBNAIL_PX / max(page.get_size()), grayscale=True, draw_annots=False).to_pil().copy()


def shot_of(page: Any, box: Box | None = None, covered: Sequence[Box] = ()) -> Shot | None:
    """The page or a part of it, as finely as its pictures are stored. What is `covered` is read from its text."""
    drawing = Drawing(page)
    whole = (0, 0, drawing.width, drawing.height)
    left, top, right, bottom = box = _common(box or whole, whole)
    if min(right - left, bottom - top) < 2:
        return None
    inside = [
        (_area(own), math.prod(image.get_px_size())) for image, own, _ in drawing.pictures if _area(_common(own, box))
    ]
    if any(pixels > MOST_PIXELS for _, pixels in inside):
        return None
    area, pixels = max(inside, default=(1, 0))
    most_dpi = _MOST_DPI if box == whole else 2 * _MOST_DPI  # A table can be pasted very small.
    scale = min(max((pixels / area) ** 0.5, _LEAST_DPI / 72), most_dpi / 72, (_MOST_RENDERED / _area(box)) ** 0.5)
    crop = (left, drawing.height - bottom, drawing.width - right, top)
    image = page.render(scale, crop=crop, draw_annots=False).to_pil().convert("RGB")
    for a, b, c, d in covered:
        image.paste("white", tuple(round(scale * each) for each in (a - left, b - top, c - left, d - top)))
    return Shot(image, box)
