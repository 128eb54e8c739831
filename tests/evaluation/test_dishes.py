"""Dishes. The three filed studies are recomputed by the aperture equations of OET Bulletin 65."""

import itertools
import random
from pathlib import Path

import pytest
from pytest import approx

import rfexposure
from tests.read_back import FORMATS, read_back
from tests.support import ROOT, calc, notes, only_evaluation, only_mode, refusal, run, run_json

SMALL = {"frequency": "14200 MHz", "power": "2.17 W", "antenna": {"gain": "49.2 dBi", "diameter": "2.4 m"}}
TRUCK = {
    "frequency": "14.25 GHz",
    "power": "108.87 W",
    "antenna": {"gain": "43.4 dBi", "diameter": "1.25 m", "efficiency": 0.65},
}
LARGE = {
    "frequency": "14208.17 MHz",  # A wavelength of 0.0211 m.
    "power": "573.97 W",
    "antenna": {"gain": "277300 numeric", "diameter": "4.6 m", "efficiency": "69.8%", "subreflector": "22 cm"},
}


def with_antenna(radio, **keys):
    return radio | {"antenna": {key: each for key, each in (radio["antenna"] | keys).items() if each}}


@pytest.mark.parametrize(
    ("radio", "near_m", "far_m", "densities"),
    [
        (SMALL, 68.21, 163.7, {"surface": 0.192, "near-field": 0.125, "far-field": 0.0536}),  # 0640-EX-ST-2004
        (  # SES-LIC-20131210-01181
            TRUCK,
            18.57,
            44.56,
            {"near-field": 23.066, "far-field": 9.545, "surface": 35.49, "ground": 8.872, "off-axis": 0.23066},
        ),
        (  # SES-LIC-INTR2009-07567
            LARGE,
            250.7,
            601.7,
            {"near-field": 9.643, "far-field": 3.498, "ground": 3.454, "surface": 13.81, "subreflector": 6040},
        ),
    ],
)
def test_filed_studies(evaluate, radio, near_m, far_m, densities):
    document = evaluate(distance="10 m", radios={"dish": radio})
    mode = only_mode(document)
    regions = {each["name"]: each for each in mode["regions"]}
    assert (mode["method"], mode["ratio"]) == ("aperture", approx(densities["near-field"], rel=2e-3))
    assert (regions["transition"]["from_m"], regions["transition"]["to_m"]) == approx((near_m, far_m), rel=5e-4)
    for name, density in densities.items():
        figures = [regions[name][key] for key in ("power_density_mw_cm2", "ratio_general", "ratio_occupational")]
        assert figures == approx([density, density, density / 5], rel=2e-3)
    assert [note for note in document["notes"] if note["severity"] == "warning"] == []


def test_each_limit_has_its_distance_and_the_solver_agrees(evaluate):
    # 108.87 W x 21878 reaches 10 W/m2 at 137.67 m, and 50 W/m2 at 61.57 m: both in the far field.
    document = evaluate(distance="10 m", radios={"dish": TRUCK})
    mode = only_mode(document)
    assert (mode["distance_general_m"], mode["distance_occupational_m"]) == approx((137.67, 61.57), abs=0.01)
    assert only_evaluation(document)["minimum_distance_cm"] == approx(13767, abs=1)
    assert run_json("solve", "device.yaml", "--for", "distance")["solutions"][0]["min_distance_cm"] == approx(
        13767, abs=1
    )
    assert {cure["kind"] for cure in document["cures"]} == {"distance", "power", "duty"}


def test_the_step_at_the_start_of_the_far_field_gives_no_pass_just_before_it(evaluate):
    # At 41 W the transition ends at 0.985 mW/cm2 and the far field starts, at 163.7 m, with 1.013.
    radio = SMALL | {"power": "41 W"}
    assert evaluate(distance="163 m", radios={"dish": radio})["verdict"] == "fail"
    assert evaluate(distance="165 m", radios={"dish": radio})["verdict"] == "pass"


