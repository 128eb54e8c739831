"""Tables as engineers have them. Expected EIRPs are sums of decibels, done by hand."""

import re
from pathlib import Path

import docx
import openpyxl
import pytest

from tests.documents import KINDS, save
from tests.libreoffice import convert
from tests.support import notes, only_evaluation, refusal, run_json

TABLE = [
    ["Mode", "Frequency (MHz)", "Max. Conducted Power (dBm)", "Antenna Gain (dBi)", "Power Density (mW/cm²)"],
    ["LTE Band 12", "699.7", "23.5", "-1.25", "9.999"],
    ["LTE Band 2", "1850.7", "23", "3", "9.999"],
    ["802.11b", "2412 ~ 2462", "17±1", "2.5", "9.999"],
]
EIRPS = [22.25, 26, 20.5]


def modes(document):
    return [mode for radio in only_evaluation(document)["radios"] for mode in radio["modes"]]


def eirps(document):
    return pytest.approx([mode["eirp_dbm"] for mode in modes(document)], abs=0.006)


@pytest.fixture
def table(device_file):
    return lambda text, *options, name="modes.csv": run_json("evaluate", device_file(text, name), *options)


@pytest.mark.parametrize("kind", KINDS)
def test_every_format_gives_the_same_result(tmp_path, kind):
    document = run_json("evaluate", save(tmp_path, kind, "Module, evaluated at 25 cm", TABLE, "Note: as declared."))
    assert eirps(document) == EIRPS
    assert [mode["name"] for mode in modes(document)] == [row[0] for row in TABLE[1:]]
    assert [radio["id"] for radio in only_evaluation(document)["radios"]] == ["cellular", "wifi"]
    assert only_evaluation(document)["distance_cm"] == 25
    assert "Power Density" in notes(document, "columns-ignored")[0]["message"]
    assert notes(document, "radios-grouped")


@pytest.mark.parametrize("kind", ["pdf", "unruled.pdf"])
def test_a_table_runs_over_pages(tmp_path, kind):
    rows = [[f"Channel {n}", "2437", f"{n / 10}", "0", "1"] for n in range(90)]
    document = run_json("evaluate", save(tmp_path, kind, [TABLE[0], *rows]))
    assert eirps(document) == [n / 10 for n in range(90)]
    assert len(only_evaluation(document)["radios"]) == 1


def test_workbooks_keep_merges_and_percent_formats(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Band", "Output power", None, "Gain (dBi)", "Duty cycle (%)"],
        [None, "dBm", "mW"],
        ["GSM850", 30, 1000, 2, 0.25],
        ["GSM1900", 20, 100, None, 0.5],
    ):
        book.active.append(row)
    for cells in ("A1:A2", "B1:C1", "D1:D2", "E1:E2", "D3:D4"):
        book.active.merge_cells(cells)
    book.active["E3"].number_format, book.active["E4"].number_format = "0%", "0.0 %"
    second = book.create_sheet("Bluetooth")
    second.append(["Frequency (GHz)", "EIRP (W)"])
    second.append([2.48, 0.01])
    book.save(path := tmp_path / "book.xlsx")
    for each in (path, *convert([path], "xls", tmp_path), *convert([path], "ods", tmp_path)):
        assert eirps(run_json("evaluate", each)) == [25.98, 18.99, 10], each


def test_word_merges_and_raised_footnote_marks(tmp_path):
    word = docx.Document(save(tmp_path, "docx", [TABLE[0], TABLE[1], ["LTE Band 2", "1850.7", "2", "", ""]]))
    grid = word.tables[0]
    grid.cell(1, 3).merge(grid.cell(2, 3))
    for column in (0, 2):
        grid.cell(2, column).paragraphs[0].add_run("1").font.superscript = True
    word.save(tmp_path / "marks.docx")
    document = run_json("evaluate", tmp_path / "marks.docx")
    assert eirps(document) == [22.25, 0.75]
    assert modes(document)[1]["name"] == "LTE Band 2"


