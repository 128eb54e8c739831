"""Pages of the PDF: cover, contents, breaks, and a long document that is set in parts."""

import io
import re
from dataclasses import replace

import pdfplumber
import pypdfium2
import pytest

from rfexposure.exhibit import layout, svg
from rfexposure.exhibit.document import Column, Figure, Options, Paragraph, Section, Table
from rfexposure.exhibit.writers import pdf, pdf_binding, pdf_parts
from tests.exhibit.writers import specimens


def pages(data):
    with pdfplumber.open(io.BytesIO(data)) as file:
        return [page.extract_text(x_tolerance=1.5).splitlines() for page in file.pages]


def outline(data):
    with pypdfium2.PdfDocument(data) as file:
        return {" ".join(each.get_title().split()): each.get_dest().get_index() + 1 for each in file.get_toc()}


def assert_numbers_are_right(data, entries):
    text, marks = pages(data), outline(data)
    for number, lines in enumerate(text, 1):
        assert lines[-1].endswith(f"Page {number} of {len(text)}")
    for title, number in marks.items():
        assert title in text[number - 1]
    contents = text[marks["Contents"] - 1]
    listed = dict(line.rsplit(" ", 1) for line in contents[contents.index("Contents") + 1 : -1])
    assert len(listed) == entries
    assert listed == {title: str(marks[title]) for title in listed}


@pytest.fixture(scope="module")
def full():
    return pdf.render(specimens.full(), Options())


def test_the_cover_has_no_header_and_a_page_to_itself(full):
    cover, second, *_ = pages(full)
    assert cover[0] == "RF exposure evaluation"
    assert "1 Example Road" in cover
    assert "Prepared by Reviewed by" in cover
    assert second[:2] == ["Gateway · FCC ID: EXAMPLE-1 Example Labs · Report 7", "Revision history"]


def test_contents_and_outline_give_the_pages_of_the_headings(full):
    assert_numbers_are_right(full, entries=5)
    assert pages(full)[outline(full)["A Declaration"] - 1][1] == "A Declaration"


def test_only_the_later_pages_of_a_table_say_continued(full):
    holding = [lines for lines in pages(full) if any(line.startswith("Channel") for line in lines)]
    assert len(holding) == 3
    assert not any("continued" in line for line in holding[0])
    assert [lines[1] for lines in holding[1:]] == ["Table 2. Modes (continued)"] * 2


def test_a_long_caption_continues_on_one_line():
    table = specimens.modes(70, "Table 1. " + "A radio with a long name " * 8)
    later = pages(pdf.render(specimens.document(Section(1, "1", "Results", (table,))), Options()))[1]
    assert re.fullmatch(r"Table 1\. A radio .*… \(continued\)", later[1])


def test_exponents_are_raised_and_a_users_text_is_not(full):
    with pdfplumber.open(io.BytesIO(full)) as file:
        page = file.pages[outline(full)["2.1 Limits"] - 1]
        text = "".join(char["text"] for char in page.chars)
        base, exponent = (page.chars[text.index("10−4") + offset] for offset in (1, 2))
    assert exponent["size"] < 0.8 * base["size"]
    assert exponent["bottom"] < base["bottom"] - 2
    assert specimens.USERS_TEXT in text


def test_an_exponent_is_measured_as_it_is_drawn():
    def width(cell):
        return layout.fit(Table("", (Column("A"), Column("B")), ((cell, "1"),)), 400).widths_pt[0]

    assert width("4.21 × 10 f") < width(specimens.LIMIT) < width("4.21 × 10−4 f0.5")


@pytest.mark.parametrize("paper", ["letter", "a4"])
@pytest.mark.parametrize("rows", [3, 20])
def test_no_heading_or_caption_ends_a_page(paper, rows):
    sections = []
    for lines in range(26, 46):  # The headings come ever nearer to the foot of the page.
        lead = Paragraph("Lead.", keep_with_next=True)
        sections += [
            Section(1, "", "Filler", (Paragraph("Text."),) * lines, new_page=True),
            Section(1, "2", "Market", ()),
            Section(2, "2.1", "Results", (lead, specimens.modes(rows))),
        ]
    text = pages(pdf.render(specimens.document(*sections), Options(paper)))
    holding = [lines for lines in text if "2 Market" in lines]
    assert {lines[1] for lines in holding} >= {"Filler", "2 Market"}
    assert all("Channel 0 2400 0.125" in lines for lines in holding)


@pytest.fixture
def long(monkeypatch):
    monkeypatch.setattr(pdf_parts, "MOST_AT_ONCE", 600)
    monkeypatch.setattr(pdf_parts, "_PART", 500)
    figure = Figure("Figure 1. Bars", svg.picture([svg.text(10, 20, "Limit")], 40), "Bars")
    cases = (Section(2, f"1.{n}", f"Case {n}", (specimens.modes(25 + n), figure)) for n in range(1, 16))
    return replace(specimens.full(), sections=(Section(1, "1", "Results", ()), *cases))


def test_a_document_in_parts_is_one_document(long):
    assert len(pdf_parts.split(long.sections)) > 2
    data = pdf.render(long, Options())
    assert b"/margins" in data
    assert_numbers_are_right(data, entries=16)
    text = pages(data)
    assert all(lines[0].startswith("Gateway · FCC ID") for lines in text[1:])
    rows = [line for lines in text for line in lines if line.startswith("Channel")]
    assert rows == [" ".join(row) for section in long.sections[1:] for row in section.blocks[0].rows]
    assert data.count(b"<pdfaid:part>2") == data.count(b"/OutputIntents") == 1
    assert data == pdf.render(long, Options())


def test_parts_that_cannot_be_bound_are_set_at_once(long, monkeypatch):
    bind = pdf_binding.bind
    monkeypatch.setattr(pdf_binding, "bind", lambda main, parts: bind(main.replace(b"\nxref", b"\n1 0 "), parts))
    data = pdf.render(long, Options())
    assert b"/margins" not in data
    assert_numbers_are_right(data, entries=16)


def test_an_annex_is_listed_on_one_line():
    sections = Section(1, "1", "Summary", ()), Section(1, "Annex A", "Declaration", (), new_page=True)
    assert_numbers_are_right(pdf.render(replace(specimens.full(), sections=sections), Options()), entries=2)


def test_a_table_without_a_caption_continues_too():
    document = specimens.document(Section(1, "", "Revisions", (specimens.modes(70, caption=""),)))
    first, second = pages(pdf.render(document, Options()))
    assert "(continued)" not in first
    assert second[1] == "(continued)"


def test_a_figure_stays_on_one_line_with_its_sign_and_unit():
    sentences = [
        Paragraph(f"{'i' * (n % 17)} {'at ' * (n // 4)}gain -2.5 dBi, 0.5 mW/cm², 25 cm.") for n in range(120, 180)
    ]
    text = pages(pdf.render(specimens.document(Section(1, "", "Method", tuple(sentences))), Options()))
    lines = [line for page in text for line in page]
    for figure in ("-2.5 dBi", "0.5 mW/cm²", "25 cm"):
        assert sum(figure in line for line in lines) == len(sentences)
        assert any(line.startswith(figure) for line in lines)
