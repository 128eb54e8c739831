"""Small antennas below 30 MHz, and readings in the reactive near field."""

import cmath
import math

import pytest
from pytest import approx

from tests.support import calc, notes, only_evaluation, only_mode, run_json

RULE_SETS = ["fcc", "fcc-v06", "ised", "ised-5", "eu", "icnirp-2020", "au"]
NFC = {"frequency": "13.56 MHz", "field": "55 dBuV/m at 3 m"}
RFID = {"frequency": "13.56 MHz", "field": "84 dBuV/m at 30 m"}


def h_a_m(document):
    return math.sqrt(only_mode(document)["power_density_mw_cm2"] * 10 / 377)


def loop_h(moment, mhz, metres, *, on_axis):
    """The field of a magnetic dipole, as in Balanis, Antenna Theory, section 5.2."""
    k = 2 * math.pi * mhz / 299.792458
    wave = cmath.exp(-1j * k * metres)
    if on_axis:
        return abs(1j * k * moment / (2 * math.pi * metres**2) * (1 + 1 / (1j * k * metres)) * wave)
    return abs(k**2 * moment / (4 * math.pi * metres) * (1 + 1 / (1j * k * metres) - 1 / (k * metres) ** 2) * wave)


@pytest.mark.parametrize(("mhz", "range_m"), [(13.56, 3), (13.56, 1), (6.78, 3), (0.5, 10), (27.12, 1)])
def test_the_bound_is_the_field_on_the_axis_of_a_loop_that_was_read_in_its_plane(mhz, range_m):
    reading = f"{loop_h(1e-4, mhz, range_m, on_axis=False):.8e} A/m at {range_m} m"
    document = calc(frequency=f"{mhz} MHz", field=reading, distance="30 cm")
    assert h_a_m(document) == approx(loop_h(1e-4, mhz, 0.3, on_axis=True), rel=1e-3)


def test_the_worked_examples_of_the_manual():
    assert (h_a_m(calc(**NFC)), h_a_m(calc(**RFID))) == approx((0.01127, 3.9), rel=0.01)


@pytest.mark.parametrize("rules", RULE_SETS)
def test_an_nfc_reader_passes_and_an_rfid_reader_needs_measuring(rules):
    nfc, rfid = calc(rules=rules, **NFC), calc(rules=rules, **RFID)
    assert (nfc["verdict"], rfid["verdict"]) == ("pass", "undetermined")
    assert [[note["severity"] for note in notes(each, "reactive-near-field")] for each in (nfc, rfid)] == [
        ["info"],
        ["warning"],
    ]
    assert not notes(rfid, "evaluation-needed")


@pytest.mark.parametrize("rules", RULE_SETS)
@pytest.mark.parametrize("scenario", [{}, {"distance": "5 mm"}, {"method": "exemption"}])
@pytest.mark.parametrize("more", [{}, {"gain": "0 dBi"}, {"gain": "0 dBi", "antenna": {"gain": "0 dBi"}}])
def test_a_power_worked_back_from_a_loops_far_field_earns_no_exemption(evaluate, rules, scenario, more):
    strong = {"frequency": "13.56 MHz", "field": "74 dBuV/m at 30 m"}  # 0.75 mW, and 1.2 A/m at 20 cm.
    assert evaluate(rules=[rules], radios={"a": strong | more}, scenarios=[scenario])["verdict"] == "undetermined"


def test_calc_takes_both_readings_and_faults_neither_for_the_other_field():
    both = ["calc", "--rules=eu", "--frequency=127kHz", "--measured=0.3 A/m at 20 cm", "--measured"]
    low, high = (run_json(*both, f"{volts} V/m at 20 cm") for volts in (2, 200))
    assert (low["verdict"], high["verdict"], notes(low, "field-above-limit")) == ("pass", "fail", [])


def test_a_low_stated_power_is_exempt_although_the_bound_is_missed():
    tag = {"frequency": "13.56 MHz", "gain": "0 dBi"}
    assert only_mode(calc(power="0.9 mW", **tag))["method"] == "exempt-1mw"
    assert calc(power="1.1 mW", **tag)["verdict"] == "undetermined"


@pytest.mark.parametrize(
    ("mhz", "size", "bounded"), [(29.99, "1 m", True), (30, "1 m", False), (10, "7.49 m", True), (10, "7.5 m", False)]
)
def test_the_edges_of_small(mhz, size, bounded):
    document = calc(frequency=f"{mhz} MHz", eirp="100 mW", antenna_size=size)
    assert ("near_field_factor" in only_mode(document), document["verdict"]) == (
        bounded,
        "undetermined" if bounded else "pass",
    )
    assert notes(document, "reactive-near-field")[0]["severity"] == "warning"


def test_only_the_far_field_figure_can_fail():
    loud = {"frequency": "7 MHz", "eirp": "50 kW", "distance": "1 m"}
    assert [calc(rules=rules, **loud)["verdict"] for rules in ("fcc", "eu")] == ["fail", "undetermined"]


@pytest.mark.parametrize("rules", RULE_SETS)
@pytest.mark.parametrize("loop", [RFID, {"frequency": "500 kHz", "field": "120 dBuV/m at 3 m", "duty": "1%"}])
def test_the_minimum_distance_is_the_least_that_passes(evaluate, rules, loop):
    keys = {"rules": [rules], "radios": {"loop": loop, "wifi": {"frequency": "2437 MHz", "eirp": "1 W"}}}
    needed_cm = only_evaluation(evaluate(**keys))["minimum_distance_cm"]
    verdicts = [evaluate(distance=f"{needed_cm * share:.4f} cm", **keys)["verdict"] for share in (0.999, 1.001)]
    assert verdicts == ["undetermined", "pass"]


def test_the_map_and_the_solver_use_the_bound(device_file):
    path = device_file({"radios": {"loop": RFID}})
    found = run_json("map", path)
    assert found["boundary"]["max_distance_cm"] == approx(found["minimum_distance_cm"], rel=1e-3)
    (solution,) = run_json("solve", path, "--for=power")["solutions"]
    eirps = (f"{solution['max_power_dbm'] + more:.2f} dBm" for more in (0, 0.01))
    assert [calc(frequency="13.56 MHz", eirp=eirp)["verdict"] for eirp in eirps] == ["pass", "undetermined"]


@pytest.mark.parametrize("rules", RULE_SETS)
@pytest.mark.parametrize("mhz", [13.56, 146])
def test_in_the_near_field_one_reading_cannot_pass_and_two_can(evaluate, rules, mhz):
    e, h, s = ({"measured": f"{value} at 20 cm"} for value in ("5 V/m", "0.01 A/m", "0.01 mW/cm2"))
    verdicts = [
        evaluate(rules=[rules], radios={"a": {"frequency": f"{mhz} MHz", "modes": modes}})["verdict"]
        for modes in ([e], [h], [s], [e, h])
    ]
    assert verdicts == ["undetermined"] * 3 + ["pass"]


@pytest.mark.parametrize(
    ("mhz", "at_cm", "verdict"),
    [(146, 32, "undetermined"), (146, 33, "pass"), (300, 10, "undetermined"), (301, 10, "pass")],
)
def test_the_edges_of_a_lone_reading(mhz, at_cm, verdict):
    """Wavelength/2 pi is 32.7 cm at 146 MHz, and 47 CFR 1.1310 limits E and H up to 300 MHz."""
    assert calc(frequency=f"{mhz} MHz", measured=f"5 V/m at {at_cm} cm", distance="40 cm")["verdict"] == verdict
