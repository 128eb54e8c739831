"""`import`: real reports, the product's own exhibits, and files that cannot be read."""

import contextlib
import io
import re
import zipfile
from pathlib import Path

import openpyxl
import pypdfium2
import pytest
import typst
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from rfexposure import InputError
from rfexposure.bands.names import parse_band
from rfexposure.readers.device_file import parse_input
from rfexposure.units import quantities
from tests.documents import KINDS, save
from tests.importing.test_tables import TABLE
from tests.read_back import FORMATS
from tests.support import EXAMPLE, notes, only_evaluation, refusal, run, run_json


def imported(path, folder):
    target = folder / "imported.yaml"
    result = run("import", path, "-o", target, "--force")
    assert result.exit_code == 0, result.output
    return run_json("evaluate", target)


def all_modes(document):
    radios = {radio["id"]: radio for each in document["evaluations"] for radio in each["radios"]}
    return [mode for radio in radios.values() for mode in radio["modes"]]


@pytest.mark.parametrize("kind", ["as it stands", *KINDS])
def test_the_reference_module_tables(shared, tmp_path, kind):
    text = (shared / "reference" / "exhibit.txt").read_text(encoding="utf-8")
    cuts = re.findall(r"(?s)Calculated MPE Ratio for Quectel.*?Test Report No[^\n]*", text)
    for cut, ratio in zip(cuts, [0.282, 0.469, 0.291, 0.114], strict=True):
        if kind in KINDS:
            lines = [re.sub(r"</?b>| ?<sup>|</sup> ?", "", line.replace("<sup>1", "¹")) for line in cut.splitlines()]
            path = save(tmp_path, kind, lines[0].strip(), [line.split("\t") for line in lines[1:-2]], lines[-1])
        else:
            (path := tmp_path / "cut.txt").write_text(cut, encoding="utf-8")
        evaluation = only_evaluation(run_json("evaluate", path))
        assert (evaluation["distance_cm"], round(evaluation["total_ratio"], 3)) == (38, ratio)


def test_the_whole_reference_exhibit(shared, tmp_path):
    document = imported(shared / "reference" / "exhibit.txt", tmp_path)
    assert len(all_modes(document)) == 66
    assert [round(each["total_ratio"], 3) for each in document["evaluations"]] == [0.507, 0.402, 0.589, 0.411, 0.234]


@pytest.mark.parametrize(
    ("name", "count", "radios", "total"),
    [
        ("hardwario-chester", 10, 3, 0.297),
        ("makerfire-w11", 12, 1, 0.125),
        ("balena-fin10", 8, 3, 0.016),  # Its two antennas are alternatives, and its sum adds BT and BLE.
        ("ruuvi-gateway", 2, 2, 0.002),
    ],
)
def test_labs_reports(shared, tmp_path, name, count, radios, total):
    document = imported(shared / "exhibits" / f"{name}-fcc.pdf", tmp_path)
    evaluation = only_evaluation(document)
    assert (len(all_modes(document)), len(evaluation["radios"]), round(evaluation["total_ratio"], 3)) == (
        count,
        radios,
        total,
    )
    assert len(notes(document, "frequency-outside-band")) == 2 * (name == "hardwario-chester")
    assert re.search(rf"source: .*{name}.*page \d", (tmp_path / "imported.yaml").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("name", "total", "warnings"),
    [  # From each filing's own inputs, with its slips corrected.
        ("balena-fin10-fcc", 0.0165, set()),
        ("belter-ef919b4-fcc", 0.2, set()),
        ("hardwario-chester-fcc", 0.297, {"frequency-outside-band"}),
        ("makerfire-w11-fcc", 0.125, set()),
        ("redbear-mbn2-eu", 0.0367, set()),
        ("ruuvi-air-eu", 0.000338, set()),
        ("ruuvi-air-ised", 0.00118, set()),
        ("ruuvi-gateway-fcc", 0.00236, set()),
        ("yosmart-hub1603-fcc", 0.0117, {"columns-disagree"}),
    ],
)
def test_a_labs_report_gets_its_verdict_as_it_stands(shared, name, total, warnings):
    document = run_json("evaluate", shared / "exhibits" / f"{name}.pdf")
    assert (document["verdict"], only_evaluation(document)["total_ratio"]) == ("pass", pytest.approx(total, rel=0.005))
    assert {note["code"] for note in document["notes"] if note["severity"] == "warning"} == warnings


