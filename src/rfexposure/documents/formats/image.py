"""PNG, JPEG and TIFF: a screenshot, or the pages of a scan."""

import io
import warnings
from collections.abc import Callable
from functools import partial

from PIL import Image, ImageOps, JpegImagePlugin, PngImagePlugin, TiffImagePlugin

from rfexposure.documents.formats.pages import plain_of
from rfexposure.documents.formats.pictures import shows_print, shows_table
from rfexposure.documents.formats.plain import Plain, Progress, Shot, refusal
from rfexposure.documents.formats.scans import recognition

_SCREEN_DPI = 96
_LEAST_PAGE_PX = 600  # Of the shorter side. A page has about that at 72 dpi.


def read(data: bytes, name: str, progress: Progress) -> Plain:
    shots = shots_of(data, name)
    if not recognition.is_installed():
        raise refusal(name, f"This is a picture. {recognition.NEEDS_EXTRA}")
    pages = [page for page in recognition.recognised(name, shots, progress) if page]
    if not any(page.parts for page in pages):
        raise refusal(name, "No text was found in the picture. Give a sharper one, or the original document.")
    return plain_of(name, pages)


def shots_of(data: bytes, name: str) -> list[Callable[[], Shot]]:
    """What decodes each page. The limits are checked first, from the headers."""
    with warnings.catch_warnings(action="ignore"):
        image = _opened(data)
        count = image.n_frames if isinstance(image, TiffImagePlugin.TiffImageFile) else 1
        recognition.check_count(name, count)
        for index in range(count):
            image.seek(index)
            recognition.check_pixels(name, *image.size)
    return [partial(_shot, image, index) for index in range(count)]


def may_be_a_document(data: bytes) -> bool:
    """Not a logo or a photograph. One that cannot be looked at may be."""
    try:
        first, *others = shots_of(data, "")
        image = first().image
        is_a_page = min(image.size) >= _LEAST_PAGE_PX and shows_print(image.convert("L"))
        return bool(others) or is_a_page or shows_table(image)
    except Exception:  # Reading it will name the cause.
        return True


def _opened(data: bytes) -> Image.Image:
    """Only the header is read, and whatever the size, so that the limit here is the one that is reported."""
    if data.startswith(b"\x89PNG"):
        return PngImagePlugin.PngImageFile(io.BytesIO(data))
    kind = JpegImagePlugin.JpegImageFile if data.startswith(b"\xff\xd8") else TiffImagePlugin.TiffImageFile
    return kind(io.BytesIO(data))


def _shot(image: Image.Image, index: int) -> Shot:
    with warnings.catch_warnings(action="ignore"):
        image.seek(index)
        across, down = (float(each) if each >= 50 else _SCREEN_DPI for each in image.info.get("dpi", (0, 0)))
        shown = recognition.on_white(ImageOps.exif_transpose(image))
    if 1.2 < across / down < 2.5:  # A fax has half as many lines as dots.
        shown, down = shown.resize((shown.width, round(shown.height * across / down))), across
    return Shot(shown, (0, 0, shown.width * 72 / across, shown.height * 72 / down))
