"""Sums of SAR. KDB 447498 excludes one above the limit if each pair has (SAR1 + SAR2)^1.5/R of at most 0.04."""

import itertools
import math
import random
from pathlib import Path

import pytest
from pytest import approx

import rfexposure
from tests.read_back import FORMATS, read_back
from tests.support import notes, only_evaluation, only_mode, refusal, run


def source(sar, mm=None, **keys):
    peak = {} if mm is None else {"sar_peak": ["0 mm", f"{mm} mm", "0 mm"]}
    return {"frequency": "1880 MHz", "sar": f"{sar} W/kg", **peak, **keys}


PHONE = {"distance": "5 mm", "radios": {"lte": source(1.15, 60), "wifi": source(0.6, 0)}}


@pytest.mark.parametrize("rules", ["fcc", "fcc-v06"])
def test_peaks_far_enough_apart_exclude_the_sum(evaluate, rules):
    document = evaluate(**PHONE, rules=rules)
    (pair,) = only_evaluation(document)["pairs"]
    assert (document["verdict"], pair["splsr"], pair["distance_mm"]) == ("pass", approx(0.0386, abs=1e-4), 60)
    assert [note for note in document["notes"] if note["severity"] == "warning"] == []


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"radios": {"lte": source(1.15, 57), "wifi": source(0.6, 0)}}, "too close"),
        ({"radios": {"lte": source(1.15, 0), "wifi": source(0.6, 0)}}, "too close"),
        ({"radios": {"lte": source(1.15, 60), "wifi": source(0.6)}}, "where the SAR of wifi peaks"),
        ({"rules": "ised"}, "need an evaluation"),
    ],
)
def test_otherwise_it_is_undetermined_and_says_why(evaluate, changes, words):
    document = evaluate(**PHONE | changes)
    assert document["verdict"] == "undetermined"
    assert words in notes(document, "evaluation-needed")[0]["message"]


def test_a_weaker_mode_with_a_nearer_peak_counts_if_its_sum_is_over(evaluate):
    def verdict(sar):
        radios = {"lte": {"modes": [source(1.15, 60), source(sar, 10)]}, "wifi": source(0.6, 0)}
        return evaluate(distance="5 mm", radios=radios)["verdict"]

    assert (verdict(1.05), verdict(1.0)) == ("undetermined", "pass")


def test_no_distance_excuses_a_single_sar_above_the_limit(evaluate):
    assert evaluate(distance="5 mm", radios={"a": source(1.7, 500), "b": source(0.1, 0)})["verdict"] == "fail"


def test_limbs_have_their_own_unconfirmed_limit(evaluate):
    radios = {"a": source(3, 100), "b": source(1.5, 0)}  # 4.5^1.5/100 is 0.095.
    document = evaluate(distance="0 mm", radios=radios, scenarios=[{"body": "extremity"}])
    assert document["verdict"] == "pass"
    assert "SPLSR" in notes(document, "unconfirmed-table")[0]["message"]


@pytest.mark.parametrize("seed", range(40))
def test_the_verdict_is_that_of_trying_every_combination_of_modes(seed):
    draw = random.Random(seed)
    radios = [[(draw.randint(1, 12) / 10, draw.randrange(0, 400, 7)) for _ in range(draw.randint(1, 3))] for _ in "abc"]

    def holds(modes):
        pairs = itertools.combinations(modes, 2)
        apart = all((a + b) ** 1.5 <= 0.04 * abs(x - y) for (a, x), (b, y) in pairs)
        return apart or math.fsum(sar for sar, _ in modes) <= 1.6 + 1e-9

    keys = {f"r{n}": {"modes": [source(*mode) for mode in modes]} for n, modes in enumerate(radios)}
    verdict = rfexposure.evaluate(rfexposure.Device(distance="5 mm", radios=keys)).verdict
    assert (verdict == "pass") == all(map(holds, itertools.product(*radios)))


@pytest.mark.parametrize(
    ("sar", "rules", "verdict"),
    [
        ("1.1 W/kg over 1 g", "fcc", "pass"),
        ("1.1 W/kg (10 g)", "fcc", "undetermined"),
        ("1.1 W/kg 10g", "eu", "pass"),
        ("1.1 W/kg over 1 g", "eu", "undetermined"),
    ],
)
def test_a_sar_counts_only_under_a_rule_of_its_mass(evaluate, sar, rules, verdict):
    document = evaluate(distance="5 mm", rules=rules, radios={"r": {"frequency": "1880 MHz", "sar": sar}})
    assert (document["verdict"], bool(notes(document, "sar-mass"))) == (verdict, verdict != "pass")


def test_another_mass_is_refused(device_file):
    assert "neither 1 g nor 10 g" in refusal("evaluate", device_file({"radios": {"r": {"sar": "1 W/kg over 5 g"}}}))


@pytest.mark.parametrize("extension", FORMATS)
def test_every_format_has_the_pairs(device_file, extension):
    assert run("report", device_file(PHONE), "-o", f"e.{extension}").exit_code == 0
    text = read_back(Path(f"e.{extension}"))[0]
    assert all(words in text for words in ("SPLSR", "1.750", "0.039", "1.094"))
    assert "within the limit" not in text


@pytest.mark.parametrize(
    ("frequency", "power", "verdict"),
    [
        ("6240-6740 MHz", "0 dBm", "pass"),
        ("6240-6740 MHz", "0.1 dBm", "undetermined"),
        ("5.9-6.5 GHz", "-9 dBm", "undetermined"),
    ],
)
def test_canada_exempts_1_mw_from_6_to_30_ghz(evaluate, frequency, power, verdict):
    # ISED Notice 2021-DRS0005.
    tag = {"frequency": frequency, "power": power, "gain": "0 dBi"}
    document = evaluate(rules="ised", distance="0 mm", radios={"uwb": tag})
    assert document["verdict"] == verdict
    assert verdict != "pass" or (only_mode(document)["method"], document["notes"]) == ("exempt-1mw", [])
