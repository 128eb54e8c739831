"""Tables that are easy to misread towards less exposure. Expected EIRPs are sums of decibels."""

import docx
import pypdfium2
import pytest
import typst

from tests.documents import save
from tests.importing.test_tables import eirps, modes
from tests.libreoffice import convert
from tests.support import ROOT, notes, only_evaluation, refusal, run, run_json

HEAD = "Mode,Frequency (MHz),Power (dBm),Gain (dBi)"
CELLS = "[Mode], [Frequency (MHz)], [Power (dBm)], [Gain (dBi)], [802.11b], [2412], [18], [2], [BLE], [2402], [8], [1]"


@pytest.fixture
def table(device_file):
    return lambda text, name="modes.csv": run_json("evaluate", device_file(text, name))


@pytest.fixture
def typeset(device_file):
    return lambda source: device_file(typst.compile(source.encode(), ignore_system_fonts=True), "report.pdf")


def sizes(document):
    return [len(radio["modes"]) for radio in only_evaluation(document)["radios"]]


@pytest.mark.parametrize(
    ("headings", "cells", "eirp_dbm"),
    [
        ("Power (dBm),,,Gain (dBi)", "17,±,1,2", 20),
        ("Power (dBm),,Gain (dBi)", "17,±1,2", 20),
        ("Power (dBm) ±2 dB,Gain (dBi)", "16,2", 20),
        ("Power (dBm),Gain (dBi)", "16 -1/+2,2", 20),
        ("Power (dBm),Gain (dBi)", "17,2±1", 20),
        ("Power (mW),Gain (dBi)", "80 ±25%,0", 20),
        ("Power (W),Gain (dBi)", "0.05±0.05,0", 20),
        ("Power (mW),Gain (dBi)", "80±20,0", 20),
        ("Measured power (dBm),Target tune-up power (dBm),Tolerance (dB),Gain (dBi)", "16.5,17,1,2", 20),
        ("Main power (dBm),Aux power (dBm),Gain (dBi)", "10,10,0", 16.02),
        ("Ant 1 power (dBm),Ant 2 power (dBm),Tune-up (dBm),Gain (dBi)", "9,9,10,0", 16.02),
        ("Ant 1 power (dBm),Ant 2 power (dBm),Directional gain (dBi)", "10,10,3", 16.01),
        ("Power (dBm),Amplifier gain (dB),Antenna gain (dBi)", "8,10,2", 20),
        ("Power (dBm),Gain (dBi),Cable loss (dB),Connector loss (dB),Total loss (dB)", "21,2,2,1,3", 20),
        ("Reading (dBm),Cable loss (dB),Output power (dBm),Gain (dBi)", "7.5,10.5,18,2", 20),
        ("Average power (dBm),Duty cycle (%),Gain (dBi)", "18,10,2", 20),
        ("Burst average power (dBm),Duty cycle (%),Gain (dBi)", "28,10,2", 20),
    ],
)
def test_nothing_that_raises_exposure_is_left_out(table, headings, cells, eirp_dbm):
    assert eirps(table(f"Frequency (MHz),{headings}\n2437,{cells}\n")) == [eirp_dbm]


