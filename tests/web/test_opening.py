"""Reports into a device, by way of the preview."""

import re

import pdfplumber
import pytest
import yaml
from playwright.sync_api import expect

from tests.documents import save
from tests.importing.test_tables import TABLE
from tests.reading.formats.scans import exhibit, picture_of, saved
from tests.support import run_json
from tests.web.actions import click, downloaded, drop, headline, opened, words_under


def test_a_dropped_pdf_is_shown_and_then_added(page, tmp_path):
    click(page, "Start blank")
    page.get_by_label("Product", exact=True).fill("Gateway")
    drop(page, path := save(tmp_path, "pdf", TABLE))
    expect(page.get_by_role("dialog")).to_contain_text("LTE Band 12")
    click(page, "Add to this device")
    expect(page.locator("#radios table")).to_have_count(2)
    expect(headline(page)).to_contain_text(f"{run_json('evaluate', path)['evaluations'][0]['total_ratio']:.3f}")


# By hand: 158.5 mW and 398.1 mW over 5026.5 cm².
ROWS = {"wifi": ["802.11b", "2437", "20.00", "2.00", "0.0315"], "lte": ["LTE B2", "1850", "23.00", "3.00", "0.0792"]}
PASTE_PICTURE = """(bytes) => {
  const clipboardData = new DataTransfer();
  clipboardData.items.add(new File([Uint8Array.from(bytes)], "image.png"));
  document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""
BOOSTED = [
    ["Mode", "Frequency (MHz)", "Power (dBm)", "<img src=x> (dB)", "Gain (dBi)"],
    ["802.11b", "2437", "20", "3", "2"],
]


def unsettled(page):
    return page.get_by_role("region", name="Not read from the document").get_by_role("textbox")


def test_the_preview_says_where_each_value_came_from(page, tmp_path):
    rows = [
        ["Mode", "Frequency (MHz)", "Power <img> (dBm)", "Gain (dBi)", "Distance (cm)", "Power density (mW/cm²)"],
        ["802.11b", "2437", "20", "2", "20", "0.0315"],
        ["802.11g", "2437", "17", "2", "20", ""],
    ]
    drop(page, save(tmp_path, "csv", rows))
    dialog = page.get_by_role("dialog")
    confirmed, other = (dialog.get_by_role("button", name=power) for power in ("20 dBm", "17 dBm"))
    origin = "20 dBm from “Power <img> (dBm)”, table.csv:2, cell C2: confirmed by a result."
    expect(confirmed).to_have_attribute("title", origin)
    expect(confirmed).to_have_accessible_name(f"20 dBm ({origin})")
    expect(confirmed).to_contain_text("✓")
    expect(other).to_contain_text("cell C3: not confirmed")
    expect(other).not_to_contain_text("✓")
    expect(dialog).to_contain_text("Distance as printed: 20 cm ✓ (20 cm from “Distance (cm)”, table.csv:2, cell E2")
    expect(dialog).to_contain_text("✓ A result printed in the document confirms the value.")
    other.click()
    expect(dialog.locator(".lit")).to_have_text("17")


def test_a_chosen_value_lights_up_on_the_page_of_its_own_report(page, tmp_path):
    wifi, lte = (save(tmp_path, "pdf", [TABLE[0], row], name=name) for name, row in ROWS.items())
    drop(page, wifi, lte)
    page.get_by_role("button", name="23.00 dBm").focus()
    page.keyboard.press("ArrowRight")
    expect(picture := page.get_by_alt_text("Page 1 of lte.pdf")).to_be_visible()
    with pdfplumber.open(lte) as pdf:
        assert words_under(page.locator(".lit"), picture, pdf.pages[0]) == ["3.00"]


@pytest.mark.parametrize(
    ("choice", "total", "radios"),
    [
        ("Keep as read", 0.111, 2),
        ("Leave out", 0.032, 1),
        ("Alternative to Wi-Fi", 0.079, 2),
        ("Merge into Wi-Fi", 0.079, 1),
    ],
)
def test_radios_are_arranged_in_the_preview(page, tmp_path, choice, total, radios):
    drop(page, *(save(tmp_path, "csv", [TABLE[0], row], name=name) for name, row in ROWS.items()))
    page.get_by_label("What to do with Cellular").select_option(label=choice)
    click(page, "Use these radios")
    expect(headline(page)).to_have_text(f"✓ PASS{total}")
    expect(page.locator("#radios table")).to_have_count(radios)


def test_a_pasted_screenshot_is_read(page):
    png = saved(picture_of(exhibit(), 144), "PNG")
    page.evaluate(PASTE_PICTURE, [*png])
    expect(page.get_by_role("dialog")).to_contain_text("2 modes in 2 radios read from screenshot.png", timeout=180_000)
    expect(page.get_by_alt_text("Page 1 of screenshot.png")).to_be_visible()
    click(page, "Use these radios")
    expect(headline(page)).to_contain_text("0.183")


def test_a_report_that_cannot_be_read_is_left_out_only_by_choice(page, tmp_path):
    (broken := tmp_path / "broken.pdf").write_bytes(b"%PDF-1.7 and no more")
    drop(page, save(tmp_path, "csv", TABLE), broken)
    expect(page.get_by_role("dialog")).to_contain_text("broken.pdf could not be read")
    click(page, "Go on without it")
    expect(page.get_by_role("dialog")).to_contain_text("read from table.csv")


def test_long_reading_shows_its_progress_and_is_cancelled(page, tmp_path):
    drop(page, save(tmp_path, "pdf", [TABLE[0], *[TABLE[1]] * 6000]))
    expect(page.get_by_role("dialog")).to_contain_text(re.compile(r"Reading table.pdf, page \d+ of \d+"))
    with page.expect_event("requestfailed", lambda request: "/api/import" in request.url):
        click(page, "Cancel")
    expect(page.get_by_role("dialog")).to_be_hidden()
    drop(page, save(tmp_path, "csv", TABLE))
    expect(page.get_by_role("dialog")).to_contain_text("read from table.csv")


def test_what_was_not_read_is_settled_in_the_preview_with_one_choice(page, tmp_path):
    drop(page, save(tmp_path, "csv", BOOSTED))
    click(page, "It does not raise the exposure")
    click(page, "Use these radios")
    expect(headline(page)).to_have_text("✓ PASS0.032")


def test_what_was_not_read_is_kept_until_it_is_settled(page, tmp_path):
    drop(page, save(tmp_path, "csv", BOOSTED))
    expect(page.get_by_role("dialog")).to_contain_text("Part of it was not read")
    expect(page.get_by_role("dialog")).not_to_contain_text("gives no")
    click(page, "Use these radios")
    page.get_by_label("Power (dBm), mode 1").fill("23")
    page.reload()
    expect(headline(page)).to_have_text("? UNDETERMINED0.063")
    path = downloaded(page, "Save device file", tmp_path)
    assert run_json("evaluate", path)["verdict"] == "undetermined"
    click(page, "New")
    page.locator("#file").set_input_files(path)
    page.get_by_label("<img src=x> (dB)").fill("Added to the power")
    expect(headline(page)).to_have_text("✓ PASS0.063")
    (line,) = yaml.safe_load(downloaded(page, "Save device file", tmp_path).read_text(encoding="utf-8"))["unread"]
    assert line["settled"] == "Added to the power"
    unsettled(page).fill(" ")
    expect(headline(page)).to_contain_text("UNDETERMINED")


def test_what_was_not_read_comes_along_into_a_device(page, tmp_path):
    path = save(tmp_path, "csv", BOOSTED)
    opened(page, tmp_path, radios={"r": {"modes": "table.csv"}})
    with page.expect_file_chooser() as choosing:
        click(page, "Choose that table")
    choosing.value.set_files(path)
    click(page, "Use as this radio's modes")
    expect(headline(page)).to_contain_text("UNDETERMINED")
    unsettled(page).fill("Not fitted")
    expect(headline(page)).to_contain_text("PASS")
    drop(page, path)
    click(page, "Add to this device")
    expect(headline(page)).to_contain_text("UNDETERMINED")
    assert [each.input_value() for each in unsettled(page).all()] == ["Not fitted", ""]


def test_a_misshapen_unread_is_a_mistake_that_can_be_cleared(page, tmp_path):
    radios = {"r": {"frequency": "2440 MHz", "eirp": "1 mW"}}
    opened(page, tmp_path, radios=radios, unread=["A picture"])
    expect(headline(page)).to_have_text("No result yet")
    page.get_by_label("Unread", exact=True).fill("")
    expect(headline(page)).to_contain_text("PASS")
    opened(page, tmp_path, radios=radios, unread=["A picture", {"what": "A table"}])
    expect(headline(page)).to_have_text("No result yet")
