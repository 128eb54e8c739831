"""The exhibit in every format, read back out of its file."""

import re
import zipfile
from collections import Counter
from pathlib import Path

import docx
import pdfplumber
import pytest
from docx.shared import Pt
from PIL import Image

import rfexposure
from tests.read_back import FORMATS, page, read_back
from tests.support import EXAMPLE, refusal, run, run_json

WIFI = {"frequency": "2437 MHz", "power": "20 dBm", "gain": "2 dBi"}
NAMES = ["=1+1", "<script>", '#read("x")', "a|b", "*x*", "$x$ & _y_", "a\\b [c](d)", "&amp; `q`", "{{ 7*7 }}"]


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    assert run("report", EXAMPLE, *(f"-o{folder}/exhibit.{each}" for each in FORMATS)).exit_code == 0
    return folder


@pytest.fixture
def report(device_file):
    def write(extension, *options, status=0, **keys):
        path = Path(f"exhibit.{extension}")
        result = run("report", device_file({"radios": {"wifi": WIFI}} | keys), "-o", path, *options)
        assert result.exit_code == status, result.output
        return path

    return write


@pytest.mark.parametrize("extension", FORMATS)
def test_every_format_holds_the_examples_rows_and_totals(example, extension):
    text, rows = read_back(example / f"exhibit.{extension}")
    radios = {r["id"]: r for each in run_json("evaluate", EXAMPLE)["evaluations"] for r in each["radios"]}
    expected = Counter((mode["name"], f"{mode['ratio']:.3f}") for radio in radios.values() for mode in radio["modes"])
    printed = Counter((name, [*filter(None, row)][-1]) for row in rows if any(row) for name in row[:2])
    assert expected.total() == 66
    assert not expected - printed
    # Filed for FCC ID NS9PMXDDL2450, and recomputed at each band's worst frequency.
    for figure in ("0.507", "0.402", "0.589", "0.411", "0.234", "NS9PMXDDL2450", "v06, section 7.2", "PASS"):
        assert figure in text
    assert f"rfexposure {rfexposure.__version__}" in text
    assert "D04" not in text
    assert "1.1307(b)(3)" not in text


@pytest.mark.parametrize("extension", ["pdf", "docx", "html", "md"])
def test_a_reviewer_finds_the_working_the_sources_and_the_statement(example, extension):
    text, _ = read_back(example / f"exhibit.{extension}")
    for words in ("27.87 dBm + 2.5 dBi + 10 log 2", "R1806A0301-M1V3", "-0.493", "17.8 cm", "least 38 cm", "Signature"):
        assert words in text


@pytest.mark.parametrize("extension", FORMATS)
def test_names_come_out_as_typed(report, extension):
    radios = {f"r{n}": {"name": name, "source": name, "modes": [WIFI | {"name": name}]} for n, name in enumerate(NAMES)}
    identity = {"name": '</style><script>"', "fcc_id": "A&B"}
    path = report(extension, radios=radios, device=identity, scenarios=[{"name": "=A1:[x]'"}])
    text, rows = read_back(path)
    assert set(NAMES) <= {cell for row in rows for cell in row}
    assert identity["name"] in text
    if extension in {"html", "md"}:
        assert not page(path).tags & {"script", "em", "a", "code"}


@pytest.mark.parametrize("extension", ["pdf", "docx", "html", "md"])
def test_a_failing_device_is_told_the_distance_and_gets_no_statement(report, extension):
    # 1 W into 15 dBi reaches 1 mW/cm2 at sqrt(31623 / 4 pi) = 50.16 cm.
    text, _ = read_back(report(extension, status=1, radios={"ap": WIFI | {"power": "1 W", "gain": "15 dBi"}}))
    assert "does not comply" in text
    assert "50.2 cm" in text
    assert "user manual" not in text
    assert "PASS" not in text


def test_an_undetermined_device_claims_nothing(report):
    text, _ = read_back(report("md", status=3, radios={"ap": WIFI | {"frequency": "200 GHz"}}))
    assert "is not shown" in text
    assert "gives no limit outside it" in text
    assert "complies" not in text


def test_a_radio_that_is_left_out_is_named_beside_the_verdict(report):
    text, _ = read_back(report("md", radios={"a": WIFI, "b": WIFI}, scenarios=[{"radios": ["a"]}]))
    assert text.count("The verdict does not cover b") == 2


def test_only_columns_that_apply_are_printed(report):
    plain, _ = read_back(report("md"))
    full, _ = read_back(report("md", radios={"r": WIFI | {"loss": "1 dB", "duty": "25%", "tolerance": "2 dB"}}))
    for heading in ("Cable loss (dB)", "Duty cycle (%)", "Tolerance (dB)"):
        assert heading in full
        assert heading not in plain
    assert "20 dBm + 2 dB − 1 dB + 2 dBi + 10 log 0.25 = 16.98 dBm" in full


def test_pdf_is_archival_and_repeatable(report):
    keys = {"report": {"date": "2026-01-05"}}
    first = report("pdf", **keys).read_bytes()
    assert first == report("pdf", **keys).read_bytes()
    assert b"pdfaid:part" in first
    assert b"2026-01-05" in first


def test_the_hash_follows_the_inputs(report):
    def digest(*options):
        return re.search(r"SHA-256 (\w+)", read_back(report("md", *options))[0])[1]

    assert digest() == digest() != digest("--distance", "30 cm")


