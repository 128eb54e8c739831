"""Canada, the EU, ICNIRP and Australia. Limits are those of each rule's printed table."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import rfexposure
from tests.read_back import FORMATS, read_back
from tests.support import calc, notes, only_evaluation, only_mode, run, run_json

WIFI = {"frequency": "2412 MHz", "power": "30 dBm", "gain": "6 dBi"}


def limit(rules, population, mhz, key="limits"):
    entry = run_json("limits", f"{mhz} MHz", "--rules", rules, "--population", population)[key][0]
    return entry["e_v_m"], entry["h_a_m"], entry["power_density_mw_cm2"] and entry["power_density_mw_cm2"] * 10


def threshold(rules, mhz, distance, **more):
    document = calc(rules=rules, frequency=f"{mhz} MHz", distance=distance, power="0.1 mW", gain="0 dBi", **more)
    return only_mode(document).get("threshold_mw")


# From each lower edge: E in V/m, H in A/m and S in W/m2. H from B is B/(0.4 pi).
TABLES = {
    ("ised", "general"): {
        0.003: lambda f: (83, 90, None),
        0.1: lambda f: (83, 0.73 / f, None),
        1.1: lambda f: (87 / f**0.5, 0.73 / f, None),
        10: lambda f: (27.46, 0.0728, 2),
        20: lambda f: (58.07 / f**0.25, 0.154 / f**0.25, 8.944 / f**0.5),
        48: lambda f: (22.06, 0.05852, 1.291),
        300: lambda f: (3.142 * f**0.3417, 0.008335 * f**0.3417, 0.02619 * f**0.6834),
        6000: lambda f: (61.4, 0.163, 10),
        150_000: lambda f: (0.158 * f**0.5, 4.21e-4 * f**0.5, 6.67e-5 * f),
    },
    ("ised", "occupational"): {
        0.003: lambda f: (170, 180, None),
        0.1: lambda f: (170, 1.6 / f, None),
        1.29: lambda f: (193 / f**0.5, 1.6 / f, None),
        10: lambda f: (61.4, 0.163, 10),
        20: lambda f: (129.8 / f**0.25, 0.3444 / f**0.25, 44.72 / f**0.5),
        48: lambda f: (49.33, 0.1309, 6.455),
        100: lambda f: (15.6 * f**0.25, 0.04138 * f**0.25, 0.6455 * f**0.5),
        6000: lambda f: (137, 0.364, 50),
        150_000: lambda f: (0.354 * f**0.5, 9.4e-4 * f**0.5, 3.33e-4 * f),
    },
    ("eu", "general"): {
        0.003: lambda f: (87, 5, None),
        0.15: lambda f: (87, 0.73 / f, None),
        1: lambda f: (87 / f**0.5, 0.73 / f, None),
        10: lambda f: (28, 0.073, 2),
        400: lambda f: (1.375 * f**0.5, 0.0037 * f**0.5, f / 200),
        2000: lambda f: (61, 0.16, 10),
    },
    ("eu", "occupational"): {
        0.003: lambda f: (170, 79.5775, None),
        0.1: lambda f: (610, 1.59155 / f, None),
        1: lambda f: (610 / f, 1.59155 / f, None),
        10: lambda f: (61, 0.159155, None),
        400: lambda f: (3 * f**0.5, 0.00795775 * f**0.5, None),
        2000: lambda f: (140, 0.358099, None),
        6000: lambda f: (140, 0.358099, 50),
    },
    ("icnirp-2020", "general"): {
        0.1: lambda f: (300 / f**0.7, 2.2 / f, None),
        30: lambda f: (27.7, 0.073, 2),
        400: lambda f: (1.375 * f**0.5, 0.0037 * f**0.5, f / 200),
        2000: lambda f: (None, None, 10),
    },
    ("au", "occupational"): {
        0.1: lambda f: (660 / f**0.7, 4.9 / f, None),
        30: lambda f: (61, 0.16, 10),
        400: lambda f: (3 * f**0.5, 0.008 * f**0.5, f / 40),
        2000: lambda f: (None, None, 50),
    },
}


@pytest.mark.parametrize(("table", "rows"), TABLES.items())
def test_both_sides_of_every_edge(table, rows):
    edges = [*rows, 300_000]
    for low, high, row in zip(edges, edges[1:], rows.values(), strict=False):
        for mhz in (low * 1.0001, high * 0.9999):
            expected = [each and approx(each, rel=1e-5) for each in row(mhz)]
            assert list(limit(*table, f"{mhz:.8f}")) == expected, mhz
    for mhz in (edges[0] * 0.99, 300_001):
        assert run("limits", f"{mhz} MHz", "--rules", table[0], "--population", table[1]).exit_code == 3


def test_a_wide_table_loses_no_digit_at_80_columns():
    text = run("limits", "--rules", "ised").stdout
    assert all(cell in text for cell in ("150000–300000", "0.008335·f^0.3417†", "0.02619·f^0.6834", "616000/f^1.2"))


def test_published_values():
    frequencies = [763, 806, 2402, 2412, 5150]  # FCC ID OWDTR-0160-E
    assert [limit("ised", "general", f)[2] for f in frequencies] == approx(
        [2.4437, 2.537, 5.3508, 5.366, 9.0112], rel=1e-4
    )
    assert [limit("ised-5", "occupational", f)[2] for f in frequencies] == approx(
        [17.83, 18.326, 31.636, 31.702, 46.323], rel=1e-4
    )
    local = [limit("icnirp-2020", "general", f, "other_limits")[2] for f in (6000.1, 10_000, 26_000, 60_000)]
    assert local == approx([40.05, 36.59, 30.90, 26.65], abs=0.006)


def test_a_device_can_pass_in_one_market_and_fail_in_another(evaluate):
    document = evaluate("--rules", "fcc", "--rules", "ised", radios={"ap": WIFI})
    fcc, ised = document["evaluations"]
    assert (fcc["verdict"], fcc["total_ratio"]) == ("pass", approx(0.792, abs=5e-4))
    assert (ised["verdict"], ised["total_ratio"]) == ("fail", approx(7.92 / 5.366, abs=1e-3))
    assert not notes(document, "unconfirmed-table")
    text = run("evaluate", "device.yaml", "--rules", "ised").stdout
    assert all(words in text for words in ("7.920", "5.366", "W/m²"))


def test_the_eu_shows_the_field():
    keys = {"band": "LTE B28", "eirp": "27.5 dBm", "rules": "eu"}
    found = only_mode(calc(**keys))
    assert (found["e_field_v_m"], found["e_limit_v_m"]) == approx((20.54, 36.46), abs=0.005)
    text = run("calc", *(f"--{key}={value}" for key, value in keys.items())).stdout
    assert all(words in text for words in ("20.54", "36.46", "V/m"))
    assert notes(calc(frequency="2450 MHz", eirp="5 W", rules="eu"), "field-above-limit")


@pytest.mark.parametrize("rules", ["ised", "ised-5"])
def test_the_eirp_exemption(rules):
    # 2.736 W at 2480 MHz is printed in a lab's report for the Ruuvi Air.
    expected = {
        19.9: 1000,
        20: 1004.0,
        47.9: 648.8,
        48: 600,
        299.9: 600,
        300: 645.9,
        2480: 2735.5,
        5999: 5002.8,
        6000: 5000,
    }
    assert {f: threshold(rules, f, "20 cm", method="exemption") for f in expected} == approx(expected, rel=2e-4)
    assert threshold(rules, 9.9, "20 cm", method="exemption") is None


@pytest.mark.parametrize(
    ("rules", "mhz", "distance", "more", "expected"),
    [
        ("ised-5", 2450, "5 mm", {}, 4),  # FCC ID PRDMU73
        ("ised-5", 2450, "0 mm", {}, 4),
        ("ised-5", 2450, "14.9 mm", {}, 7),
        ("ised-5", 2450, "15 mm", {}, 15),
        ("ised-5", 2480, "5 mm", {}, 4 - 2 * 30 / 1050),
        ("ised-5", "1900-3500", "20 mm", {}, 30),
        ("ised-5", 13.56, "19.9 cm", {}, 345),
        ("ised-5", 5990, "5 mm", {}, 1 - 190 / 2300),
        ("ised-5", 30_001, "5 mm", {}, None),
        ("ised", 2450, "5 mm", {}, 3),
        ("ised", 2450, "5 mm", {"body": "extremity"}, 7.5),
        ("ised", 2450, "5 mm", {"body": "extremity", "population": "occupational"}, 15),
        ("ised", 5, "5 mm", {}, None),
        ("eu", 9.9, "0 mm", {}, None),
        ("eu", 10, "0 mm", {}, 20),
        ("eu", 60_000, "0 mm", {"body": "extremity"}, 20),
        ("eu", 2450, "0 mm", {"body": "extremity", "population": "occupational"}, 200),
        ("icnirp-2020", 2450, "5 mm", {}, None),
        ("au", 6000, "5 mm", {}, 20),
        ("au", 6001, "5 mm", {}, 8),
        ("au", 30_000, "5 mm", {"population": "occupational"}, 40),
        ("au", 30_001, "5 mm", {"population": "occupational"}, 20),
    ],
)
def test_portable_thresholds(rules, mhz, distance, more, expected):
    assert threshold(rules, mhz, distance, **more) == approx(expected)


@pytest.mark.parametrize(
    ("rules", "distance", "doubted"),
    [
        ("ised", "5 mm", True),
        ("ised-5", "5 mm", False),
        ("eu", "5 mm", False),
        ("au", "5 mm", True),
        ("au", "1 m", False),
        ("icnirp-2020", "1 m", False),
    ],
)
def test_unconfirmed_figures_are_said(rules, distance, doubted):
    document = calc(rules=rules, distance=distance, frequency="2450 MHz", power="1 mW", gain="0 dBi")
    assert (document["verdict"], bool(notes(document, "unconfirmed-table"))) == ("pass", doubted)


@pytest.mark.parametrize(
    ("rules", "keys", "verdict"),
    [
        ("fcc", {"frequency": "7 MHz", "eirp": "1 W", "distance": "1 m", "antenna_size": "20 m"}, "pass"),
        ("ised", {"frequency": "7 MHz", "eirp": "1 W", "distance": "1 m"}, "undetermined"),
        ("eu", {"frequency": "7 MHz", "eirp": "1 W", "distance": "7 m"}, "pass"),
        ("icnirp-2020", {"frequency": "146 MHz", "eirp": "0.1 W", "distance": "30 cm"}, "undetermined"),
        ("eu", {"frequency": "7 MHz", "eirp": "50 kW", "duty": "1%", "distance": "7 m"}, "fail"),
        ("icnirp-2020", {"frequency": "1 MHz", "measured": "82 V/m at 20 cm"}, "undetermined"),
        ("icnirp-2020", {"frequency": "27 MHz", "measured": "20 V/m at 5 m", "distance": "5 m"}, "undetermined"),
        ("eu", {"frequency": "7 MHz", "measured": "20 V/m at 8 m", "distance": "8 m"}, "pass"),
        ("eu", {"frequency": "9400 MHz", "eirp": "40 kW", "duty": "0.01%"}, "undetermined"),
        ("icnirp-2020", {"frequency": "1 MHz", "measured": "84 V/m at 20 cm"}, "fail"),
        ("ised", {"frequency": "50 kHz", "measured": "91 A/m at 20 cm"}, "fail"),
        ("eu", {"frequency": "50 kHz", "measured": "5.1 A/m at 20 cm"}, "fail"),
        ("ised", {"frequency": "28 GHz", "measured": "15 W/m2 at 5 mm", "distance": "5 mm"}, "undetermined"),
    ],
)
def test_low_and_high_frequencies(rules, keys, verdict):
    assert calc(rules=rules, **keys)["verdict"] == verdict


def test_stimulation_ratios_add_unsquared(evaluate):
    coil = {"frequency": "50 kHz", "modes": [{"measured": "3 A/m at 20 cm"}, {"measured": "5 V/m at 20 cm"}]}
    assert evaluate(radios={"a": coil}, rules=["eu", "ised"])["verdict"] == "pass"
    found = only_evaluation(evaluate(radios={"a": coil, "b": coil}, rules=["eu"]))
    assert (found["verdict"], found["total_ratio"]) == ("fail", approx(1.2**2))


def test_icnirp_adds_the_terms_of_e_and_h(evaluate):
    probe = {"frequency": "27 MHz", "modes": [{"measured": "20 V/m at 5 m"}, {"measured": "0.055 A/m at 5 m"}]}
    keys = {"rules": ["icnirp-2020"], "distance": "5 m"}
    assert evaluate(radios={"a": probe}, **keys)["verdict"] == "pass"
    assert evaluate(radios={"a": probe, "b": probe}, **keys)["verdict"] == "undetermined"
    radios = {name: {"frequency": "27 MHz", "eirp": "300 W"} for name in "ab"}
    needed_cm = only_evaluation(evaluate(radios=radios, **keys))["minimum_distance_cm"]
    assert evaluate(radios=radios, rules=keys["rules"], distance=f"{needed_cm + 0.1:.1f} cm")["verdict"] == "pass"


def test_the_distance_that_is_named_is_one_that_passes(device_file):
    dipole = ["--frequency=6.78MHz", "--eirp=1W", "--antenna-size=21m"]
    assert "needed:  7.038 m" in run("calc", "--rules=eu", *dipole, "--distance=10m").stdout
    path = device_file({"radios": {"a": WIFI}, "scenarios": [{"radios": [{"radio": "a", "distance": "1 m"}]}]})
    assert "at 20 cm" not in run("report", path, "-o", "e.md").stdout + Path("e.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("extension", FORMATS)
def test_one_exhibit_covers_every_market(device_file, extension):
    radios = {
        "ble": {"frequency": "2480 MHz", "power": "2.16 dBm", "gain": "-0.68 dBi"},
        "lte": {"band": "LTE B28", "eirp": "27.5 dBm"},
    }
    scenarios = [{"name": "Worn", "distance": "5 mm", "radios": ["ble"]}, {"name": "Fixed", "radios": ["ble", "lte"]}]
    path = device_file({"radios": radios, "scenarios": scenarios})
    assert run("report", path, "--rules", "fcc,ised,eu", "-o", f"e.{extension}").exit_code == 0
    text, _ = read_back(Path(f"e.{extension}"))
    expected = ["1.644", "2.717", "1.1307(b)(3)(i)(B)", "W/m²", "EN 62479", "not been compared", "Canada"]
    expected += [
        "Install and use",
        "Cet appareil respecte",
        *(["20.537", "36.457"] if extension == "xlsx" else ["20.54", "36.46"]),
    ]
    assert [words for words in expected if words not in text] == []


def test_a_new_table_takes_a_data_file_and_no_code(tmp_path):
    package = shutil.copytree(Path(rfexposure.__file__).parent, tmp_path / "rfexposure")
    table = '[[tables]]\npopulation = "{}"\ntitle = "T"\ncitation = "C"\nrows = [{{ mhz = [1, 9000], s = "0.1" }}]\n'
    text = 'extends = "icnirp-2020"\ntitle = "Strict"\n' + table.format("general") + table.format("occupational")
    (package / "rules" / "data" / "strict.toml").write_text(text, encoding="utf-8")
    command = [sys.executable, "-m", "rfexposure", "calc", "--rules=strict", "--frequency=2GHz", "--eirp=0.1W"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    assert done.returncode == 1
    assert b"1.989" in done.stdout
