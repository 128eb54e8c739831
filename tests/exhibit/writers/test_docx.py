"""What Word needs of the file, and what an editor finds in it."""

import io
from dataclasses import replace

import docx
import pdfplumber
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from rfexposure.exhibit.document import Options, Section, Signatures
from rfexposure.exhibit.writers.docx import render
from tests import libreoffice
from tests.exhibit.writers import specimens

# The sequences of ECMA-376 Part 1, as far as the writer uses them.
ORDERS = {
    "pPr": "pStyle keepNext keepLines pageBreakBefore numPr pBdr shd tabs spacing ind jc outlineLvl rPr",
    "rPr": "rFonts b color sz vertAlign",
    "pBdr": "top left bottom right between",
    "tblPr": "tblStyle tblW tblBorders tblLayout tblCellMar tblLook",
    "tcPr": "tcW shd vAlign",
    "sectPr": "pgSz pgMar cols titlePg docGrid",
    "settings": "zoom defaultTabStop compat rsids mathPr themeFontLang decimalSymbol docId",
}


def written(template=None):
    return docx.Document(io.BytesIO(render(specimens.full(), Options(template=template))))


def name(element):
    return element.tag.rpartition("}")[2]


@pytest.fixture
def template(tmp_path):
    """From an old Word, with a letterhead and headings that number themselves."""
    lab = docx.Document()
    lab.settings.element.remove(*lab.settings.element.xpath("w:compat"))
    lab.sections[0].header.paragraphs[0].text = "Example Labs"
    lab.styles["Heading 1"].element.pPr._insert_numPr(
        parse_xml(f'<w:numPr {nsdecls("w")}><w:numId w:val="1"/></w:numPr>')
    )
    lab.save(tmp_path / "lab.docx")
    return tmp_path / "lab.docx"


@pytest.mark.parametrize("with_template", [False, True])
def test_word_opens_it_as_a_current_file(with_template, template):
    word = written(template if with_template else None)
    settings = word.settings.element
    assert settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']/@w:val") == ["15"]
    assert not settings.xpath("w:updateFields")
    for root in (word.element, word.styles.element, settings):
        for element in root.iter(*(f"{{*}}{parent}" for parent in ORDERS)):
            order = ORDERS[name(element)].split()
            places = [order.index(name(child)) for child in element if name(child) in order]
            assert places == sorted(set(places)), name(element)
    assert set(word.element.xpath("//w:pStyle/@w:val|//w:tblStyle/@w:val")) <= {each.style_id for each in word.styles}


def test_the_contents_are_a_field_whose_entries_link_to_the_headings():
    word = written()
    assert word.element.xpath("//w:instrText/text()")[0].startswith(' TOC \\o "1-2"')
    assert word.element.xpath("//w:fldChar/@w:fldCharType") == ["begin", "separate", "end"]
    entries = [line.hyperlinks[0] for line in word.paragraphs if line.style.name.startswith("toc")]
    assert [each.text.split()[0] for each in entries] == ["1", "2", "2.1", "2.2", "A"]
    for entry in entries:
        (heading,) = word.element.xpath(f"//w:p[w:bookmarkStart/@w:name='{entry.fragment}']")
        assert heading.text == entry.text
    assert sorted(word.element.xpath("//w:bookmarkStart/@w:id")) == sorted(word.element.xpath("//w:bookmarkEnd/@w:id"))


def test_exponents_and_subscripts_are_runs():
    runs = [run for row in written().tables[1].rows for cell in row.cells for run in cell.paragraphs[0].runs]
    assert [run.text for run in runs if run.font.superscript] == ["2", "−4", "0.5"]
    assert [run.text for run in runs if run.font.subscript] == ["th"]
    assert specimens.USERS_TEXT in [run.text for run in runs]


def test_a_template_counts_neither_front_matter_nor_annexes(template):
    headings = [line for line in written(template).paragraphs if line.style.name == "Heading 1"]
    uncounted = {line.text: line._p.xpath("w:pPr/w:numPr/w:numId/@w:val") == ["0"] for line in headings}
    assert uncounted == {"Revision history": True, "Summary": False, "United States": False, "A\u2002Declaration": True}


def test_the_pages_as_a_word_processor_sets_them(tmp_path):
    (path := tmp_path / "full.docx").write_bytes(render(specimens.full(), Options()))
    with pdfplumber.open(*libreoffice.convert([path], "pdf", tmp_path)) as file:
        cover, *pages = (page.extract_text().splitlines() for page in file.pages)
    assert cover[0] == "RF exposure evaluation"
    assert "1 Example Road" in cover
    assert [lines[1] for lines in pages[:3]] == ["Revision history", "1 Summary", "2 United States"]
    assert all("Power density" in " ".join(lines) for lines in pages if any("Channel" in line for line in lines))
    assert pages[-1][1:4] == ["A Declaration", "The data are as declared.", "Prepared by Reviewed by Approved by"]


def test_tables_without_captions_stay_apart():
    table = replace(specimens.modes(2, caption=""), footnotes=())
    document = specimens.document(Section(1, "", "Revisions", (table, table, Signatures(specimens.SIGNERS))))
    body = docx.Document(io.BytesIO(render(document, Options()))).element.body
    assert [name(each) for each in body][-7:] == ["tbl", "p", "tbl", "p", "tbl", "p", "sectPr"]
