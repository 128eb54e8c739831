"""DOCX, as Word shows it with every tracked change accepted."""

import itertools
import re
from collections.abc import Iterator
from typing import Any
from zipfile import ZipFile

from rfexposure import files
from rfexposure.documents.formats import equations
from rfexposure.documents.formats.pictures import drawn_pictures
from rfexposure.documents.formats.plain import GAP, Plain, Row, check_cells, check_extent, in_font, raised, tidy
from rfexposure.documents.formats.xml import attribute, is_on, parse_part, related, tag

_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_UNSEEN = {"del", "moveFrom", "Fallback", "pPr", "rPr", "tcPr"}
_APART = {"tbl", "txbxContent"}  # They stand within a paragraph or a cell, and are no part of its text.
_LEAST_RAISE = 4  # In half points. Less only evens out a line.

_Font = dict[str, Any]  # The elements that describe it, by their names.


def read(data: bytes, name: str) -> Plain:
    with files.open_archive(data, name) as archive:
        parts = sorted(archive.namelist())
        main = next(part for part in parts if part.startswith("word/document"))
        content = archive.read(main)
        check_extent(name, content.count(b":tr>") - content.count(b"<w:tr>"))
        check_cells(name, sum(map(content.count, (b":p>", b":p/>", b"</p>"))))
        document, rows = _Document(archive, name), []
        for part in parts:
            if re.fullmatch(r"word/(header|footer)\d*\.xml", part):
                lines = [" ".join(row.texts) for row in document.blocks(parse_part(archive, part))]
                rows.append(Row([tidy("\n".join(lines))], name, furniture=True))
        for part in (main, "word/footnotes.xml", "word/endnotes.xml"):
            rows += document.blocks(parse_part(archive, part), related(archive, part))
    return Plain(name, rows, report=True)


def _children(element: Any, *tags: str) -> Iterator[Any]:
    """The nearest descendants of these kinds, through content controls and other wrappers."""
    for child in element:
        if (kind := tag(child)) in tags:
            yield child
        elif kind not in _UNSEEN:
            yield from _children(child, *tags)


def _own_font(element: Any) -> _Font:
    return {tag(each): each for properties in element.iterchildren("{*}rPr") for each in properties}


class _Document:
    def __init__(self, archive: ZipFile, name: str) -> None:
        self.archive, self.name, self.numbers = archive, name, itertools.count(1)
        styles = parse_part(archive, "word/styles.xml").iterfind("{*}style")
        self.styles = {attribute(style, "styleId"): style for style in styles}
        self.fonts: dict[str, _Font] = {}

    def blocks(self, parent: Any, links: dict[str, str] | None = None) -> Iterator[Row]:
        """Pictures are looked at where there are `links` to them."""
        for block in _children(parent, "p", "tbl"):
            if tag(block) == "p":
                place = self.name
                for line in self._text(block, {}).splitlines():
                    cells = [tidy(cell) for cell in re.split(r"\t+", line.strip())]
                    place = f'{self.name}, at "{cells[0][:30]}"'
                    yield Row(cells, place, table=-(len(cells) > 1), loose=True)
            else:
                place = f"{self.name}, table {(number := next(self.numbers))}"
                yield from (GAP, *self._table(block, place, number), GAP)
            if next(block.iterdescendants("{*}tbl", "{*}drawing", "{*}pict", "{*}object"), None) is not None:
                yield from self._within(block, links, place.removesuffix(', at ""'))

    def _within(self, block: Any, links: dict[str, str] | None, place: str) -> Iterator[Row]:
        for inner in _children(block, "tc", "txbxContent", "pic", "imagedata"):
            if tag(inner) in {"pic", "imagedata"}:
                yield from drawn_pictures(inner, self.archive, links, place) if links else ()
            elif tag(inner) == "txbxContent" or next(_children(inner, *_APART), None) is not None:
                yield from self.blocks(inner, links)
            else:
                yield from self._within(inner, links, place)

    def _table(self, table: Any, place: str, number: int) -> Iterator[Row]:
        above: list[str] = []
        for index, row in enumerate(_children(table, "tr"), 1):
            if row.find("{*}trPr/{*}del") is not None:
                continue
            check_extent(self.name, index, skipped := int(attribute(row.find("{*}trPr/{*}gridBefore"), "val", "0")))
            cells, own = [""] * skipped, list(_children(row, "tc"))
            texts = [tidy(self._text(cell, {})) for cell in own]
            if not any(texts):  # A hidden row is read, as in a workbook.
                texts = [tidy(self._text(cell, {}, unhide=True)) for cell in own]
            for cell, text in zip(own, texts, strict=True):
                about = {tag(each): each for properties in cell.iterchildren("{*}tcPr") for each in properties}
                continued = "vMerge" in about and attribute(about["vMerge"], "val") != "restart"
                span = int(attribute(about.get("gridSpan"), "val", "1"))
                check_extent(self.name, 0, len(cells) + span)
                cells += [above[len(cells)] if continued and len(cells) < len(above) else text] * span
            yield Row(above := cells, f"{place}, row {index}, column {{}}", table=number)

    def _text(self, element: Any, font: _Font, *, unhide: bool = False) -> str:
        kind = tag(element)
        if kind == "t":
            return in_font(element.text or "", attribute(font.get("rFonts"), "ascii"))
        if kind == "sym":
            return in_font(chr(0xF000 | int(attribute(element, "char", "0"), 16) % 256), attribute(element, "font"))
        if kind in _CHARACTERS or kind in _UNSEEN or kind in _APART:
            return _CHARACTERS.get(kind, "")
        if kind in equations.KINDS:
            return equations.linear(element, lambda part: self._text(part, font, unhide=unhide))
        if kind == "p":
            font = self._font(next(element.iterfind("{*}pPr/{*}pStyle"), None))
        elif kind == "r" and (own := _own_font(element)):
            font = font | self._font(own.get("rStyle")) | own
        text = "".join([self._text(child, font, unhide=unhide) for child in element])
        if kind != "r" or not font:
            return text + {"p": "\n", "oMath": " "}.get(kind, "")
        if any(is_on(font.get(key)) for key in ("strike", "dstrike")) or (is_on(font.get("vanish")) and not unhide):
            return ""
        lift = re.match(r"\d*", attribute(font.get("position"), "val"))
        is_lifted = len(text.strip()) < 3 and lift is not None and int(lift[0] or 0) >= _LEAST_RAISE
        return raised(text) if is_lifted or attribute(font.get("vertAlign"), "val") == "superscript" else text

    def _font(self, reference: Any) -> _Font:
        """Of the style that an element names."""
        if (key := attribute(reference, "val")) not in self.fonts:
            self.fonts[key] = {}  # Styles can be based on each other in a circle.
            if (style := self.styles.get(key)) is not None:
                self.fonts[key] = self._font(style.find("{*}basedOn")) | _own_font(style)
        return self.fonts[key]
