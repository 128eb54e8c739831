"""The largest gain, the most power, and the service rules' caps."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rfexposure import Device, evaluate, solve
from tests.read_back import read_back
from tests.support import EXAMPLE, calc, notes, refusal, run, run_json
from tests.test_properties import RULE_SETS, any_distance, decimals, frequencies, populations

WIFI = {"frequency": "2437 MHz", "power": "23 dBm", "gain": "6 dBi"}


@pytest.fixture
def solved(device_file):
    def one(mode, target="gain", others=None, **keys):
        path = device_file({"radios": {"r": mode, **(others or {})}, **keys})
        (solution,) = run_json("solve", path, "--for", target, "--radio", "r")["solutions"]
        return solution

    return one


@pytest.mark.parametrize(
    ("mode", "others", "most", "limited_by"),
    [
        ({"frequency": "824 MHz", "power": "32.13 dBm", "duty": "1/4"}, None, 8.30, "exposure"),  # FCC ID RI7UC864G
        ({"frequency": "2405 MHz", "power": "20.37 dBm"}, None, 16.64, "exposure"),  # FCC ID XXMJN5189M16
        ({"frequency": "2405 MHz", "eirp": "22.37 dBm", "gain": "2 dBi"}, None, None, "exposure"),
        ({"frequency": "2405 MHz", "power": "20.37 dBm", "chains": 2, "loss": "1 dB"}, None, 14.63, "exposure"),
        ({"band": "LTE B2", "power": "24 dBm"}, None, 9.01, "service-cap"),  # 2 W is 33.01 dBm.
        ({"band": "GSM1900", "power": "30 dBm", "duty": "1/8"}, None, 3.01, "service-cap"),
        ({"frequency": "699 MHz", "power": "24 dBm"}, {"wifi": WIFI}, 8.94, "exposure"),
    ],
)
def test_the_largest_gain(solved, mode, others, most, limited_by):
    solution = solved(mode, others=others)
    assert (solution["max_gain_dbi"], solution["limited_by"]) == (most, limited_by)


def test_caps_are_the_fccs_alone(solved):
    mode = {"band": "LTE B2", "power": "24 dBm"}
    assert solved(mode)["exposure_gain_dbi"] == 13.01
    assert solved(mode, rules=["eu"])["limited_by"] == "exposure"


def test_the_most_power_allows_for_the_tolerance(solved):
    assert solved(WIFI | {"power": "20±1 dBm"}, "power")["max_power_dbm"] == 30.01  # 37.01 dBm EIRP at 20 cm.
    assert (
        solved({"frequency": "2450 MHz", "power": "1 W", "gain": "0 dBi"}, "power", distance="5 cm")["max_power_dbm"]
        == 23.40
    )


def test_only_the_options_that_hold_the_radio_count(solved):
    others = {"weak": WIFI, "loud": WIFI | {"gain": "30 dBi"}}
    scenarios = [{"radios": ["weak", {"one_of": ["r", "loud"]}]}]
    assert (
        solved({"frequency": "699 MHz", "power": "24 dBm"}, others=others, scenarios=scenarios)["max_gain_dbi"] == 8.94
    )


def test_a_host_that_changes_the_antenna_of_a_stated_eirp(solved):
    scenarios = [{"radios": ["r"]}, {"radios": [{"radio": "r", "gain": "6 dBi"}]}]
    solution = solved({"frequency": "2437 MHz", "eirp": "20 dBm", "gain": "-3 dBi"}, "power", scenarios=scenarios)
    assert (solution["key"], solution["max_power_dbm"]) == ("eirp", 28.01)  # 37.01 dBm, less the 9 dB more of gain.


def test_a_sibling_option_with_an_exempt_radio_brings_the_general_limits(solved):
    others = {"main": WIFI | {"gain": "0 dBi", "power": "1 uW"}, "ble": WIFI | {"power": "0 dBm"}}
    scenarios = [{"radios": ["main", {"one_of": ["r", {"radio": "ble", "distance": "10 mm"}]}]}]
    assert solved(WIFI, others=others, scenarios=scenarios, population="occupational")["max_gain_dbi"] == 14.01


def test_no_room_is_said(solved):
    solution = solved(WIFI, others={"loud": WIFI | {"gain": "15 dBi"}})
    assert (solution["max_gain_dbi"], "no room" in solution["reason"]) == (None, True)
    result = run("solve", "device.yaml", "--radio", "r")
    assert (result.exit_code, "no room" in " ".join(result.stdout.split())) == (1, True)
    assert "loud" in refusal("solve", "device.yaml", "--radio", "luod")
    assert "conducted" in solved({"frequency": "2 GHz", "eirp": "1 W"})["reason"]


@pytest.mark.parametrize(
    ("band", "cap_dbm"),
    [
        *[("LTE B5", 40.60), ("LTE B26", 40.60), ("LTE B25", 33.01), ("LTE B30", 23.97), ("LTE B13", 36.92)],
        *[
            ("LTE B12", 36.92),
            ("LTE B71", 36.92),
            ("LTE B14", 36.92),
            ("LTE B66", 30),
            ("LTE B41", 33.01),
            ("LTE B48", 23),
        ],
    ],
)
def test_a_cap_warns_and_leaves_the_verdict(band, cap_dbm):
    at, above = (calc(band=band, eirp=f"{cap_dbm + more} dBm", duty="10%") for more in (0, 0.02))
    assert (len(notes(at, "service-cap")), len(notes(above, "service-cap")), above["verdict"]) == (0, 1, "pass")


def test_the_exhibit_can_list_the_largest_gains(tmp_path):
    run("report", EXAMPLE, "--max-gains", "-o", path := Path(tmp_path, "e.md"))
    assert ["EC25-AF", "LTE Band 2", "17.03", "8.01", "8.01", "2 W EIRP (47 CFR 24.232(c))"] in read_back(path)[1]


modes = st.fixed_dictionaries(
    {
        "frequency": frequencies.map("{} MHz".format),
        "power": decimals(-20, 25).map("{} dBm".format),
        "gain": decimals(-5, 8).map("{} dBi".format),
    },
    optional={"tolerance": st.just("1 dB"), "duty": st.just("25%"), "chains": st.just(2)},
)


@pytest.mark.parametrize("target", ["gain", "power"])
@given(
    st.lists(st.sampled_from(RULE_SETS), min_size=1, max_size=2),
    populations,
    any_distance,
    modes,
    st.lists(modes, max_size=2),
)
def test_the_answer_passes_and_a_little_more_does_not(target, rules, population, distance_cm, mode, others):
    def device(mode):
        radios = {"r": mode} | {f"o{n}": other for n, other in enumerate(others)}
        return Device(rules=rules, population=population, distance=f"{distance_cm} cm", radios=radios)

    def verdict(decibels):
        return evaluate(device(mode | {target: f"{decibels:.2f} {'dBi' if target == 'gain' else 'dBm'}"})).verdict

    (solution,) = solve(device(mode), "r", target).solutions
    if solution.most is None:
        assert (verdict(-90) == "pass") == (verdict(90) == "pass") == (solution.bound.most > 0)
    else:
        assert verdict(solution.most) == "pass"
        assert verdict(solution.most + 0.02) != "pass"
