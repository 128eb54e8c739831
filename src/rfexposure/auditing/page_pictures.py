"""The pages of a PDF or a picture file: whole, or cropped to a finding."""

import io
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from typing import Any, NamedTuple

import pypdfium2
from PIL import Image, ImageDraw

from rfexposure.auditing.findings import Excerpt, Finding
from rfexposure.auditing.marks import COLOURS
from rfexposure.documents.formats import has_pages, is_pdf
from rfexposure.documents.formats.image import shots_of
from rfexposure.documents.formats.pdf_places import opened
from rfexposure.documents.formats.plain import Box, Shot, refusal
from rfexposure.documents.formats.words import enclosing, turned
from rfexposure.errors import InputError

_PIXELS_PER_PT = 2.2
_MOST_PIXELS = 12_000_000
_AROUND_PT, _ABOVE_PT, _BREAK_PT = 8, 4, 7
_NEAR_PT = 60  # Headings that are no farther from a row are shown with the rows between.
_TALLEST_PT = 220
_GREYS = 12
_Colour = tuple[int, int, int]


class PagePicture(NamedTuple):
    png: bytes
    width: float  # In points, as the page is shown. A `box` has the same scale, from the top left.
    height: float
    pages: int  # Of the whole document.


class Crop(NamedTuple):
    png: bytes
    width_pt: float


class _Upright(NamedTuple):
    image: Image.Image
    scale: float
    size: tuple[float, float]  # Before it was turned.
    turns: int = 0

    def box(self, box: Box) -> Box:
        return turned(box, self.turns, *self.size)

    def cut(self, box: Box) -> Image.Image:
        left, top, right, bottom = (round(side * self.scale) for side in box)
        piece = Image.new("L", (max(right - left, 1), max(bottom - top, 1)), 255)
        piece.paste(self.image, (-left, -top))
        return piece


_Renderer = Callable[[float, bool], _Upright]  # Is given the pixels to a point, and whether grey will do.


def page_picture(data: bytes, number: int, name: str = "", pixels_per_pt: float = 2) -> PagePicture:
    """Pages count from 1. A very large page gets fewer pixels."""
    try:
        with _renderers(data, name) as pages:
            if not 1 <= number <= len(pages):
                raise refusal(name, f"There is no page {number}. Choose one from 1 to {len(pages)}.")
            image, _, size, _ = pages[number - 1](pixels_per_pt, False)
    except InputError:
        raise
    except (OSError, SyntaxError, ValueError):
        raise refusal(name, "The picture is damaged or cut short. Save or fetch it again.") from None
    except pypdfium2.PdfiumError:
        raise refusal(name, "This is not a PDF that opens without a password. Save or fetch it again.") from None
    image.save(buffer := io.BytesIO(), "PNG", compress_level=3)
    return PagePicture(buffer.getvalue(), size[0], size[1], len(pages))


def page_sizes(data: bytes) -> list[tuple[float, float]]:
    """In points, as every `box` is. Empty for a format without pages. The document must be one that was read."""
    if is_pdf(data):
        with opened(data) as pdf:
            return [pdf.get_page_size(index) for index in range(len(pdf))]
    return [shot().box[2:] for shot in shots_of(data, "")] if has_pages(data) else []


@contextmanager
def _renderers(data: bytes, name: str = "") -> Iterator[Sequence[_Renderer]]:
    """One for each page."""
    if has_pages(data) and not is_pdf(data):
        yield [partial(_resized, shot) for shot in shots_of(data, name)]
    else:
        with opened(data) as pdf:
            yield [partial(_rendered, pdf, index) for index in range(len(pdf))]


def _limited(scale: float, width: float, height: float) -> float:
    return float(min(scale, (_MOST_PIXELS / (width * height)) ** 0.5, 16_000 / max(width, height)))


def _rendered(pdf: Any, index: int, scale: float, grey: bool) -> _Upright:
    with closing(pdf[index]) as page:
        scale = _limited(scale, *page.get_size())
        with closing(page.render(scale, grayscale=grey)) as bitmap:
            return _Upright(bitmap.to_pil().copy(), scale, page.get_size())


def _resized(shot: Callable[[], Shot], scale: float, grey: bool) -> _Upright:
    image, (_, _, width, height) = shot()
    scale = _limited(scale, width, height)
    image = image.convert("L") if grey else image
    return _Upright(image.resize((math.ceil(width * scale), math.ceil(height * scale))), scale, (width, height))


