"""Both sides of each edge of every exemption and factor. The edges are typed from the rules, not read from the data."""

import pytest
from pytest import approx

from rfexposure.rules.exemptions import Exposure, exemptions
from rfexposure.rules.rule_set import rule_set, rule_set_ids
from rfexposure.units.quantities import Span
from tests.support import calc, notes, only_evaluation, only_mode

FAR = 1e5
# Lowest and highest MHz, and nearest and farthest cm, each of which is inside.
RANGES = {
    ("fcc", "exempt-1mw"): (0.1, 100_000, 0, FAR),
    ("fcc", "exempt-sar"): (300, 6000, 0.5, 40),
    ("fcc", "exempt-erp"): (0.3, 100_000, 15_905, FAR),  # From wavelength/2 pi.
    ("fcc-v06", "sar-exclusion"): (0.1, 6000, 0, 19.999),
    **{(rules, "exempt-sar"): (10, 6000, 0, 19.999) for rules in ("ised", "ised-5")},
    **{(rules, "exempt-eirp"): (10, 300_000, 20, FAR) for rules in ("ised", "ised-5")},
    **{(rules, "exempt-1mw"): (6000, 30_000, 0, 19.999) for rules in ("ised", "ised-5")},
    ("eu", "low-power"): (10, 300_000, 0, FAR),
    ("au", "low-power"): (0.1, 300_000, 0, FAR),
}


def threshold_mw(rules, method, mhz, distance_cm, **more):
    (test,) = (each for each in exemptions(rule_set(rules)) if each.method == method)
    found = test.threshold(Exposure(Span(*mhz) if isinstance(mhz, tuple) else Span(mhz, mhz), distance_cm, **more))
    return found and found.mw


def test_every_exemption_is_listed_and_cites_its_ranges():
    tests = {(rules, test.method): test for rules in rule_set_ids() for test in exemptions(rule_set(rules))}
    assert tests.keys() == RANGES.keys()
    assert all(each.range.citation for test in tests.values() for each in (test, *test.factors))


@pytest.mark.parametrize(("test", "edges"), RANGES.items())
def test_an_exemption_ends_at_its_edges(test, edges):
    low, high, nearest, farthest = edges
    assert all(threshold_mw(*test, mhz, cm) for mhz in (low, high) for cm in (nearest, farthest))
    outside = [(low * 0.999, farthest), (high * 1.001, farthest), ((low, high * 1.001), farthest)]
    outside += [(low, nearest * 0.999)] * (nearest > 0) + [(low, farthest + 0.001)] * (farthest < FAR)
    assert [threshold_mw(*test, mhz, cm) for mhz, cm in outside] == [None] * len(outside)


@pytest.mark.parametrize(
    ("rules", "method", "mhz", "distance_cm", "population", "factor"),
    [
        ("fcc", "exempt-sar", 2450, 19.999, "general", 2.5),
        ("fcc", "exempt-sar", 2450, 20, "general", 1),
        ("fcc", "exempt-erp", 2450, 10, "general", 1),
        ("fcc", "exempt-1mw", 2450, 1, "general", 1),
        ("ised", "exempt-sar", 6000, 19.999, "general", 2.5),
        ("ised", "exempt-sar", 2450, 1, "occupational", 1),  # The factor for controlled use is all.
        ("ised", "exempt-eirp", 2450, 20, "general", 1),
        ("eu", "low-power", 10, 19.999, "general", 2),
        ("eu", "low-power", 10_000, 0, "general", 2),
        ("eu", "low-power", 10_001, 0, "general", 1),
        ("eu", "low-power", (9000, 11_000), 0, "general", 1),
        ("eu", "low-power", 2450, 20, "general", 1),
        ("eu", "low-power", 6000, 0, "occupational", 2),
        ("eu", "low-power", 6001, 0, "occupational", 1),
        ("au", "low-power", 2450, 0, "general", 1),
    ],
)
def test_the_factor_for_limbs_ends_at_its_edges(rules, method, mhz, distance_cm, population, factor):
    limb, trunk = (
        threshold_mw(rules, method, mhz, distance_cm, population=population, body=body)
        for body in ("extremity", "trunk")
    )
    assert limb == approx(trunk * factor)


@pytest.mark.parametrize(("mhz", "compared_mw"), [(0.125, 19_000), (10, 19_000), (10.01, 19)])
def test_no_duty_cycle_is_credited_where_nerves_are_stimulated(mhz, compared_mw):
    keys = {"power": "19 W", "duty": "0.1%", "gain": "-60 dBi"}
    document = calc(rules="au", distance="0 mm", frequency=f"{mhz} MHz", **keys)
    assert only_mode(document)["compared_mw"] == approx(compared_mw)
    assert (document["verdict"] == "pass") == (compared_mw < 20)


@pytest.mark.parametrize(("more", "mw"), [({}, 15.04), ({"correlated": False}, 15.04), ({"correlated": True}, 7.52)])
def test_array_gain_lowers_a_conducted_power_only_where_it_is_stated(more, mw):
    keys = {"frequency": "2450 MHz", "eirp": "30 mW", "gain": "3 dBi", "chains": 2}
    assert only_mode(calc(rules="fcc-v06", distance="5 mm", **keys, **more))["compared_mw"] == approx(mw, abs=0.01)


@pytest.mark.parametrize(("rules", "verdict"), [("fcc", "undetermined"), ("fcc-v06", "pass")])
def test_only_the_2021_rule_holds_a_workers_sum_to_the_general_limits(evaluate, rules, verdict):
    radios = {
        "vhf": {"frequency": "2450 MHz", "eirp": "10 W"},
        "ble": {"frequency": "2450 MHz", "power": "1 mW", "gain": "0 dBi"},
    }
    scenario = {"radios": ["vhf", {"radio": "ble", "distance": "5 mm"}]}
    document = evaluate(rules=[rules], population="occupational", radios=radios, scenarios=[scenario])
    assert (document["verdict"], bool(notes(document, "general-limits-in-sum"))) == (verdict, rules == "fcc")


def test_workers_at_50_khz_have_limits(evaluate):
    """The low action levels of 2013/35/EU are 170 V/m and 100 microtesla."""
    coil = {"frequency": "50 kHz", "modes": [{"measured": "50 uT at 20 cm"}, {"measured": "17 V/m at 20 cm"}]}
    found = only_evaluation(evaluate(rules=["eu"], population="occupational", radios={"coil": coil}))
    assert (found["verdict"], found["total_ratio"]) == ("pass", approx(0.25))


@pytest.mark.parametrize(("distance", "said"), [("0 mm", True), ("4 mm", True), ("5 mm", False)])
def test_closer_than_5_mm_the_note_says_what_filings_do(distance, said):
    (note,) = notes(calc(frequency="2450 MHz", power="9 mW", gain="0 dBi", distance=distance), "evaluation-needed")
    assert ("filings evaluate at 5 mm" in note["message"]) == said
