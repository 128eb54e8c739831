"""The map around the antennas, and the ratio on arrays."""

import csv
import math
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from rfexposure import Device, InputError, evaluate, mpe_ratio
from tests.read_back import page
from tests.support import EXAMPLE, only_mode, refusal, run, run_json
from tests.test_properties import RULE_SETS, decimals, frequencies, populations


def antenna(reach_cm, x=0, y=0, z=0, **more):
    """Alone, its ratio is 1 at this distance."""
    return {
        "frequency": "2 GHz",
        "eirp": f"{4 * math.pi * reach_cm**2} mW",
        "position": [f"{v} cm" for v in (x, y, z)],
        **more,
    }


def test_antennas_at_one_point_give_the_circle_of_the_minimum_distance():
    document = run_json("map", EXAMPLE)
    radius = document["minimum_distance_cm"]
    assert (document["option"], radius) == (2, approx(29.17, abs=0.01))
    assert list(document["boundary"].values()) == approx([-radius, radius, -radius, radius, radius], rel=1e-3)
    assert run_json("map", EXAMPLE, "--scenario", "co-location", "--option", "4")["boundary"]["x_max_cm"] == approx(
        18.4, abs=0.05
    )


@pytest.mark.parametrize("reach_cm", [0.05, 10, 5000])
def test_a_plane_cuts_the_sphere(device_file, reach_cm):
    path = device_file({"radios": {"a": antenna(reach_cm, 3, 4, 5)}})
    boundary = run_json("map", path, "--plane", "xz", "--offset", f"{4 + 0.6 * reach_cm} cm")["boundary"]
    assert boundary["z_max_cm"] - 5 == approx(0.8 * reach_cm, rel=1e-3)
    assert run_json("map", path, "--offset", f"{5 + 1.1 * reach_cm} cm")["boundary"] is None


def test_antennas_apart_and_the_verdict_of_the_plain_sum(device_file):
    path = device_file({"radios": {"a": antenna(15, -500, name="<b>&"), "b": antenna(16, 500)}})
    document = run_json("map", path, "-o", "m.svg", "-o", "m.csv", "--points", "11")
    assert (document["verdict"], document["boundary"]["x_max_cm"]) == ("fail", approx(516, abs=0.02))
    words = " ".join(ElementTree.parse("m.svg").getroot().itertext())
    assert all(each in words for each in ("<b>&", "The sum is 1", "Separation, 20 cm", "x (cm)", "fail"))
    rows = list(csv.DictReader(Path("m.csv").read_text(encoding="utf-8").splitlines()))
    assert len(rows) == 121
    for x, y, ratio in (map(float, row.values()) for row in rows):
        assert ratio == approx(225 / ((x + 500) ** 2 + y**2) + 256 / ((x - 500) ** 2 + y**2), rel=1e-4)


def test_the_boundary_follows_nerve_stimulation(device_file):
    radios = {"r": {"frequency": "7 MHz", "eirp": "100 kW", "duty": "1%"}}
    document = run_json("map", device_file({"radios": radios, "rules": ["eu"], "distance": "20 m"}))
    assert document["boundary"]["x_max_cm"] == approx(100 * (30 * 1e5) ** 0.5 / 87, rel=2e-3)


def test_what_cannot_be_mapped_is_refused(device_file):
    path = device_file({"radios": {"a": antenna(5), "b": {"frequency": "2 GHz", "eirp": "1 mW"}}})
    assert "position" in refusal("map", path)
    assert "25,000,000" in refusal("map", path, "--points", "5001")
    assert ".svg" in refusal("map", path, "-o", "m.png")
    assert "no option 9" in refusal("map", path, "--option", "9")


def test_the_exhibit_has_the_map_when_positions_are_given(device_file):
    path = device_file({"radios": {"a": antenna(5), "b": antenna(8, 10)}})
    assert run("report", path, "-o", "e.html", "-o", "e.pdf", "-o", "e.docx").exit_code == 0
    assert "The sum is 1" in page(Path("e.html")).parts


EDGES = st.sampled_from([0.3, 1, 1.1, 1.29, 1.34, 3, 10, 20, 30, 48, 100, 300, 400, 1500, 2000, 6000, 100_000])


@given(
    st.sampled_from(RULE_SETS), populations, st.lists(frequencies | EDGES, min_size=1, max_size=5), decimals(0.01, 9000)
)
def test_mpe_ratio_agrees_with_evaluate(rules, population, frequencies_mhz, eirp_mw):
    expected = []
    for mhz in frequencies_mhz:
        radios = {"r": {"frequency": f"{mhz} MHz", "eirp": f"{eirp_mw} mW"}}
        device = Device(rules=[rules], population=population, distance="200 m", radios=radios)
        expected.append(only_mode(evaluate(device).to_dict())["ratio"])
    assert mpe_ratio(np.array(frequencies_mhz), eirp_mw, 20_000, rules, population) == approx(
        expected, rel=1e-12, abs=0
    )
    assert mpe_ratio(frequencies_mhz[0], eirp_mw, 20_000, rules, population) == approx(expected[0], rel=1e-12, abs=0)


def test_mpe_ratio_broadcasts_and_leaves_its_inputs_alone():
    frequency = np.linspace(300, 3000, 40_000).reshape(2, -1).T
    before = frequency.copy()
    ratios = mpe_ratio(frequency, 1000, np.array([20, 40]).reshape(2, 1, 1))
    assert ratios.shape == (2, 20_000, 2)
    assert ratios[1] == approx(1000 / (4 * math.pi * 1600) / np.minimum(frequency / 1500, 1))
    assert (frequency == before).all()
    assert mpe_ratio([], 1, 20).shape == (0,)
    assert isinstance(mpe_ratio(np.float32(900), 1, 20), float)


@pytest.mark.parametrize(
    "inputs",
    [
        (0.09, 1, 20),
        ([900, 100_001], 1, 20),
        ([math.nan], 1, 20),
        (900, -1, 20),
        (900, 1, [0]),
        ([1, 2], [1, 2, 3], 20),
        ("x", 1, 20),
    ],
)
def test_mpe_ratio_refuses(inputs):
    with pytest.raises(InputError):
        mpe_ratio(*inputs)
