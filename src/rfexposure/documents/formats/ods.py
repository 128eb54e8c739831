"""OpenDocument spreadsheets."""

import re
from collections.abc import Iterator
from typing import Any
from zipfile import ZipFile

from rfexposure import files
from rfexposure.documents.formats.number_formats import padded
from rfexposure.documents.formats.pictures import picture_rows, points
from rfexposure.documents.formats.plain import Look, Plain, Row, check_cells, check_extent, refusal, tidy
from rfexposure.documents.formats.sheet import NEEDS_PASSWORD, NO_VALUES, Sheet
from rfexposure.documents.formats.xml import attribute, parse_part, part_of, tag

_CHARACTERS = {"s": " ", "tab": " ", "line-break": "\n", "annotation": ""}
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_SHOWN = re.compile(r"(\D*?)([-−]?\d+(?:[.,](\d+))?)(\D*)")

_Styles = dict[str, dict[str, bool]]  # By name, what each says about the fields of a `Look`.


def read(data: bytes, name: str) -> Plain:
    rows: list[Row] = []
    with files.open_archive(data, name) as archive:
        if b"encryption-data" in part_of(archive, "META-INF/manifest.xml"):
            raise refusal(name, NEEDS_PASSWORD)
        check_extent(name, archive.read("content.xml").count(b"</table:table-row>"))
        root = parse_part(archive, "content.xml")
        styles = _styles([*parse_part(archive, "styles.xml").iter("{*}style"), *root.iterfind("*/{*}style")])
        for number, table in enumerate(root.iterfind("*/{*}spreadsheet/{*}table"), 1):
            sheet = Sheet(name, attribute(table, "name"))
            _fill(sheet, table, styles)
            _add_drawings(sheet, table, styles, archive)
            rows += sheet.rows(number)
            check_extent(name, len(rows))
    return Plain(name, rows)


def _styles(elements: list[Any]) -> _Styles:
    """A style comes after the one that it is based on."""
    styles: _Styles = {}
    for style in elements:
        own = styles[attribute(style, "name")] = dict(styles.get(attribute(style, "parent-style-name"), {}))
        font = style.find("{*}text-properties")
        if position := attribute(font, "text-position"):
            own["is_raised"] = bool(re.match(r"super|[1-9]", position))
        struck = attribute(font, "text-line-through-style") or attribute(font, "text-line-through-type")
        if struck or attribute(font, "display"):
            own["is_unseen"] = struck not in {"", "none"} or attribute(font, "display") == "none"
    return styles


def _counted(elements: Iterator[Any], kind: str) -> Iterator[tuple[range, Any]]:
    """Each row, column or cell, with the indexes at which it stands."""
    start, key = 0, f"{_TABLE}number-{kind}-repeated"
    for element in elements:
        yield range(start, start := start + int(element.get(key, 1))), element


def _fill(sheet: Sheet, table: Any, styles: _Styles) -> None:
    default, count = f"{_TABLE}default-cell-style-name", 0
    by_column = [(at, each.get(default)) for at, each in _counted(table.iter("{*}table-column"), "columns")]
    by_column = [(at, style) for at, style in by_column if any(styles.get(style, {}).values())]
    for rows, row in _counted(table.iter("{*}table-row"), "rows"):
        for columns, cell in _counted(row, "columns"):
            kind, top, left = cell.get(f"{_OFFICE}value-type"), rows.start, columns.start
            if not kind and not len(cell):
                if cell.get(f"{_TABLE}formula"):
                    raise refusal(sheet.address(top, left), NO_VALUES)
                continue
            style = cell.get(f"{_TABLE}style-name") or row.get(default)
            style = style or next((each for at, each in by_column if left in at), "")
            if text := _cell(cell, kind, styles.get(style, {}), styles):
                check_extent(sheet.address(top, left), rows.stop, columns.stop)
                check_cells(sheet.name, count := count + len(rows) * len(columns))
                for index in rows:
                    for column in columns:
                        sheet.put(index, column, text)
                down, across = (int(cell.get(f"{_TABLE}number-{each}-spanned", 1)) for each in ("rows", "columns"))
                if down * across > 1:
                    sheet.merged.append((top, left, top + down, left + across))


def _cell(cell: Any, kind: str, look: dict[str, bool], styles: _Styles) -> str:
    shown = tidy("\n".join([_text(line, look, styles) for line in cell.iterchildren("{*}p")]))
    if kind not in {"float", "percentage"} or re.match(r"#\w|Err:", shown):
        return shown or Look(**look).shown(cell.get(f"{_OFFICE}string-value", ""))
    value, parts = float(cell.get(f"{_OFFICE}value")) * (100 if kind == "percentage" else 1), _SHOWN.fullmatch(shown)
    if parts and f"{value:.{len(parts[3] or '')}f}" == parts[2].replace(",", ".").replace("−", "-"):
        return f"{parts[1]}{padded(value, len(parts[3] or ''))}{parts[4]}"  # With the digits that were rounded away.
    if kind == "float" and re.search(r"[^-−+\d.,()E#'’ ]", shown):  # It shows a unit, and may be scaled to it.
        return shown
    return Look(**look).shown(padded(value, 0) + "%" * (kind == "percentage"))


def _text(element: Any, look: dict[str, bool], styles: _Styles) -> str:
    if not len(element) and not look and not element.attrib and element.text:
        return str(element.text)
    if tag(element) in _CHARACTERS:
        return _CHARACTERS[tag(element)]
    look = look | styles.get(attribute(element, "style-name"), {})
    shown = Look(**look).shown
    return shown(element.text or "") + "".join(_text(each, look, styles) + shown(each.tail or "") for each in element)


def _add_drawings(sheet: Sheet, table: Any, styles: _Styles, archive: ZipFile) -> None:
    for shape in table.iter("{*}frame", "{*}custom-shape"):
        sheet.add_text_box("\n".join(_text(line, {}, styles) for line in shape.iter("{*}p")))
        if (image := shape.find("{*}image")) is not None and shape.find("{*}object") is None:  # An object is a chart.
            size = points(attribute(shape, "width")), points(attribute(shape, "height"))
            sheet.floating += picture_rows(part_of(archive, attribute(image, "href")), sheet.place, size)
