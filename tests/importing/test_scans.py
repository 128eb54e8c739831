"""What recognition gets wrong must become neither a pass nor an accusation."""

import base64
import io
from pathlib import Path

import docx
import pytest
import typst
import xlsxwriter
import yaml
from docx.shared import Pt
from PIL import Image

from rfexposure.documents.formats import read_plain
from rfexposure.documents.formats.scans import recognition, spelling
from tests.reading.formats.scans import HEADINGS, LTE, TITLE, WIFI, exhibit, middle, picture_of, saved, scan_of
from tests.support import notes, only_evaluation, run, run_json

RATIOS = [0.012552, 0.16996]  # The second is 0.07920 / 0.466.


@pytest.fixture
def scan(device_file):
    return lambda *rows, **options: device_file(scan_of(picture_of(exhibit(rows, **options), degrees=1.2)), "a.pdf")


def changed(row, column, text):
    return [text if heading.startswith(column) else cell for heading, cell in zip(HEADINGS, row, strict=True)]


def ratios(result):
    return sorted(mode["ratio"] for radio in only_evaluation(result)["radios"] for mode in radio["modes"])


def warnings(result):
    return [note["message"] for note in result["notes"] if note["severity"] == "warning"]


def audited(path):
    return run_json("audit", path)["documents"][0]


def test_a_scan_whose_results_confirm_it_passes_without_a_warning(scan):
    result = run_json("evaluate", path := scan(HEADINGS, WIFI, LTE))
    assert (result["verdict"], warnings(result)) == ("pass", [])
    assert ratios(result) == pytest.approx(RATIOS, rel=1e-3)
    assert [audited(path)[key] for key in ("rows_checked", "findings", "complete")] == [2, [], True]


def test_figures_without_results_are_lines_to_confirm(device_file):
    path = device_file(saved(picture_of(exhibit([row[:5] for row in (HEADINGS, WIFI, LTE)]), 110), "PNG"), "a.png")
    result = run_json("evaluate", path)
    assert result["verdict"] == "undetermined"
    first, _ = notes(result, "read-from-picture")
    assert all(each in first["message"] for each in ("power 20.0 dBm", "gain -2.0 dBi", "distance 20 cm", "802.11b"))
    run("import", path, "-o", "device.yaml")
    keys = yaml.safe_load(Path("device.yaml").read_text(encoding="utf-8"))
    keys["unread"] = [each | {"settled": "As in the picture"} for each in keys["unread"]]
    result = run_json("evaluate", device_file(keys))
    assert (result["verdict"], ratios(result)) == ("pass", pytest.approx(RATIOS, rel=1e-3))


@pytest.mark.parametrize(
    ("column", "text"), [("Power", "14.0"), ("Gain", "-2.0"), ("Distance", "70"), ("Frequency", "1699")]
)
def test_a_figure_that_the_results_belie_gives_no_pass(scan, column, text):
    result = run_json("evaluate", scan(HEADINGS, WIFI, changed(LTE, column, text)))
    assert result["verdict"] == "undetermined"
    assert any(text in note["message"] for note in notes(result, "read-from-picture"))


def test_a_result_of_zero_confirms_nothing(scan):
    row = ["BLE", "2440", "-8.0", "1.0", "20", "0.000", "1.000"]
    assert run_json("evaluate", scan(HEADINGS, WIFI, row))["verdict"] == "undetermined"


