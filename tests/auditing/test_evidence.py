"""Findings on the original page: boxes, the marked PDF and the memo's excerpts.

The pages are written here, in Courier, whose every character is 0.6 of the type's size wide. So the place of each
figure is known without a reader.
"""

import io
import json
import re
import subprocess
import zipfile
import zlib
from pathlib import Path

import numpy as np
import pdfplumber
import pytest
from PIL import Image
from pytest import approx

import rfexposure
from rfexposure.auditing.document import audit_bytes
from rfexposure.auditing.marks import marks_of
from rfexposure.auditing.page_pictures import crops, page_picture
from rfexposure.documents.formats.pdf_places import placed
from rfexposure.documents.formats.plain import Row
from rfexposure.documents.layout import Spot
from tests.documents import save
from tests.read_back import FORMATS, read_back
from tests.support import refusal, require_program, run, run_json

LEFT, TOP, PITCH, ADVANCE = 30, 60, 16, 6
WIDTH, HEIGHT = 600, 400
# 20 dBm with 3 dBi is 199.5 mW, which gives 0.0397 mW/cm2 at 20 cm. 10 dBm gives a tenth of that.
TABLE = [
    "MPE calculation to FCC 1.1310 for the general population, at a distance of 20 cm.",
    "",
    "Mode      Frequency   Power    Gain     Power density   Limit      Result",
    "          (MHz)       (dBm)    (dBi)    (mW/cm2)        (mW/cm2)         ",
    "802.11b   2412        20.00    3.00     0.3970          1.0        Pass",
    "BLE       2402        10.00    3.00     0.0040          1.0        Pass",
]
# 11 dBm is 12.59 mW, and 12.59 / 5 * sqrt(2.44) is 3.93.
LETTER = [
    "SAR test exclusion to KDB 447498 D01 v06, for a portable device.",
    "The power is 11.0 dBm (12.59 mW) at 2440 MHz.",
    "(12.59 mW/5 mm)*sqrt(2.44)=2.44, which is below 3.0.",
]
LIST = [
    "MPE calculation to FCC 1.1310 for the general population.",
    "Frequency:        2412 MHz",
    "Output power:     20.00 dBm",
    "Antenna gain:     3.00 dBi",
    "Distance:         20 cm",
    "Power density:    0.3970 mW/cm2",
    "Limit:            1.0 mW/cm2",
]
SENTENCE = [
    "MPE calculation to FCC 1.1310 for the general population.",
    "At 2412 MHz the power is 20.00 dBm and the antenna gain is 3.00 dBi.",
    "At a distance of 20 cm the power density is 0.3970 mW/cm2, below the limit.",
]


