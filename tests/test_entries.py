"""A product's own antenna and markets, entries that do nothing, and entries that cannot be meant."""

from pathlib import Path

import pytest
from pytest import approx

from tests.support import calc, notes, only_evaluation, only_mode, refusal, run, run_json

B12 = {"name": "LTE B12", "power": "24 dBm", "gain": "0 dBi", "markets": ["us", "ca"]}
B3 = {"name": "LTE B3", "eirp": "25 dBm", "gain": "1 dBi", "markets": ["eu"]}
DIPOLE = {"type": "dipole", "model": "W-1", "gain": {"690-960 MHz": "3 dBi", "1700-2700 MHz": "5 dBi"}}
LTE = {"modes": [B12, B3], "antenna": DIPOLE}
WIFI = {"frequency": "2437 MHz", "power": "20 dBm", "gain": "2 dBi"}
RADIATED = {"frequency": "2437 MHz", "eirp": "3 dBm", "gain": "2 dBi"}


def eirps(document):
    return {
        each["rules"]: {mode["name"]: round(mode["eirp_dbm"], 2) for r in each["radios"] for mode in r["modes"]}
        for each in document["evaluations"]
    }


def test_a_module_with_the_products_antenna_in_its_markets(evaluate):
    document = evaluate(rules=["fcc", "ised", "eu", "icnirp-2020"], radios={"lte": LTE})
    us, eu = {"LTE B12": 27}, {"LTE B3": 29}
    assert eirps(document) == {"fcc": us, "ised": us, "eu": eu, "icnirp-2020": us | eu}
    assert {(note["code"], note["rules"], note["where"]) for note in document["notes"]} == {
        ("other-market", "fcc", "radios.lte: LTE B3"),
        ("other-market", "ised", "radios.lte: LTE B3"),
        ("other-market", "eu", "radios.lte: LTE B12"),
    }


@pytest.mark.parametrize(
    ("mode", "antenna", "item", "eirp_dbm"),
    [
        (WIFI | {"loss": "1 dB"}, {"gain": "5 dBi"}, {}, 24),
        (WIFI | {"loss": "1 dB"}, {"loss": "3 dB"}, {}, 19),
        (WIFI | {"chains": 2}, {"gain": "5 dBi"}, {}, 28.01),
        (WIFI, {"gain": ["5 dBi", "5 dBi"]}, {}, 28.01),
        (WIFI, {"gain": {"2.4-2.5 GHz": "3 dBi", "2437 MHz": "4 dBi", "5-6 GHz": "9 dBi"}}, {}, 24),
        (WIFI | {"frequency": "2412-5825 MHz"}, {"gain": {"2.4-2.5 GHz": "3 dBi", "5-6 GHz": "6 dBi"}}, {}, 26),
        (WIFI, {"gain": "5 dBi", "loss": "1 dB"}, {"gain": "7 dBi"}, 26),
        (RADIATED | {"tolerance": "1 dB", "loss": "1 dB"}, {"gain": "5 dBi", "loss": "0 dB"}, {}, 8),
        ({"frequency": "2437 MHz", "power": "20 dBm"}, {"gain": "5 dBi"}, {}, 25),
        ({"frequency": "2437 MHz", "eirp": "20 dBm"}, {"type": "chip", "size": "3 mm"}, {}, 20),
    ],
)
def test_the_antenna_replaces_gain_and_loss_at_the_same_conducted_power(evaluate, mode, antenna, item, eirp_dbm):
    document = evaluate(radios={"a": mode | {"antenna": antenna}}, scenarios=[{"radios": [{"radio": "a"} | item]}])
    assert only_mode(document)["eirp_dbm"] == approx(eirp_dbm, abs=0.005)


@pytest.mark.parametrize(
    ("radio", "said"),
    [
        ({"frequency": "2437 MHz", "eirp": "1 W", "antenna": {"gain": "3 dBi"}}, "gives only `eirp`. Give its `power`"),
        ({"sar": "1 W/kg", "antenna": {"gain": "3 dBi"}}, "radio of its own"),
        (WIFI | {"antenna": DIPOLE | {"gain": {"5-6 GHz": "3 dBi"}}}, "antenna.gain: No range covers 2437 MHz"),
        (WIFI | {"frequency": "2400-2600 MHz", "antenna": {"gain": {"2.4-2.5 GHz": "3 dBi"}}}, "covers 2600 MHz"),
        (WIFI | {"antenna": {"gain": {"2400-2500": "3 dBi"}}}, "has no unit"),
        (WIFI | {"antenna": {"gain": {}}}, "This is empty"),
        (WIFI | {"antenna": {"gian": "3 dBi"}}, "gain"),
        (WIFI | {"antenna": "3 dBi"}, "keys and values"),
        (WIFI | {"antenna": {"size": "0 cm"}}, "not above zero"),
        (WIFI | {"chains": 3, "antenna": {"gain": ["1 dBi", "2 dBi"]}}, "2 gains for 3 chains"),
        (WIFI | {"markets": ["usa"]}, "Use any of au, ca, eu, us"),
        (WIFI | {"markets": []}, "List the markets"),
        (WIFI | {"markets": ["eu"]}, "No mode is left to evaluate under fcc"),
        (WIFI | {"duty": []}, "The list is empty"),
        (WIFI | {"duty": ["50%", "200%"]}, "at most 100%"),
        (WIFI | {"tolerance": "-20%"}, "negative"),
        (WIFI | {"loss": "20%"}, "decibels"),
    ],
)
def test_mistakes_are_refused_with_their_cure(device_file, radio, said):
    assert said in " ".join(refusal("evaluate", device_file({"radios": {"a": radio}})).split())