def test_a_report_of_measured_sar_is_refused(shared):
    assert "report of measured SAR" in refusal("evaluate", shared / "exhibits" / "tidradio-tdm11-sar-fcc.pdf")


def test_a_rules_threshold_in_watts_is_not_the_devices_power(tmp_path):
    """RSS-102 exempts 1 W below 20 MHz. At 2480 MHz it exempts 2.736 W, and the radio gives 4 dBm."""
    (path := tmp_path / "letter.md").write_text(
        "RSS-102 Issue 6 exempts a device that works below 20 MHz and whose EIRP is less than 1 W.\n\n"
        "| Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm) |\n|---|---|---|---|---|\n"
        "| BLE | 2480 | 2 | 2 | 20 |\n",
        encoding="utf-8",
    )
    assert only_evaluation(run_json("evaluate", path))["total_ratio"] < 0.00251 / 2.736 * 1.01


@pytest.mark.parametrize("extension", FORMATS)
def test_own_exhibits_give_back_the_same_ratios(tmp_path, extension):
    run("report", EXAMPLE, "-o", path := tmp_path / f"exhibit.{extension}")
    original, again = run_json("evaluate", EXAMPLE), imported(path, tmp_path)
    assert [m["name"] for m in all_modes(again)] == [m["name"] for m in all_modes(original)]
    assert [m["ratio"] for m in all_modes(again)] == pytest.approx([m["ratio"] for m in all_modes(original)], rel=2e-4)
    totals = [[each["total_ratio"] for each in document["evaluations"]] for document in (again, original)]
    assert totals[0] == pytest.approx(totals[1], rel=2e-4)


@pytest.mark.parametrize("extension", FORMATS)
def test_an_exhibit_for_both_populations_is_read_under_the_stricter(device_file, tmp_path, extension):
    radios = {"r": {"modes": [{"name": "LoRa", "frequency": "915 MHz", "eirp": "37 dBm"}]}}
    scenarios = [{"name": "Fitter", "population": "occupational"}, {"name": "Public"}]
    assert run("report", device_file({"radios": radios, "scenarios": scenarios}), "-o", f"e.{extension}").exit_code == 1
    again = imported(f"e.{extension}", tmp_path)
    assert (again["verdict"], again["evaluations"][0]["population"]) == ("fail", "general")


@pytest.mark.parametrize("place", [0, 2, 3])
@pytest.mark.parametrize(
    ("worse", "milder"),
    [
        ("Antenna gain: 18 dBi", "Antenna gain: 2 dBi"),
        ("Frequency: 699 MHz", "Frequency: 915 MHz"),
        ("Distance: 20 cm", "Distance: 50 cm"),
        ("Distance: 20 cm", "Distance: 0.5 m"),
        ("Duty cycle: 100 %", "Duty cycle: 10 %"),
        ("Cable loss: 1 dB", "Cable loss: 6 dB"),
        ("Tolerance: 2 dB", "Tolerance: 0.5 dB"),
    ],
)
def test_of_an_input_that_a_list_gives_twice_the_worse_holds(device_file, worse, milder, place):
    def total(*repeated):
        lines = ["Frequency: 2437 MHz", "Power: 23 dBm", "Antenna gain: 6 dBi"]
        lines[place:place] = repeated
        label = worse.partition(":")[0]
        text = "\n".join(line for line in lines if line in repeated or not line.startswith(label))
        return only_evaluation(run_json("evaluate", device_file(text, "list.txt")))["total_ratio"]

    assert [total(worse, milder), total(milder, worse)] == pytest.approx([total(worse)] * 2)
    assert total(worse) > total(milder)


@pytest.mark.parametrize(
    "rest",
    [  # 23 dBm into 18 dBi, or into four chains of 12 dBi, gives over 2.5 mW/cm2 at 20 cm.
        "Antenna gain: 2 dBi\nAntenna gain: 18 dBi\nFrequency: 2402 MHz\nPower: 3 dBm\nAntenna gain: 1 dBi",
        "Number of antennas: 4\nAntenna gain: 2 dBi\nPower density: 0.25 mW/cm2\nAntenna gain: 12 dBi",
    ],
)
def test_a_further_antenna_stays_with_its_power(device_file, rest):
    result = run_json("evaluate", device_file(f"Frequency: 2437 MHz\nPower: 23 dBm\n{rest}", "list.txt"))
    assert only_evaluation(result)["total_ratio"] > 2.5