def pdf_of(lines, *, rotate=0, origin=(0, 0), crop=0, sideways=False, extra=b"", packed=False):
    """Shown upright whatever `rotate` is, unless it is `sideways`. `packed` gives it a stream of cross-references."""
    turn = 0 if sideways else rotate
    width, height = (HEIGHT, WIDTH) if turn % 180 else (WIDTH, HEIGHT)
    matrix = {0: "1 0 0 1 0 0", 90: f"0 1 -1 0 {width} 0", 180: f"-1 0 0 -1 {width} {height}"}
    content = f"1 0 0 1 {origin[0] + crop} {origin[1] + crop} cm {matrix.get(turn, f'0 -1 1 0 0 {height}')} cm\n"
    for index, line in enumerate(lines):
        for word in re.finditer(r"\S+(?: \S+)*", line):
            text = re.sub(r"[()]", r"\\\g<0>", word[0])
            content += f"BT /F 10 Tf {LEFT + ADVANCE * word.start()} {HEIGHT - TOP - PITCH * index} Td ({text}) Tj ET\n"
    x, y = origin
    boxes = f"/MediaBox[{x} {y} {x + width + 3 * crop} {y + height + 2 * crop}]"
    boxes += f"/CropBox[{x + crop} {y + crop} {x + crop + width} {y + crop + height}]" * bool(crop)
    objects = [
        b"<</Type/Catalog/Pages 2 0 R%b>>" % extra,
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R{boxes}/Rotate {rotate}/Contents 4 0 R/Annots 6 0 R".encode()
        + b"/Resources<</Font<</F 5 0 R>>>>>>",
        b"<</Length %d>>\nstream\n%b\nendstream" % (len(content), content.encode()),
        b"<</Type/Font/Subtype/Type1/BaseFont/Courier>>",
        b"[7 0 R 8 0 R]",
        b"<</Type/Annot/Subtype/Text/Rect[0 0 1 1]/F 2/Contents(An earlier comment)>>",
        b"<</Type/Annot/Subtype/Widget/FT/Tx/T(Reviewer)/V(Laboratory)/Rect[0 0 1 1]/F 2>>",
    ]
    data, offsets = b"%PDF-1.7\n", []
    for number, body in enumerate(objects, 1):
        offsets.append(len(data))
        data += b"%d 0 obj\n%b\nendobj\n" % (number, body)
    if packed:
        rows = zlib.compress(b"\0\0\0\0\xff" + b"".join(b"\1%b\0" % at.to_bytes(3) for at in [*offsets, len(data)]))
        keys = b"/Type/XRef/Size 10/Root 1 0 R/W[1 3 1]/Filter/FlateDecode/Length %d" % len(rows)
        table = b"9 0 obj\n<<%b>>\nstream\n%b\nendstream\nendobj\n" % (keys, rows)
    else:
        rows = b"".join(b"%010d 00000 n \n" % each for each in offsets)
        table = b"xref\n0 9\n0000000000 65535 f \n%btrailer\n<</Size 9/Root 1 0 R>>\n" % rows
    return data + table + b"startxref\n%d\n%%%%EOF\n" % len(data)


def box_of(lines, printed, line=None):
    """Of its last occurrence in a line."""
    index = next(n for n, each in enumerate(lines) if printed in each) if line is None else line
    left, base = LEFT + ADVANCE * lines[index].rindex(printed), TOP + PITCH * index
    return left, base - 8, left + ADVANCE * len(printed), base + 2


def changed(lines, old, new):
    return [line.replace(old, new) for line in lines]


def extent(image, colour):
    """The box of the pixels that are clearly of a colour."""
    red, green, blue = np.asarray(image.convert("RGB")).astype(int).transpose(2, 0, 1)
    is_red, is_green = (red > green + 30) & (red > blue + 30), (green > red + 40) & (green > blue + 15)
    rows, columns = np.nonzero(is_red if colour == "red" else is_green)
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1


def comments(path):
    with pdfplumber.open(path) as pdf:
        return pdf.annots


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def exhibit(lines=TABLE, name="exhibit.pdf", **how):
    Path(name).write_bytes(pdf_of(lines, **how))
    return name


@pytest.mark.parametrize(
    ("lines", "code", "printed", "line"),
    [
        (TABLE, "power-density", "0.3970", None),
        (LIST, "power-density", "0.3970", None),
        (SENTENCE, "power-density", "0.3970", None),
        (LETTER, None, "2.44", 2),
        (changed(changed(TABLE, "0.3970", "0.0397"), "1.0        Pass", "1.0        Fail")[:5], "verdict", "Fail", 4),
        (changed(TABLE, "802.11b   2412", "LTE B4    824 "), "frequency-outside-band", "824", None),
        (changed(TABLE, "0.0040          1.0", "0.0040          2.0"), "limit", "2.0", None),
        ([*changed(TABLE, "0.3970", "0.0397"), "", "Sum of ratios: 0.0397+0.0040=0.0937<1"], "sum", "0.0937", None),
    ],
)
def test_a_box_is_tight_on_its_figure(lines, code, printed, line):
    findings = run_json("audit", exhibit(lines))["documents"][0]["findings"]
    assert all(each["page"] == 1 and each["box"] for each in findings)
    finding = next(each for each in findings if each["printed"] == printed and code in {None, each["code"]})
    assert finding["box"] == approx(box_of(lines, printed, line), abs=1)


