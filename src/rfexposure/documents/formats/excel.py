"""XLSX and XLS. Hidden rows and sheets are read too, since a mode that is hidden still transmits."""

import io
import posixpath
import re
from collections.abc import Iterator
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from rfexposure import files
from rfexposure.documents.formats.plain import GAP, Plain, Row, check_extent, refusal, tidy
from rfexposure.documents.formats.xml import attribute, parse_part

NO_VALUES = "A formula has no stored value. Open the workbook in Excel or LibreOffice, recalculate, and save it."
_BUILT_IN_PERCENT = {"9", "10"}
_CELL = re.compile(rb"<(?:\w+:)?c\b([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)


def read(data: bytes, name: str) -> Plain:
    percents: dict[str, set[tuple[int, int]]] = {}
    if zipped := data.startswith(b"PK"):
        with files.open_archive(data, name) as archive:
            percents = dict(_inspected(archive, name))
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        raise refusal(name, "The file needs a password. Save a copy without one.") from None
    rows: list[Row] = []
    for number, about in enumerate(book.sheets_metadata, 1):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        values = sheet.to_python(skip_empty_area=False)
        grid = [[cell_text(value) for value in line] for line in values]
        for row, column in percents.get(about.name, ()):
            if isinstance(value := values[row][column], int | float):
                grid[row][column] = f"{cell_text(value * 100.0)}%"
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
            for line in grid[top : bottom + 1]:
                if left < len(line):
                    line[left : right + 1] = [grid[top][left]] * len(line[left : right + 1])
        rows += sheet_rows(name, about.name, number, grid)
        check_extent(name, len(rows))
    return Plain(name, rows, hides_percent=not zipped)


def cell_text(value: object) -> str:
    return f"{value:.15g}" if isinstance(value, float) else tidy(str(value))


def sheet_rows(name: str, title: str, number: int, grid: list[list[str]]) -> list[Row]:
    """A sheet's name serves as a title, unless it is the program's default."""
    titles = [] if re.fullmatch(r"(?i)(sheet|tabelle|feuil|hoja|工作表) ?\d*", title) else [Row([tidy(title)], name)]
    rows = [Row(cells, f"{name}, {title}!{{}}{index}", table=number) for index, cells in enumerate(grid, 1)]
    return [*titles, GAP, *rows, GAP]


def _inspected(archive: ZipFile, name: str) -> Iterator[tuple[str, set[tuple[int, int]]]]:
    """What the library does not tell: each sheet's cells that show as percent, its extent, and missing values."""
    styles = _percent_styles(archive)
    book = parse_part(archive, "xl/workbook.xml")
    targets = {each.get("Id"): each.get("Target") for each in parse_part(archive, "xl/_rels/workbook.xml.rels")}
    formulas: list[tuple[str, bytes]] = []
    for sheet in book.iter("{*}sheet"):
        part = posixpath.normpath(posixpath.join("/xl", targets[attribute(sheet, "id")])).lstrip("/")
        percents = set()
        for attributes, inner in (cell.groups() for cell in _CELL.finditer(archive.read(part))):
            if not inner or not (address := re.search(rb'\br="([A-Z]+)(\d+)"', attributes)):
                continue
            row, column = int(address[2]), 0
            for letter in address[1]:
                column = column * 26 + letter - ord("A") + 1
            check_extent(name, row, column)
            if re.search(rb"<(\w+:)?f\b", inner):
                place = f"{name}, {sheet.get('name')}!{address[1].decode()}{row}"
                value = re.search(rb"<(?:\w+:)?v\b[^>]*>([^<]+)", inner)
                if not value and b't="str"' not in attributes:
                    raise refusal(place, NO_VALUES)
                formulas.append((place, value[1] if value else b""))
            if (
                styles
                and b"v>" in inner
                and (style := re.search(rb'\bs="(\d+)"', attributes))
                and int(style[1]) in styles
            ):
                percents.add((row - 1, column - 1))
        yield sheet.get("name"), percents
    # Libraries that write formulas without calculating them store 0, and ask Excel to calculate on opening.
    if attribute(book.find("{*}calcPr"), "fullCalcOnLoad") == "1" and {value for _, value in formulas} == {b"0"}:
        raise refusal(formulas[0][0], NO_VALUES)


def _percent_styles(archive: ZipFile) -> set[int]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    root = parse_part(archive, "xl/styles.xml")
    codes = {
        each.get("numFmtId"): re.sub(r'"[^"]*"|\\.', "", each.get("formatCode")) for each in root.iter("{*}numFmt")
    }
    percent = _BUILT_IN_PERCENT | {key for key, code in codes.items() if "%" in code}
    return {index for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")) if style.get("numFmtId") in percent}
