"""Reports into a device, by way of the preview."""

import yaml
from playwright.sync_api import expect

from tests.documents import save
from tests.importing.test_tables import TABLE
from tests.support import run_json
from tests.web.actions import click, downloaded, drop, headline, opened


def test_a_dropped_pdf_is_shown_and_then_added(page, tmp_path):
    click(page, "Start blank")
    page.get_by_label("Product", exact=True).fill("Gateway")
    drop(page, path := save(tmp_path, "pdf", TABLE))
    expect(page.get_by_role("dialog")).to_contain_text("LTE Band 12")
    click(page, "Add to this device")
    expect(page.locator("#radios table")).to_have_count(2)
    expect(headline(page)).to_contain_text(f"{run_json('evaluate', path)['evaluations'][0]['total_ratio']:.3f}")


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
    confirmed, other = (dialog.get_by_role("cell", name=power) for power in ("20 dBm", "17 dBm"))
    origin = "20 dBm from “Power <img> (dBm)”, table.csv:2, cell C2: confirmed by a result."
    expect(confirmed).to_have_attribute("title", origin)
    expect(confirmed).to_have_accessible_name(f"20 dBm ({origin})")
    expect(confirmed).to_contain_text("✓")
    expect(other).to_contain_text("cell C3: not confirmed")
    expect(other).not_to_contain_text("✓")
    expect(dialog).to_contain_text("Distance as printed: 20 cm ✓ (20 cm from “Distance (cm)”, table.csv:2, cell E2")
    expect(dialog).to_contain_text("✓ A result printed in the document confirms the value.")


def test_what_was_not_read_is_kept_until_it_is_settled(page, tmp_path):
    drop(page, save(tmp_path, "csv", BOOSTED))
    expect(page.get_by_role("dialog")).to_contain_text("Part of it was not read")
    expect(page.get_by_role("dialog")).not_to_contain_text("gives no")
    click(page, "Use these radios")
    page.get_by_label("Power (dBm), mode 1").fill("23")
    page.reload()
    expect(headline(page)).to_have_text("? UNDETERMINED0.063")
    saved = downloaded(page, "Save device file", tmp_path)
    assert run_json("evaluate", saved)["verdict"] == "undetermined"
    click(page, "New")
    page.locator("#file").set_input_files(saved)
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