@pytest.mark.parametrize(
    "text",
    [
        "Band,Power (dBm),Gain (dBi),,Mode,EIRP (dBm)\nLTE B2,20,1,,BLE,23",
        "Band,Power (dBm),Gain (dBi),Band,Power (dBm),Gain (dBi)\nLTE B2,20,1,LTE B4,21,2",
        "Band,Power (dBm),,Antenna gain (dBi),1\nLTE B2,20,,Project,X\nLTE B4,22,,,",
        "Band,Power (dBm),Gain (dBi),,EIRP (dBm)\nLTE B2,20,1,,21\nLTE B4,21,2,,23",
        "Frequency (MHz),WLAN power (dBm),BT power (dBm),WLAN gain (dBi),BT gain (dBi)\n2440,20,21,1,2",
        "Mode,Power (dBm),,Gain (dBi)\n,2412 MHz,2462 MHz,\n802.11b,20,22,1",
        "Channel,Power (dBm),,Gain (dBi)\n,LTE B2,LTE B4,\nLow,20,22,1",
        f"{HEAD}\nA,2412,19,1\nB,2412,21,1\nNote: the tune-up tolerance is ±1 dB.",
        f"{HEAD}\nA,2412,20,1\nB,2412,22,1\nNote: the power includes a tolerance of 1 dB.",
        "Antenna,Gain (dBi)\nChip,-2\nWhip,1\n\nBand,Power (dBm)\nLTE B2,20\nLTE B4,22",
        "Band,Power (dBm),Tolerance (dB),Gain (dBi)\nLTE B2,19,1,1\nLTE B4,21,,1",
        f"{HEAD}\nA,2412,20,1\n,2462,22,",
        f"{HEAD}\nA,2412,20,1\n\n*B,2412,22,1",
        f"No.,{HEAD}\n(1),(2),(3),(4),(5)\n1,A,2412,20,1\n2,B,2412,22,1\n3,,,,",
        "Band,LTE B2,LTE B4\nFrequency (MHz),1850,1710\nPower (dBm),20,20\n\nAntenna\nGain (dBi),1,3",
        "5 GHz antenna gain: 3 dBi\nA\nB\nOther antenna: 1 dBi\nMode,Frequency (MHz),Power (dBm)\nA,915,20\nB,5180,20",
        f"{HEAD}\n802.11b,2412,20,1\nBLE,2402,21,2\nTotal,4814,41,3",
        f"{HEAD},,Frequency (MHz),EIRP (dBm)\nA,915,20,1,,915,21\nB,915,22,1,,915,23",
        "Mode,Frequency (MHz),EIRP (mW)\n802.11b,2412,125.9\nBLE,2402,199.5\nTotal,,325.4",
    ],
)
def test_layouts(table, text):
    assert eirps(table(text)) == [21, 23]


@pytest.mark.parametrize(
    "text",
    [
        "Mode Frequency (MHz) Power (dBm) Gain (dBi) Result\nLTE Band 2 1850 20 1 Pass\nBLE 2402 - 2480 20 ± 1 2 Pass",
        "Mode\nFrequency\n(MHz)\nPower\n(dBm)\nGain\n(dBi)\nLTE B2\n1850\n20\n1\nBLE\n2402\n21\n2",
        "Band      EIRP (dBm)\nLTE B2    21\nLTE B4    23",
        "Mode    Frequency (MHz)   Power (dBm)   Gain (dBi)\nA       902 to 928        20 max        1 (Note 1)\n"
        "B       2412              21            2",
    ],
)
def test_pastes(table, text):
    assert eirps(table(text, "paste.txt")) == [21, 23]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("m.csv", "Band,LTE B2,LTE B4,LTE B5\nPower (dBm),20,20,\nGain (dBi),1,1,1"),
        ("m.csv", "Frequency (MHz),WLAN EIRP (dBm),BT EIRP (dBm)\n2412,18,5,2\n2437,18,5"),
        ("m.csv", "Frequency (MHz),EIRP (dBm),EIRP (mW)\n2412,17±99999,50"),
        ("m.csv", f"{HEAD}\nA,2412,18,2\nMax power mode,2412,TBD,2"),
        ("m.txt", "Mode Frequency (MHz) Power (dBm) Gain (dBi)\nBLE 2402 8 1\nLoRa 915 30 2 0.5"),
        ("m.txt", "Mode Frequency (MHz) Power (dBm) Gain (dBi)\nBLE 2402 8 1\nLoRa 915 30"),
        ("m.txt", "Mode\nFrequency (MHz)\nPower (dBm)\nGain (dBi)\nBLE\n2402\n8\n1\n2480\n9\n1\nLoRa\n915\n30\n2"),
        (
            "m.txt",
            "Mode   Frequency (MHz)   Power (dBm)   Gain (dBi)\nBLE    2402              8             1\nLoRa"
            + " " * 21
            + "30",
        ),
    ],
)
def test_a_row_that_does_not_fit_is_refused(device_file, name, text):
    assert f"{name}:" in refusal("evaluate", device_file(text, name))


