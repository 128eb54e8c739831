"""The local page in the system's Chromium. Every test also checks for console errors and outside requests."""

import base64
from pathlib import Path

import pytest
import yaml
from playwright.sync_api import expect, sync_playwright

from tests.documents import save
from tests.importing.test_tables import TABLE
from tests.read_back import read_back
from tests.server import serving
from tests.support import EXAMPLE, require_program, run, run_json

DROP = """([name, data]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([Uint8Array.from(atob(data), (char) => char.charCodeAt(0))], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    program = require_program("chromium", "chromium-browser", "google-chrome")
    with serving(tmp_path_factory.mktemp("page")) as address, sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"]), address


@pytest.fixture
def page(site):
    browser, address = site
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        page, complaints, requests = context.new_page(), [], []
        page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("request", lambda request: requests.append(request.url.removeprefix("blob:")))
        page.goto(address)
        expect(page.get_by_role("button", name="Start blank")).to_be_visible()
        yield page
    assert complaints == []
    assert [url for url in requests if not url.startswith(f"{address}/")] == []


def click(page, name):
    page.get_by_role("button", name=name).first.click()


def headline(page):
    return page.locator("#verdict .verdict")


def drop(page, path):
    page.evaluate(DROP, [path.name, base64.b64encode(path.read_bytes()).decode()])


def downloaded(page, name, folder):
    with page.expect_download() as waiting:
        click(page, name)
    waiting.value.save_as(path := folder / waiting.value.suggested_filename)
    return path


def b13_gain(page):
    return page.get_by_role("table", name="Modes of EG25-G").get_by_label("Gain (dBi), mode 11")


def test_the_example_follows_an_edit_and_survives_a_reload(page):
    click(page, "Open the example")
    expect(headline(page)).to_have_text("✓ PASS0.589")
    expect(page.locator("#verdict")).to_contain_text("LTE B13 of EG25-G")
    expect(page.locator("#distance-needed")).to_have_text("29.2 cm")
    expect(page.locator("#largest-gain")).to_contain_text("9.62 dBi")  # 3 W ERP is 36.92 dBm, less 27.30 dBm.
    b13_gain(page).fill("13")
    expect(headline(page)).to_have_text("✕ FAIL1.256")
    page.reload()
    expect(headline(page)).to_have_text("✕ FAIL1.256")
    expect(b13_gain(page)).to_have_value("13 dBi")


def test_a_mistake_shows_at_its_cell_and_leaves_no_result(page):
    click(page, "Open the example")
    b13_gain(page).fill("3 dB")
    expect(b13_gain(page)).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".problem-row")).to_contain_text("3 dBi")
    expect(page.locator("body")).not_to_contain_text("0.589")
    expect(page.get_by_role("button", name="PDF")).to_be_disabled()
    click(page, "Undo")
    expect(headline(page)).to_contain_text("0.589")


def test_a_late_answer_is_never_shown_as_current(page):
    click(page, "Open the example")
    expect(page.locator("#largest-gain")).to_contain_text("dBi")
    held = []
    page.route("**/api/view*", lambda route: held.append(route))
    for gain in ("1", "13"):
        with page.expect_request("**/api/view*"):
            b13_gain(page).fill(gain)
    expect(headline(page)).to_have_text("Calculating…")
    expect(page.locator("#details")).to_be_hidden()
    held[1].continue_()
    expect(headline(page)).to_contain_text("FAIL")
    with page.expect_response("**/api/view*") as late:
        held[0].continue_()
    late.value.finished()
    expect(page.locator("#largest-gain")).to_contain_text("dBi")
    expect(headline(page)).to_contain_text("FAIL")


def test_a_blank_device_by_keyboard_with_markup_in_its_names(page):
    click(page, "Start blank")
    page.get_by_label("Mode, mode 1").focus()
    for text in ("<img src=x>", "2412", "", "30", "6"):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    expect(headline(page)).to_have_text("✓ PASS0.792")
    expect(page.locator("#verdict")).to_contain_text("<img src=x>")
    page.get_by_role("checkbox", name="ISED (RSS-102 Issue 6)").check()
    expect(headline(page)).to_have_text("✕ FAIL1.476")
    page.get_by_label("Separation (cm)").first.fill("30")
    expect(headline(page)).to_contain_text("PASS")
    unlabelled = (
        "[...document.querySelectorAll('input:not([hidden]), select')].filter((c) => !c.labels.length && !c.ariaLabel)"
    )
    assert page.evaluate(f"{unlabelled}.length") == 0


def test_a_pasted_table_becomes_radios_and_ticks_say_what_transmits_together(page):
    click(page, "Paste cells")
    page.get_by_role("textbox").fill("Band\tPower (dBm)\tGain (dBi)\nLTE B12\t24\t9\nWi-Fi 2.4 GHz\t23\t6")
    click(page, "Read the table")
    expect(page.get_by_role("dialog")).to_contain_text("2 modes in 2 radios")
    click(page, "Use these radios")
    expect(headline(page)).to_have_text("✕ FAIL1.010")
    for name in ("Cellular", "Wi-Fi"):
        page.get_by_label(f"When {name} transmits").select_option(label="one of group 1")
    expect(headline(page)).to_have_text("✓ PASS0.852")
    page.get_by_role("checkbox", name="Cellular").uncheck()
    expect(headline(page)).to_have_text("✓ PASS0.158")


def test_a_dropped_pdf_is_shown_and_then_added(page, tmp_path):
    click(page, "Start blank")
    page.get_by_label("Product", exact=True).fill("Gateway")
    drop(page, path := save(tmp_path, "pdf", TABLE))
    expect(page.get_by_role("dialog")).to_contain_text("LTE Band 12")
    click(page, "Add to this device")
    expect(page.locator("#radios table")).to_have_count(2)
    expect(headline(page)).to_contain_text(f"{run_json('evaluate', path)['evaluations'][0]['total_ratio']:.3f}")


def test_downloads_match_the_command_line(page, tmp_path):
    keys = yaml.safe_load(EXAMPLE.read_text(encoding="utf-8")) | {"report": {"date": "5 January 2026"}}
    keys["radios"]["wifi-max"] |= {"position": ["0 cm", "1 cm", "2 cm"], "duty_basis": "None", "correlated": False}
    (path := tmp_path / "in.yaml").write_text(yaml.safe_dump(keys, sort_keys=False), encoding="utf-8")
    page.locator("#file").set_input_files(path)
    expect(headline(page)).to_contain_text("0.589")
    run("report", path, "-o", tmp_path / "cli.pdf")
    assert downloaded(page, "PDF", tmp_path).read_bytes() == Path(tmp_path, "cli.pdf").read_bytes()
    for name in ("Word", "Excel", "HTML", "Markdown"):
        assert "0.589" in read_back(downloaded(page, name, tmp_path))[0]
    saved = downloaded(page, "Save device file", tmp_path)
    assert yaml.safe_load(saved.read_text(encoding="utf-8")) == keys
    assert run_json("evaluate", saved) == run_json("evaluate", path)


def opened(page, tmp_path, **keys):
    (path := tmp_path / "in.yaml").write_text(yaml.safe_dump(keys), encoding="utf-8")
    page.locator("#file").set_input_files(path)


def test_ticks_and_removals_lose_nothing_in_silence(page, tmp_path):
    radios = {
        name: {"frequency": "2440 MHz", "power": power, "gain": "2 dBi"}
        for name, power in [("a", "1 W"), ("b", "1 mW")]
    }
    scenarios = [
        {"radios": [{"radio": "a", "gain": "9 dBi"}, "b"]},
        {"name": "Worn", "distance": "5 mm", "radios": ["b"]},
    ]
    opened(page, tmp_path, radios=radios, scenarios=scenarios)
    expect(headline(page)).to_have_text("✕ FAIL1.581")
    expect(page.locator("#radios")).to_contain_text("gain is replaced by 9 dBi")
    tick = page.get_by_role("checkbox", name="a", exact=True).first
    tick.uncheck()
    expect(page.locator("#verdict")).to_contain_text("does not cover a")
    tick.check()
    expect(headline(page)).to_have_text("✕ FAIL1.581")
    page.get_by_label("Here its gain is").fill("0")
    expect(headline(page)).to_contain_text("PASS")
    click(page, "Remove b")
    expect(page.locator("#verdict")).to_contain_text("Tick at least one")
    click(page, "New")
    page.reload()
    click(page, "Undo")
    expect(page.get_by_label("Scenario", exact=True).last).to_have_value("Worn")


def test_the_grid_shows_what_is_inherited_and_takes_pasted_cells(page, tmp_path):
    opened(
        page,
        tmp_path,
        radios={"r": {"power": "20 dBm", "gain": "0 dBi", "modes": [{"name": "LTE B2", "tolerence": "1 dB"}]}},
    )
    page.get_by_label("Tolerence").fill("")
    page.get_by_label("Power (dBm), all modes").fill("30")
    expect(page.get_by_label("Power (dBm), mode 1")).to_have_attribute("placeholder", "30 dBm")
    page.get_by_label("Frequency (MHz) or band, mode 1").fill("5G n77")
    expect(headline(page)).to_have_text("✓ PASS0.199")
    paste = """(input, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }"""
    page.get_by_label("Mode, mode 1").evaluate(paste, "A\t2412\t20\t6\r\nB\t750\t30\t6\r\n")
    expect(headline(page)).to_have_text("✕ FAIL1.584")
    click(page, "Undo")
    expect(headline(page)).to_have_text("✓ PASS0.199")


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
