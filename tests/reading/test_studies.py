"""Generated dish studies and charger reports, worked out here from OET Bulletin 65 and 47 CFR 1.1310 alone."""

import math
import random

import pytest
import yaml

import rfexposure
from tests.support import run

SEEDS = range(12)
LAYOUTS = {
    "sentences": """The {size} m dish transmits at {ghz} GHz with {watts} W at its feed. Its gain is {dbi} dBi.
The near field reaches {near_m} m, and its power density is {near} mW/cm2.
The far field begins at {far_m} m, where the power density is {far} mW/cm2.
At the surface of the reflector the power density is {surface} mW/cm2.
""",
    "list": """Antenna diameter: {size} m
Frequency: {ghz} GHz
Power at the feed: {watts} W
Antenna gain: {dbi} dBi
Extent of the near field: {near_m} m
Near-field power density: {near} mW/cm2
Start of the far field: {far_m} m
Far-field power density: {far} mW/cm2
Power density at the surface: {surface} mW/cm2
""",
    "table": """The antenna has a diameter of {size} m and a gain of {dbi} dBi at {ghz} GHz. The feed gets {watts} W.

| Region | Distance (m) | Power density (mW/cm2) |
|---|---|---|
| Surface | - | {surface} |
| Near field | {near_m} | {near} |
| Far field | {far_m} | {far} |
""",
}
RESULTS = ("near_m", "near", "far_m", "far", "surface")


def study(seed):
    chance = random.Random(seed)
    size, ghz = chance.choice([1.2, 1.8, 2.4, 3.8, 6.1]), chance.choice([6.175, 14.25, 29.5])
    watts, wavelength = chance.choice([2, 8, 40, 125]), 0.29979 / ghz
    full = (math.pi * size / wavelength) ** 2
    dbi = round(10 * math.log10(full * chance.uniform(0.55, 0.7)), 1)
    gain, far_m = 10 ** (dbi / 10), 0.6 * size**2 / wavelength
    surface = 4 * watts / (math.pi * size**2 / 4) / 10
    results = {
        "near_m": size**2 / 4 / wavelength,
        "near": surface * gain / full,
        "far_m": far_m,
        "far": watts * gain / (4 * math.pi * far_m**2) / 10,
        "surface": surface,
    }
    return {"size": size, "ghz": ghz, "watts": watts, "dbi": dbi}, results


def written(folder, layout, inputs, results):
    path = folder / "study.md"
    figures = {key: f"{value:#.4g}".rstrip(".") for key, value in results.items()}
    path.write_text(LAYOUTS[layout].format(**inputs, **figures), encoding="utf-8")
    return path, figures


def doubted(path):
    (document,) = rfexposure.audit(path).to_dict()["documents"]
    assert document["rows_checked"]
    return [each["printed"] for each in document["findings"] if each["severity"] != "info"], document["complete"]


def worst_ratio(path):
    result = rfexposure.evaluate(rfexposure.load(path)).to_dict()
    return result["verdict"], result["evaluations"][0]["total_ratio"]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_right_study_is_clean_and_gives_its_near_field(tmp_path, layout):
    for inputs, results in map(study, SEEDS):
        path, _ = written(tmp_path, layout, inputs, results)
        assert doubted(path) == ([], True)
        assert worst_ratio(path) == ("pass" if results["near"] < 1 else "fail", pytest.approx(results["near"], 0.002))


