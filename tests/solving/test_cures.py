"""What a device that does not pass is told."""

import random

import pytest

from rfexposure import Device, evaluate
from rfexposure.evaluation import engine
from rfexposure.solving.cures import cures
from rfexposure.solving.edits import edited
from tests.support import EXAMPLE, calc, options, run, run_json

BLE = {"frequency": "2402-2480 MHz", "power": "8 dBm", "gain": "0 dBi"}
WIFI = {"frequency": "2450 MHz", "power": "30 dBm", "gain": "10 dBi"}


def told(**keys):
    return {cure.kind: cure for cure in cures(evaluate(Device(**keys)))}


def test_an_exemption_that_is_missed():
    # 47 CFR 1.1307(b)(3)(i)(B) at 2480 MHz: Pth = 3060 mW (d/20 cm)^1.905, which is 2.717 mW or 4.34 dBm at 5 mm.
    # 8 dBm is 6.310 mW: 43.06% of it meets that, and Pth reaches it at 7.8 mm.
    assert [(each["kind"], each["text"], each["changes"]) for each in calc(**BLE, distance="5 mm")["cures"]][:2] == [
        ("distance", "Keep a separation of at least 8 mm.", [{"path": ["distance"], "value": "8 mm"}]),
        (
            "power",
            "Lower the power to at most 4.3 dBm.",
            [{"path": ["radios", "radio", "modes", 0, "power"], "value": "4.3 dBm"}],
        ),
    ]
    output = run("calc", *options(**BLE, distance="5 mm")).stdout
    assert "at least 8 mm" in output
    assert "duty cycle to at most 43%" in output
    assert "20 cm" not in output
    assert "gain" not in output  # The conducted power is above Pth, whatever the antenna.


def test_a_cure_serves_every_rule_set():
    # RSS-102 Issue 6 allows about 3 mW at 5 mm and 7 mW at 10 mm, and steps between them.
    found = told(rules=["fcc", "ised"], distance="5 mm", radios={"ble": BLE})
    assert found["distance"].changes == {("distance",): "10 mm"}


def test_a_far_field_that_fails():
    # 10 W over 4 pi (20 cm)^2 is 1.989 mW/cm2 against 1: 2.99 dB too much, 50.3% of the time, or 28.21 cm.
    found = told(radios={"wifi": WIFI})
    assert [text for cure in found.values() for text in cure.changes.values()] == ["28.3 cm", "27 dBm", "7 dBi", "50%"]


def test_each_mode_that_is_over_gets_its_own_figure():
    # At 20 cm, 1 mW/cm2 is 37.01 dBm EIRP, and the 0.6 mW/cm2 of 900 MHz is 34.79 dBm.
    modes = [WIFI | {"name": "high"}, WIFI | {"name": "low", "frequency": "900 MHz"}, WIFI | {"power": "10 dBm"}]
    cure = told(radios={"a": {"modes": modes}})["power"]
    assert cure.text == "Lower the power to at most 27 dBm for high and 24.7 dBm for low."


def test_a_radio_that_hardly_counts_in_a_sum_is_left_alone():
    assert {path[1] for path in told(radios={"wifi": WIFI, "ble": BLE})["power"].changes} == {"wifi"}


def test_the_gain_is_changed_where_it_is_written():
    antenna = {"gain": {"2.4-2.5 GHz": "10 dBi", "5-6 GHz": "12 dBi"}}
    cure = told(radios={"a": WIFI | {"gain": "0 dBi", "antenna": antenna}})["gain"]
    assert cure.changes == {("radios", "a", "antenna", "gain", "2.4-2.5 GHz"): "7 dBi"}
    cure = told(radios={"a": WIFI}, scenarios=[{"radios": [{"radio": "a", "gain": "12 dBi"}]}])["gain"]
    assert cure.changes == {("scenarios", 0, "radios", 0, "gain"): "7 dBi"}


