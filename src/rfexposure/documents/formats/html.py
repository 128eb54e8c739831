"""HTML: its tables, and the text between them."""

import itertools
import re
from collections.abc import Iterator
from typing import Any

import lxml.etree
import lxml.html

from rfexposure.documents.formats.plain import (
    GAP,
    Plain,
    Row,
    check_cells,
    check_extent,
    raised,
    refusal,
    spanned,
    tidy,
)

_UNSEEN = {"script", "style", "head", "svg", "math", "template", "del", "s"}
_INLINE = {"a", "b", "i", "u", "em", "strong", "span", "font", "sub", "sup", "small", "code", "abbr", "ins", "dt"}


def read(text: str, name: str) -> Plain:
    lowered = text.lower()
    check_extent(name, lowered.count("<tr"))
    check_cells(name, sum(map(lowered.count, ("<td", "<p", "<div", "<br", "<li"))))
    try:
        root = lxml.html.document_fromstring(text.encode(), lxml.html.HTMLParser(encoding="utf-8"))
    except lxml.etree.LxmlError:
        raise refusal(name, "This is not a readable web page. Save it again.") from None
    rows: list[Row] = []
    numbers = itertools.count(1)
    for is_text, parts in itertools.groupby(_flow(root), lambda part: isinstance(part, str)):
        if is_text:
            rows += (Row([line], name) for line in tidy("".join(parts)).splitlines())
            continue
        for table in parts:
            number, lines = next(numbers), table.xpath("tr|*/tr")
            grid = spanned(name, ([_cell(cell) for cell in line.xpath("td|th")] for line in lines))
            rows += (Row([_text(caption)], name) for caption in table.xpath("caption"))
            rows.append(GAP)
            for index, cells in enumerate(grid, 1):
                rows.append(Row(cells, f"{name}, table {number}, row {index}, column {{}}", table=number))
            rows.append(GAP)
    return Plain(name, rows, report=True)


def _flow(element: Any) -> Iterator[Any]:
    """Text, and tables. A table with tables inside only lays out the page."""
    if not isinstance(element.tag, str) or element.tag in _UNSEEN:
        return
    if element.tag == "table" and element.find(".//table") is None:
        yield element
    elif element.tag == "sup":
        yield raised(element.text_content())
    else:
        edge = "" if element.tag in _INLINE else "\n"
        yield (": " if element.tag == "dd" else edge) + re.sub(r"\s+", " ", element.text or "")
        for child in element:
            yield from _flow(child)
            yield re.sub(r"\s+", " ", child.tail or "")
        yield edge


def _text(element: Any) -> str:
    return tidy("".join(_flow(element)))


def _cell(cell: Any) -> tuple[str, int, int]:
    spans = (cell.get(key, "") for key in ("rowspan", "colspan"))
    down, across = (int(span) if re.fullmatch(r"[1-9][0-9]{0,5}", span) else 1 for span in spans)
    return _text(cell), down, min(across, 100)
