"""The verdict's warnings, cures and distance, in the browser."""

import pytest
from playwright.sync_api import expect

from tests.support import run_json
from tests.web.actions import click, downloaded, headline, opened
from tests.web.editing import card, open_example, saved


def test_a_failing_wearable_passes_by_each_offered_cure_and_each_is_undone(page, tmp_path):
    open_example(page, "wearable")
    power = page.get_by_label("Power (dBm), all modes")
    power.fill("8")
    for kind in ("distance", "duty", "power"):
        expect(headline(page)).to_have_text("? UNDETERMINED2.322")
        expect(page.locator("#distance-needed")).to_have_text("8 mm")
        page.locator(f"[data-cure={kind}]").click()
        expect(headline(page)).to_contain_text("PASS")
        expect(page.locator("#editor .cured")).to_have_count(1)
        expect(page.locator("#cures")).to_have_count(0)
        if kind != "power":
            expect(page.locator("#applied button")).to_be_focused()
            page.keyboard.press("Enter")
    expect(power).to_have_value("4.3 dBm")
    assert run_json("evaluate", downloaded(page, "Save device file", tmp_path))["verdict"] == "pass"
    page.get_by_label("Product", exact=True).fill("Strap")
    expect(page.locator("#applied")).to_be_hidden()


def test_a_cure_of_gain_reaches_a_band_a_chain_and_a_host(page, tmp_path):
    mode = {"frequency": "2440 MHz", "power": "30 dBm"}
    radios = {
        "a": mode | {"name": "By band", "antenna": {"gain": {"2400-2500 MHz": "12 dBi"}}},
        "b": mode | {"name": "Chains", "gain": ["8 dBi", "9 dBi"]},
        "c": mode | {"name": "Hosted", "gain": "0 dBi"},
    }
    scenarios = [{"radios": [each]} for each in ("a", "b", {"radio": "c", "gain": "12 dBi"})]
    opened(page, tmp_path, radios=radios, scenarios=scenarios)
    expect(page.locator("#cures")).to_contain_text("7 dBi for Hosted in Scenario 3")
    page.locator("[data-cure=gain]").click()
    expect(headline(page)).to_contain_text("PASS")
    expect(page.locator("#editor input.cured")).to_have_count(3)
    assert saved(page, tmp_path)["radios"]["a"]["antenna"] == {"gain": {"2400-2500 MHz": "7 dBi"}}


def test_a_cure_is_gone_as_soon_as_the_device_changes(page, tmp_path):
    opened(page, tmp_path, radios={"r": {"frequency": "2440 MHz", "eirp": "40 dBm"}})
    expect(cure := page.locator("[data-cure=distance]")).to_be_visible()
    page.route("**/api/view*", lambda route: None)
    page.get_by_label("Power (dBm), all modes").fill("50")
    expect(cure).to_be_hidden()
    cure.dispatch_event("click")
    expect(page.get_by_label("Separation (cm)").first).to_have_value("")


@pytest.mark.parametrize("size", [(1366, 768), (800, 600)])
def test_warnings_are_counted_in_view_and_each_leads_to_its_cell(page, tmp_path, size):
    page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    modes = [{"name": "LTE B2", "power": "10 dBm"} for _ in range(40)]
    modes[3] |= {"correlated": True}
    modes[38] |= {"frequency": "1700 MHz"}
    opened(page, tmp_path, radios={"x1": {"name": "Modem", "gain": "0 dBi", "modes": modes}})
    expect(page.locator("#warnings h2")).to_contain_text("2 warnings")
    for words, label in [("lies outside", "Frequency (MHz) or band, mode 39"), ("one chain", "Chains add in phase")]:
        page.locator("#warnings li", has_text=words).get_by_role("button", name="Modem, LTE B2").click()
        expect(cell := page.get_by_label(label)).to_be_focused()
        expect(cell).to_be_in_viewport()
        expect(cell).to_have_class("warned")
        expect(page.locator("#chip")).to_be_in_viewport()
        expect(page.locator("#chip")).to_contain_text("2 warnings")


def test_a_rule_table_is_marked_as_compared_beside_its_warning(page, tmp_path):
    open_example(page, "gateway")
    click(page, "I have compared it")
    expect(page.locator("#chip")).to_have_text("✓ PASS 0.325")
    assert saved(page, tmp_path)["report"]["checked"] == ["ised-sum"]


def test_names_are_the_same_in_the_form_the_results_and_the_errors(page, tmp_path):
    radio = {"name": "Modem", "gain": "9 dBi", "modes": [{"name": "LTE B12", "power": "30 dBm"}]}
    opened(page, tmp_path, radios={"x1": radio, "x2": dict(radio)}, unread=[{"what": "A picture."}])
    results = page.locator("#results")
    expect(results).to_contain_text("All radios at 20 cm")
    expect(card(page, "All radios").get_by_label("Scenario", exact=True)).to_have_attribute("placeholder", "All radios")
    expect(results).to_contain_text("LTE B12 of Modem (x1)")
    expect(results).not_to_contain_text("unread[")
    results.get_by_role("button", name="Not read from the document").click()
    page.keyboard.type("A photograph")
    card(page, "Modem (x2)").get_by_label("Radio", exact=True).fill("Spare")
    expect(page.locator("#cures")).to_contain_text("Spare")
    expect(results).not_to_contain_text("x2")
    card(page, "Spare").get_by_label("Power (dBm), mode 1").fill("much")
    card(page, "All radios").get_by_label("Separation (cm)").fill("far")
    expect(results.locator(".link")).to_have_text(["Spare, LTE B12, Power (dBm)", "Scenario 1, Separation (cm)"])
    expect(card(page, "Scenario 1").get_by_label("Scenario", exact=True)).to_have_attribute("placeholder", "Scenario 1")
