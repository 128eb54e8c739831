"""PNG, JPEG and TIFF: a screenshot, or the pages of a scan."""

import io
import warnings
from functools import partial

from PIL import Image, ImageOps, JpegImagePlugin, PngImagePlugin, TiffImagePlugin

from rfexposure.documents.formats.pages import plain_of
from rfexposure.documents.formats.plain import Plain, Progress, Shot, refusal
from rfexposure.documents.formats.scans import recognition

_SCREEN_DPI = 96


def read(data: bytes, name: str, progress: Progress) -> Plain:
    with warnings.catch_warnings(action="ignore"):
        image = _opened(data)
        count = image.n_frames if isinstance(image, TiffImagePlugin.TiffImageFile) else 1
        recognition.check_count(name, count)
        for index in range(count):
            image.seek(index)
            recognition.check_pixels(name, *image.size)
    if not recognition.is_installed():
        raise refusal(name, f"This is a picture. {recognition.NEEDS_EXTRA}")
    shots = [partial(_shot, image, index) for index in range(count)]
    pages = [page for page in recognition.recognised(name, shots, progress) if page]
    if not any(page.parts for page in pages):
        raise refusal(name, "No text was found in the picture. Give a sharper one, or the original document.")
    return plain_of(name, pages)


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