@pytest.mark.parametrize("lines", [TABLE, LIST, SENTENCE])
def test_an_imported_value_has_a_tight_box(lines):
    sources = run_json("import", exhibit(changed(lines, "0.3970", "0.0397")), "-o", "device.yaml")["sources"]
    for printed in ("20.00", "3.00", "2412"):
        source = next(each for each in sources if each["printed"].startswith(printed))
        assert source["box"] == approx(box_of(lines, printed), abs=1)


@pytest.mark.parametrize("viewer", ["pdfium", "poppler"])
@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
@pytest.mark.parametrize("page", [{}, {"crop": 37}, {"origin": (-120, 75), "crop": 11, "packed": True}])
def test_each_mark_sits_on_its_figure(viewer, rotate, page):
    assert run("audit", exhibit(rotate=rotate, **page), "--marked", "out.pdf").exit_code == 1
    if viewer == "poppler":
        command = [require_program("pdftoppm"), "-cropbox", "-r", "144", "-png", "out.pdf"]
        png = subprocess.run(command, capture_output=True, check=True).stdout
    else:
        png = page_picture(Path("out.pdf").read_bytes(), 1).png
    image = Image.open(io.BytesIO(png))
    assert image.size == (2 * WIDTH, 2 * HEIGHT)
    assert [side / 2 for side in extent(image, "red")] == approx(box_of(TABLE, "0.3970"), abs=2.6)
    # The right density and both limits are underlined.
    density, limit = box_of(TABLE, "0.0040"), box_of(TABLE, "1.0", 4)
    assert [side / 2 for side in extent(image, "green")] == approx((density[0], limit[3], limit[2], density[3]), abs=2)


@pytest.mark.parametrize("rotate", [90, 180, 270])
def test_text_that_runs_sideways_is_marked_along_and_cropped_upright(rotate):
    run("audit", exhibit(rotate=rotate, sideways=True, crop=20), "--marked", "out.pdf")
    image = Image.open(io.BytesIO(page_picture(Path("out.pdf").read_bytes(), 1).png)).rotate(rotate, expand=True)
    assert [side / 2 for side in extent(image, "red")] == approx(box_of(TABLE, "0.3970"), abs=2.6)
    assert extent(image, "green")[1] / 2 == approx(box_of(TABLE, "1.0", 4)[3], abs=2)
    pictures = []
    for data in (pdf_of(TABLE), pdf_of(TABLE, rotate=rotate, sideways=True, crop=20)):
        (crop,) = crops(data, audit_bytes(data, "a.pdf").findings)
        pictures.append(Image.open(io.BytesIO(crop.png)))
    assert pictures[1].size == approx(pictures[0].size, abs=2)
    assert extent(pictures[1], "red") == approx(extent(pictures[0], "red"), abs=2)


@pytest.mark.parametrize("packed", [False, True])
def test_the_original_stays_byte_for_byte(packed):
    original = Path(exhibit(packed=packed, extra=b"/AcroForm<</Fields[8 0 R]>>")).read_bytes()
    run("audit", "exhibit.pdf", "--marked", "out.pdf")
    marked = Path("out.pdf").read_bytes()
    assert marked.startswith(original) and Path("exhibit.pdf").read_bytes() == original
    # Of the original's objects, only the page's list of comments is replaced.
    assert [n for n in map(int, re.findall(rb"\n(\d+) 0 obj", marked[len(original) :])) if n <= 8] == [6]
    earlier, field, *ours = comments("out.pdf")
    assert (earlier["contents"], field["title"]) == ("An earlier comment", "Reviewer")
    assert all(each["data"]["AP"]["N"] for each in ours)
    summary, finding, *checked = (each["contents"] for each in ours)
    assert "ERRORS FOUND" in summary and len(checked) == 3
    assert all(words in finding for words in ("should be 0.0397", "199.5 mW / (4π × (20 cm)²)", "802.11b stands"))


