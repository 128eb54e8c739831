"""What the editor is told: each note's place, the cures and the least distance."""

import json

import pytest

from rfexposure.web import jobs
from rfexposure.web.offers import offers

BLE = {"frequency": "2402-2480 MHz", "power": "8 dBm", "gain": "0 dBi"}
DISH = {"frequency": "14200 MHz", "power": "2 W"}


def body(radio, **keys):
    return json.dumps({"radios": {"r": radio}, **keys}).encode()


@pytest.mark.parametrize(
    ("radio", "keys", "code", "paths"),
    [
        (
            BLE | {"modes": [{"name": "Wi-Fi"}, {"name": "Wi-Fi", "frequency": "2.4 MHz"}]},
            {},
            "implausible-frequency",
            [("radios", "r", "modes", 1, "frequency")],
        ),
        (BLE | {"modes": [{}, {}]}, {"distance": "5 mm"}, "evaluation-needed", [("radios", "r", "power")]),
        (BLE | {"modes": [{"gain": "1 dBi"}]}, {}, "unused-value", [("radios", "r", "gain")]),
        (BLE, {"scenarios": [{"body": "extremity"}]}, "unused-value", [("scenarios", 0, "body")]),
        (BLE, {"distance": "1 m", "scenarios": [{"distance": "2 m"}]}, "unused-value", [("distance",)]),
        (BLE, {"distance": "1 m", "device": {"use": "worn"}}, "evaluation-needed", [("device", "use")]),
        (BLE, {"unread": [{"what": "A picture."}]}, "unread-figures", [("unread", 0, "settled")]),
        (DISH | {"gain": "49 dBi"}, {}, "dish-without-diameter", [("radios", "r", "antenna", "diameter")]),
    ],
)
def test_a_warning_has_the_keys_that_it_concerns(radio, keys, code, paths):
    (note,) = (each for each in jobs.shown(body(radio, **keys))["result"]["notes"] if each["code"] == code)
    assert note["paths"] == paths
    assert "radios." not in note["where"]


@pytest.mark.parametrize(
    ("radio", "keys", "text"),
    [
        (BLE, {"distance": "5 mm"}, "8 mm"),
        (BLE, {}, "8 mm"),
        (BLE | {"power": "0 dBm"}, {}, "None: it passes at contact"),
        (BLE | {"power": "40 dBm"}, {}, "28.3 cm"),  # The root of 10,000 mW over 4π mW/cm².
    ],
)
def test_the_distance_needed_is_the_least_that_passes(radio, keys, text):
    assert [each["text"] for each in offers(body(radio, **keys))["distances"]] == [text]


def test_the_far_field_says_nothing_of_a_device_at_the_body():
    assert jobs.shown(body(BLE, distance="5 mm"))["result"]["distance"] == "–"


def test_nothing_is_offered_while_the_input_is_in_doubt():
    for data in (
        body(BLE, distance="5 mm", unread=[{"what": "A picture."}]),
        body(BLE | {"name": "Wi-Fi", "frequency": "2.4 MHz"}),
    ):
        assert offers(data) == {"cures": [], "distances": []}


def test_a_table_of_readings_does_not_shift_the_largest_gains():
    readings = {"frequency": "2440 MHz", "measured": ["1 V/m at 20 cm", "2 V/m at 20 cm"]}
    modes = [readings, BLE | {"power": "20 dBm"}, BLE | {"power": "30 dBm"}]
    assert [each["gain"] for each in jobs.gains(body({"modes": modes}))["r"]] == ["–", "17.01 dBi", "7.01 dBi"]
