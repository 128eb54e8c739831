import io

import docx
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from rfexposure.documents.formats import read_plain
from tests.reading.formats.samples import cells_of


def read(document):
    document.save(file := io.BytesIO())
    return cells_of(read_plain(file.getvalue(), "a.docx").rows)


def paragraph_of(xml):
    document = docx.Document()
    document.element.body.insert(0, parse_xml(f"<w:p {nsdecls('w', 'm')}>{xml}</w:p>"))
    return read(document)


def run(text, font=""):
    return f'<w:r><w:rPr>{font}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


@pytest.mark.parametrize("way", ["directly", "by style", "by the style's base"])
@pytest.mark.parametrize(
    ("look", "shown"), [("superscript", "20¹"), ("strike", "20"), ("double_strike", "20"), ("hidden", "20")]
)
def test_raised_struck_and_hidden_text(look, shown, way):
    document = docx.Document()
    paragraph = document.add_table(1, 2).cell(0, 1).paragraphs[0]
    paragraph.add_run("20")
    mark = paragraph.add_run("1")
    base, mark.style = (document.styles.add_style(name, WD_STYLE_TYPE.CHARACTER) for name in ("Base", "Mark"))
    mark.style.base_style = base
    setattr({"directly": mark, "by style": mark.style}.get(way, base).font, look, True)
    assert read(document) == [["", shown]]


def test_a_run_can_undo_its_paragraph_style():
    document = docx.Document()
    document.styles.add_style("Withdrawn", WD_STYLE_TYPE.PARAGRAPH).font.strike = True
    document.add_paragraph("30", "Withdrawn").add_run("20").font.strike = False
    assert read(document) == [["20"]]


@pytest.mark.parametrize(
    ("xml", "shown"),
    [
        (f"<w:del><w:r><w:delText>30</w:delText></w:r></w:del><w:ins>{run('20')}</w:ins>", "20"),
        (run("20") + run("1", '<w:position w:val="6"/>'), "20¹"),
        (run("20") + '<w:r><w:footnoteReference w:id="1"/></w:r>', "20"),
        (run("20 cm", '<w:rFonts w:ascii="Sitka Heading"/>'), "20 cm"),
        (run("5 ") + run("m", '<w:rFonts w:ascii="Symbol"/>') + run("W"), "5 µW"),
        (run("20") + '<w:r><w:sym w:font="Symbol" w:char="F0B1"/></w:r>' + run("1"), "20±1"),
        ('<w:r><w:sym w:font="Wingdings 2" w:char="F0A3"/></w:r>' + run(" 20 cm"), "☐ 20 cm"),
        ('<w:r><w:sym w:font="Wingdings" w:char="F0FE"/></w:r>' + run(" Mobile"), "☒ Mobile"),
    ],
)
def test_marks_and_symbols(xml, shown):
    assert paragraph_of(xml) == [[shown]]


def math(kind, **parts):
    inner = (part if part.startswith("<") else f"<m:r><m:t>{part}</m:t></m:r>" for part in parts.values())
    return (
        f"<m:{kind}>" + "".join(f"<m:{key}>{x}</m:{key}>" for key, x in zip(parts, inner, strict=True)) + f"</m:{kind}>"
    )


@pytest.mark.parametrize(
    ("xml", "shown"),
    [
        (math("f", num="100", den=math("sSup", e="20", sup="2")), "(100)/(20²)"),
        (math("rad", deg="", e="2.45"), "sqrt(2.45)"),
        (math("sSup", e="10", sup="-0.3"), "10^(-0.3)"),
        (math("sSub", e="P", sub="max"), "Pmax"),
        (math("d", e="1+2"), "(1+2)"),
        (math("sSup", e="20", sup="2") + "<m:r><m:t>4</m:t></m:r>", "20²4"),
    ],
)
def test_an_equation_is_a_line_of_text(xml, shown):
    assert paragraph_of(f"{run('S = ')}<m:oMath>{xml}</m:oMath>") == [[f"S = {shown}"]]


def test_merged_and_nested_tables():
    document = docx.Document()
    table = document.add_table(2, 2)
    table.cell(0, 0).merge(table.cell(1, 0)).text = "BLE"
    table.cell(0, 1).text = "1"
    table.cell(1, 1).add_table(1, 1).cell(0, 0).text = "inner"
    assert read(document) == [["BLE", "1"], ["BLE", ""], ["inner"]]
