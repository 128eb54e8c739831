"""The editor's forms: antennas, markets, front matter, dishes, readings and SAR peaks."""

import re

import pytest
import yaml
from playwright.sync_api import expect

from tests.read_back import read_back
from tests.web.actions import click, downloaded, headline, opened
from tests.web.editing import EXAMPLES, card, open_example, paste, saved, unfold

MODEM = {"name": "Modem", "power": "24 dBm", "gain": "0 dBi", "modes": [{"name": "LTE B12"}, {"name": "LTE B3"}]}


def fill_in(part, values):
    for label, text in values.items():
        part.get_by_label(label, exact=True).fill(text)


def test_an_antenna_is_entered_once_or_by_band(page, tmp_path):
    opened(page, tmp_path, radios={"r": MODEM})
    page.get_by_label("Antenna gain (dBi)", exact=True).fill("3")
    expect(page.locator("tr[data-mode] .ratio")).to_have_text(["0.214", "0.100"])  # 501 mW over 5027 cm².
    click(page, "Gain by band")
    expect(page.get_by_label("Antenna gain (dBi), band 1")).to_be_focused()
    page.get_by_label("Antenna gain (dBi), band 2").fill("6")
    expect(page.locator("tr[data-mode] .ratio")).to_have_text(["0.214", "0.199"])
    assert saved(page, tmp_path)["radios"]["r"]["antenna"] == {
        "gain": {"699-716 MHz": "3 dBi", "1710-1785 MHz": "6 dBi"}
    }
    page.get_by_label("Antenna range (MHz), band 2").fill("699-716")
    expect(page.locator("#verdict")).to_contain_text("given twice")
    click(page, "Remove band 2")
    expect(page.locator("#verdict")).to_contain_text("No range covers 1710 MHz")


def test_markets_are_ticked_for_a_mode_or_a_radio(page, tmp_path):
    opened(page, tmp_path, radios={"r": MODEM, "s": {"name": "Beacon", "band": "BLE", "eirp": "10 dBm"}})
    expect(page.get_by_label("United States, mode 1")).to_have_count(0)
    page.get_by_role("checkbox", name="EU (EN").check()
    page.get_by_label("European Union, mode 1").uncheck()
    page.get_by_label("United States, mode 2").uncheck()
    expect(card(page, "Modem").get_by_label("United States", exact=True)).to_have_js_property("indeterminate", True)
    card(page, "Beacon").get_by_label("European Union", exact=True).uncheck()
    expect(page.locator("#details .total")).to_contain_text(["0.109", "0.058"])
    radios = saved(page, tmp_path)["radios"]
    assert [mode["markets"] for mode in radios["r"]["modes"]] == [["us", "ca", "au"], ["ca", "eu", "au"]]
    assert radios["s"]["markets"] == ["us", "ca", "au"]
    page.get_by_label("European Union, mode 2").uncheck()
    expect(page.locator("#verdict")).to_contain_text("has no mode")
    click(page, "Undo")
    expect(page.get_by_label("European Union, mode 2")).to_be_checked()
    expect(page.get_by_label("United States, mode 2")).not_to_be_checked()


def test_the_front_matter_reaches_the_exhibit(page, tmp_path):
    opened(page, tmp_path, radios={"r": MODEM})
    expect(page.get_by_label("Applicant", exact=True)).to_be_hidden()
    unfold(page, "front matter")
    fill_in(page, {"Applicant": "Acme <b>", "Laboratory's address": "1 Road\nTown"})
    page.get_by_label("Start with a cover page").check()
    click(page, "Add revision")
    page.get_by_label("Change of revision 1").fill("First issue")
    page.get_by_label("Date of revision 1").fill("2026-01-05")
    click(page, "Add paragraph")
    page.get_by_label("Text of paragraph 1").fill("It hangs on a wall.\nOut of reach.")
    page.get_by_label("Use", exact=True).select_option("fixed")
    expect(headline(page)).to_contain_text("PASS")
    text = read_back(downloaded(page, "HTML", tmp_path))[0]
    assert [each for each in ("Acme <b>", "Town", "First issue", "Out of reach.") if each not in text] == []


def test_a_dish_has_its_form_and_its_regions(page):
    click(page, "Start blank")
    expect(page.get_by_label("Dish diameter (m)")).to_be_hidden()
    unfold(page, "Dish")
    page.get_by_label("Separation (cm)").first.fill("10 m")
    fill_in(page, {"Frequency (MHz) or band, mode 1": "14200", "Power (dBm), mode 1": "2.17 W"})
    fill_in(
        page, {"Antenna gain (dBi)": "49.2", "Dish diameter (m)": "2.4", "Subreflector or feed diameter (cm)": "20"}
    )
    expect(headline(page)).to_have_text("✓ PASS0.125")
    regions = page.get_by_role("table", name="Regions of")
    expect(regions.get_by_role("row", name="Surface")).to_contain_text("0.192")  # 4 × 2170 mW over 45,239 cm².
    expect(regions.get_by_role("row", name="Subreflector")).to_contain_text("27.629 ✕")
    expect(page.locator("#verdict")).to_contain_text("exceeded at the subreflector")
    expect(page.locator("#distance-needed")).to_contain_text(re.compile("^20 cm.*met all along the beam"))


