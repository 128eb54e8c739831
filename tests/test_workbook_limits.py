"""Names and sizes that strain Excel's limits. The workbook stays valid, and LibreOffice gets the product's values."""

import re
import zipfile

import openpyxl
import pdfplumber
import pytest

import rfexposure
from rfexposure.exhibit.writers.xlsx import book as book_module
from tests.libreoffice import convert
from tests.support import EXAMPLE, refusal
from tests.test_workbook import assert_agrees, cell, changed, close_to

WIFI = {"frequency": "2437 MHz", "power": "20 dBm", "gain": "2 dBi"}
NAMES = [
    *["Host 4", "Host", "Host*", "HOST?", "History", "Summary", "Limits, method, notes", "***"],
    *["SINGLE(2.4G)", "A FILTER(B) SORT(C)", "(Bob's) [1]", "📡" * 40, "x" * 40, "x" * 41, "A1"],
]


def named(*names, **keys):
    scenarios = [{"name": name, "radios": ["a", "b"]} for name in names]
    return {"rules": ["fcc"], "radios": {"a": dict(WIFI), "b": dict(WIFI)}, "scenarios": scenarios} | keys


def crowd(count, rules="fcc", distance="2 m", **keys):
    """Radios that all differ and transmit together, but for the first two, which take turns."""
    radios = {f"r{n}": WIFI | {"power": f"{0.01 + n / 1e5:.5f} mW"} | keys for n in range(count)}
    first, second, *others = radios
    scenario = {"name": "All", "distance": distance, "radios": [{"one_of": [first, second]}, *others]}
    return {"rules": [rules], "radios": radios, "scenarios": [scenario]}


def spread(device):
    for n, radio in enumerate(device["radios"].values()):
        radio["position"] = [f"{n * 10} cm", "0 cm", "0 cm"]
    return device


DEVICES = {
    "names": named(*NAMES),
    "thousand": crowd(1000),
    "stimulation": crowd(70, "ised", "20 m", frequency="7 MHz"),
    "apart": spread(crowd(260, distance="1 mm")),
}
# A new conducted power in dBm for the last radio.
EDITS = {"names": 50, "thousand": 60, "stimulation": 85, "apart": 3}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    for name, keys in DEVICES.items():
        rfexposure.write_report(rfexposure.Device(**keys), folder / f"{name}.xlsx")
    for name, dbm in EDITS.items():
        book = openpyxl.load_workbook(folder / f"{name}.xlsx")
        cell(book, book.sheetnames[1], list(DEVICES[name]["radios"])[-1], "Conducted power (dBm)").value = dbm
        book.save(folder / f"edited-{name}.xlsx")
    return folder


@pytest.fixture(scope="module")
def recalculated(folder):
    paths = convert(sorted(folder.glob("*.xlsx")), "xlsx", folder)
    return {path.stem: openpyxl.load_workbook(path, data_only=True) for path in paths}


def parts(path, prefix):
    with zipfile.ZipFile(path) as archive:
        return [archive.read(name).decode() for name in archive.namelist() if name.startswith(prefix)]


@pytest.mark.parametrize("name", DEVICES)
def test_every_formula_is_one_that_excel_takes(folder, name):
    book = openpyxl.load_workbook(folder / f"{name}.xlsx")
    for formula in (each.value for sheet in book for row in sheet for each in row if each.data_type == "f"):
        assert len(formula) <= 8192
        assert formula.count(",") < 255  # The most arguments of a function.
        assert all(len(text.encode("utf-16-le")) <= 2 * 255 for text in formula.split('"')[1::2])
        assert "_xlfn" not in formula


@pytest.mark.parametrize("name", DEVICES)
def test_every_stored_value_is_what_its_formula_gives(folder, recalculated, name):
    assert_agrees(recalculated[name], DEVICES[name])
    for sheet in openpyxl.load_workbook(folder / f"{name}.xlsx", data_only=True):
        again = recalculated[name][sheet.title]
        for each in (each for row in sheet for each in row if each.value is not None):
            assert again.cell(each.row, each.column).value == close_to(each.value), (sheet.title, each.coordinate)


@pytest.mark.parametrize("name", EDITS)
def test_the_last_radio_still_reaches_the_verdict(recalculated, name):
    before, after = (recalculated[each] for each in (name, f"edited-{name}"))
    assert cell(before, "Summary", "Overall verdict", None).value == "PASS"
    assert cell(after, "Summary", "Overall verdict", None).value != "PASS"
    if name != "apart":  # There the product would choose another exemption.
        last = list(DEVICES[name]["radios"])[-1]
        assert_agrees(after, changed(DEVICES[name], ("radios", last, "power"), f"{EDITS[name]} dBm"))


def test_each_scenario_has_its_own_sheet_and_keeps_its_name_in_the_summary(recalculated):
    book = recalculated["names"]
    assert book.sheetnames[:4] == ["Summary", "Host 4", "Host", "Host 5"]
    assert len(book.sheetnames) == len(NAMES) + 2
    assert set(NAMES) <= {row[1] for row in book["Summary"].values}


@pytest.mark.parametrize(("radios", "series"), [(254, 255), (255, 2)])
def test_a_chart_shows_every_share_or_else_the_total(tmp_path, radios, series):
    result = rfexposure.write_report(rfexposure.Device(**crowd(radios)), tmp_path / "a.xlsx")
    (chart,) = parts(tmp_path / "a.xlsx", "xl/charts/chart")
    values = [re.findall("<c:v>(.*?)</c:v>", each) for each in re.findall("<c:val>(.*?)</c:val>", chart)]
    assert len(values) == series
    options = result.to_dict()["evaluations"]
    plotted = sum(float(value) for bars in values[:-1] for value in bars if value)
    assert plotted == pytest.approx(sum(option["total_ratio"] for option in options))


def test_the_page_header_prints_as_written(tmp_path):
    names = ["P&G", "R&D &[Page] &&G &P", "&G" * 12]
    for index, name in enumerate(names):
        device = rfexposure.Device(**named("Host", device={"name": name}, report={"lab": f"{name} lab"}))
        rfexposure.write_report(device, tmp_path / f"{index}.xlsx")
    for name, path in zip(names, convert(sorted(tmp_path.glob("*.xlsx")), "pdf", tmp_path), strict=True):
        with pdfplumber.open(path) as pdf:
            assert pdf.pages[-1].extract_text().splitlines()[0] == f"{name} {name} lab"


@pytest.mark.parametrize("name", ["&" * 80, "&G" * 40, "📡" * 80])
def test_a_long_page_header_is_shortened_not_lost(tmp_path, name):
    device = rfexposure.Device(**named("Host", device={"name": name}, report={"lab": name}))
    rfexposure.write_report(device, path := tmp_path / "a.xlsx")
    assert all("<oddHeader>" in sheet for sheet in parts(path, "xl/worksheets/sheet"))


@pytest.mark.parametrize(
    ("limit", "what"),
    [
        ("_MOST_ROWS", "rows"),
        ("_MOST_COLUMNS", "columns"),
        ("_LONGEST_FORMULA", "characters in a formula"),
        ("_LONGEST_TEXT", "characters in a cell"),
    ],
)
def test_what_cannot_fit_is_refused_not_dropped(tmp_path, monkeypatch, limit, what):
    monkeypatch.setattr(book_module, limit, 10)
    assert f"more than Excel's 10 {what}" in refusal("report", EXAMPLE, "-o", tmp_path / "a.xlsx")
    assert not list(tmp_path.iterdir())