def test_a_radio_or_scenario_of_another_market_is_left_out(evaluate):
    radios = {"wifi": WIFI, "lora": {"name": "LoRa 915", "eirp": "1 W", "markets": "US, ca"}}
    scenarios = [{"name": "Both"}, {"name": "Alone", "radios": ["lora"]}]
    document = evaluate(rules=["fcc", "eu"], radios=radios, scenarios=scenarios)
    found = [(each["rules"], each["scenario"], len(each["radios"])) for each in document["evaluations"]]
    assert found == [("fcc", "Both", 2), ("fcc", "Alone", 1), ("eu", "Both", 1)]
    assert "does not cover" not in run("evaluate", "device.yaml", "--rules=eu").stdout


def test_solve_map_and_the_exhibit_honour_both(device_file):
    path = device_file({"rules": ["eu"], "radios": {"lte": LTE}})
    (gain,), (power,) = (run_json("solve", path, f"--for={target}")["solutions"] for target in ("gain", "power"))
    # At 1710 MHz the level is 8.55 W/m2, which an EIRP of 36.33 dBm reaches at 20 cm.
    assert (gain["mode"], gain["present_gain_dbi"], gain["max_gain_dbi"]) == ("LTE B3", 5, 12.33)
    assert (power["key"], power["present_power_dbm"], power["max_power_dbm"]) == ("eirp", approx(25), 32.33)
    assert run_json("map", path)["boundary"]["max_distance_cm"] == approx(20 * 10 ** (-7.33 / 20), rel=2e-3)
    run("report", path, "-o", "e.md")
    text = Path("e.md").read_text(encoding="utf-8")
    for said in ("| dipole | W-1 |", "from an EIRP of 25 dBm with 1 dBi", "(LTE B12).** Not used in this"):
        assert said in text


def test_a_gain_beside_an_eirp_gives_no_largest_gain(device_file):
    (solution,) = run_json("solve", device_file({"radios": {"a": RADIATED}}))["solutions"]
    assert solution["max_gain_dbi"] is None
    assert "`antenna`" in solution["reason"]


OWN = [WIFI, WIFI | {"gain": "3 dBi"}]


@pytest.mark.parametrize(
    ("radio", "device", "said"),
    [
        ({"gain": "9 dBi", "modes": OWN}, {}, "write `antenna: {gain: ...}`"),
        ({"power": "30 dBm", "modes": OWN}, {}, "`power: 30 dBm`"),
        ({"eirp": "30 dBm", "modes": OWN}, {}, "`eirp: 30 dBm`"),
        ({"frequency": "900 MHz", "modes": OWN}, {}, "`frequency: 900 MHz`"),
        ({"tolerance": "2 dB", "modes": [WIFI | {"power": "20±1 dBm"}]}, {}, "`tolerance: 2 dB`"),
        (RADIATED, {}, "`gain` changes nothing"),
        (RADIATED, {"distance": "20 cm", "rules": ["ised"], "scenarios": [{"method": "exemption"}]}, "`gain`"),
        ({"gain": "2 dBi", "modes": [{"frequency": "2437 MHz", "erp": "1 W"}]}, {}, "`erp` is what is radiated"),
        ({"sar": "1 W/kg", "gain": "2 dBi"}, {}, "`sar` is used as given"),
        (WIFI | {"correlated": True}, {}, "there is one chain"),
        (WIFI | {"duty_basis": "TDMA"}, {}, "no `duty` is given"),
        (WIFI | {"antenna": {"gain": "9 dBi"}}, {"scenarios": [{"radios": [{"radio": "a", "gain": "1 dBi"}]}]}, "gain"),
        (WIFI, {"distance": "5 mm", "scenarios": [{"distance": "30 cm"}]}, "`distance: 5 mm`"),
        (WIFI, {"scenarios": [{"distance": "5 mm", "radios": [{"radio": "a", "distance": "1 m"}]}]}, "5 mm"),
        (WIFI, {"population": "occupational", "scenarios": [{"population": "general"}]}, "`population"),
        (WIFI, {"scenarios": [{"body": "extremity"}]}, "closer than 20 cm"),
        (
            RADIATED | {"frequency": "60 GHz"},
            {"rules": ["eu"], "scenarios": [{"distance": "5 mm", "body": "extremity"}]},
            "SAR",
        ),
        ({"frequency": "900 MHz", "measured": "1 V/m at 20 cm"}, {"scenarios": [{"reflection": "full"}]}, "reflection"),
    ],
)
def test_a_value_that_affects_nothing_is_warned_of_and_the_verdict_stays(evaluate, radio, device, said):
    document = evaluate(radios={"a": radio}, **device)
    (note,) = notes(document, "unused-value")
    assert (document["verdict"], note["severity"]) == ("pass", "warning")
    assert said in note["message"]