@pytest.mark.parametrize(
    ("headings", "cells", "eirp_dbm"),
    [
        ("Measured power (dBm),Tune-up power (dBm),Gain (dBi)", "16.2,18,2", 20),
        ("Power (dBm),Tolerance (dB),Gain (dBi)", "17,1,2", 20),
        ("Power (dBm),Tolerance (dB),Max tune-up power (dBm),Gain (dBi)", "17,±1,18,2", 20),
        ("Measured (dBm),Tolerance (dB),Tune-up (dBm),Gain (dBi)", "17.4,1,18,2", 20),
        ("Tune-up power (dBm),Tolerance (dB),Gain (dBi)", "17,1,2", 20),
        ("Power (dBm),Tune up tolerance (dBm),Gain (dBi)", "16.5,17±1,2", 20),
        ("Power (dBm),Tune up tolerance (dBm),Gain (dBi)", "16.5,18,2", 20),
        ("Power (dBm),Tune up tolerance (dBm),Gain (dBi)", "17,1,2", 20),
        ("Power (dBm),Tune up tolerance (dBm),Gain (dBi)", "-5,2,0", 2),
        ("Power (dBm),Tolerance (dB),Gain (dBi)", "17 +/- 1,1,2", 20),
        ("Power (dBm),Gain (dBi)", "16 +2/-1,2", 20),
        ("Measured power (dBm),Tune-up power (dBm),Gain (dBi)", "19,18,2", 21),
        ("Power (dBm),Gain (dBi),EIRP (dBm)", "17,2,20", 20),
        ("Power (dBm),Gain (dBi),EIRP (dBm)", "17,2,18", 19),
        ("Power (dBm),Gain (dBi),ERP (dBm)", "17,2,18", 20.15),
        ("Power (dBm),Power (mW),Gain (dBi)", "17,100,0", 20),
        ("Power (dBm),Gain (dBi),Duty cycle (%),EIRP (mW)", "30,0,10,1000", 20),
        ("Power (dBm),Gain (dBi),Duty cycle (%),EIRP (mW)", "30,0,10,100", 20),
        ("Duty cycle,Average EIRP (mW)", "1/8,100", 20),
        ("Duty cycle,EIRP (W)", "0.1,1", 20),
        ("Power (dBm),Gain (dBi),Duty factor (dB)", "29.03,0,-9.03", 20),
        ("Output powerdBm/mW,AntGain(db)", "12.12/16.29,1", 13.12),
        ("Max Power (mW),Antenna Gain (Numeric)", "406.4( 26.09dBm),2.350 (3.71dBi)", 29.8),
        ("P (Watt),Antenna Gain (dBd),Cable Loss (dB)", "1,0,2.15", 30),
        ("Tx Power (dBm) per antenna,Number of Antennas (MIMO),G (dBi)", "10,2,0", 16.02),
        ("Ant 1 power (dBm),Ant 2 power (dBm),Ant 1 gain (dBi),Ant 2 gain (dBi)", "10,10,1,1", 17.02),
        ("Power (dBm),Antenna minus cable (dBi),Cable Loss (dB)", "17,3,1", 20),
        ("Power (dBm),Gain (dBi),Maximum allowable antenna gain (dBi)", "17,3,19", 20),
        ("Maximu m peak out put Pwoer (dBM),Antena Gian (dbi)", "17*,3 (Note 1)", 20),
        ("power_dbm,gain_dbi", "—1,3.0E+00", 2),
        ("Power,Gain", "0.1 W,3 dBi", 23),
        ("Max. tune-up tolerance(㎽),Gain (dBi)", "100,0", 20),
        ("Field strength at 3 m (dBµV/m)", "95.23", 0),
        ("Power (dBm),Gain (dBi),Return loss (dB)", "17,3,10", 20),
        ("Power (dBm),Tune-up upper limit (dBm),Gain (dBi)", "15,17,3", 20),
        ("Power (dBm),Pmax (dBm),Gain (dBi)", "15,17,3", 20),
        ("Power (dBm),+/- (dB),Gain (dBi)", "15,2,3", 20),
        ("Declared (dBm),Gain (dBi),Beamforming (dB)", "15,2,3", 20),
        ("Power rating (W),Gain (dBi)", "0.1,0", 20),
        ("Field strength (dBuV/m),Measurement distance (m)", "95.23,3", 0),
        ("Leistung (dBm),Antennengewinn (dBi)", "17,3", 20),
    ],
)
def test_the_safe_reading(table, headings, cells, eirp_dbm):
    assert eirps(table(f"Frequency (MHz),{headings}\n2437,{cells}\n")) == [eirp_dbm]


def test_disagreement_is_said_and_rounding_is_not(table):
    head = "Frequency (MHz),Power (dBm),Gain (dBi),EIRP (mW)\n"
    assert notes(table(f"{head}2437,17,2,100"), "columns-disagree")
    assert notes(table(f"{head}2437,17,2,50"), "columns-disagree")
    assert not notes(table(f"{head}2437,17,2,79"), "columns-disagree")


