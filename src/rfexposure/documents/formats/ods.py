"""OpenDocument spreadsheets, read from their XML, which alone tells merged and percent cells."""

from typing import Any

from rfexposure import files
from rfexposure.documents.formats.excel import NO_VALUES, cell_text, sheet_rows
from rfexposure.documents.formats.plain import Plain, Row, check_cells, check_extent, column_letters, refusal, tidy
from rfexposure.documents.formats.xml import attribute, parse_part


def read(data: bytes, name: str) -> Plain:
    with files.open_archive(data, name) as archive:
        manifest = "META-INF/manifest.xml"
        if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
            raise refusal(name, "The file needs a password. Save a copy without one.")
        root = parse_part(archive, "content.xml")
    rows: list[Row] = []
    for number, sheet in enumerate(root.iterfind(".//{*}spreadsheet/{*}table"), 1):
        rows += sheet_rows(name, attribute(sheet, "name"), number, _grid(sheet, name))
        check_extent(name, len(rows))
    return Plain(name, rows)


def _count(element: Any, what: str) -> int:
    return int(attribute(element, f"number-{what}", "1"))


def _grid(sheet: Any, name: str) -> list[list[str]]:
    lines: dict[int, dict[int, str]] = {}
    top = filled = 0
    for row in sheet.iter("{*}table-row"):
        left, repeats = 0, _count(row, "rows-repeated")
        for cell in row:
            across = _count(cell, "columns-repeated")
            if text := _text(cell):
                bottom = top + repeats + _count(cell, "rows-spanned") - 1
                right = left + across + _count(cell, "columns-spanned") - 1
                check_extent(name, bottom, right)
                check_cells(name, filled := filled + (bottom - top) * (right - left))
                for index in range(top, bottom):
                    lines.setdefault(index, {}).update(dict.fromkeys(range(left, right), text))
            elif attribute(cell, "formula") and not attribute(cell, "value-type") and not len(cell):
                raise refusal(f"{name}, {attribute(sheet, 'name')}!{column_letters(left)}{top + 1}", NO_VALUES)
            left += across
        top += repeats
    width = max((max(line) for line in lines.values()), default=-1) + 1
    height = max(lines, default=-1) + 1
    return [[lines.get(row, {}).get(column, "") for column in range(width)] for row in range(height)]


def _text(cell: Any) -> str:
    kind = attribute(cell, "value-type")
    if kind in {"float", "percentage"}:
        value = float(attribute(cell, "value"))
        return cell_text(value) if kind == "float" else f"{cell_text(value * 100)}%"
    return tidy("\n".join("".join(line.itertext()) for line in cell.iterfind("{*}p")))