@pytest.mark.parametrize(
    ("radio", "device"),
    [
        ({"gain": "2 dBi", "modes": [WIFI]}, {}),
        ({"gain": "9 dBi", "modes": [WIFI, {"frequency": "900 MHz", "power": "1 mW"}]}, {}),
        ({"gain": "2 dBi", "frequency": "900 MHz", "modes": [{"eirp": "1 mW"}, {"power": "1 mW"}]}, {}),
        (RADIATED, {"distance": "5 mm"}),
        (RADIATED | {"antenna": {"gain": "4 dBi"}}, {}),
        ({"correlated": False, "modes": [WIFI, WIFI | {"chains": 2}]}, {}),
        (WIFI, {"distance": "30 cm", "scenarios": [{"distance": "1 m"}, {}]}),
        (WIFI, {"scenarios": [{"distance": "1 m", "radios": [{"radio": "a", "gain": "6 dBi"}]}]}),
    ],
)
def test_an_ordinary_device_gets_no_warning(evaluate, radio, device):
    assert [note for note in evaluate(radios={"a": radio}, **device)["notes"] if note["severity"] == "warning"] == []


@pytest.mark.parametrize(
    ("id_", "radio", "likely"),
    [
        ("a", {"name": "Wi-Fi", "frequency": "2.4 MHz"}, "2400"),
        ("a", {"name": "WLAN module", "modes": [{"name": "HT20", "frequency": "5.18-5.24 MHz"}]}, "5180–5240"),
        ("a", {"name": "Wi-Fi", "frequency": "2.412-2462 MHz"}, "2412–2462"),
        ("ble", {"frequency": "2402 kHz"}, "2402"),
        ("a", {"name": "LoRa", "frequency": "915 GHz"}, "915"),
        ("a", {"band": "LTE B12", "frequency": "0.699 MHz"}, "699"),
        ("a", {"name": "n260", "frequency": "38 MHz"}, "38000"),
        ("a", {"name": "NFC", "frequency": "13.56 GHz"}, "13.56"),
        ("a", {"name": "RFID", "frequency": "125 MHz"}, "0.125"),
        ("a", {"name": "Wi-Fi and NFC", "frequency": "13.56 MHz"}, None),
        ("wifi", {"modes": [{"name": "NFC", "frequency": "13.56 MHz"}]}, None),
        ("a", {"name": "Wi-Fi HaLow", "frequency": "915 MHz"}, None),
        ("a", {"name": "Wi-Fi", "frequency": "433 MHz"}, None),
        ("a", {"name": "Filtered edge beacon, cable nr. 2", "frequency": "3.5 MHz"}, None),
    ],
)
def test_a_frequency_a_thousand_times_off_is_undetermined(evaluate, id_, radio, likely):
    document = evaluate(radios={id_: radio | {"eirp": "1 pW"}})
    messages = [note["message"] for note in notes(document, "implausible-frequency")]
    assert (document["verdict"], len(messages)) == (("undetermined", 1) if likely else ("pass", 0))
    assert all(f"but {likely} MHz is" in message for message in messages)


@pytest.mark.parametrize(
    ("keys", "eirp_mw"),
    [
        ({"power": "40 W", "tolerance": "20%"}, 48_000),
        ({"power": "40 W ± 20 %"}, 48_000),
        ({"power": "20 dBmW", "tolerance": "±2,5%"}, 102.5),
        ({"power": "1 W", "gain": "10 dBic"}, 10_000),
        ({"power": "1 W", "duty": "50% x 2/8"}, 125),
        ({"power": "1 W", "duty": "1/2*100% × 10%"}, 50),
        ({"power": "1 W", "duty": "5 x 10^-1 %"}, 5),
    ],
)
def test_further_spellings(keys, eirp_mw):
    assert only_mode(calc(**{"frequency": "150 MHz", "gain": "0 dBi"} | keys))["eirp_mw"] == approx(eirp_mw)


def test_a_list_of_duty_factors_multiplies(evaluate):
    whole, part = (evaluate(radios={"a": WIFI | more}) for more in ({}, {"duty": ["50%", "2/8"]}))
    assert only_evaluation(part)["total_ratio"] == approx(only_evaluation(whole)["total_ratio"] / 8)
