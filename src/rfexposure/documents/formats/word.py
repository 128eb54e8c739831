"""DOCX, as Word shows it with every tracked change accepted."""

import itertools
import re
from collections.abc import Iterator
from typing import Any

from rfexposure import files
from rfexposure.documents.formats.plain import GAP, Plain, Row, check_cells, check_extent, raised, tidy
from rfexposure.documents.formats.xml import attribute, parse_part, tag

_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SYMBOLS = {"B1": "±", "2D": "-", "6D": "µ", "70": "π", "A3": "≤", "B4": "×"}  # Of the Symbol font.
_UNSEEN = {"del", "moveFrom", "Fallback", "pPr", "rPr"}


def read(data: bytes, name: str) -> Plain:
    with files.open_archive(data, name) as archive:
        parts = sorted(archive.namelist())
        margins = [parse_part(archive, part) for part in parts if re.fullmatch(r"word/(header|footer)\d*\.xml", part)]
        main = next(part for part in parts if part.startswith("word/document"))
        check_cells(name, sum(map(archive.read(main).count, (b":p>", b":p/>", b"</p>"))))
        body = parse_part(archive, main)
    rows = [Row([tidy(_text(margin))], name, furniture=True) for margin in margins]
    return Plain(name, [*rows, *_blocks(body, name, itertools.count(1))], report=True)


def _children(element: Any, *tags: str) -> Iterator[Any]:
    """The nearest descendants of these kinds, through content controls and other wrappers."""
    for child in element:
        if tag(child) in tags:
            yield child
        elif tag(child) not in _UNSEEN:
            yield from _children(child, *tags)


def _text(element: Any) -> str:
    kind = tag(element)
    if kind == "t":
        return str(element.text or "")
    if kind == "sym":
        return _SYMBOLS.get(attribute(element, "char")[-2:].upper(), "")
    if kind in _CHARACTERS or kind in _UNSEEN or kind == "tbl":
        return _CHARACTERS.get(kind, "")
    text = "".join(map(_text, element))
    if kind == "sup" or (kind == "r" and attribute(element.find("{*}rPr/{*}vertAlign"), "val") == "superscript"):
        return raised(text)
    return {"p": "{}\n", "num": "({})/", "den": "({})", "rad": "√({})"}.get(kind, "{}").format(text)


def _blocks(parent: Any, name: str, numbers: Iterator[int]) -> Iterator[Row]:
    for block in _children(parent, "p", "tbl"):
        if tag(block) == "p":
            for line in _text(block).splitlines():
                cells = [tidy(cell) for cell in re.split(r"\t+", line.strip())]
                yield Row(cells, f'{name}, at "{cells[0][:30]}"', table=-(len(cells) > 1), loose=True)
        else:
            yield from (GAP, *_table(block, name, next(numbers)), GAP)
        for inner in _children(block, "tc", "txbxContent"):
            if inner.find(".//{*}tbl") is not None:
                yield from _blocks(inner, name, numbers)


def _table(table: Any, name: str, number: int) -> Iterator[Row]:
    above: list[str] = []
    for index, row in enumerate(_children(table, "tr"), 1):
        if row.find("{*}trPr/{*}del") is not None:
            continue
        check_extent(name, index, skipped := int(attribute(row.find("{*}trPr/{*}gridBefore"), "val", "0")))
        cells = [""] * skipped
        for cell in _children(row, "tc"):
            merge = cell.find("{*}tcPr/{*}vMerge")
            continued = merge is not None and attribute(merge, "val") != "restart" and len(cells) < len(above)
            check_extent(name, 0, len(cells) + (span := int(attribute(cell.find("{*}tcPr/{*}gridSpan"), "val", "1"))))
            cells += [above[len(cells)] if continued else tidy(_text(cell))] * span
        yield Row(above := cells, f"{name}, table {number}, row {index}, column {{}}", table=number)
