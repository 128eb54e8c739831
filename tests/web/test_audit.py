"""The audit view."""

from playwright.sync_api import expect

from tests.documents import save
from tests.importing.test_tables import TABLE
from tests.read_back import read_back
from tests.support import run_json
from tests.web.actions import downloaded, drop


def test_the_audit_marks_a_wrong_cell(page, tmp_path):
    rows = [
        TABLE[0],
        ["802.11b", "2437", "20.00", "2.00", "0.0315"],
        ["<b>LTE</b> B2", "1850", "23.00", "3.00", "0.0079"],
    ]
    page.get_by_role("link", name="Audit").click()
    drop(page, save(tmp_path, "pdf", "47 CFR 1.1310, at a distance of 20 cm", rows))
    expect(page.locator("td.marked.error")).to_contain_text(["0.0079"])
    expect(page.locator("#audit-result")).to_contain_text("should be 0.0792")
    expect(page.locator("#audit-result")).to_contain_text("<b>LTE</b>")
    assert "0.0792" in read_back(downloaded(page, "review memo", tmp_path))[0]


def test_the_audit_lists_what_it_did_not_check(page, tmp_path, monkeypatch):
    rows = [TABLE[0], ["802.11b", "2437", "20.00", "2.00", "0.0315"], ["LTE B2", "1850", "23.00", "TBD", "0.0792"]]
    path = save(tmp_path, "pdf", "47 CFR 1.1310, at a distance of 20 cm", rows)
    monkeypatch.chdir(tmp_path)
    (unread,) = run_json("audit", path.name)["documents"][0]["unread"]
    page.get_by_role("link", name="Audit").click()
    drop(page, path)
    expect(page.locator("#audit-result .verdict")).to_have_text("? PARTLY CHECKED")
    listed = page.locator("#audit-result section", has=page.get_by_role("heading", name="Not checked"))
    expect(listed.get_by_role("listitem")).to_have_text(f"{unread['place']}: {unread['what']}")
