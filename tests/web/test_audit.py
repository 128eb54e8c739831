"""The audit view."""

import pdfplumber
from playwright.sync_api import expect

from tests.documents import save
from tests.importing.test_tables import TABLE
from tests.read_back import read_back
from tests.reading.formats.scans import HEADINGS, LTE, WIFI, exhibit, picture_of
from tests.support import run_json
from tests.web.actions import click, downloaded, drop, words_under

RULE = "47 CFR 1.1310, at a distance of 20 cm"
WRONG = [TABLE[0], ["802.11b", "2437", "20.00", "2.00", "0.0315"], ["<b>LTE</b> B2", "1850", "23.00", "3.00", "0.0079"]]


def audit(page, path):
    page.get_by_role("link", name="Audit").click()
    drop(page, path)


def test_a_wrong_figure_is_shown_on_its_page(page, tmp_path):
    audit(page, path := save(tmp_path, "pdf", *["An introduction."] * 45, RULE, WRONG))
    mark, picture = page.locator(".leaf .mark.error"), page.get_by_alt_text("Page 2 of table.pdf")
    expect(mark).to_be_in_viewport()
    expect(picture).to_be_visible()
    with pdfplumber.open(path) as pdf:
        assert words_under(mark, picture, pdf.pages[1]) == ["0.0079"]
        assert words_under(page.locator(".leaf .mark.checked"), picture, pdf.pages[1]) == ["0.0315"]
    marked = downloaded(page, "marked PDF", tmp_path)
    assert marked.read_bytes().startswith(path.read_bytes())
    with pdfplumber.open(marked) as pdf:
        assert any("should be 0.0792" in (each["contents"] or "") for each in pdf.pages[1].annots)
    page.reload()
    expect(mark).to_be_in_viewport()
    click(page, "Close")
    expect(mark).to_have_count(0)


def test_a_screenshot_is_marked_too_but_has_no_marked_pdf(page, tmp_path):
    picture_of(exhibit([HEADINGS, WIFI, [*LTE[:5], "0.0592", LTE[6]]]), 144).save(path := tmp_path / "shot.png")
    audit(page, path)
    expect(page.locator(".leaf .mark.error")).to_be_in_viewport(timeout=180_000)
    expect(page.get_by_alt_text("Page 1 of shot.png")).to_be_visible()
    expect(page.get_by_role("button", name="marked PDF")).to_have_count(0)


def test_a_document_without_pages_has_its_wrong_cell_marked(page, tmp_path):
    audit(page, save(tmp_path, "docx", RULE, WRONG))
    expect(page.locator("td.marked.error")).to_contain_text(["0.0079"])
    expect(page.locator("#audit-result")).to_contain_text("should be 0.0792")
    expect(page.locator("#audit-result")).to_contain_text("<b>LTE</b>")
    assert "0.0792" in read_back(downloaded(page, "review memo", tmp_path))[0]


def test_the_audit_lists_what_it_did_not_check(page, tmp_path, monkeypatch):
    rows = [TABLE[0], ["802.11b", "2437", "20.00", "2.00", "0.0315"], ["LTE B2", "1850", "23.00", "TBD", "0.0792"]]
    path = save(tmp_path, "pdf", RULE, rows)
    monkeypatch.chdir(tmp_path)
    (unread,) = run_json("audit", path.name)["documents"][0]["unread"]
    audit(page, path)
    expect(page.locator("#audit-result .verdict")).to_have_text("? PARTLY CHECKED")
    listed = page.locator("#audit-result section", has=page.get_by_role("heading", name="Not checked"))
    expect(listed.get_by_role("listitem")).to_have_text(f"{unread['place']}: {unread['what']}")
