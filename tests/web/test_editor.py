"""The editor and its results."""

from playwright.sync_api import expect

from tests.web.actions import click, headline, opened


def b13_gain(page):
    return page.get_by_role("table", name="Modes of EG25-G").get_by_label("Gain (dBi), mode 11")


def test_the_example_follows_an_edit_and_survives_a_reload(page):
    click(page, "Open the example")
    expect(headline(page)).to_have_text("✓ PASS0.589")
    expect(page.locator("#verdict")).to_contain_text("LTE B13 of EG25-G")
    expect(page.locator("#distance-needed")).to_contain_text("29.2 cm for Co-location")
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
