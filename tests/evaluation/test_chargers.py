"""Probe readings around a coil. The limits, 614 V/m and 1.63 A/m, and the conditions are those of KDB 680106 D01."""

import pytest
from pytest import approx

from tests.read_back import FORMATS, read_back
from tests.support import ROOT, notes, only_evaluation, only_mode, refusal, run


def coil(*readings, **keys):
    return {"coil": {"frequency": "111-148 kHz", "measured": list(readings), **keys}}


def at(position, cm, h):
    return {"position": position, "distance": f"{cm} cm", "e": "2 V/m", "h": f"{h} A/m"}


def states(document):
    return [each["state"] for each in only_evaluation(document)["radios"][0]["conditions"]]


@pytest.mark.parametrize("rules", ["fcc", "fcc-v06"])
def test_one_mode_holds_several_readings_and_has_the_worst(evaluate, rules):
    document = evaluate(rules=rules, radios=coil("0.35 A/m at 20 cm", "2 V/m at 20 cm"))
    mode = only_mode(document)
    assert (document["verdict"], mode["ratio"]) == ("pass", approx((0.35 / 1.63) ** 2))
    assert [each["ratio"] for each in mode["readings"]] == approx([(0.35 / 1.63) ** 2, (2 / 614) ** 2])
    assert [note for note in document["notes"] if note["severity"] == "warning"] == []


@pytest.mark.parametrize(("flux", "verdict"), [("2.04 µT", "pass"), ("2.05 uT", "fail")])
def test_a_flux_density_counts_as_its_field(evaluate, flux, verdict):
    # 1.63 A/m is 2.048 µT.
    assert evaluate(radios=coil(f"{flux} at 20 cm", {"value": "2 V/m at 20 cm"}))["verdict"] == verdict


def test_one_field_alone_gives_no_pass(evaluate):
    assert notes(evaluate(radios=coil("0.35 A/m at 20 cm", "0.2 A/m at 15 cm")), "both-fields-needed")


def test_below_100_khz_the_fcc_has_no_limit_here(evaluate):
    assert notes(evaluate(radios=coil(at("Top", 20, 0.1), frequency="85 kHz")), "outside-table")


@pytest.mark.parametrize(
    ("readings", "verdict"),
    [
        ([at("Top", 30, 0.1), at("Left", 15, 0.1)], "undetermined"),
        ([at("Top", 10, 5), at("Top", 20, 0.5), at("Top", 30, 0.1)], "pass"),
        ([at("Top", 10, 5), at("Left", 20, 0.5)], "fail"),
        ([at("Top", 20, 0.5), at("Top", 30, 2)], "undetermined"),
    ],
)
def test_a_reading_never_counts_closer_than_it_was_taken(evaluate, readings, verdict):
    assert evaluate(radios=coil(*readings))["verdict"] == verdict


def test_each_condition_is_met_not_met_or_not_stated(evaluate):
    readings = at("Top", 20, 0.81), at("Left", 15, 0.3)
    assert states(evaluate(radios=coil(*readings))) == ["met", "not stated", "not stated", "met", "met"]
    assert states(evaluate(radios=coil(readings[0], at("Left", 20, 0.3))))[-1] == "not stated"
    assert states(evaluate(radios=coil(*readings), distance="5 cm"))[3] == "not met"
    charger = {"coil_power": "16 W", "contact": False}
    document = evaluate(radios=coil(at("Top", 20, 0.82), readings[1], charger=charger))
    assert states(document) == ["met", "not met", "not met", "met", "not met"]
    assert document["verdict"] == "pass"
    assert notes(document, "inquiry-needed")


def test_canada_says_that_its_limits_below_10_mhz_may_be_out_of_date(evaluate):
    assert "out of date" in str(notes(evaluate(rules="ised", radios=coil(at("Top", 20, 0.3))), "unconfirmed-table"))


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ({"position": "Top", "h": "0.3 A/m"}, "where it was read"),
        ({"h": "2 V/m", "distance": "20 cm"}, "unit of H"),
        ({"h": "0.3 A/m at 15 cm", "distance": "20 cm"}, "given twice"),
        ({"positon": "Top", "value": "2 V/m at 20 cm"}, "position"),
        ({"position": "Top"}, "No reading"),
    ],
)
def test_a_bad_reading_is_refused_at_its_place(device_file, entry, words):
    message = " ".join(refusal("evaluate", device_file({"radios": coil("2 V/m at 20 cm", entry)})).split())
    assert "radios.coil.measured[1]" in message
    assert words in message


@pytest.mark.parametrize("extension", FORMATS)
def test_every_format_has_the_readings_and_the_conditions(tmp_path, extension):
    assert run("report", ROOT / "examples" / "charger.yaml", "-o", tmp_path / f"e.{extension}").exit_code == 0
    text = read_back(tmp_path / f"e.{extension}")[0]
    # 0.41 µT is 0.326 A/m, a fifth of the limit.
    assert all(words in text for words in ("Standby", "0.326", "0.040", "20.0%", "KDB 680106", "at most 15 W"))