@pytest.mark.parametrize(
    "text",
    [
        "Test\nProject,X1\nDate,2026-01-05\n\nBand,Power,Gain\n,dBm,dBi\nLTE B2,20,1\n\nLTE B4,21,2\n,,\nTotal,,",
        "Band,Tune-up power,,Gain\n,(dBm),(mW),(dBi)\nLTE B2,20,100,1\nLTE B4,21,125.9,2\n~,~,~,~",
        "Band,Power (dBm),Gain (dBi)\nLTE B2,20,1\nBand,Power (dBm),Gain (dBi)\nLTE B4,21,2",
        "Band,Power (dBm),Gain (dBi)\nLTE B2,20,1\n\nSecond\nBand,EIRP (dBm)\nLTE B4,23",
        "Band,Power (dBm),Gain (dBi)\nLTE B2,20,1\nLTE B4,22,″\nLTE B5,N/A,/",
        "Band,Frequency (MHz),Power (dBm),Gain (dBi)\nLTE B2,1850,20,1\n,1910,21,2",
        "sep=;\nBand;EIRP (mW);Gain (dBi)\nLTE B2;125,9;1,0\nLTE B4;199,526;2,0",
        "Band\tPower (dBm)\tGain (dBi)\n<b>LTE B2</b>\t**20**\t1 <sup>3</sup>\nLTE B4\t21\t2",
        "Parameter,Unit,A,B\nFrequency,MHz,1850,1710\nPower,dBm,20,21\nGain,dBi,1,2",
        "Band,LTE B2,LTE B4\nPower (dBm),20,21\nGain (dBi),1,2",
        "Antenna gain: 1 dBi\nBand,Power (dBm)\nLTE B2,20\nLTE B4,22",
        "Antenna gain (dBi),1\n\nBand,Power (dBm)\nLTE B2,20\nLTE B4,22",
        "Band,Power,Unit,Gain (dBi)\nLTE B2,20,dBm,1\nLTE B4,0.1,W,3",
    ],
)
def test_layouts(table, text):
    assert eirps(table(text)) == [21, 23]


@pytest.mark.parametrize(
    "text",
    [
        "Peak output power at antenna terminal: 20,37 (dBm)\nPeak output power at antenna terminal: 108,893 (mW)\n"
        "Antenna gain(typical): 2 (dBi)\nMaximum antenna gain: 1,585 (numeric)\nPrediction distance: 30 (cm)\n"
        "Prediction frequency: 2405 (MHz)\nPower density at prediction frequency: 0,015 (mW/cm^2)",
        "Frequency\t2405\tMHz\nPower\t20.37\tdBm\nGain\t2\tdBi\nDistance\t30\tcm",
        "Frequency (MHz)      2405\nPower (dBm)     20.37\nGain (dBi)     2\nDistance (cm)    30",
        "The radio sends on 2405 MHz with an output power of 20.37 dBm. Its antenna gain is 2 dBi, used at 30 cm.",
    ],
)
def test_lists_of_labels_and_values(table, text):
    document = table(text, name="list.txt")
    assert eirps(document) == [22.37]
    assert (only_evaluation(document)["distance_cm"], modes(document)[0]["frequency_mhz"]) == (30, 2405)


@pytest.mark.parametrize(
    ("row", "cell", "cause"),
    [
        ("LTE B4,1710,abc,2", "C3", "not a number"),
        ("LTE B4,1710,,2", "C3", "missing"),
        ("LTE B4,1710,N/A,2", "C3", "missing"),
        ("LTE B4,1710,20,", "D3", "missing"),
        ("LTE B4,TBD,TBD,TBD", "B3", "not a number"),
        ("Extra,TBD,TBD,TBD", "B3", "not a number"),
        ("LTE B4,1710,20,5,2", "E3", "more cells"),
        ("LTE B4,,,", "A3", "no cells"),
        ("LTE B4;1710;20;2", "A3", "no cells"),
        ("Thing,,20,2", "A3", "No frequency"),
        ('LTE B4,"1,710",20,2', "B3", "comma"),
        ("LTE B4,1710,20 dBi,2", "C3", "not a unit"),
    ],
)
def test_a_row_that_cannot_be_read_is_an_error_naming_its_cell(device_file, row, cell, cause):
    path = device_file(
        f"Mode,Frequency (MHz),Power (dBm),Gain (dBi)\nLTE B2,1850,20,1\n{row}\nLTE B5,824,20,1", "m.csv"
    )
    assert re.search(rf"m.csv:3, cell {cell}: .*{cause}", refusal("evaluate", path))