def test_a_radio_at_its_own_distance_stays_there():
    scenario = {"radios": ["wifi", {"radio": "tag", "distance": "5 mm"}]}
    cure = told(radios={"wifi": WIFI, "tag": BLE | {"power": "-10 dBm"}}, scenarios=[scenario])["distance"]
    assert list(cure.changes) == [("distance",)]
    assert "from wifi" in cure.text


def test_a_reading_gets_no_credit_for_distance():
    assert told(radios={"a": {"frequency": "2450 MHz", "measured": "2 mW/cm2 at 20 cm"}}) == {}
    assert told(distance="5 mm", radios={"a": {"frequency": "2450 MHz", "sar": "1.7 W/kg"}}) == {}
    found = told(radios={"a": {"frequency": "2450 MHz", "measured": "0.2 mW/cm2 at 30 cm"}})
    assert [cure.text for cure in found.values()] == ["Keep a separation of at least 30 cm."]


def test_nothing_is_offered_while_figures_are_unread():
    assert told(radios={"wifi": WIFI}, unread=[{"what": "A picture on page 2."}]) == {}


def test_a_pass_has_no_cures():
    assert told(radios={"ble": BLE}) == {}
    assert "cures" not in run_json("evaluate", EXAMPLE)


def test_where_no_great_distance_passes_the_window_is_offered():
    # KDB 447498 D01 v06: 10 mW / d x sqrt(2.45) is 3.1 at 5 mm and 2.6 at 6 mm. Its exclusion ends at 20 cm.
    radios = {"a": {"frequency": "2450 MHz", "power": "10 mW", "gain": "0 dBi"}}
    found = told(rules=["fcc-v06"], distance="5 mm", radios=radios, scenarios=[{"method": "exemption"}])
    assert found["distance"].text == "Keep a separation of at least 6 mm and at most 19.9 cm."


def test_an_exemption_on_conducted_power_needs_no_gain():
    # KDB 447498 D01 v06: 20 mW / d x sqrt(2.45) is 3.1 at 10 mm and 2.8 at 11 mm.
    cure = told(rules=["fcc-v06"], distance="5 mm", radios={"a": {"frequency": "2450 MHz", "power": "20 mW"}})[
        "distance"
    ]
    assert cure.text == "Keep a separation of at least 11 mm (from 20 cm on, the antenna's gain must be given)."


def long_list(draw, count, most_dbm):
    return {
        "modes": [
            {
                "frequency": f"{draw.uniform(700, 5800):.1f} MHz",
                "power": f"{draw.uniform(0, most_dbm):.2f} dBm",
                "gain": f"{draw.uniform(0, 5):.1f} dBi",
                "duty": draw.choice(["100%", "50%"]),
            }
            for _ in range(count)
        ]
    }


@pytest.mark.parametrize("rules", [["fcc", "eu"], ["fcc-v06", "ised"]])
@pytest.mark.parametrize(("distance", "most_dbm"), [("20 cm", 37), ("15 mm", 15)])
@pytest.mark.parametrize("radios", ["a", "ab"])
def test_long_lists_of_modes(rules, distance, most_dbm, radios):
    draw = random.Random(1)
    device = Device(rules=rules, distance=distance, radios={id_: long_list(draw, 80, most_dbm) for id_ in radios})
    found = cures(evaluate(device))
    assert {"distance", "power", "duty"} <= {cure.kind for cure in found}
    assert {evaluate(edited(device, cure.changes)).verdict for cure in found} == {"pass"}


def test_a_large_device_is_not_evaluated_again_for_each_trial(monkeypatch):
    draw, assessed, assess = random.Random(1), [], engine.assess
    result = evaluate(Device(radios={id_: long_list(draw, 1000, 34) for id_ in "ab"}))
    monkeypatch.setattr(engine, "assess", lambda *args: assessed.append(1) or assess(*args))
    assert len(cures(result)) == 4
    assert len(assessed) < 1000