def test_a_pdf_with_a_wrong_table_of_references_is_written_anew():
    Path("exhibit.pdf").write_bytes(re.sub(rb"startxref\n\d+", b"startxref\n12", pdf_of(TABLE)))
    assert run("audit", "exhibit.pdf", "--marked", "out.pdf").exit_code == 1
    assert len(comments("out.pdf")) == 7


def test_a_figure_that_follows_from_a_wrong_one_is_not_marked_as_right():
    lines = changed(changed(TABLE[:5], "Result", "Ratio"), "Pass", "0.3970")
    marks = marks_of(audit_bytes(pdf_of(lines), "a.pdf"))
    assert [(each.kind, each.box) for each in marks if each.kind != "error"] == [
        ("checked", approx(box_of(lines, "1.0"), abs=1))
    ]


def test_a_remark_on_several_rows_marks_each():
    lines = changed(changed(changed(TABLE, "20 cm", "10 cm"), "0.3970", "0.1588"), "0.0040", "0.0159")
    marks = marks_of(audit_bytes(pdf_of(lines), "a.pdf"))
    assert [each.box for each in marks if each.kind == "warning"] == [
        approx(box_of(lines, printed), abs=1) for printed in ("0.1588", "0.0159")
    ]


def test_what_is_unread_and_what_has_no_box_get_marks_of_their_own():
    audit = rfexposure.audit(exhibit([*TABLE, "", "The booster adds 2.5 W."]))
    (document,) = audit.documents
    document.findings[0] = document.findings[0]._replace(box=None)
    audit.write_marked("out.pdf")
    kinds = {each["contents"][:9]: each["data"]["Subtype"].name for each in comments("out.pdf")[2:]}
    assert (kinds["Finding 1"], kinds["Not check"], kinds["Checked: "]) == ("Text", "Square", "Underline")


def test_several_documents_go_to_a_folder():
    for folder in ("in", "in/more", "out"):
        Path(folder).mkdir()
    exhibit(name="in/a.pdf"), exhibit(LIST, "in/more/a.pdf")
    Path("in/b.txt").write_text("\n".join(LIST), encoding="utf-8")
    assert "Name a folder" in refusal("audit", "in", "--marked", "out.pdf")
    result = run("audit", "in", "--marked", "out", "--json")
    assert (result.exit_code, len(json.loads(result.stdout)["documents"])) == (1, 3)
    assert "b.txt: This is not a PDF" in result.stderr
    assert sorted(each.name for each in Path("out").iterdir()) == ["a-2-marked.pdf", "a-marked.pdf"]


def test_what_cannot_be_marked_is_refused_and_nothing_is_written():
    Path("b.txt").write_text("\n".join(LIST), encoding="utf-8")
    assert re.search("not a PDF.*memo", refusal("audit", "b.txt", "--marked", "out.pdf", "-o", "memo.md"))
    assert "is an input" in refusal("audit", exhibit(), "--marked", "exhibit.pdf")
    assert "ends in .pdf" in refusal("audit", "exhibit.pdf", "--marked", "out.docx")
    assert "own name" in refusal("audit", "exhibit.pdf", "--marked", "out.pdf", "-o", "out.pdf")
    assert "does not exist" in refusal("audit", "exhibit.pdf", "--marked", "out.pdf", "-o", "no/memo.md")
    assert sorted(each.name for each in Path().iterdir()) == ["b.txt", "exhibit.pdf"]


@pytest.mark.parametrize(("level", "status"), [(1, 2), (2, 2), (3, 1)])
def test_a_certified_pdf_is_marked_only_if_it_allows_comments(level, status):
    signature = b"<</FT/Sig/T(S)/V<</Reference[<</TransformMethod/DocMDP/TransformParams<</P %d>>>>]>>>>" % level
    result = run("audit", exhibit(extra=b"/AcroForm<</Fields[%b]>>" % signature), "--marked", "out.pdf")
    assert (result.exit_code, "forbids comments" in result.stderr) == (status, status == 2)


