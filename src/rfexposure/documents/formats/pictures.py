"""Pictures that may be a table: lines of type in columns, on a plain ground."""

import io
import itertools
import re
import warnings
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any
from zipfile import ZipFile

from rfexposure.documents.formats.plain import Box, Row, Shot
from rfexposure.documents.formats.scans import recognition
from rfexposure.documents.formats.xml import part_of

if TYPE_CHECKING:
    from PIL.Image import Image

LEAST_WIDTH_PT, LEAST_HEIGHT_PT = 130, 9  # A seal or a signature is narrower.
MOST_PIXELS = 1_200_000
_POINTS = {"pt": 1, "px": 0.75, "": 0.75, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4}
_KINDS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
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
    shot = None
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(data), formats=_KINDS)
            width = width or image.width * _POINTS["px"]
            height = height or width * image.height / image.width
            counts = width >= LEAST_WIDTH_PT and height >= LEAST_HEIGHT_PT
            if counts and image.width * image.height <= recognition.MOST_PIXELS:
                counts, shot = shows_table(image), partial(_shot, data, (0, 0, width, height))
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        counts = not 0 < width < LEAST_WIDTH_PT and not 0 < height < LEAST_HEIGHT_PT
    return [Row((), place, picture=True, boxes=[(0, 0, width, height)], shot=shot)] if counts else []


def _shot(data: bytes, box: Box) -> Shot:
    from PIL import Image

    with warnings.catch_warnings(action="ignore"):
        return Shot(recognition.on_white(Image.open(io.BytesIO(data), formats=_KINDS)), box)


def shows_print(page: "Image") -> bool:
    """Whether a grey page is mostly paper, with something on it."""
    shades = page.histogram()
    ground = max(range(256), key=shades.__getitem__)
    return ground > 150 and sum(shades[ground - 30 :]) > 0.65 * sum(shades) and any(shades[: ground - 30])


def shows_table(image: "Image") -> bool:
    """As it stands, or once it is levelled or turned, as a scan may need."""
    from PIL import Image

    grey = _grey(image)
    shades = grey.histogram()
    ground = max(range(256), key=shades.__getitem__)
    if 3 * sum(shades[max(ground - 6, 0) : ground + 7]) < sum(shades):  # A photograph has no ground.
        return False
    stands_out = [int(abs(shade - ground) > 80) for shade in range(256)]
    if _holds_rows(ink := _without_rules(marks := grey.point(stands_out))):
        return True
    if degrees := _skew_degrees(marks):
        ink = _without_rules(grey.rotate(degrees, Image.Resampling.BILINEAR, True, fillcolor=ground).point(stands_out))
    is_turned = ink.height > 300 and _holds_rows(ink.transpose(Image.Transpose.ROTATE_90), least=3)
    return is_turned or (bool(degrees) and _holds_rows(ink))


def _skew_degrees(marks: "Image") -> float:
    """The angle at which the lines are clearly the sharpest, or 0."""
    from PIL import Image

    small = marks.point(lambda mark: 255 * mark).reduce(max(1, max(marks.size) // 250))

    def sharpness(degrees: float) -> int:
        level = small.rotate(degrees)
        profiles = (level.resize(size, Image.Resampling.BOX) for size in ((1, level.height), (level.width, 1)))
        return sum((a - b) ** 2 for each in profiles for a, b in itertools.pairwise(each.tobytes()))

    scores = {step / 2: sharpness(step / 2) for step in range(-10, 11)}
    best = max(scores, key=scores.__getitem__)
    return max((best - 0.25, best, best + 0.25), key=sharpness) if scores[best] > 1.3 * scores[0] else 0


def _holds_rows(ink: "Image", least: int = 1) -> bool:
    """Rows of type with wide gaps in them, or a page of text, which may hold anything."""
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
    is_strip = len(bands) == 1 == least and widest > 3
    return is_strip or (len(rows) > least and 3 * sum(rows) > inked) or (len(text) > 7 and 2 * sum(text) > inked)


def _runs(flags: list[int]) -> list[tuple[int, int]]:
    return [run.span() for run in re.finditer(b"\1+", bytes(flags))]


def _grey(image: "Image") -> "Image":
    from PIL import Image

    grey = Image.new("L", image.size, "white")
    image = image.convert("LA" if image.has_transparency_data else "L")
    grey.paste(image, mask=image if image.mode == "LA" else None)
    return grey.reduce(max(1, round((image.width * image.height / MOST_PIXELS) ** 0.5)))


def _without_rules(ink: "Image") -> "Image":
    """And without bands of shading."""
    from PIL import Image, ImageChops

    def cleared(marks: "Image.Image") -> "Image.Image":
        rule = re.compile(b"\1" * min(max(marks.width * 3 // 4, 20), 48) + b"+")
        return Image.frombytes("L", marks.size, rule.sub(lambda run: bytes(len(run[0])), marks.tobytes()))

    flip = Image.Transpose.TRANSPOSE
    return ImageChops.darker(cleared(ink), cleared(ink.transpose(flip)).transpose(flip))