@pytest.mark.parametrize(("paper", "width_pt"), [("letter", 612), ("a4", 595)])
def test_long_tables_repeat_their_headings_inside_the_margins(report, paper, width_pt):
    extras = {"loss": "1 dB", "duty": "25%", "tolerance": "2 dB", "frequency": "2412.5-2462.5 MHz"}
    modes = [WIFI | extras | {"name": f"Mode {n} " + "x" * 60 * (n == 5)} for n in range(100)]
    path = report("pdf", "--paper", paper, radios={"r": {"modes": modes}}, device={"fcc_id": "ABC123"})
    with pdfplumber.open(path) as pdf:
        for each in pdf.pages:
            text = each.extract_text()
            assert round(each.width) == width_pt
            assert max(char["x1"] for char in each.chars) < width_pt - 50
            assert "FCC ID: ABC123" in text
            assert f"Page {each.page_number} of {len(pdf.pages)}" in text
            assert "Tolerance" in text or "2412.5–2462.5" not in text


def test_a_dozen_radios_stand_one_to_a_row(report):
    radios = {f"radio{n}": WIFI for n in range(12)}
    scenario = {"radios": ["radio0", {"one_of": list(radios)[1:]}]}
    _, rows = read_back(report("html", radios=radios, scenarios=[scenario]))
    assert ["Radio", *(f"Option {n}" for n in range(7, 12))] in rows
    assert ["Sum of ratios", *["0.063"] * 5] in rows


def test_a_character_without_a_font_is_named(device_file):
    path = device_file({"radios": {"r": WIFI | {"name": "a\U00013460"}}})
    assert "U+13460" in refusal("report", path, "-o", "e.md", "-o", "e.pdf")
    assert list(Path().iterdir()) == [path]


def test_chinese_is_printed_or_refused_but_never_lost(device_file):
    result = run("report", device_file({"radios": {"r": WIFI | {"name": "无线模块"}}}), "-o", "e.pdf")
    assert "U+65E0" in result.stderr if result.exit_code else "无线模块" in read_back(Path("e.pdf"))[0]


def test_docx_has_real_structure(example):
    word = docx.Document(example / "exhibit.docx")
    assert {"Title", "Heading 1", "Caption"} <= {line.style.name for line in word.paragraphs}
    assert len(word.element.xpath("//w:tblHeader")) == len(word.tables) - 1  # The signatures have no heading.
    assert word.element.xpath("//m:f")
    assert len(word.inline_shapes) == 1
    assert "NS9PMXDDL2450" in word.sections[0].header.paragraphs[0].text
    [modes] = (table for table in word.tables if any(row.cells[0].text == "LTE B13" for row in table.rows))
    bold = [row.cells[0].text for row in modes.rows[1:] if row.cells[0].paragraphs[0].runs[0].bold]
    assert bold == ["LTE B13"]


def test_a_template_lends_its_styles_header_and_footer(report):
    lab = docx.Document()
    lab.add_paragraph("Placeholder")
    lab.styles["Heading 1"].font.size = Pt(29)
    lab.styles["Caption"].delete()
    lab.sections[0].header.paragraphs[0].text = "Lab header"
    lab.sections[0].footer.paragraphs[0].text = "Lab footer"
    lab.save("lab.docx")
    path = report("docx", "--template", "lab.docx", device={"fcc_id": "ABC123"})
    text, _ = read_back(path)
    assert docx.Document(path).styles["Heading 1"].font.size == Pt(29)
    assert all(words in text for words in ("Lab header", "Lab footer", "ABC123", "SHA-256"))
    assert "Placeholder" not in text
    assert "input" in refusal("report", "device.yaml", "-o", "lab.docx", "--template", "lab.docx")
    assert "Office" in refusal("report", "device.yaml", "-o", "e.docx", "--template", "device.yaml")


def test_the_logo_is_in_every_format(report):
    Image.new("CMYK", (300, 100)).save("logo.jpg")
    paths = {each: report(each, report={"logo": "logo.jpg"}) for each in FORMATS}
    with pdfplumber.open(paths["pdf"]) as pdf:
        assert pdf.pages[0].images
    for each in ("docx", "xlsx"):
        with zipfile.ZipFile(paths[each]) as archive:
            assert any("/media/" in name for name in archive.namelist())
    assert all("img" in page(paths[each]).tags for each in ("html", "md"))
    Path("logo.jpg").write_bytes(b"not a picture")
    assert re.search(r"device.yaml:\d+: report.logo: .*PNG", refusal("report", "device.yaml", "-o", "e.pdf"))


def test_html_asks_for_nothing_outside(example):
    assert not re.search(
        r"(src|href)=\"(?!data:)|url\(|@import", (example / "exhibit.html").read_text(encoding="utf-8")
    )


@pytest.mark.parametrize("bad", ["exhibit.txt", "missing/exhibit.pdf", "folder.pdf"])
def test_a_bad_output_leaves_everything_as_it_was(device_file, bad):
    path = device_file({"radios": {"wifi": WIFI}})
    Path("folder.pdf").mkdir()
    for name in ("exhibit.md", "exhibit.txt"):
        Path(name).write_bytes(b"old")
    assert str(Path(bad)) in refusal("report", path, "-o", "exhibit.md", "-o", bad)
    assert Path("exhibit.md").read_bytes() == Path("exhibit.txt").read_bytes() == b"old"


def test_old_and_new_procedures_are_never_mixed(tmp_path):
    assert "mix" in refusal("report", EXAMPLE, "--rules", "fcc", "--rules", "fcc-v06", "-o", tmp_path / "e.md")


def test_the_library_writes_an_exhibit(tmp_path):
    assert rfexposure.write_report(rfexposure.load(EXAMPLE), tmp_path / "e.md").verdict == "pass"
    assert "0.589" in read_back(tmp_path / "e.md")[0]
