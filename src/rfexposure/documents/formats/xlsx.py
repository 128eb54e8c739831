"""XLSX, read from its XML, which alone tells raised and struck text, number formats and errors."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any
from zipfile import ZipFile

from rfexposure import files
from rfexposure.documents.formats.number_formats import BUILT_IN, formatted
from rfexposure.documents.formats.pictures import drawn_pictures
from rfexposure.documents.formats.plain import Look, Plain, Row, check_extent, refusal, tidy
from rfexposure.documents.formats.sheet import NO_VALUES, Sheet
from rfexposure.documents.formats.xml import attribute, is_on, parse_part, related, stream_part, tag

_BOOK = "xl/workbook.xml"
_ORDINARY = Look()
_Runs = list[tuple[str, Look | None]]  # Text with no look of its own has that of its cell.


def read(data: bytes, name: str) -> Plain:
    rows: list[Row] = []
    with files.open_archive(data, name) as archive:
        book, parts = parse_part(archive, _BOOK), related(archive, _BOOK)
        listed = [(each.get("name"), parts.get(attribute(each, "id"))) for each in book.iter("{*}sheet")]
        check_extent(name, sum(_filled_rows(archive.read(part)) for _, part in listed if part))
        cells = _Cells(archive)
        for number, (title, part) in enumerate(listed, 1):
            if part:
                sheet = Sheet(name, title)
                cells.fill(sheet, stream_part(archive, part, "row", "mergeCell"))
                _add_drawings(sheet, archive, part)
                rows += sheet.rows(number)
    # Libraries that write formulas without calculating them store 0, and ask Excel to calculate on opening.
    if attribute(book.find("{*}calcPr"), "fullCalcOnLoad") in {"1", "true"} and set(cells.results) == {"0"}:
        raise refusal(cells.results["0"], NO_VALUES)
    return Plain(name, rows)


def _filled_rows(part: bytes) -> int:
    """Counted up to the last value, since whole columns are often formatted."""
    return part.count(b"</row>", 0, max(part.rfind(b"</v>"), part.rfind(b"</is>"), 0))


class _Cells:
    """What the cells of all sheets share."""

    def __init__(self, archive: ZipFile) -> None:
        strings = related(archive, _BOOK, "/sharedStrings").values() or {"xl/sharedStrings.xml"}
        parts = set(strings) & set(archive.namelist())
        self.strings = [_runs(each) for part in parts for each in stream_part(archive, part, "si")]
        root = parse_part(archive, next(iter(related(archive, _BOOK, "/styles").values()), "xl/styles.xml"))
        own = {int(each.get("numFmtId")): each.get("formatCode") for each in root.iterfind("{*}numFmts/{*}numFmt")}
        codes, fonts = BUILT_IN | own, dict(enumerate(map(_look, root.iterfind("{*}fonts/{*}font"))))
        self.styles = {
            str(index): (codes.get(int(each.get("numFmtId", 0)), ""), fonts.get(int(each.get("fontId", 0)), _ORDINARY))
            for index, each in enumerate(root.iterfind("{*}cellXfs/{*}xf"))
        }
        self.results: dict[str, str] = {}  # The first two values that formulas have, each with its place.

    def fill(self, sheet: Sheet, elements: Iterator[Any]) -> None:
        row = -1
        for element in elements:
            if corners := re.findall(r"([A-Z]+)\$?(\d+)", element.get("ref", "")):
                (left, top), (right, bottom) = corners[0], corners[-1]
                sheet.merged.append((int(top) - 1, _column(left), int(bottom), _column(right) + 1))
                continue
            row, column = int(element.get("r", row + 2)) - 1, -1
            for cell in element:
                if address := cell.get("r"):
                    letters = address.rstrip("0123456789")
                    row, column = int(address[len(letters) :]) - 1, _column(letters)
                else:
                    column += 1
                if len(cell) and (text := self._text(cell, sheet, row, column)):
                    sheet.put(row, column, text)

    def _text(self, cell: Any, sheet: Sheet, row: int, column: int) -> str:
        kind, (code, look) = cell.get("t", "n"), self.styles.get(cell.get("s", "0"), ("", _ORDINARY))
        value, runs, is_formula = None, None, False
        for child in cell:
            if (name := child.tag).endswith("v"):
                value = child.text or ""
            elif name.endswith("is"):
                runs = _runs(child)
            is_formula = is_formula or name.endswith("f")
        if is_formula:
            place = sheet.address(row, column)
            if not value and not runs and (value is None or kind != "str"):
                raise refusal(place, NO_VALUES)
            if len(self.results) < 2:
                self.results.setdefault(value or "", place)
        if runs := self.strings[int(value)] if kind == "s" and value else runs:
            return tidy("".join([(own or look).shown(text) for text, own in runs]))
        if kind == "e":
            return value or "#VALUE!"
        if kind == "n" and value:
            return look.shown(formatted(float(value), code))
        return tidy(look.shown(str(value == "1") if kind == "b" else value or ""))


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    return (_column(letters[:-1]) + 1) * 26 + ord(letters[-1].upper()) - ord("A") if letters else -1


def _look(font: Any) -> Look:
    return Look(attribute(font.find("{*}vertAlign"), "val") == "superscript", is_on(font.find("{*}strike")))


def _runs(string: Any) -> _Runs:
    runs: _Runs = []
    for child in string:
        if (kind := tag(child)) in {"t", "r"}:
            text, font = (child.text, None) if kind == "t" else (child.findtext("{*}t"), child.find("{*}rPr"))
            if "_x" in (text := text or ""):
                text = re.sub(r"_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text)
            runs.append((text, None if font is None else _look(font)))
    return runs


def _add_drawings(sheet: Sheet, archive: ZipFile, part: str) -> None:
    for drawing in related(archive, part, "/drawing").values():
        root = parse_part(archive, drawing)
        sheet.floating += drawn_pictures(root, archive, related(archive, drawing), sheet.place)
        for paragraph in root.iterfind(".//{*}txBody/{*}p"):
            sheet.add_text_box("".join(map(_drawn_text, paragraph)))


def _drawn_text(run: Any) -> str:
    font = run.find("{*}rPr")
    is_raised, is_struck = attribute(font, "baseline", "0")[0] not in "0-", attribute(font, "strike", "no")[:2] != "no"
    return "\n" if tag(run) == "br" else Look(is_raised, is_struck).shown(run.findtext("{*}t") or "")