@pytest.mark.parametrize("key", RESULTS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_changed_result_of_a_study_is_found_and_no_other(tmp_path, layout, key):
    for seed, (inputs, results) in enumerate(map(study, SEEDS)):
        results[key] *= (0.13, 0.8, 1.2, 7)[seed % 4]
        path, figures = written(tmp_path, layout, inputs, results)
        assert doubted(path)[0] == [figures[key]], path.read_text(encoding="utf-8")


def test_the_power_of_one_carrier_of_an_unknown_number_gets_no_pass(tmp_path):
    path = tmp_path / "study.txt"
    path.write_text("Dish diameter: 2.4 m\nFrequency: 14.25 GHz\nGain: 49 dBi\nPower per carrier: 2 W\n", "utf-8")
    assert worst_ratio(path)[0] == "undetermined"


def probed(folder, seed, across):
    """A report with the sides in rows or in columns, and the highest share of a limit in it."""
    chance = random.Random(seed)
    unit, per_a_m = chance.choice([("A/m", 1), ("uT", 1.2566), ("mA/m", 1000)])
    sides, loads = ["Top", "Front", "Left", "Right"], ["Full load", "Half load"]
    e = {(side, load): round(chance.uniform(1, 90), 2) for side in sides for load in loads}
    h = {key: round(chance.uniform(0.05, 1.75) * per_a_m, 3) for key in e}
    if across:
        rows = [["Load", *(f"{side} {field}" for side in sides for field in ("E (V/m)", f"H ({unit})"))]]
        rows += [[load, *(field[side, load] for side in sides for field in (e, h))] for load in loads]
    else:
        rows = [["Side", "Load", "E (V/m)", f"H ({unit})"], *([*key, e[key], h[key]] for key in e)]
    path = folder / "charger.csv"
    lines = ["The charger works at 127.7 kHz and was measured at 20 cm.", "", *(",".join(map(str, r)) for r in rows)]
    path.write_text("\n".join(lines), encoding="utf-8")
    return path, max(max(e.values()) / 614, max(h.values()) / per_a_m / 1.63)


@pytest.mark.parametrize("across", [False, True])
def test_the_worst_reading_decides_wherever_it_stands(tmp_path, across):
    for seed in SEEDS:
        path, share = probed(tmp_path, seed, across)
        assert worst_ratio(path) == ("pass" if share <= 1 else "fail", pytest.approx(share**2, 0.001))


def test_readings_are_imported_one_to_a_line_with_their_positions(tmp_path, request):
    report, output = request.path.with_name("cases") / "chargers" / "positions-as-columns.md", tmp_path / "d.yaml"
    shown = run("import", report, "-o", output).output
    assert "{'" not in shown
    text = output.read_text(encoding="utf-8")
    assert "- {position: B, load: 1%, distance: 15 cm, e: 1.35 V/m, h: 0.198 A/m}\n" in text
    readings = yaml.safe_load(text)["radios"]["charger"]["modes"][0]["measured"]
    assert {each["position"]: each["distance"] for each in readings} == dict.fromkeys("ABCD", "15 cm") | {"E": "20 cm"}
    assert worst_ratio(output) == worst_ratio(report)


DISH = "Antenna diameter: 2.4 m\nFrequency: 14.25 GHz\nAntenna gain: 49.2 dBi\nPower at the feed: 4 W\n"
CHARGER = """The charger works at 111-205 kHz and was measured at 20 cm.

| Position | E (V/m) | H (A/m) |
|---|---|---|
| Front | 1.20 | 0.31 |
| Top | 1.65 | 0.45 |
"""


@pytest.mark.parametrize(
    ("document", "sentence", "verdict"),
    [
        (DISH, "In rain the amplifier runs at five times this level.", "undetermined"),
        (DISH, "The site has three such antennas side by side.", "undetermined"),
        (DISH, "The figures are for one of 6 carriers.", "undetermined"),
        (DISH, "At the surface it is four times the power divided by the area.", "pass"),
        (CHARGER, "With the phone offset, the front reached 2.1 A/m, against a limit of 1.63 A/m.", "undetermined"),
        (CHARGER, "Against a limit of 1.63 A/m, the front reached 2.1 A/m.", "undetermined"),
        (CHARGER, "With the phone offset, H = 2.1 A/m.", "undetermined"),
        (CHARGER, "Readings are to be multiplied by 10 for the attenuator.", "undetermined"),
        (CHARGER, "The limits are 614 V/m for the electric field and 1.63 A/m for the magnetic field.", "pass"),
        (CHARGER, "All lie below 307 V/m and 0.815 A/m, which is half the limit.", "pass"),
        (CHARGER, "In air, 1 A/m = 1.257 uT.", "pass"),
    ],
    ids=lambda text: text[:30],
)
def test_only_a_sentence_that_may_raise_the_exposure_takes_the_pass_away(tmp_path, document, sentence, verdict):
    (path := tmp_path / "study.md").write_text(f"{document}\n{sentence}\n", "utf-8")
    assert worst_ratio(path)[0] == verdict
