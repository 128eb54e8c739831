"""Pictures that may be a table or a formula: dark marks of the size of type, on a light ground."""

import io
import re
import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from rfexposure.documents.formats.plain import Row

if TYPE_CHECKING:
    from zipfile import ZipFile

    from PIL.Image import Image

LEAST_WIDTH_PT, LEAST_HEIGHT_PT = 60, 9
_LEAST_UNSEEN_WIDTH_PT = 120  # Of a picture that cannot be looked at. A signature or a logo is narrower.
_POINTS = {"pt": 1, "px": 0.75, "": 0.75, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4}
_EMU_PER_POINT = 12_700
_MOST_PIXELS = 900_000
_LEAST_LETTERS = 20


def points(length: str) -> float:
    """0 if it is not known."""
    found = re.fullmatch(r"(\d*\.?\d+)(pt|px|in|cm|mm|)", length.strip())
    return float(found[1]) * _POINTS[found[2]] if found else 0


def part_of(archive: "ZipFile", part: str) -> bytes:
    return archive.read(part) if part in archive.NameToInfo else b""


def drawn_pictures(root: Any, archive: "ZipFile", links: dict[str, str], place: str) -> Iterator[Row]:
    """Of an Office file, in its present markup or the older VML."""
    for picture in root.iter("{*}pic", "{*}imagedata"):
        if (extent := picture.find(".//{*}xfrm/{*}ext")) is not None:
            width, height = (int(extent.get(key)) / _EMU_PER_POINT for key in ("cx", "cy"))
        else:
            style = dict(re.findall(r"([-\w]+):([^;]*)", picture.getparent().get("style", "")))
            width, height = points(style.get("width", "")), points(style.get("height", ""))
        used = [value for each in picture.iter("{*}blip", "{*}imagedata") for value in each.values() if value in links]
        yield from picture_rows(part_of(archive, links[used[0]]) if used else b"", place, (width, height))


def picture_rows(data: bytes, place: str, size: tuple[float, float] = (0, 0)) -> list[Row]:
    """One that cannot be looked at, such as the metafile of cells pasted from Excel, counts unless it is small."""
    from PIL import Image

    width, height = size
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP"))
            width = width or image.width * _POINTS["px"]
            height = height or width * image.height / image.width
            counts = width >= LEAST_WIDTH_PT and height >= LEAST_HEIGHT_PT and shows_text(image)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        counts = not 0 < width < _LEAST_UNSEEN_WIDTH_PT and not 0 < height < LEAST_HEIGHT_PT
    return [Row((), place, picture=True, boxes=[(0, 0, width, height)])] if counts else []


def shows_text(image: "Image") -> bool:
    """Many letters with little else but rules, or a few around an equals sign."""
    marks = _marks(image)
    heights = sorted(bottom - top for _, top, _, bottom in marks if bottom - top > 3)
    if len(heights) < 3:
        return False
    size = heights[len(heights) // 2]
    areas = [((right - left) * (bottom - top), bottom - top) for left, top, right, bottom in marks]
    letters = [area for area, height in areas if size / 2 <= height <= 3 * size]
    if sum(area for area, height in areas if height > 3 * size and area > height * size) > sum(letters):
        return False
    bars = [mark for mark in marks if 3 * (mark[3] - mark[1]) <= mark[2] - mark[0] >= size / 2]
    return len(letters) >= _LEAST_LETTERS or any(
        abs(a[0] - b[0]) + abs(a[2] - b[2]) <= 2 and 0 < b[1] - a[3] < size / 2 for a in bars[:50] for b in bars[:50]
    )


def _marks(image: "Image") -> list[list[int]]:
    """The box of each patch of ink, once rules and bands of shading are gone. A dark picture has none."""
    from PIL import Image

    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    grey = image.convert("L")
    grey = grey.reduce(max(1, round((grey.width * grey.height / _MOST_PIXELS) ** 0.5)))
    shades = grey.histogram()
    ground = max(range(256), key=shades.__getitem__)
    if ground < 170 or sum(shades[ground * 2 // 3 :]) < 0.6 * sum(shades):
        return []
    ink = grey.point([int(shade < ground * 0.7) for shade in range(256)])
    for _ in range(2):  # Across, then down.
        rule = re.compile(b"\1" * min(max(ink.width // 2, 24), 48) + b"+")
        cleared = rule.sub(lambda run: bytes(len(run[0])), ink.tobytes())
        ink = Image.frombytes("L", ink.size, cleared).transpose(Image.Transpose.TRANSPOSE)
    return _patches(ink.tobytes(), ink.width)


def _patches(pixels: bytes, width: int) -> list[list[int]]:
    """Line by line, a run of ink joins the patches that it touches in the line above."""
    boxes: dict[int, list[int]] = {}
    joined: dict[int, int] = {}
    above = [0] * (width + 2)
    for y in range(len(pixels) // width):
        line = [0] * (width + 2)
        for run in re.finditer(b"\1\1*", pixels[y * width : (y + 1) * width]):
            left, right = run.span()
            box, key = [left, y, right, y + 1], 0
            for other in set(above[left : right + 2]):
                while other in joined:
                    other = joined[other]
                if other and other != key:
                    old = boxes.pop(other)
                    box = [min(box[0], old[0]), min(box[1], old[1]), max(box[2], old[2]), y + 1]
                    if key:
                        joined[other] = key
                    key = key or other
            boxes[key := key or y * width + right] = box
            line[left + 1 : right + 1] = [key] * (right - left)
        above = line
    return list(boxes.values())