def test_a_separate_table_of_tune_up_powers_is_used_where_it_is_higher(tmp_path):
    tuned = [["Mode", "Tune-up power (dBm)"], ["802.11b", "19±1"], ["802.11g", "10±1"]]
    rows = [[name, "2412", "18", "2", "0.02"] for name in ("802.11b", "802.11g")]
    path = save(tmp_path, "md", tuned, "Results", [[*HEAD.split(","), "Power density (mW/cm2)"], *rows])
    assert eirps(run_json("evaluate", path)) == [22, 20]


def test_a_range_over_three_cells_keeps_both_ends(table):
    assert modes(table("Frequency (MHz),,,EIRP (dBm)\n10,~,50,20"))[0]["frequency_mhz"] > 10


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{HEAD}\nRadio 1 802.11b,2412,9,0\nRadio 1 802.11g,2412,9,0\nRadio 2 802.11b,2412,9,0", [2, 1]),
        (f"{HEAD}\nWLAN module 1\n802.11b,2412,9,0\nWLAN module 2\n802.11b,2412,9,0", [1, 1]),
        (f"{HEAD}\n802.11n MIMO Ant 1,2412,9,0\n802.11n MIMO Ant 2,2412,9,0", [1, 1]),
        (f"{HEAD}\n802.11b Ant 1,2412,9,0\n802.11b Ant 2,2412,9,0", [2]),
        (f"{HEAD}\n802.11b,2412,9,0\n802.11a,5180,9,0\nNote: 2.4 GHz and 5 GHz transmit simultaneously.", [1, 1]),
        (f"{HEAD}\n802.11b,2412,9,0\n802.11a,5180,9,0\nNote: 2.4 GHz and 5 GHz cannot transmit simultaneously.", [2]),
        (f"{HEAD}\nGFSK,2402,9,0\nOFDM,2412,9,0\nDSSS,2412,9,0", [1, 2]),
        (f"{HEAD}\nLTE B2,1850,9,0\n\n{HEAD}\nLTE B2,1850,8,0", [1, 1]),
        (f"Model,{HEAD}\nGW-1,802.11b,2412,9,0\nGW-1,LTE B2,1850,9,0", [1, 1]),
    ],
)
def test_radios_that_transmit_together_stay_apart(table, text, expected):
    assert sizes(table(text)) == expected


@pytest.mark.parametrize(
    "text", [f"{HEAD},Distance (cm)\nA,2412,9,0,12.2", f"Distance (cm),Cable loss (dB)\n12.2,0\n\n{HEAD}\nA,2412,9,0"]
)
def test_a_short_distance_is_not_replaced_by_the_usual_one(table, text):
    assert only_evaluation(table(text))["distance_cm"] == pytest.approx(12.2)


def test_an_error_in_a_table_to_the_right_names_its_own_cell(device_file):
    assert "cell E2" in refusal(
        "evaluate", device_file("Band,EIRP (dBm),,Band,EIRP (dBm)\nLTE B2,9,,LTE B4,x", "m.csv")
    )


@pytest.mark.parametrize("stroke", ["0.5pt", "none"])
@pytest.mark.parametrize("angle", [90, -90])
def test_a_table_set_sideways(typeset, stroke, angle):
    body = f"table(columns: 4, inset: 8pt, stroke: {stroke}, {CELLS})"
    assert eirps(run_json("evaluate", typeset(f"Upright text.\n#rotate({angle}deg, reflow: true, {body})"))) == [20, 9]


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_a_turned_page(typeset, angle):
    pdf = pypdfium2.PdfDocument(typeset(f"#table(columns: 4, {CELLS})").read_bytes())
    pdf[0].set_rotation(angle)
    pdf.save("turned.pdf")
    pdf.close()
    assert eirps(run_json("evaluate", "turned.pdf")) == [20, 9]


