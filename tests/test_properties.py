"""What must hold for any device, under every rule set."""

import collections
import math
import random
from typing import NamedTuple

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from rfexposure import Device, Mode, Radio, evaluate
from tests.support import only_evaluation

RULE_SETS = ["fcc", "fcc-v06", "ised", "ised-5", "eu", "icnirp-2020", "au"]

pytestmark = pytest.mark.parametrize("rules", RULE_SETS)

SEVERITY = {"pass": 0, "undetermined": 1, "fail": 2}


class Source(NamedTuple):
    frequency_mhz: float
    power_dbm: float
    gain_dbi: float


def decimals(low, high):
    """Numbers to two places, which cannot be taken for a group of thousands."""
    return st.integers(round(low * 100), round(high * 100)).map(lambda hundredths: hundredths / 100)


# Drawn row by row, or nearly every frequency would be above 1500 MHz.
frequencies = decimals(0.3, 30) | decimals(30, 300) | decimals(300, 1500) | decimals(1500, 100_000)
source_lists = st.lists(st.builds(Source, frequencies, decimals(-10, 50), decimals(-10, 20)), min_size=1, max_size=4)
# Closer than 20 cm a ratio is to an exemption threshold, and need not be monotonic across methods.
distances = decimals(20, 2000)
populations = st.sampled_from(["general", "occupational"])


def mode_of(source):
    return Mode(
        frequency=f"{source.frequency_mhz} MHz",
        power=f"{source.power_dbm} dBm",
        gain=f"{source.gain_dbi} dBi",
    )


def evaluate_modes(rules, population, modes, distance):
    radios = {f"r{number}": Radio(modes=[mode]) for number, mode in enumerate(modes)}
    device = Device(rules=[rules], population=population, distance=distance, radios=radios)
    return only_evaluation(evaluate(device).to_dict())


def evaluate_sources(rules, population, sources, distance_cm):
    return evaluate_modes(rules, population, map(mode_of, sources), f"{distance_cm} cm")


def in_far_field(rules, sources):
    """Below 30 MHz an exemption can take the place of the bound. From 240 MHz the near field ends within 20 cm."""
    lowest_mhz = 30 if rules.startswith("fcc") else 240
    return [source._replace(frequency_mhz=max(source.frequency_mhz, lowest_mhz)) for source in sources]


def assert_no_better(result, other):
    assert result["total_ratio"] >= other["total_ratio"]
    assert SEVERITY[result["verdict"]] >= SEVERITY[other["verdict"]]


def assert_same(result, other):
    assert result["verdict"] == other["verdict"]
    for key in ("total_ratio", "minimum_distance_cm"):
        assert result[key] == (other[key] and approx(other[key], rel=1e-9, abs=0))


@given(populations, source_lists, distances, decimals(0.01, 20))
def test_more_power_never_improves_a_result(rules, population, sources, distance_cm, extra_db):
    first, *others = sources = in_far_field(rules, sources)
    louder = [first._replace(power_dbm=round(first.power_dbm + extra_db, 2)), *others]
    before = evaluate_sources(rules, population, sources, distance_cm)
    after = evaluate_sources(rules, population, louder, distance_cm)
    assert_no_better(after, before)
    assert after["minimum_distance_cm"] >= before["minimum_distance_cm"]


@given(populations, source_lists, distances, distances)
def test_less_distance_never_improves_a_result(rules, population, sources, one_cm, other_cm):
    sources = in_far_field(rules, sources)
    near, far = (evaluate_sources(rules, population, sources, cm) for cm in sorted([one_cm, other_cm]))
    assert_no_better(near, far)


weak_sources = st.builds(Source, frequencies, decimals(-15, 30), decimals(-5, 15))
any_distance = decimals(0, 5) | decimals(5, 25) | distances


@given(populations, st.lists(weak_sources, min_size=1, max_size=3), any_distance, decimals(0.01, 10))
def test_at_any_distance_more_power_or_another_radio_never_gains_a_pass(
    rules, population, sources, distance_cm, more_db
):
    first, *others = sources
    louder = [first._replace(power_dbm=round(first.power_dbm + more_db, 2)), *others]
    verdicts = [
        evaluate_sources(rules, population, each, distance_cm)["verdict"] for each in (louder, sources, [first])
    ]
    assert verdicts[0] != "pass" or verdicts[1] == "pass"
    assert verdicts[1] != "pass" or verdicts[2] == "pass"


def random_radio(draw):
    """Of any kind, and in range of some limit or threshold, so that verdicts do change."""
    mhz = draw.choice([0.02, 0.125, 0.5, 6.78, 13.56, 27.12, 40.68, 146, 433.92, 915, 2450, 5800, 7000, 60_000])
    gain_dbi = draw.uniform(-10, 12) - draw.choice([0, 40, 80, 120]) * (mhz < 30)
    keys = {"frequency": f"{mhz} MHz", "chains": draw.choice([1, 1, 2]), "correlated": draw.choice([None, True, False])}
    kind = draw.choice(["power", "power", "eirp", "module"])
    return {"keys": keys, "kind": kind, "dbm": draw.uniform(-15, 33), "dbi": gain_dbi, "duty": draw.uniform(-30, 0)}