def test_a_first_row_that_cannot_be_read_is_not_taken_for_a_heading(device_file):
    path = device_file("Mode,Power (dBm),Gain (dBi)\nLTE B4,TBD,TBD\nLTE B5,20,1", "m.csv")
    assert "B2" in refusal("evaluate", path)


def test_columns_can_be_named(table):
    text = "Mode,Pout,Zq\nLTE B2,20,3"
    assert eirps(table(text, "--column", "Pout=power dBm", "--column", "zq=gain dBd")) == [25.15]
    assert '--column "Pout=power dBm"' in refusal("evaluate", "modes.csv")
    assert "No column is headed" in refusal("evaluate", "modes.csv", "--column", "Pin=power dBm")
    assert '"power"' in refusal("evaluate", "modes.csv", "--column", "Pout=powr dBm")


def test_encodings(table):
    chinese = "模式,频率(MHz),功率(dBm),天线增益(dBi)\n蓝牙,2480,4,1".encode("gbk")
    assert modes(table(chinese, "--encoding", "gbk"))[0]["name"] == "蓝牙"
    assert "--encoding" in refusal("evaluate", "modes.csv")
    document = table("Mode;Fréquence (MHz);Power (dBm);Gain (dBi)\nà;2480;4±1;1,5".encode("cp1252"))
    assert eirps(document) == [6.5]
    assert notes(document, "assumed-encoding")


def test_a_paste_on_standard_input():
    assert eirps(run_json("evaluate", "-", input="\r\n".join(map("\t".join, TABLE)))) == EIRPS


@pytest.mark.parametrize(
    ("rows", "sizes"),
    [
        (
            ["GSM850,824", "WCDMA II,1850", "n77,3300", "802.11b,2412", "WLAN 5G,5180", "BLE,2402", "LoRa,915"],
            [3, 2, 1, 1],
        ),
        (["Low,2402", "Middle,2440", "High,2480", "Low,903"], [3, 1]),
        (["Radio 1,2437", "Radio 2,2437", "Link,2437"], [1, 1, 1]),
    ],
)
def test_rows_are_grouped_into_radios(table, rows, sizes):
    document = table("Mode,Frequency (MHz),EIRP (dBm)\n" + "\n".join(f"{row},10" for row in rows))
    assert [len(radio["modes"]) for radio in only_evaluation(document)["radios"]] == sizes


def test_a_radio_column_decides(table):
    document = table("Radio,Mode,EIRP (dBm)\nA,LTE B2,20\nB,LTE B4,20\nA,BLE,0")
    assert {radio["id"]: len(radio["modes"]) for radio in only_evaluation(document)["radios"]} == {"a": 2, "b": 1}


def test_the_range_of_a_measurement_is_not_the_separation(table):
    assert table("Frequency (MHz),EIRP (dBm),Test distance (m)\n2437,42,3")["verdict"] == "fail"


def test_a_printed_minimum_distance_is_not_an_input(table):
    document = table("Frequency (MHz),EIRP (dBm),Minimum distance (cm)\n2437,42,35.6")
    assert (document["verdict"], only_evaluation(document)["distance_cm"]) == ("fail", 20)


def test_a_device_file_names_a_table(device_file):
    Path("data").mkdir()
    device_file("Band,Power (dBm)\nLTE B2,20\nBLE,4", "data/m.csv")
    path = device_file({"radios": {"module": {"gain": "3 dBi", "modes": "m.csv"}}}, "data/device.yaml")
    document = run_json("evaluate", path)
    assert eirps(document) == [23, 7]
    assert notes(document, "radios-in-one-table")
    device_file("Band,Power (dBm)\nLTE B2,20\nOther,4", "data/m.csv")
    assert "cell A3" in refusal("evaluate", path)
    Path("data/m.csv").unlink()
    assert re.search(r"device.yaml:4: .*no such file", refusal("evaluate", path))


def test_a_table_named_by_too_many_radios_is_refused_at_the_radio_that_passes_the_limit(device_file):
    rows = "".join(f"Mode {n},2437,20,2\n" for n in range(2_000))
    device_file(f"Mode,Frequency (MHz),Power (dBm),Gain (dBi)\n{rows}", "m.csv")
    path = device_file({"radios": {f"r{n}": {"modes": "m.csv"} for n in range(5_000)}})
    # 50 radios of 2,000 modes are the limit, and the 51st has its `modes` on line 1 + 2 x 51.
    assert re.search(r"device.yaml:103: .*more than 100,000 modes", refusal("evaluate", path))
