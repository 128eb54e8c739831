"""HTML: its tables, and the text between them."""

import base64
import itertools
import re
from collections.abc import Iterator
from typing import Any

import lxml.etree
import lxml.html

from rfexposure.documents.formats import equations
from rfexposure.documents.formats.pictures import is_named_as_no_table, picture_rows, points
from rfexposure.documents.formats.plain import GAP, Plain, Row, check_cells, check_extent, raised, refusal, tidy

_UNSEEN = {"script", "style", "head", "svg", "template", "del", "s", "strike", "annotation", "annotation-xml"}
_INLINE = {"a", "b", "i", "u", "em", "strong", "span", "font", "sub", "sup", "small", "code", "abbr", "ins", "dt"}
_INLINE |= {"mark", "big", "tt", "var", "nobr", "math", "semantics", "mrow", "mstyle", "mi", "mn", "mo", "mtext"}
_TABLE_PARTS = {"table", "thead", "tbody", "tfoot", "tr", "td", "th"}
_STRUCK = re.compile(r"text-decoration[-\w]*:[^;]*line-through")
_HIDDEN = re.compile(r"display:none|visibility:(hidden|collapse)")
_RAISED = re.compile(r"vertical-align:(super|0*\.?0*[1-9])|(?<![-\w])top:-|mso-text-raise:[1-9]")


def read(text: str, name: str) -> Plain:
    lowered = text.lower()
    check_extent(name, lowered.count("<tr"))
    check_cells(name, sum(map(lowered.count, ("<td", "<p", "<div", "<br", "<li"))))
    try:
        parser = lxml.html.HTMLParser(encoding="utf-8", huge_tree=True)  # A picture can be one long attribute.
        root = lxml.html.document_fromstring(text.encode(), parser)
    except lxml.etree.LxmlError:
        raise refusal(name, "This is not a readable web page. Save it again.") from None
    _apply_styles(root)
    rows: list[Row] = []
    numbers = itertools.count(1)
    for is_text, parts in itertools.groupby(_flow(root), lambda part: isinstance(part, str)):
        if is_text:
            rows += (Row([line], name) for line in tidy("".join(parts)).splitlines())
            continue
        for part in parts:
            if part.tag == "table":
                rows += (Row([_text(caption)], name) for caption in part.xpath("caption"))
                rows += (GAP, *_table(part, name, next(numbers)), GAP)
            rows += (row for image in part.iter("img") for row in _picture(image, name))
    return Plain(name, rows, report=True)


def _apply_styles(root: Any) -> None:
    """Turn what styles strike, hide or raise into the elements that do so. Hidden tables and cells are read."""
    rules: dict[str, str] = {}
    css = re.sub(r"(?s)/\*.*?\*/|<!--|-->|@media print[^{]*\{.*?\}\s*\}", "", "".join(root.xpath("//style/text()")))
    for rule in css.split("}"):
        selectors, _, body = rule.rpartition("{")
        for selector in selectors.rpartition("{")[2].split(","):
            # Of "td .note", only ".note" is looked at. A bare tag in such a place would take in too much.
            if found := re.fullmatch(r"(?s)(?:.*[\s>])?(\w*[.#][-\w]+)|(\w+)", selector.strip()):
                rules[found[1] or found[2]] = f"{rules.get(found[1] or found[2], '')};{body}"
    for element in root.xpath("//body//*" if rules else "//body//*[@style or @hidden]"):
        kind, marks = element.tag, [*(f".{each}" for each in element.get("class", "").split()), f"#{element.get('id')}"]
        styles = [rules.get(key, "") for key in (kind, *marks, *(kind + mark for mark in marks))]
        style = "".join(";".join([*styles, element.get("style", "")]).lower().split())
        is_hidden = element.get("hidden") is not None or _HIDDEN.search(style)
        if _STRUCK.search(style) and kind in _TABLE_PARTS:
            for cell in element.iter("td", "th"):
                cell[:], cell.text = [], ""
        elif _STRUCK.search(style) or (is_hidden and kind not in _TABLE_PARTS and element.find(".//table") is None):
            element.tag = "del"
        elif kind in _INLINE and _RAISED.search(style):
            element.tag = "sup"


def _flow(element: Any) -> Iterator[Any]:
    """Text, tables and pictures. A table with tables inside only lays out the page."""
    if not isinstance(element.tag, str) or element.tag in _UNSEEN:
        return
    if element.tag == "img" or (element.tag == "table" and element.find(".//table") is None):
        yield element
    elif element.tag in equations.KINDS and element.tag.startswith("m"):
        yield equations.linear(element, _text)
    else:
        parts = [re.sub(r"\s+", " ", element.text or "")]
        for child in element:
            parts += (*_flow(child), re.sub(r"\s+", " ", child.tail or ""))
        if element.tag == "sup":
            parts = [raised("".join(part for part in parts if isinstance(part, str)))]
        edge = "" if element.tag in _INLINE else "\n"
        yield from (": " if element.tag == "dd" else edge, *parts, edge)


def _text(element: Any) -> str:
    return tidy("".join(part if isinstance(part, str) else " " for part in _flow(element)))


def _table(table: Any, name: str, number: int) -> Iterator[Row]:
    pending: dict[int, tuple[str, int]] = {}  # By column: the text, and the last row that it covers.
    for index, row in enumerate(table.xpath("tr|*/tr"), 1):
        line, column = {column: text for column, (text, last) in pending.items() if last >= index}, 0
        for cell in row.iterchildren("td", "th"):
            text, down, across = _text(cell), _span(cell.get("rowspan")), min(_span(cell.get("colspan")), 100)
            while column in line:
                column += 1
            check_extent(name, index, column + across)
            for each in range(column, column + across):
                line[each], pending[each] = text, (text, index + down - 1)
        cells = [line.get(column, "") for column in range(max(line, default=-1) + 1)]
        yield Row(cells, f"{name}, table {number}, row {index}, column {{}}", table=number)


def _span(count: str | None) -> int:
    return int(count) if count and re.fullmatch(r"[1-9][0-9]{0,5}", count) else 1


def _picture(image: Any, name: str) -> list[Row]:
    """One that is kept in another file is known only by its size and its words."""
    source, _, encoded = image.get("src", "").partition(";base64,")
    if is_named_as_no_table(source if encoded else f"{source} {image.get('alt')} {image.get('class')}"):
        return []
    digits = re.sub(r"[^A-Za-z0-9+/]", "", encoded)
    data = base64.b64decode(digits + "A" * (-len(digits) % 4))
    return picture_rows(
        data, f"{name}:{image.sourceline}", (points(image.get("width", "")), points(image.get("height", "")))
    )
