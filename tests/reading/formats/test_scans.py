import io
import os
import struct
import subprocess
import sys
import zlib

import pypdfium2
import pytest
import typst
from PIL import Image, ImageChops, ImageDraw, ImageOps

from rfexposure import InputError
from rfexposure.documents.formats import read_plain
from rfexposure.documents.formats.scans import recognition
from tests.reading.formats.samples import OTHER_PICTURES, cells_of, typeset
from tests.reading.formats.scans import HEADINGS, LTE, PAGE, TITLE, WIFI, exhibit, middle, picture_of, saved, scan_of

TABLE = [HEADINGS, WIFI, LTE]


def table_of(data, name="a.pdf"):
    return [row for row in cells_of(read_plain(data, name).rows) if len(row) > 1]


@pytest.fixture
def nothing_recognised(monkeypatch):
    monkeypatch.setattr(recognition, "recognised", lambda *_: pytest.fail("a picture was recognised"))


@pytest.mark.parametrize(("dpi", "degrees", "turns"), [(200, 1.5, 0), (150, -3, 1), (200, 0.7, 2), (300, -1, 3)])
def test_a_scan_gives_the_cells_of_its_original_at_their_places(dpi, degrees, turns):
    original = [row for row in read_plain(exhibit(), "a.pdf").rows if row.table]
    scan = scan_of(picture_of(exhibit(), dpi, degrees).rotate(90 * turns, expand=True), dpi)
    rows = [row for row in read_plain(scan, "a.pdf").rows if row.table]
    assert cells_of(rows)[1:] == [WIFI, LTE]
    assert [(row.place, row.page, row.recognised) for row in rows] == [(row.place, 1, True) for row in original]
    for own, right in zip(rows[1:], original[1:], strict=True):
        for box, right_box in zip(own.boxes, right.boxes, strict=True):
            x, y = middle(right_box, degrees, turns)
            assert middle(box) == pytest.approx((x, y), abs=2.5)


@pytest.mark.parametrize(
    "options",
    [
        "stroke: none,",
        "stroke: (y: 0.5pt, x: none),",
        "stroke: 0.5pt + luma(200), fill: (_, y) => if y == 1 { aqua },",
        "stroke: blue,",
    ],
)
def test_a_screenshot_of_each_style_of_table(options):
    assert table_of(saved(picture_of(exhibit(options=options), 110), "PNG"), "a.png")[1:] == [WIFI, LTE]


def test_light_type_on_a_dark_ground():
    assert table_of(saved(ImageOps.invert(picture_of(exhibit(), 130)), "PNG"), "a.png")[1:] == [WIFI, LTE]
    cells = ", ".join(f'text({"white" if row is HEADINGS else "black"}, "{cell}")' for row in TABLE for cell in row)
    table = f"#table(columns: 7, inset: 6pt, fill: (_, y) => if y == 0 {{ navy }}, {cells})"
    pdf = typeset(f"#set page(width: auto, height: auto, margin: 9pt)\n{table}")
    assert table_of(saved(picture_of(pdf, 150), "PNG"), "a.png") == TABLE


def test_a_stamp_over_the_figures_is_left_out_and_coloured_figures_are_not():
    ring = "circle(radius: 38pt, stroke: 2pt + red, align(center + horizon, text(13pt, red)[APPROVED]))"
    stamp = f"#place(top + left, dx: 290pt, dy: 15pt, rotate(-20deg, {ring}))"
    red = "#place(bottom, text(red)[The cable loses 1.5 dB.])"
    stamped = ImageChops.multiply(picture_of(exhibit(after=red), degrees=1), picture_of(typeset(PAGE + stamp)))
    assert cells_of(read_plain(scan_of(stamped), "a.pdf").rows)[2:] == [WIFI, LTE, ["The cable loses 1.5 dB."]]


def test_a_footnote_mark_is_no_digit():
    line = "The least distance in cm is 20#super(typographic: false)[1] for all modes"
    pdf = typeset(f"#set page(width: auto, height: auto, margin: 9pt)\n{line}")
    assert cells_of(read_plain(saved(picture_of(pdf), "PNG"), "a.png").rows) == [
        ["The least distance in cm is 20¹ for all modes"]
    ]


def test_a_tiff_has_pages_and_tells_its_progress():
    first, second = (picture_of(exhibit([HEADINGS, row])).convert("1", dither=Image.Dither.NONE) for row in (WIFI, LTE))
    data = saved(first, "TIFF", save_all=True, append_images=[second], compression="group4", dpi=(200, 200))
    told = []
    rows = read_plain(data, "a.tif", progress=lambda *counts: told.append(counts)).rows
    assert [(row.page, row.cells) for row in rows if row.table and row.cells[1].isdigit()] == [(1, WIFI), (2, LTE)]
    assert (told[0], told[-1], told) == ((0, 2), (2, 2), sorted(told))


def test_a_jpeg_is_turned_as_its_camera_says_and_may_have_another_suffix():
    (exif := Image.Exif())[0x0112] = 6
    data = saved(picture_of(exhibit()).rotate(90, expand=True), "JPEG", exif=exif, dpi=(200, 200))
    title, *_, last = (row for row in read_plain(data, "a.png").rows if row.cells)
    assert last.cells == LTE
    assert title.boxes[0][:2] == pytest.approx((30, 29), abs=2)