@pytest.mark.parametrize("last", ["3\t0.4\t0.4\t0.4\tFail", "3\t0.4\t0.4\t0.4\t", "\t0.4\t0.4\t0.4\t1.2"])
def test_an_option_without_a_name_or_a_sum_still_counts(device_file, last):
    text = f"Options\nOption\tAlpha\tBeta\tGamma\tSum\n1\t0.4\t0.4\t-\t0.8\n2\t0.4\t-\t0.4\t0.8\n{last}\n"
    for name in ("Alpha", "Beta", "Gamma"):
        text += f"\n{name}\nMode\tFrequency (MHz)\tEIRP (mW)\nx\t2437\t2000\n"
    totals = [each["total_ratio"] for each in run_json("evaluate", device_file(text, "m.txt"))["evaluations"]]
    assert totals == pytest.approx([0.796, 0.796, 1.194], abs=1e-3)  # 2000 mW / (4 pi 400 cm2) for each radio.


def test_a_matrix_of_options_over_a_column_of_radios(device_file):
    modes = "Radio\tFrequency (MHz)\tEIRP (mW)\nAlpha\t2437\t2000\nBeta\t2437\t2000\nGamma\t2437\t2000\n"

    def totals(*options):
        text = "Options\nOption\tTotal ratio\tAlpha\tBeta\tGamma\n" + "\n".join(options) + f"\n\nModes\n{modes}"
        return [each["total_ratio"] for each in run_json("evaluate", device_file(text, "m.txt"))["evaluations"]]

    each = 0.3979  # 2000 mW / (4 pi 400 cm2), against 1 mW/cm2.
    assert totals("1\t0.8\t0.4\t0.4\t-", "2\t0.8\t0.4\t-\t0.4") == pytest.approx([2 * each] * 2, rel=1e-3)
    assert totals("1\t0.8\t0.4\t0.4\t-") == pytest.approx([3 * each], rel=1e-3), "Gamma is in no option"
    merged = totals("1\t0.80\t0.40\t0.40\t-", "2\t0.80\t\t-\t0.40")
    assert merged == pytest.approx([3 * each], rel=1e-3), "the second total needs a term that is blank"


@pytest.mark.parametrize("extension", FORMATS)
def test_own_exhibits_with_every_column(device_file, tmp_path, extension):
    extras = {"frequency": "902-928 MHz", "tolerance": "1.5 dB", "duty": "2/8"}
    modes = [
        {"name": "LoRa 1", "power": "0.5 W", "gain": ["2 dBi", "4 dBi"], "loss": "1 dB"} | extras,
        {"name": "LoRa 2", "eirp": "30 dBm"} | extras,
        {"name": "LoRa 3", "erp": "30 dBm"} | extras,
        {"name": "LoRa 4", "field": "120 dBuV/m at 3 m", "frequency": "915 MHz"},
    ]
    path = device_file({"radios": {"r": {"modes": modes}}, "scenarios": [{"reflection": "ground", "distance": "1 m"}]})
    run("report", path, "-o", f"e.{extension}")
    expected = [mode["ratio"] for mode in all_modes(run_json("evaluate", path))]
    assert [mode["ratio"] for mode in all_modes(imported(f"e.{extension}", tmp_path))] == pytest.approx(
        expected, rel=3e-3
    )


def test_what_is_missing_is_marked_and_refused(device_file):
    assert run("import", device_file('Mode,Power (dBm)\n"a: #b, {c}",20', "m.csv"), "-o", "d.yaml").exit_code == 0
    text = Path("d.yaml").read_text(encoding="utf-8")
    assert "FILL IN: frequency, gain" in text
    assert "frequency" in refusal("evaluate", "d.yaml")
    path = device_file(text.replace('frequency: ""', "frequency: 2 GHz").replace('gain: ""', "gain: 1 dBi"))
    assert all_modes(run_json("evaluate", path))[0]["name"] == "a: #b, {c}"
    assert "--force" in refusal("import", "m.csv", "-o", "d.yaml")
    assert "input" in refusal("import", "m.csv", "-o", "m.csv", "--force")


def workbook(cell, value):
    book = openpyxl.Workbook()
    for row in TABLE:
        book.active.append(row)
    book.active[cell] = value
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def uncalculated():
    with xlsxwriter.Workbook(saved := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Band", "EIRP (dBm)"])
        sheet.write_row(1, 0, ["LTE B2", "=20+20"])
    return saved.getvalue()


def bomb():
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(201_000_000))
    return saved.getvalue()