def test_encrypted_exhibits(shared):
    allowing, forbidding = (shared / "exhibits" / f"{name}.pdf" for name in ("hardwario-chester-fcc", "ruuvi-air-eu"))
    assert run("audit", allowing, "--marked", "out.pdf").exit_code == 1
    assert Path("out.pdf").read_bytes().startswith(allowing.read_bytes())
    assert any("824 MHz lies outside" in (each["contents"] or "") for each in comments("out.pdf"))
    assert "forbids comments" in refusal("audit", forbidding, "--marked", "other.pdf")


def test_the_library_writes_both_and_notices_a_changed_file():
    audit = rfexposure.audit(exhibit())
    assert audit.write_marked("out.pdf") == []
    audit.write_memo("memo.html", paper="a4")
    assert "Finding 1" in Path("memo.html").read_text(encoding="utf-8")
    exhibit(LIST)
    with pytest.raises(rfexposure.InputError, match="has changed"):
        audit.write_marked("out.pdf")


@pytest.mark.parametrize(("turns", "last"), [(0, (90, 50)), (1, (50, 10)), (2, (10, 50)), (3, (50, 90))])
def test_without_characters_a_rows_cells_tell_which_way_it_runs(turns, last):
    boxes = [(x, y, x + 8, y + 8) for x, y in ((50, 50), last)]
    assert placed(b"", [Spot(Row(["a", "1"], page=1, boxes=boxes), 1).sought("1")]) == [(boxes[1], turns)]


def test_a_page_as_a_picture():
    picture = page_picture(pdf_of(TABLE, rotate=90, crop=30), 1)
    assert picture[1:] == (WIDTH, HEIGHT, 1)
    for data, number, words in ((pdf_of(TABLE), 2, "no page 2"), (b"text", 1, "not a PDF")):
        with pytest.raises(rfexposure.InputError, match=words):
            page_picture(data, number)


@pytest.mark.parametrize("extension", FORMATS)
def test_the_memo_has_a_crop_the_working_and_the_verdict(extension):
    run("audit", exhibit(), "-o", path := Path(f"memo.{extension}"))
    text = " ".join(read_back(path)[0].split())
    assert all(words in text for words in ("100 mW × 1.995", "= 0.0397 mW/cm²", "verdict of 802.11b stands"))
    if extension == "pdf":
        with pdfplumber.open(path) as pdf:
            assert len(pdf.images) == 1
    elif extension in {"docx", "xlsx"}:
        with zipfile.ZipFile(path) as archive:
            assert sum(name.endswith(".png") for name in archive.namelist()) == 1
    else:
        assert path.read_text(encoding="utf-8").count("data:image/png") == 1


def test_the_memo_of_another_format_redraws_the_row_or_quotes_the_line(tmp_path):
    rows = [["Mode", "Frequency (MHz)", "EIRP (mW)", "Distance (cm)", "Power density (mW/cm2)"]]
    table = save(tmp_path, "docx", [*rows, ["Radar", "2412", "6000.0", "20", "0.1194"]])
    Path("letter.txt").write_text("\n".join(LETTER), encoding="utf-8")
    run("audit", table, "letter.txt", "-o", "memo.md")
    text = Path("memo.md").read_text(encoding="utf-8")
    assert "| Radar | 2412 | 6000.0 | 20 | »0.1194« |" in text
    assert "The verdict of Radar changes: with the right figures its ratio is 1.194" in text
    assert "> (12.59 mW/5 mm)" in text and "/ 5 mm) × √2.44 = 3.93" in text


def test_a_hundred_findings_make_a_small_memo(tmp_path):
    headings = ["Mode", "Frequency (MHz)", "EIRP (mW)", "Distance (cm)", "Power density (mW/cm2)"]
    rows = [[f"M{n}", "2412", f"{n}.0", "20", f"{n / 5026.5 * (10 if n % 2 else 1):.5f}"] for n in range(100, 320)]
    run("audit", save(tmp_path, "pdf", [headings, *rows]), "-o", "memo.html")
    text = Path("memo.html").read_text(encoding="utf-8")
    assert (text.count("data:image/png"), text.count('<td class="left">Error')) == (100, 10)
    assert len(text) < 1_500_000