@pytest.mark.parametrize("seed", range(25))
def test_the_density_never_rises_with_distance_and_covers_every_frequency_of_a_range(seed):
    draw = random.Random(seed)
    diameter, ghz = draw.uniform(0.3, 9), draw.uniform(4, 30)
    gain = draw.uniform(0.3, 0.75) * (3.14159 * diameter * ghz / 0.29979) ** 2
    antenna = {"diameter": f"{diameter:.3f} m", "gain": f"{gain:.1f} numeric", "efficiency": draw.choice([None, "80%"])}

    def density(frequency, metres):
        radios = {"r": {"frequency": frequency, "power": "10 W", "antenna": antenna}}
        result = rfexposure.evaluate(rfexposure.Device(radios=radios, distance=f"{metres:.2f} m"))
        return only_mode(result.to_dict())["power_density_mw_cm2"]

    distances = sorted(diameter**2 * ghz * 10 ** draw.uniform(-0.5, 0.6) for _ in range(8))
    whole = [density(f"{ghz:.3f}-{ghz * 1.1:.3f} GHz", each) for each in distances]
    assert all(near >= far * (1 - 1e-9) for near, far in itertools.pairwise(whole))
    one = f"{ghz * draw.uniform(1.001, 1.099):.3f} GHz"
    assert all(density(one, metres) <= each * (1 + 1e-9) for metres, each in zip(distances, whole, strict=True))


def test_a_dish_adds_into_a_sum(evaluate):
    wifi = {"frequency": "2437 MHz", "eirp": "1 W"}  # 0.1989 mW/cm2 at 20 cm.
    scenario = {"distance": "10 m", "radios": ["dish", {"radio": "wifi", "distance": "20 cm"}]}
    total = only_evaluation(evaluate(radios={"dish": SMALL, "wifi": wifi}, scenarios=[scenario]))["total_ratio"]
    assert total == approx(0.1252 + 0.1989, abs=3e-4)


def test_a_dish_can_be_given_by_its_eirp_or_its_efficiency(evaluate):
    by_eirp = {"frequency": "14200 MHz", "eirp": "52.5646 dBW", "antenna": SMALL["antenna"]}
    for radio in (by_eirp, with_antenna(SMALL, gain=None, efficiency="65.2%")):
        assert only_mode(evaluate(distance="10 m", radios={"r": radio}))["ratio"] == approx(0.125, abs=3e-4)
    assert only_mode(calc(frequency="14200MHz", power="2.17W", gain="49.2dBi", diameter="2.4m"))["method"] == "aperture"


def test_a_low_stated_efficiency_gives_way_to_the_gains(evaluate):
    document = evaluate(distance="10 m", radios={"r": with_antenna(SMALL, efficiency="40%")})
    assert only_mode(document)["ratio"] == approx(0.125, abs=3e-4)
    assert notes(document, "dish-efficiency")


def test_a_high_gain_without_a_diameter_is_told_to_add_it(evaluate):
    radio = with_antenna(SMALL, diameter=None)
    document = evaluate(distance="10 m", radios={"r": radio})
    assert only_mode(document)["ratio"] == approx(14.4, abs=0.05)
    assert "`diameter`" in notes(document, "dish-without-diameter")[0]["message"]
    assert not notes(evaluate(distance="200 m", radios={"r": radio}), "dish-without-diameter")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"efficiency": "120%"}, "at most 100%"),
        ({"efficiency": 65}, '"65%"'),
        ({"gain": "55 dBi"}, "cannot give 55 dBi"),
        ({"diameter": "24 m"}, "at least 61.1 dBi"),
        ({"subreflector": "3 m"}, "would cover its dish"),
        ({"diameter": None, "efficiency": "60%"}, "Add its `diameter`"),
        ({"gain": None}, "`gain` or its `efficiency`"),
    ],
)
def test_a_dish_that_cannot_exist_is_refused(device_file, keys, words):
    message = refusal("evaluate", device_file({"radios": {"r": with_antenna(SMALL, **keys)}}))
    assert "device.yaml:" in message
    assert words in " ".join(message.split())


@pytest.mark.parametrize("target", ["gain", "power"])
def test_what_the_solver_allows_passes(evaluate, target):
    radio = SMALL | {"power": "20 W"}
    assert evaluate(distance="10 m", radios={"r": radio})["verdict"] == "fail"
    (solution,) = run_json("solve", "device.yaml", "--for", target)["solutions"]
    for step, verdict in ((0, "pass"), (0.02, "fail")):
        if target == "gain":
            changed = with_antenna(radio, gain=f"{solution['max_gain_dbi'] + step:.2f} dBi")
        else:
            changed = radio | {"power": f"{solution['max_power_dbm'] + step:.2f} dBm"}
        assert evaluate(distance="10 m", radios={"r": changed})["verdict"] == verdict


@pytest.mark.parametrize("extension", FORMATS)
def test_every_format_has_the_regions(tmp_path, extension):
    assert run("report", ROOT / "examples" / "dish.yaml", "-o", tmp_path / f"e.{extension}").exit_code == 0
    text = read_back(Path(tmp_path / f"e.{extension}"))[0]
    # 40 W less 0.5 dB is 35.65 W, on 4.524 m2.
    assert all(words in text for words in ("Subreflector or feed", "3.152", "0.788", "0.931", "OET Bulletin 65"))
