import base64

import docx
import pytest
import typst
import xlsxwriter
from docx.shared import Pt

from tests.libreoffice import convert
from tests.reading.formats.samples import OTHER_PICTURES, PROSE, TABLE_PICTURES, rows_of

PLACED = '#image("picture.png", width: 300pt)'


def pdf(folder, markup=PLACED):
    (folder / "a.typ").write_text(f"#set page(margin: 120pt)\n{PROSE}{markup}\n\nAfter it.", encoding="utf-8")
    typst.compile(folder / "a.typ", folder / "a.pdf", ignore_system_fonts=True)
    return folder / "a.pdf"


def word(folder):
    document = docx.Document()
    document.add_paragraph(PROSE)
    document.add_picture(str(folder / "picture.png"), width=Pt(300))
    document.save(folder / "a.docx")
    return folder / "a.docx"


def workbook(folder):
    with xlsxwriter.Workbook(folder / "a.xlsx") as book:
        book.add_worksheet().insert_image("A1", str(folder / "picture.png"))
    return folder / "a.xlsx"


def web_page(folder):
    encoded = base64.b64encode((folder / "picture.png").read_bytes()).decode()
    (folder / "a.html").write_text(f'<p>A<img width=400 src="data:image/png;base64,{encoded}">', encoding="utf-8")
    return folder / "a.html"


@pytest.mark.parametrize("write", [pdf, word, workbook, web_page])
@pytest.mark.parametrize("kind", TABLE_PICTURES | OTHER_PICTURES)
def test_only_a_picture_that_may_be_a_table_is_a_row(tmp_path, write, kind):
    (TABLE_PICTURES | OTHER_PICTURES)[kind]().save(tmp_path / "picture.png")
    assert sum(row.picture for row in rows_of(write(tmp_path))) == (kind in TABLE_PICTURES)


def test_a_picture_has_its_place_among_the_text(tmp_path):
    TABLE_PICTURES["ruled"]().save(tmp_path / "picture.png")
    before, picture, after = (row for row in rows_of(pdf(tmp_path)) if row.cells or row.picture)
    assert (picture.cells, picture.place, picture.page) == ((), "a.pdf, page 1", 1)
    ((left, top, right, bottom),) = picture.boxes
    assert (left, right) == pytest.approx((120, 420), abs=0.1)
    assert before.boxes[0][3] < top < bottom < after.boxes[0][1]


def test_a_picture_on_every_page_is_stationery(tmp_path):
    TABLE_PICTURES["labels"]().save(tmp_path / "picture.png")
    assert not any(row.picture for row in rows_of(pdf(tmp_path, "#pagebreak()".join([PLACED] * 3))))


@pytest.mark.parametrize("extension", ["xls", "ods"])
def test_pictures_in_the_other_kinds_of_workbook(tmp_path, extension):
    paths = []
    for kind, draw in (("table", TABLE_PICTURES["ruled"]), ("chart", OTHER_PICTURES["curve"])):
        draw().save(tmp_path / "picture.png")
        paths.append(workbook(tmp_path).rename(tmp_path / f"{kind}.xlsx"))
    assert [sum(row.picture for row in rows_of(path)) for path in convert(paths, extension, tmp_path)] == [1, 0]