def crops(data: bytes, findings: Sequence[Finding]) -> list[Crop | None]:
    """For each finding that has a box, its surroundings in grey, with the figure marked in colour."""
    found: list[Crop | None] = [None] * len(findings)
    with _renderers(data) as renderers:
        pages = _Pages(renderers)
        for index, finding in sorted(enumerate(findings), key=lambda pair: pair[1].page or 0):
            if finding.page and finding.box and finding.excerpt:
                found[index] = _crop(pages, finding.page, finding.box, finding.excerpt, COLOURS[finding.severity])
    return found


class _Pages:
    """Holds the last few, since a table's headings can be on an earlier page than its row."""

    def __init__(self, renderers: Sequence[_Renderer]) -> None:
        self.renderers = renderers
        self.held: dict[tuple[int, int], _Upright] = {}

    def upright(self, number: int, turns: int) -> _Upright:
        if not (page := self.held.pop((number, turns), None)):
            page = self.renderers[number - 1](_PIXELS_PER_PT, True)
            page = page._replace(image=_whitened(page.image.convert("L")).rotate(-90 * turns, expand=True), turns=turns)
        self.held = dict([*self.held.items()][-2:]) | {(number, turns): page}
        return page


def _whitened(grey: Image.Image) -> Image.Image:
    """The grain of a scan's paper would be blotches in a few greys."""
    shades = grey.histogram()
    paper = max(range(256), key=shades.__getitem__)
    return grey.point([min(level * 255 // paper, 255) for level in range(256)]) if 160 < paper < 255 else grey


def _crop(pages: _Pages, number: int, box: Box, excerpt: Excerpt, colour: _Colour) -> Crop:
    page = pages.upright(number, excerpt.turns)
    figure, cells = page.box(box), [*map(page.box, excerpt.boxes)]
    left, _, right, _ = enclosing([figure, *cells]) or figure
    # The text of a cell that is merged over many rows can stand far from this one.
    reach = _TALLEST_PT / 2 if excerpt.whole else 0
    beside = [figure]
    for each in sorted(cells, key=lambda cell: abs(cell[0] - figure[0])):  # A row of a scan climbs from cell to cell.
        near = min(beside, key=lambda other: abs(other[0] - each[0])) if not reach else figure
        beside += [each] * (each[1] < near[3] + reach and each[3] > near[1] - reach)
    _, top, _, bottom = enclosing(beside) or figure
    top, bottom = max(top, figure[1] - _TALLEST_PT), min(bottom, figure[3] + _TALLEST_PT)
    strips = []
    if excerpt.heading_page:
        above = pages.upright(excerpt.heading_page, excerpt.turns)
        if headings := enclosing([*map(above.box, excerpt.headings)]):
            left, right = min(left, headings[0]), max(right, headings[2])
            if excerpt.heading_page == number and top - headings[3] < _NEAR_PT:
                top = min(top, headings[1])
            else:
                strips.append((above, headings[1], headings[3]))
    left, right = left - _AROUND_PT, right + _AROUND_PT
    strips.append((page, top, bottom))
    pieces = [each.cut((left, start - _ABOVE_PT, right, end + _ABOVE_PT)) for each, start, end in strips]
    image = _stacked(pieces, round(_BREAK_PT * page.scale))
    x, y = -left * page.scale, image.height - pieces[-1].height - (top - _ABOVE_PT) * page.scale
    sides = [side * page.scale + shift for side, shift in zip(figure, (x - 4, y - 2, x + 4, y + 2), strict=True)]
    return Crop(_marked(image, [*map(round, sides)], colour), right - left)


def _stacked(pieces: Sequence[Image.Image], gap: int) -> Image.Image:
    """A dashed line stands for the rows that are left out between them."""
    image = Image.new("L", (pieces[-1].width, sum(each.height + gap for each in pieces) - gap), 255)
    top = 0
    for piece in pieces:
        image.paste(piece, (0, top))
        for x in range(0, image.width, 16) if top else ():
            ImageDraw.Draw(image).line([(x, top - gap // 2), (x + 8, top - gap // 2)], 140, 2)
        top += piece.height + gap
    return image


def _marked(grey: Image.Image, sides: Sequence[int], colour: _Colour) -> bytes:
    """A PNG of a few greys and their tints, which is a fraction of the size of one in full colour."""
    left, top, right, bottom = sides
    image = grey.point([round(level * (_GREYS - 1) / 255) for level in range(256)])
    image.paste(image.crop((left, top, right, bottom)).point(lambda index: index + _GREYS), (left, top))
    ImageDraw.Draw(image).rectangle((left, top, right, bottom), outline=2 * _GREYS, width=2)
    levels = [index / (_GREYS - 1) for index in range(_GREYS)]
    tint = [255 - 0.25 * (255 - each) for each in colour]
    palette = [round(level * each) for white in ([255.0] * 3, tint) for level in levels for each in white]
    image.putpalette([*palette, *colour])
    image.save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()