def as_radio(keys, kind, dbm, dbi, duty):
    """The same conducted power and gain, stated in one of three ways."""
    keys = keys | {"duty": f"{min(100 * 10 ** (duty / 10), 100):.6f}%"}
    if kind == "module":
        return keys | {"eirp": f"{dbm + 2:.4f} dBm", "gain": "2 dBi", "antenna": {"gain": f"{dbi:.4f} dBi"}}
    return keys | {kind: f"{dbm + dbi * (kind == 'eirp'):.4f} dBm", "gain": f"{dbi:.4f} dBi"}


def test_more_power_gain_duty_or_radios_never_turn_another_verdict_into_a_pass(rules):
    draw, verdicts = random.Random(rules), collections.Counter()
    for _ in range(250):
        scenario = {
            "distance": f"{draw.choice([0, 0.5, 1.2, 5, 19.9, 20, 20, 35, 100, 800])} cm",
            "population": draw.choice(["general", "general", "occupational"]),
            "method": draw.choice(["auto", "auto", "exemption"]),
            "body": draw.choice(["trunk", "extremity"]),
        }
        first, *others = radios = [random_radio(draw) for _ in range(draw.choice([1, 1, 2, 3]))]
        worse = [[first | {key: first[key] + draw.uniform(0.01, 20)}, *others] for key in ("dbm", "dbi", "duty")]
        before, *after = (
            evaluate(
                Device(rules=[rules], scenarios=[scenario], radios={f"r{n}": as_radio(**r) for n, r in enumerate(each)})
            ).verdict
            for each in (radios, *worse, [*radios, random_radio(draw)])
        )
        assert before == "pass" or "pass" not in after, (scenario, radios, worse, after)
        verdicts[before, set(after) == {before}] += 1
    assert verdicts["pass", False] >= 10
    assert verdicts["undetermined", True] >= 10


@given(populations, weak_sources, any_distance, any_distance)
def test_what_passes_close_passes_farther_away(rules, population, source, one_cm, other_cm):
    # From 20 cm a small antenna has to meet its bound, which is stricter than the exemptions from SAR.
    source = source._replace(frequency_mhz=max(source.frequency_mhz, 30))
    near, far = (evaluate_sources(rules, population, [source], cm)["verdict"] for cm in sorted([one_cm, other_cm]))
    assert near != "pass" or far == "pass"


@given(populations, source_lists, any_distance, st.data())
def test_the_order_of_radios_does_not_matter(rules, population, sources, distance_cm, data):
    shuffled = data.draw(st.permutations(sources))
    assert_same(
        evaluate_sources(rules, population, shuffled, distance_cm),
        evaluate_sources(rules, population, sources, distance_cm),
    )


def spelled(**value_by_unit):
    return st.sampled_from([f"{value:.15f} {unit}" for unit, value in value_by_unit.items()])


def respelled(source):
    mhz, dbm, dbi = source
    return st.builds(
        Mode,
        frequency=spelled(kHz=mhz * 1e3, MHz=mhz, GHz=mhz / 1e3),
        power=spelled(dBm=dbm, dBW=dbm - 30, mW=10 ** (dbm / 10), W=10 ** (dbm / 10 - 3)),
        gain=spelled(dBi=dbi, dBd=dbi - 2.15, numeric=10 ** (dbi / 10)),
    )


@given(populations, source_lists, distances, st.data())
def test_the_choice_of_units_does_not_matter(rules, population, sources, distance_cm, data):
    modes = [data.draw(respelled(source)) for source in sources]
    distance = data.draw(spelled(mm=distance_cm * 10, cm=distance_cm, m=distance_cm / 100))
    assert_same(
        evaluate_modes(rules, population, modes, distance),
        evaluate_sources(rules, population, sources, distance_cm),
    )


@given(populations, source_lists, distances)
def test_the_total_at_the_minimum_distance_is_1(rules, population, sources, distance_cm):
    # A source that alone needs more than 20 cm keeps the answer out of portable range.
    sources = [*in_far_field(rules, sources), Source(2450, 48, 0)]
    minimum_cm = evaluate_sources(rules, population, sources, distance_cm)["minimum_distance_cm"]
    assert evaluate_sources(rules, population, sources, minimum_cm)["total_ratio"] == approx(1, rel=1e-9)
    assert evaluate_sources(rules, population, sources, math.ceil(minimum_cm))["verdict"] != "fail"
    assert evaluate_sources(rules, population, sources, minimum_cm * 0.999)["verdict"] != "pass"