def test_readings_are_pasted_and_each_shows_its_ratio(page, tmp_path):
    click(page, "Start blank")
    page.get_by_label("Frequency (MHz) or band, mode 1").fill("111-148 kHz")
    page.get_by_label("Stated as, mode 1").select_option("Readings")
    cells = "Position\tDistance (mm)\tE (V/m)\tH (A/m)\nTop\t200\t3\t0.815\nLeft\t150\t2\t0.326\n"
    paste(page.get_by_label("Position, reading 1"), cells)
    expect(page.locator("tr[data-reading] .ratio")).to_have_text(["0.250", "0.040"])  # Shares of 1.63 A/m, squared.
    unfold(page, "Wireless charger")
    page.get_by_label("Most power of one coil (W)").fill("20")
    expect(page.get_by_role("row", name="Each coil")).to_contain_text("not met")
    paste(page.get_by_label("Position, reading 1"), "Position\tMargin (dB)\nTop\t3\n")
    expect(page.get_by_role("alert")).to_contain_text("Nothing was pasted")
    page.get_by_label("H (A/m), reading 2").fill("2")
    expect(headline(page)).to_contain_text("FAIL")
    expect(page.locator("tr[data-reading] .ratio").last).to_have_text("▲ 1.506")
    page.get_by_label("E (V/m), reading 2").fill("2 A/m")
    expect(page.get_by_label("E (V/m), reading 2")).to_have_attribute("aria-invalid", "true")


def test_reported_sar_has_its_peaks_and_its_pairs(page, tmp_path):
    wifi = {"name": "Wi-Fi", "frequency": "2437 MHz", "sar": "0.6 W/kg", "sar_peak": ["0 mm"] * 3}
    opened(page, tmp_path, distance="5 mm", radios={"a": {"name": "Phone", "frequency": "1880 MHz"}, "b": wifi})
    phone = card(page, "Phone")
    expect(phone.get_by_label("SAR peak x")).to_have_count(0)
    phone.get_by_label("Stated as").select_option("SAR")
    phone.get_by_label("Power (dBm)").fill("1.15")
    expect(headline(page)).to_have_text("? UNDETERMINED1.094")
    fill_in(phone, {"SAR peak x (mm)": "0", "SAR peak y (mm)": "60", "SAR peak z (mm)": "0"})
    expect(headline(page)).to_have_text("✓ PASS1.094")
    expect(page.get_by_role("row", name="Phone + Wi-Fi")).to_contain_text("0.039")  # 1.75^1.5 over 60.
    expect(page.locator("#verdict")).to_contain_text("far enough apart")


@pytest.mark.parametrize("name", ["gateway", "charger", "dish"])
def test_an_example_survives_editing_and_saving(page, tmp_path, name):
    keys = yaml.safe_load((EXAMPLES / f"{name}.yaml").read_text(encoding="utf-8"))
    open_example(page, name)
    page.get_by_label("Product", exact=True).fill("Renamed")
    page.get_by_role("checkbox", name="ICNIRP").check()
    keys["device"]["name"], keys["rules"] = "Renamed", [*keys.get("rules", ["fcc"]), "icnirp-2020"]
    assert saved(page, tmp_path) == keys


def test_rare_and_unknown_keys_survive_edits_beside_them(page, tmp_path):
    mode = {"band": "LTE B26", "frequency": "814-824 MHz", "erp": "1 W", "duty": ["50%", "2/8"], "correlated": False}
    radio = {"position": ["0 cm", "1 cm", "2 cm"], "antenna": {"size": "5 cm", "later": "x"}, "later": {"a": ["b"]}}
    items = [{"one_of": [{"radio": "r", "loss": "1 dB"}, {"one_of": ["r"]}]}]
    keys = {"radios": {"r": radio | {"modes": [mode]}}, "scenarios": [{"radios": items}], "later": [{"a": "b"}]}
    opened(page, tmp_path, **keys)
    fill_in(page, {"Frequency (MHz) or band, mode 1": "815", "Antenna type": "Whip", "Scenario": "Host"})
    expect(page.get_by_label("Band, beside its frequency")).to_have_value("LTE B26")
    mode["frequency"], radio["antenna"]["type"], keys["scenarios"][0]["name"] = "815 MHz", "Whip", "Host"
    assert saved(page, tmp_path) == keys