def test_a_watermark_and_a_sideways_heading(typeset):
    cells = CELLS.replace("[Power (dBm)]", "rotate(-90deg, reflow: true)[Power (dBm)]")
    source = f"#place(top, dy: 2cm, rotate(-30deg, text(40pt)[DRAFT 12 COPY]))\n#table(columns: 4, {cells})"
    assert eirps(run_json("evaluate", typeset(source))) == [20, 9]


@pytest.mark.parametrize("stroke", ["0.5pt", "none"])
def test_a_table_runs_on_past_a_letterhead_without_its_heading(typeset, stroke):
    rows = "".join(f"[Channel {n}], [2437], [{n / 10}], [0], " for n in range(70))
    source = f"""
        #set page(margin: (top: 3.5cm), footer: [Example Labs, output power form],
                  header: table(columns: 3, [Example Labs], [Report 7], [Issue 2], [Model X], [Dated today], [Draft]))
        #table(columns: 4, inset: 7pt, stroke: {stroke}, [Mode], [Frequency (MHz)], [Power (dBm)], [Gain (dBi)], {rows})
    """
    document = run_json("evaluate", typeset(source))
    assert eirps(document) == [n / 10 for n in range(70)]
    assert sizes(document) == [70]


def test_numbered_titles_at_the_top_of_pages_keep_their_tables_apart(typeset):
    pages = (f"Unit {number}\n#table(columns: 4, {CELLS})" for number in (1, 2))
    assert sizes(run_json("evaluate", typeset("\n#pagebreak()\n".join(pages)))) == [1, 1, 1, 1]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.csv", "a," * 1_000_000, "256 columns"),
        ("a.html", "<table>" + "<tr><td>1" * 200_000, "100,000 rows"),
        ("a.html", "<p>a" * 2_000_001, "paragraphs"),
    ],
    ids=["wide", "long", "wordy"],
)
def test_oversized_text_is_refused(device_file, name, text, cause):
    assert cause in refusal("evaluate", device_file(text, name))


def test_a_table_that_runs_on_with_other_columns_is_refused(typeset):
    source = f"#table(columns: 4, {CELLS})\n#pagebreak()\n#table(columns: 3, [915], [30], [2], [927], [30], [2])"
    assert "page 2" in refusal("evaluate", typeset(source))


def test_cells_merged_over_rows_in_a_table_without_rules(tmp_path):
    rows = [["802.11b", "2412", "10", "1"], ["", "2437", "11", ""], ["BLE", "2402", "3", "4"], ["", "2480", "4", ""]]
    word = docx.Document(save(tmp_path, "docx", [HEAD.split(","), *rows]))
    for row, column in ((1, 0), (1, 3), (3, 0), (3, 3)):
        word.tables[0].cell(row, column).merge(word.tables[0].cell(row + 1, column))
    word.save(path := tmp_path / "merged.docx")
    document = run_json("evaluate", *convert([path], "pdf", tmp_path))
    assert eirps(document) == [11, 12, 7, 8]
    assert notes(document, "blanks-filled")


@pytest.mark.parametrize("extension", ["pdf", "docx", "md", "html"])
def test_an_own_exhibit_for_several_markets_and_scenarios(tmp_path, monkeypatch, extension):
    def totals(path):
        return sorted(each["total_ratio"] for each in run_json("evaluate", path)["evaluations"])

    monkeypatch.chdir(tmp_path)
    run("report", tracker := ROOT / "examples" / "tracker.yaml", "-o", f"exhibit.{extension}")
    assert run("import", f"exhibit.{extension}", "-o", "again.yaml").exit_code == 0
    assert totals("again.yaml") == pytest.approx(totals(tracker), rel=1e-3)
