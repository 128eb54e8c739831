"""The editor and its results."""

from playwright.sync_api import expect

from tests.web.actions import click, headline, opened
from tests.web.editing import card, open_example, paste, saved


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
    paste(page.get_by_label("Mode, mode 1"), "A\t2412\t20\t6\r\nB\t750\t30\t6\r\n")
    expect(headline(page)).to_have_text("✕ FAIL1.584")
    click(page, "Undo")
    expect(headline(page)).to_have_text("✓ PASS0.199")


def test_a_bare_number_shows_its_unit_as_it_is_typed(page):
    click(page, "Start blank")
    for label, text, read in [("Frequency (MHz) or band, mode 1", "2.4", "2.4 MHz"), ("Separation (cm)", "5", "5 cm")]:
        (control := page.get_by_label(label).first).fill(text)
        expect(page.locator("#unit-tag")).to_have_text(f"Read as {read}")
        expect(page.locator("#unit-tag")).to_be_in_viewport()
    control.press_sequentially(" mm")
    expect(page.locator("#unit-tag")).to_be_empty()
    expect(page.get_by_label("Frequency (MHz) or band, mode 1")).to_have_value("2.4 MHz")


def test_cells_fill_down_and_a_power_keeps_its_kind(page, tmp_path):
    modes = [{"name": f"LTE B{band}", "power": "20 dBm", "gain": "0 dBi"} for band in (2, 4, 5)]
    modes[1] = {"name": "LTE B4", "eirp": "25 dBm", "gain": "0 dBi"}
    opened(page, tmp_path, radios={"r": {"modes": modes}})
    page.get_by_label("Gain (dBi), mode 1").fill("3")
    page.keyboard.press("Control+d")
    expect(page.get_by_label("Gain (dBi), mode 1")).to_be_focused()
    page.get_by_label("Power (dBm), mode 2").click()
    click(page, "Fill down")
    assert saved(page, tmp_path)["radios"]["r"]["modes"] == [
        {"name": "LTE B2", "power": "20 dBm", "gain": "3 dBi"},
        {"name": "LTE B4", "eirp": "25 dBm", "gain": "3 dBi"},
        {"name": "LTE B5", "eirp": "25 dBm", "gain": "3 dBi"},
    ]
    click(page, "Undo")
    expect(page.get_by_label("Power (dBm), mode 3")).to_have_value("20 dBm")


def test_long_names_are_whole_at_any_width(page, tmp_path):
    modes = [{"name": f"LTE Cat M/NB Band {band} (half duplex)", "power": "20 dBm"} for band in (2, 4, 12)]
    radio = {"name": "A cellular module with a long name " * 3, "gain": "0 dBi", "modes": modes}
    opened(page, tmp_path, rules=["fcc", "ised", "eu"], radios={"r": radio})
    expect(headline(page)).to_contain_text("PASS")
    cut = """() => [...document.querySelectorAll(".wrapping, #results *")].filter((each) => each.checkVisibility()
      && !each.matches(".unseen, select, .track")
      && each.clientWidth && each.scrollWidth > each.clientWidth + 1).length"""
    for width in (1920, 1440, 1200, 1000, 420):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate(cut) == 0
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        name = page.locator("td.name .wrapping").last
        assert name.get_attribute("data-text") == modes[-1]["name"]
        assert name.bounding_box()["width"] > 90


def test_the_keyboard_stays_in_place_and_its_focus_shows(page):
    open_example(page, "gateway")
    page.get_by_role("checkbox", name="ARPANSA").press("Space")
    expect(page.get_by_role("checkbox", name="ARPANSA")).to_be_focused()
    page.get_by_role("button", name="Add mode to Wi-Fi module").press("Enter")
    wifi = card(page, "Wi-Fi module")
    expect(wifi.get_by_label("Mode, mode 4")).to_be_focused()
    wifi.get_by_role("button", name="Remove mode 4").press("Enter")
    expect(wifi.get_by_label("Mode, mode 3")).to_be_focused()
    page.keyboard.press("Shift+Enter")
    expect(wifi.get_by_label("Mode, mode 2")).to_be_focused()
    for _ in range(20):
        page.keyboard.press("Tab")
        assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") == "solid"


def test_hundreds_of_modes_are_pasted_and_edited_without_drawing_them_anew(page):
    click(page, "Start blank")
    page.get_by_role("checkbox", name="EU (EN").check()
    paste(page.get_by_label("Mode, mode 1"), "".join(f"M{n}\t{2000 + n}\t20\t0\n" for n in range(400)))
    expect(headline(page)).to_have_text("✓ PASS0.020")
    last = page.locator("tr[data-mode='399']")
    first = page.locator("tr[data-mode='0']").element_handle()
    last.locator(".power input").fill("30")
    last.locator(".market input").last.uncheck()
    expect(last.locator(".ratio")).to_have_text("0.199")
    assert first.evaluate("(row) => row.isConnected && !row.cells[0].checkVisibility({ contentVisibilityAuto: true })")
