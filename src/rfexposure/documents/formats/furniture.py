"""The headers, footers and letterheads of a PDF's pages."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence

from rfexposure.documents.formats.figures import BRACKETED_UNIT, is_figure
from rfexposure.documents.formats.pdf_page import Grid, Page, Part
from rfexposure.documents.formats.words import chunks_of

MARGIN = 0.12  # Of a page's height, where headers and footers stand.
_UNITS = re.compile(r"(?i)dB[mi]|mW|[MG]Hz")
_PAGE_NUMBER = re.compile(r"(?i)\bpage ?0|^\W*0\W*$")


def furniture_of(pages: Sequence[Page]) -> list[list[Part]]:
    """For each page, what stands in its margins and numbers it or comes again on another."""
    keys = [[_key(page, index) for index in range(len(page.parts))] for page in pages]
    counts = Counter(key for each in keys for key in set(each))
    return [
        [
            part
            for part, key in zip(page.parts, own, strict=True)
            if key and (counts[key] > 1 or _PAGE_NUMBER.search(key))
        ]
        for page, own in zip(pages, keys, strict=True)
    ]


def _key(page: Page, index: int) -> str:
    """What a header or footer has in common from page to page. Headings and figures of a table have no key."""
    part = page.parts[index]
    at_top = part.top < MARGIN * page.height
    if not at_top and part.top < (1 - MARGIN) * page.height:
        return ""
    if _UNITS.search(part.text) or BRACKETED_UNIT.search(part.text) or _holds_figures(part):
        return ""
    if at_top and _heads_a_table(page.parts[index : index + 5]):
        return ""
    # At the top, lines that differ in a number are titles, unless it is that of the page.
    key = re.sub(r"\d+", "0", part.text)
    return key if not at_top or _PAGE_NUMBER.search(key) or re.search(r"0 ?(of|/) ?0", key) else part.text


def _holds_figures(part: Part) -> bool:
    if isinstance(part, Grid):
        return any(sum(map(is_figure, row)) > 1 or is_figure(row[-1]) for row in part.rows)
    figures = re.findall(r"(?<!\S)-?\d[\d.,]*(?!\S)", part.text)
    return len(figures) > 1 and len(figures) * 3 >= len(part.words) and not re.search(r"(?i)\d ?(of|/) ?\d", part.text)


def _heads_a_table(parts: Sequence[Part]) -> bool:
    """Whether the first is set in columns, and close lines lead from it to units or figures."""
    if isinstance(parts[0], Grid) or len(chunks_of(parts[0])) < 2:
        return False
    for above, below in itertools.pairwise(parts):
        if isinstance(above, Grid) or isinstance(below, Grid) or below.top - above.top > 2.8 * above.pitch:
            break
        if len(chunks_of(below)) > 1 and (BRACKETED_UNIT.search(below.text) or _holds_figures(below)):
            return True
    return False
