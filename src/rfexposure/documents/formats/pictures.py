"""Pictures that may be a table: lines of type in columns, on a plain ground."""

import io
import itertools
import re
import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any
from zipfile import ZipFile

from rfexposure.documents.formats.plain import Row
from rfexposure.documents.formats.xml import part_of

if TYPE_CHECKING:
    from PIL.Image import Image

LEAST_WIDTH_PT, LEAST_HEIGHT_PT = 130, 9  # A seal or a signature is narrower.
MOST_PIXELS = 1_200_000
_POINTS = {"pt": 1, "px": 0.75, "": 0.75, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4}
_EMU_PER_POINT = 12_700


def points(length: str) -> float:
    """0 if it is not known."""
    found = re.fullmatch(r"(\d*\.?\d+)(pt|px|in|cm|mm|)", length.strip())
    return float(found[1]) * _POINTS[found[2]] if found else 0


def drawn_pictures(root: Any, archive: ZipFile, links: dict[str, str], place: str) -> Iterator[Row]:
    """Of an Office file, in its present markup or the older VML."""
    for picture in root.iter("{*}pic", "{*}imagedata"):
        if (extent := picture.find(".//{*}xfrm/{*}ext")) is not None:
            width, height = (int(extent.get(key)) / _EMU_PER_POINT for key in ("cx", "cy"))
        else:
            style = dict(re.findall(r"([-\w]+):([^;]*)", picture.getparent().get("style", "")))
            width, height = points(style.get("width", "")), points(style.get("height", ""))
        used = [value for each in picture.iter("{*}blip", "{*}imagedata") for value in each.values() if value in links]
        described = (
            each.get("descr", "")
            for drawing in picture.iterancestors("{*}drawing")
            for each in drawing.iter("{*}docPr")
        )
        if not is_named_as_no_table(" ".join(described)):
            yield from picture_rows(part_of(archive, links[used[0]]) if used else b"", place, (width, height))


def is_named_as_no_table(words: str) -> bool:
    """By its author, in a file name or a description. What Word generates is a guess.

    >>> [is_named_as_no_table(text) for text in ("Bar chart of the ratios", "Photo of the power table", "")]
    [True, False, False]
    """
    kind = re.search(r"(?i)logo|signature|stamp|seal|photo|icon|banner|chart|plot|image/svg", words)
    return bool(kind) and not re.search(r"(?i)table|generated", words)


def picture_rows(data: bytes, place: str, size: tuple[float, float] = (0, 0)) -> list[Row]:
    """One that cannot be looked at, such as the metafile of cells pasted from Excel, counts unless it is small."""
    from PIL import Image

    width, height = size
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP"))
            width = width or image.width * _POINTS["px"]
            height = height or width * image.height / image.width
            counts = width >= LEAST_WIDTH_PT and height >= LEAST_HEIGHT_PT and shows_table(image)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        counts = not 0 < width < LEAST_WIDTH_PT and not 0 < height < LEAST_HEIGHT_PT
    return [Row((), place, picture=True, boxes=[(0, 0, width, height)])] if counts else []


def shows_table(image: "Image") -> bool:
    """Rows of type with wide gaps in them, or a page of text, which may hold anything."""
    if (ink := _ink(image)) is None:
        return False
    bands = [(top, bottom) for top, bottom in _runs(ink.getprojection()[1]) if bottom - top > 3]
    size = min((bottom - top for top, bottom in bands if bottom - top > 5), default=5)
    inked, rows, text, widest = sum(bottom - top for top, bottom in bands), [], [], 0
    for top, bottom in bands:
        marks, height = _runs(ink.crop((0, top, ink.width, bottom)).getprojection()[0]), bottom - top
        if height > 6 * size or 8 * height > ink.width or len(marks) < 5:
            continue
        gaps = [index for index, (a, b) in enumerate(itertools.pairwise(marks)) if b[0] - a[1] > min(height, 2 * size)]
        # A symbol and its meaning are no row, and a label and its value are.
        rows += [height] * (len(gaps) > 1 or (len(gaps) == 1 and gaps[0] > 2))
        text += [height] * (len(marks) > 25)
        widest = max(widest, len(gaps) + 1)
    is_strip = len(bands) == 1 and widest > 3
    return is_strip or (len(rows) > 1 and 3 * sum(rows) > inked) or (len(text) > 7 and 2 * sum(text) > inked)


def _runs(flags: list[int]) -> list[tuple[int, int]]:
    return [run.span() for run in re.finditer(b"\1+", bytes(flags))]


def _ink(image: "Image") -> "Image | None":
    """What stands out from the ground, without rules and bands of shading. A photograph has no ground."""
    from PIL import Image, ImageChops

    grey = Image.new("L", image.size, "white")
    image = image.convert("LA" if image.has_transparency_data else "L")
    grey.paste(image, mask=image if image.mode == "LA" else None)
    grey = grey.reduce(max(1, round((image.width * image.height / MOST_PIXELS) ** 0.5)))
    shades = grey.histogram()
    ground = max(range(256), key=shades.__getitem__)
    if 3 * sum(shades[max(ground - 6, 0) : ground + 7]) < sum(shades):
        return None
    ink = grey.point([int(abs(shade - ground) > 80) for shade in range(256)])

    def cleared(marks: "Image.Image") -> "Image.Image":
        rule = re.compile(b"\1" * min(max(marks.width * 3 // 4, 20), 48) + b"+")
        return Image.frombytes("L", marks.size, rule.sub(lambda run: bytes(len(run[0])), marks.tobytes()))

    flip = Image.Transpose.TRANSPOSE
    return ImageChops.darker(cleared(ink), cleared(ink.transpose(flip)).transpose(flip))
