"""One workbook, written by XlsxWriter and saved again by LibreOffice, reads alike as XLSX, XLS and ODS."""

import io
import re

import openpyxl
import pytest
import xlsxwriter

from rfexposure.documents.formats import read_plain
from rfexposure.errors import InputError
from tests.libreoffice import convert
from tests.reading.formats.samples import TABLE, cells_of, rezipped, rows_of

RAISED, STRUCK = {"font_script": 1}, {"font_strikeout": True}
# By label: a value and its cell's format, and what a person sees. A list is text in runs, each after its font.
CELLS = {
    "footnote": (["20", RAISED, "1"], {}, "20¹"),
    "lettered footnote": (["20", RAISED, "a"], {}, "20^a"),
    "square": (["mW/cm", RAISED, "2"], {}, "mW/cm²"),
    "exponent": (["1.2×10", RAISED, "-3"], {}, "1.2×10⁻³"),
    "index": (["P", {"font_script": 2}, "max"], {}, "Pmax"),
    "struck run": ([STRUCK, "30", {"bold": True}, "20"], {}, "20"),
    "struck number": (30, STRUCK, ""),
    "struck text": ("30 dBm", STRUCK, ""),
    "unit": (10.5, {"num_format": '0.0 "dBm"'}, "10.5 dBm"),
    "unit of a negative": (-2.5, {"num_format": '0.0" dBi"'}, "-2.5 dBi"),
    "sign before": (1.5, {"num_format": '"±"0.0'}, "±1.5"),
    "rounded away": (10.26, {"num_format": '0.0" W"'}, "10.26 W"),
    "scaled": (2.45e9, {"num_format": '0,," MHz"'}, "2450 MHz"),
    "percent": (0.25, {"num_format": "0%"}, "25%"),
    "decimals": (0.1, {"num_format": "0.000"}, "0.100"),
    "decimals of a percent": (0.5, {"num_format": "0.00%"}, "50.00%"),
    "decimals and unit": (20, {"num_format": '0.00" cm"'}, "20.00 cm"),
    "thousands": (2450, {"num_format": "#,##0"}, "2450"),
    "scientific": (0.0012, {"num_format": "0.00E+00"}, "0.0012"),
    "brackets": (-3, {"num_format": "0;(0)"}, "-3"),
    "date": (45_292, {"num_format": "yyyy-mm-dd"}, "2024-01-01"),
    "error": ("=1/0", {}, "#DIV/0!"),
    "missing": ("=NA()", {}, "#N/A"),
}


@pytest.fixture(scope="module", params=["written.xlsx", "xlsx", "xls", "ods"])
def rows(request, tmp_path_factory):
    folder = tmp_path_factory.getbasetemp() / "workbooks"
    folder.mkdir(exist_ok=True)
    with xlsxwriter.Workbook(path := folder / "book.xlsx") as book:
        sheet = book.add_worksheet("Cells")
        for row, (label, (value, style, shown)) in enumerate(CELLS.items()):
            sheet.write(row, 0, label)
            if isinstance(value, list):
                sheet.write_rich_string(
                    row, 1, *(run if isinstance(run, str) else book.add_format(run) for run in value)
                )
            elif shown.startswith("#"):
                sheet.write_formula(row, 1, value, None, shown)
            else:
                sheet.write(row, 1, value, book.add_format(style))
        sheet = book.add_worksheet("Hidden")
        sheet.merge_range("A1:A2", "merged")
        sheet.write_column("B1", [1, 2])
        sheet.set_row(1, options={"hidden": True})
        sheet.hide()
    return rows_of(path if "." in request.param else convert([path], request.param, folder)[0])


@pytest.mark.parametrize("label", CELLS)
def test_a_cell_is_read_as_it_is_shown(rows, label):
    assert [label, CELLS[label][2]] in cells_of(rows)


def test_an_error_has_its_address(rows):
    row = next(row for row in rows if "#DIV/0!" in row.cells)
    assert row.place_of(1).endswith(f", Cells!B{list(CELLS).index('error') + 1}")


def test_hidden_rows_and_sheets_are_read_and_a_merged_cell_fills_its_range(rows):
    assert cells_of(rows)[-2:] == [["merged", "1"], ["merged", "2"]]


def saved(**cells):
    book = openpyxl.Workbook()
    for row in TABLE:
        book.active.append(row)
    for address, value in cells.items():
        book.active[address] = value
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_cells_without_addresses_are_counted():
    data = rezipped(saved(), "xl/worksheets/sheet1.xml", lambda xml: re.sub(rb' r="\w+"', b"", xml))
    rows = [row for row in read_plain(data, "a.xlsx").rows if row.cells]
    assert cells_of(rows) == TABLE
    assert rows[-1].place_of(2) == "a.xlsx, Sheet!C4"


def test_a_workbook_with_macros_is_read():
    assert cells_of(read_plain(saved(), "a.xlsm").rows) == TABLE


def test_a_stray_cell_adds_next_to_nothing():
    rows = read_plain(saved(IV99999="x"), "a.xlsx").rows
    assert len(rows) < 20
    assert [row.place_of(255) for row in rows if "x" in row.cells] == ["a.xlsx, Sheet!IV99999"]


@pytest.mark.parametrize(("address", "limit"), [("A200000", "100,000 rows"), ("XFD1", "256 columns")])
def test_a_cell_past_a_limit_is_refused_by_its_address(address, limit):
    with pytest.raises(InputError, match=rf"Sheet!{address}: .*{limit}\. .*elete stray cells"):
        read_plain(saved(**{address: "x"}), "a.xlsx")


def test_a_formula_without_a_value_is_refused_by_its_address():
    with pytest.raises(InputError, match=r"Sheet!C2: A formula has no stored value"):
        read_plain(saved(C2="=1+1"), "a.xlsx")