@pytest.mark.parametrize("options", ["", "stroke: none,"])
@pytest.mark.parametrize("damage", ["faded", "smeared", "blacked out"])
def test_a_row_that_cannot_be_read_gives_no_pass(device_file, options, damage):
    pdf = exhibit([HEADINGS, WIFI, WIFI, LTE], options)
    boxes, image = [row for row in read_plain(pdf, "a.pdf").rows if row.cells][-1].boxes, picture_of(pdf)
    for box in boxes:
        cell = image.crop(within := tuple(round(side * 200 / 72) for side in box))
        spoilt = {
            "faded": Image.blend(cell, Image.new("RGB", cell.size, "white"), 0.8),
            "smeared": cell.resize((max(cell.width // 14, 1), 3)).resize(cell.size),
            "blacked out": Image.new("RGB", cell.size),
        }
        image.paste(spoilt[damage], within)
    result = run_json("evaluate", device_file(scan_of(image), "a.pdf"))
    assert result["verdict"] == "undetermined" or max(ratios(result)) == pytest.approx(RATIOS[1], rel=1e-3)


def test_a_wrong_result_is_an_error_at_its_place(scan):
    rows = [HEADINGS, WIFI, changed(LTE, "S", "0.0492")]
    (finding,) = audited(scan(*rows))["findings"]
    assert (finding["severity"], finding["printed"], finding["page"]) == ("error", "0.0492", 1)
    assert finding["expected"] == pytest.approx(0.0792, abs=1e-4)
    box = read_plain(exhibit(rows), "a.pdf").rows[-2].boxes[5]
    assert middle(finding["box"]) == pytest.approx(middle(box, 1.2), abs=2)


@pytest.mark.parametrize(
    ("row", "right"),
    [
        (changed(WIFI, "Gain", "2.0"), "-2.0"),
        (changed(WIFI, "Power", "200"), "20.0"),
        (changed(WIFI, "Limit", "1000"), "1.000"),
    ],
)
def test_what_a_lost_sign_or_point_explains_is_no_error(scan, row, right):
    found = audited(scan(HEADINGS, row, LTE))
    assert (found["outcome"], found["verdict_changes"]) == ("clean", False)
    assert any(f"would be right with {right}" in each["message"] for each in found["findings"])


@pytest.mark.parametrize(("printed", "misread"), [("0.0792", "0.0192"), ("24.0", "21.0"), ("0.466", "0.488")])
def test_where_two_readings_differ_it_is_a_warning_and_no_pass(scan, monkeypatch, printed, misread):
    read = spelling.letters_of

    def misreading(grey, phrase, *, larger=False):
        letters = read(grey, phrase, larger=larger)
        if larger or "".join(each.char for each in letters).strip() != printed:
            return letters
        return [each._replace(char=char) for each, char in zip(letters, misread, strict=False)]

    monkeypatch.setattr(spelling, "letters_of", misreading)
    found = audited(path := scan(HEADINGS, WIFI, LTE))
    assert {each["severity"] for each in found["findings"]} == {"warning"}
    assert f"a second reading does not bear out {misread}" in found["findings"][0]["message"]
    assert run_json("evaluate", path)["verdict"] == "undetermined"


def in_pdf(picture):
    Path("table.png").write_bytes(picture)
    Path("a.typ").write_text(f'{TITLE}\n\n#image("table.png", width: 450pt)', encoding="utf-8")
    typst.compile("a.typ", "a.pdf", ignore_system_fonts=True)
    return "a.pdf"


def in_word(picture, caption=TITLE):
    document = docx.Document()
    document.add_paragraph(caption)
    document.add_picture(io.BytesIO(picture), width=Pt(450))
    document.save("a.docx")
    return "a.docx"


def in_workbook(picture):
    with xlsxwriter.Workbook("a.xlsx") as book:
        book.add_worksheet().insert_image("A1", "table.png", {"image_data": io.BytesIO(picture)})
    return "a.xlsx"


def in_web_page(picture):
    encoded = base64.b64encode(picture).decode()
    Path("a.html").write_text(f'<p>{TITLE}<img src="data:image/png;base64,{encoded}">', encoding="utf-8")
    return "a.html"


@pytest.mark.parametrize(
    ("write", "degrees"), [(in_pdf, 0), (in_word, 0), (in_word, 2), (in_workbook, 0), (in_web_page, 0)]
)
def test_a_table_that_is_pasted_as_a_picture_is_read(tmp_path, monkeypatch, write, degrees):
    monkeypatch.chdir(tmp_path)
    result = run_json("evaluate", write(saved(picture_of(exhibit(), 130, degrees), "PNG")))
    assert (result["verdict"], warnings(result)) == ("pass", [])
    assert ratios(result) == pytest.approx(RATIOS, rel=1e-3)


def test_without_the_extra_a_pasted_table_stays_unread(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(recognition, "is_installed", lambda: False)
    document = docx.Document(in_word(saved(picture_of(exhibit(), 130), "PNG"), "The modes:"))
    document.add_paragraph("The BLE radio has an EIRP of 3 dBm at 2440 MHz, at a distance of 20 cm.")
    document.save("a.docx")
    result = run_json("evaluate", "a.docx")
    assert result["verdict"] == "undetermined"
    assert "pip install" in notes(result, "unread-figures")[0]["message"]
