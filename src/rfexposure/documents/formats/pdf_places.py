"""Where a figure stands within its cell or line. Only the pages that are asked about are read again."""

import re
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

import pypdfium2

from rfexposure.documents.formats import is_pdf
from rfexposure.documents.formats.pdf_drawing import PDFIUM, Drawing
from rfexposure.documents.formats.pdf_text import Text
from rfexposure.documents.formats.plain import Box, Placed, Sought
from rfexposure.documents.formats.words import is_within, pattern_of, turned


@contextmanager
def opened(data: bytes) -> Iterator[Any]:
    with PDFIUM, closing(pypdfium2.PdfDocument(data)) as document:
        yield document


def placed(data: bytes, sought: Sequence[Sought]) -> list[Placed]:
    """Without the PDF as `data`, or where its text lacks it, a figure keeps its cell's or line's box."""
    found = [Placed(each.within, each.turns) for each in sought]
    by_page: dict[int, list[int]] = {}
    for index, each in enumerate(sought):
        if not each.is_found:
            by_page.setdefault(each.page, []).append(index)
    if by_page and is_pdf(data):
        with opened(data) as document:
            for number, indices in by_page.items():
                with closing(document[number - 1]) as page:
                    finder = _Finder(Text(Drawing(page)))
                    for index in indices:
                        found[index] = finder.find(sought[index])
    return found


class _Finder:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.known: dict[str, list[Placed]] = {}

    def find(self, sought: Sought) -> Placed:
        left, top, right, bottom = sought.within
        for exact in (True, False) if sought.printed.strip() else ():
            pattern = pattern_of(sought.printed, exact=exact)
            if inside := [each for each in self._all(pattern) if is_within(each.box, sought.within)]:
                turns = inside[0].turns
                first = turned(inside[0].box, turns)

                def order(each: Placed, first: Box = first, turns: int = turns) -> tuple[int, float]:
                    upright = turned(each.box, turns)
                    return round((upright[1] - first[1]) / (first[3] - first[1] or 1)), upright[0]

                earlier = len(re.findall(pattern, sought.before))
                box = sorted(inside, key=order)[min(earlier, len(inside) - 1)].box
                return Placed((max(box[0], left), max(box[1], top), min(box[2], right), min(box[3], bottom)), turns)
        return Placed(sought.within, sought.turns)

    def _all(self, pattern: str) -> list[Placed]:
        if pattern not in self.known:
            found = (self.text.stretch(*match.span()) for match in re.finditer(pattern, self.text.text))
            self.known[pattern] = [Placed(*each) for each in found if each]
        return self.known[pattern]