def searchable(folder, *, under=False):
    """With a scanner's reading, which has lost a minus sign and a row."""
    picture_of(exhibit()).save(folder / "page.png")
    text, image = f"{TITLE}\n\n802.11b 2437 20.0 2.0 20 0.0126", '#place(image("page.png", width: 620pt))'
    markup = f"#place[{text}]{image}" if under else f"{image}#place[{text}]"
    (folder / "a.typ").write_text(f"#set page(width: 620pt, height: 170pt, margin: 0pt)\n{markup}", encoding="utf-8")
    document = pypdfium2.PdfDocument(typst.compile(folder / "a.typ", ignore_system_fonts=True))
    page = document[0]
    for each in () if under else page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_TEXT]):
        pypdfium2.raw.FPDFTextObj_SetTextRenderMode(each, pypdfium2.raw.FPDF_TEXTRENDERMODE_INVISIBLE)
    page.gen_content()
    document.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("under", [False, True])
def test_a_scanners_own_text_gives_way(tmp_path, under):
    assert table_of(searchable(tmp_path, under=under))[1:] == [WIFI, LTE]


def test_without_the_extra_a_scanners_text_is_in_doubt_and_a_scan_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(recognition, "is_installed", lambda: False)
    rows = read_plain(searchable(tmp_path), "a.pdf").rows
    assert any(row.picture for row in rows)
    assert "0.0126" in [word for row in rows for word in row.unsure]
    image = picture_of(exhibit())
    for data, name in ((scan_of(image), "a.pdf"), (saved(image, "PNG"), "a.png")):
        with pytest.raises(InputError, match=r"extra `ocr`: python -m pip install .*rapidocr"):
            read_plain(data, name)


@pytest.mark.usefixtures("nothing_recognised")
def test_stationery_and_a_page_of_photographs_are_not_recognised(tmp_path):
    OTHER_PICTURES["photograph"]().save(tmp_path / "photo.png")
    OTHER_PICTURES["logo"]().save(tmp_path / "logo.png")
    paper = 'background: image("logo.png", width: 100%, height: 100%, fit: "stretch")'
    markup = f'#page({paper})[{TITLE}]#page(margin: 0pt, image("photo.png", width: 100%, height: 100%))'
    (tmp_path / "a.typ").write_text(markup, encoding="utf-8")
    plain = read_plain(typst.compile(tmp_path / "a.typ", ignore_system_fonts=True), "a.pdf")
    assert cells_of(plain.rows) == [[TITLE]]


def png_header(width, height):
    chunks = (b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0), b"IDAT")
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(each) - 4) + each + struct.pack(">I", zlib.crc32(each)) for each in chunks
    )


def pages(kind, count):
    return saved(dot := Image.new("L", (8, 8)), kind, save_all=True, append_images=[dot] * (count - 1))


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("a.png", lambda: png_header(8000, 7000), "8,000 × 7,000 pixels, more than the limit of 50 million"),
        ("a.png", lambda: png_header(90_000, 90_000), "limit of 50 million"),
        ("a.pdf", lambda: saved(Image.new("1", (8000, 7000)), "PDF"), "page 1: The picture has 8,000 × 7,000"),
        ("a.tif", lambda: pages("TIFF", 101), "101 scanned pages or pictures to read, more than the limit of 100"),
        ("a.pdf", lambda: pages("PDF", 101), "limit of 100"),
        ("a.png", lambda: saved(picture_of(exhibit()), "PNG")[:9000], "damaged or cut short"),
        ("a.jpg", lambda: b"Mode,EIRP (dBm)\nBLE,3", "not a .jpg file"),
        ("a.gif", lambda: saved(Image.new("L", (8, 8)), "GIF"), "Save it as PNG"),
        ("a.png", lambda: saved(Image.new("L", (1, 1)), "PNG"), "No text was found"),
        ("a.jpg", lambda: saved(OTHER_PICTURES["photograph"](), "JPEG"), "No text was found"),
    ],
)
def test_a_picture_that_cannot_be_read_gets_its_cause(name, make, cause):
    with pytest.raises(InputError, match=cause):
        read_plain(make(), name)


def test_a_blotted_cell_is_illegible_and_not_empty():
    image = picture_of(exhibit())
    left, top, right, bottom = (side * 200 / 72 for side in read_plain(exhibit(), "a.pdf").rows[-2].boxes[2])
    ImageDraw.Draw(image).rectangle((left - 4, top, right + 4, bottom), "black")
    assert table_of(scan_of(image))[-1][:4] == ["LTE Band 12", "699", "(illegible)", "2.0"]


WATCHED = """
import sys
sys.addaudithook(lambda event, _: event in {"socket.connect", "socket.getaddrinfo"} and sys.exit(event))
import os, rfexposure
assert rfexposure.audit("text.pdf").outcome == "clean"
assert not {"cv2", "onnxruntime", "rapidocr"} & sys.modules.keys()
assert rfexposure.audit("scan.pdf").outcome == "clean"
assert os.environ["ORT_DISABLE_TELEMETRY"] == "1"
"""


def test_only_a_scan_loads_the_models_and_nothing_is_fetched_or_kept(tmp_path):
    (tmp_path / "text.pdf").write_bytes(exhibit())
    (tmp_path / "scan.pdf").write_bytes(scan_of(picture_of(exhibit())))
    (home := tmp_path / "home").mkdir()
    env = {key: value for key, value in os.environ.items() if not key.startswith(("ORT_", "XDG_"))}
    subprocess.run([sys.executable, "-c", WATCHED], cwd=tmp_path, env=env | {"HOME": str(home)}, check=True)
    assert not list(home.iterdir())
