"""Radios that are left out, merged or made alternatives."""

import itertools
import json
import random

import pytest

from rfexposure.errors import InputError
from rfexposure.web import jobs
from rfexposure.web.arrangement import arrange


def radio(*powers_mw):
    return {"modes": [{"frequency": "2440 MHz", "eirp": f"{each} mW"} for each in powers_mw]}


def together(device):
    """Each set of radios that some option of a scenario sums."""
    found = set()
    for scenario in device.get("scenarios") or [{"radios": [*device["radios"]]}]:
        groups = (item["one_of"] if isinstance(item, dict) else [item] for item in scenario["radios"])
        found |= {frozenset(option) for option in itertools.product(*groups)}
    return found


def pairs(device):
    return {frozenset(pair) for option in together(device) for pair in itertools.combinations(option, 2)}


@pytest.mark.parametrize("seed", range(60))
def test_only_the_chosen_pair_is_no_longer_summed(seed):
    chance, ids = random.Random(seed), [*"abcde"]
    chance.shuffle(ids)
    cuts = [0, *sorted(chance.sample(range(1, 5), chance.randint(1, 4))), 5]
    items = [ids[a] if b - a == 1 else {"one_of": ids[a:b]} for a, b in itertools.pairwise(cuts)]
    device = {"radios": {id_: radio(1) for id_ in ids}, "scenarios": [{"name": "All", "radios": items}]}
    before, chosen = together(device), tuple(chance.sample(ids, 2))
    arrange(device, [], [], [chosen])
    assert frozenset(chosen) not in pairs(device)
    for option in before:
        for rest in (option - {each} for each in chosen) if set(chosen) <= option else [option]:
            assert any(rest <= each for each in together(device))
    assert jobs.evaluated(json.dumps(device).encode()).verdict == "pass"


def test_a_merged_radio_has_all_the_modes_at_the_nearer_distance():
    scenario = {"radios": ["a", {"radio": "b", "distance": "25 cm"}, "c"], "distance": "40 cm"}
    device = {"radios": {"a": radio(100), "b": radio(20, 30), "c": radio(5)}, "scenarios": [scenario]}
    arrange(device, [], [("b", "a")], [])
    assert device["radios"] == {"a": radio(100, 20, 30), "c": radio(5)}
    assert device["scenarios"][0]["radios"] == [{"radio": "a", "distance": "25 cm"}, "c"]


def test_a_radio_that_is_left_out_leaves_its_groups():
    scenarios = [{"radios": ["a", {"one_of": ["b", "c"]}]}, {"radios": ["b"]}]
    device = {"radios": dict.fromkeys("abc", radio(1)), "scenarios": scenarios}
    arrange(device, ["b"], [], [])
    assert ([*device["radios"]], device["scenarios"]) == (["a", "c"], [{"radios": ["a", "c"]}])


@pytest.mark.parametrize(
    ("choices", "words"),
    [
        ((["a", "b"], [], []), "Keep at least one"),
        (([], [], [("a", "z")]), "There is no radio"),
        (([], [("a", "b")], []), "has its own duty"),
    ],
)
def test_what_cannot_be_arranged_is_refused(choices, words):
    with pytest.raises(InputError, match=words):
        arrange({"radios": {"a": radio(1), "b": radio(1) | {"duty": "10%"}}}, *choices)