def blank_pages(count):
    with contextlib.closing(pypdfium2.PdfDocument.new()) as pdf:
        for _ in range(count):
            pdf.new_page(600, 800)
        pdf.save(saved := io.BytesIO())
    return saved.getvalue()


def with_password():
    """A standard security handler whose check values fit no empty password."""
    lock = b"/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<" + b"ab" * 32 + b">/U<" + b"cd" * 32 + b">>>/Root"
    return blank_pages(1).replace(b"/Root", lock)


def prose():
    return typst.compile(b"This report holds many words about a product but no figures at all.")


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("a.pdf", lambda: blank_pages(2), "scan"),
        ("a.pdf", lambda: blank_pages(501), "500 pages"),
        ("a.pdf", with_password, "password"),
        ("a.pdf", lambda: prose()[:2000], "cut short"),
        ("a.pdf", prose, "No table"),
        ("a.pdf", lambda: b"Band,EIRP (dBm)\nLTE B2,20", "renamed"),
        ("a.xlsx", prose, "Rename it to end in .pdf"),
        ("a.csv", lambda: workbook("A1", "Mode"), "Rename it to end in .xlsx"),
        ("a.xlsx", lambda: workbook("A1", "Mode")[:3000], "cut short"),
        ("a.xlsx", lambda: workbook("C2", "=20+3"), "C2: A formula has no stored value"),
        ("a.xlsx", uncalculated, "B2: A formula has no stored value"),
        ("a.xlsx", lambda: workbook("XFD1000000", 1), "limit"),
        ("a.xlsx", bomb, "200 MB"),
        ("a.xls", lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        ("a.csv", lambda: b"Band,EIRP (dBm)\n" + b"LTE B2,20\n" * 110_000, "100,000 rows"),
        ("a.csv", lambda: b"a" * 50_000_001, "50 MB"),
        ("a.txt", lambda: b"The output power of this product is low, so it is exempt.", "No table"),
        ("a.csv", lambda: b"", "empty"),
        ("a.png", lambda: b"\x89PNG", "picture"),
    ],
)
def test_a_file_that_cannot_be_read_gets_its_cause(device_file, name, make, cause):
    assert cause in refusal("import", device_file(make(), name), "-o", "d.yaml")
    assert not Path("d.yaml").exists()


FIGURES = '0 1 17 2402 -3 1e9 1e999 0.0 ,5 . , ; ± - ~ / ( ) % * ² ¹ ^ x10 < | " : ='
WORDS = "dBm mW W dBi MHz GHz cm numeric dB N/A LTE Band B2 n77 802.11b gain power"
PIECES = [*FIGURES.split(), *WORDS.split(), " ", "\n", "\t", "٣", "\x00"]
JUNK = st.lists(st.sampled_from(PIECES), max_size=5).map("".join)
HEADINGS = """Mode|Frequency (MHz)|Power (dBm)|Power (mW)|Tune-up tolerance (dBm)|Tolerance|Gain (dBi)|Gain (numeric)
EIRP (W)|ERP (dBm)|Duty cycle|Loss (dB)|Chains|Distance (cm)|Array gain (dB)|Field at 3 m (dBuV/m)|Unit|Sum|Gain"""
CELLS = st.one_of(JUNK, st.sampled_from(["0", "1", "17", "-2.5", "2402", "±1", "3±1", "LTE B2", "", "/"]))
TABLES = st.lists(st.sampled_from(re.split(r"[|\n]", HEADINGS)), min_size=2, max_size=6).flatmap(
    lambda heads: st.lists(st.lists(CELLS, min_size=len(heads), max_size=len(heads)), max_size=3).map(
        lambda rows: [heads, *rows]
    )
)


@settings(max_examples=300)
@given(JUNK)
def test_fuzzed_quantities_raise_only_input_errors(text):
    parsers = [parse_band, *(getattr(quantities, name) for name in dir(quantities) if name.startswith("parse_"))]
    for parse in parsers:
        try:
            assert parse(text) is not None
        except InputError as error:
            assert str(error)


@settings(max_examples=400)
@given(TABLES, st.sampled_from([("a.csv", ";"), ("a.txt", "\t"), ("a.md", "|"), ("a.txt", "   "), ("a.txt", ": ")]))
def test_fuzzed_tables_raise_only_input_errors(rows, form):
    try:
        assert parse_input("\n".join(map(form[1].join, rows)).encode(), form[0]).radios
    except InputError as error:
        assert form[0] in str(error)
