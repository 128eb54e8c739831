"""Front matter and exponents in HTML, Markdown and the workbook."""

import io

import lxml.html
import openpyxl
import pytest
from markdown_it import MarkdownIt
from openpyxl.cell.rich_text import CellRichText

from rfexposure.exhibit.document import Options, Section
from rfexposure.exhibit.writers import html, markdown, xlsx
from tests.exhibit.writers import specimens


def as_html(document):
    return lxml.html.fromstring(html.render(document, Options()))


def as_markdown(document):
    return lxml.html.fromstring(MarkdownIt().enable("table").render(markdown.render(document, Options()).decode()))


@pytest.mark.parametrize("parsed", [as_html, as_markdown])
def test_only_the_products_text_is_raised(parsed):
    page = parsed(specimens.full())
    assert page.xpath("//td/sup/text()") == ["−4", "0.5"]
    assert page.xpath("//th/sub/text()") == ["th"]
    assert specimens.USERS_TEXT in [cell.text_content() for cell in page.iter("td")]
    assert "4.21 × 10−4 f0.5." in page.text_content()


@pytest.mark.parametrize("parsed", [as_html, as_markdown])
def test_the_cover_and_front_matter_precede_the_contents(parsed):
    page = parsed(specimens.full())
    assert page.xpath("//h2/text()")[:2] == ["Revision history", "Contents"]
    assert "1 Example Road" in [line.tail.strip() for line in page.iter("br") if line.tail]
    text = page.text_content()
    assert text.index("Test engineer") < text.index("Revision history")


def test_html_contents_link_to_the_headings():
    page = as_html(specimens.full())
    links = page.xpath("//nav//a")
    assert len(links) == 5
    assert [page.get_element_by_id(link.get("href")[1:]).text for link in links] == [link.text for link in links]


def test_markdown_contents_tell_equal_headings_apart():
    sections = Section(1, "1", "Canada: RSS-102", ()), Section(2, "", "Limits", ()), Section(2, "", "Limits", ())
    page = as_markdown(specimens.document(*sections, contents=True))
    assert page.xpath("//a/@href") == ["#1-canada-rss-102", "#limits", "#limits-1"]


def test_the_workbook_has_the_covers_facts_and_real_exponents():
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx.render(specimens.full(), Options())), rich_text=True).active
    cells = [cell for row in sheet.values for cell in row if cell]
    assert "Applicant: Example Devices\n1 Example Road\nExample City" in cells
    assert "Contents" not in cells
    limit = next(cell for cell in cells if isinstance(cell, CellRichText) and str(cell).startswith("4.21"))
    assert [run.text for run in limit if run.font.vertAlign == "superscript"] == ["−4", "0.5"]
