"""On random devices under all rule sets, a figure that is offered passes, and one step beyond it does not.

The judge is `evaluate`, on a device that is built anew from the text of its keys.
"""

import copy
import os
import random
import re
from decimal import Decimal

import pytest

from rfexposure import Device, InputError, evaluate, solve
from rfexposure.rules.rule_set import rule_set_ids
from rfexposure.solving.cures import cures
from rfexposure.units.quantities import parse_distance

SEEDS = range(int(os.environ.get("RFEXPOSURE_SEEDS", "60")))
FREQUENCIES = ["1.9 MHz", "13.56 MHz", "40.68 MHz", "146 MHz", "433.92 MHz", "699-716 MHz", "902-928 MHz"]
FREQUENCIES += ["1850-1910 MHz", "2402-2480 MHz", "2402-2480 MHz", "5150-5850 MHz", "5925-7125 MHz", "60 GHz"]
DISTANCES = ["0 mm", "3 mm", "5 mm", "7.5 mm", "15 mm", "50 mm", "12 cm", "20 cm", "20 cm", "35 cm", "1 m"]
GREATER_CM = [0.5, 1, 2.5, 5, 5.001, 5.1, 12, 19.99, 20, 40, 40.001, 41, 120, 353, 2600, 1e5]
NUMBER = re.compile(r"-?[\d.]+(?:e-\d+)?")


def random_mode(draw: random.Random, *, radiated: bool) -> dict:
    level = round(draw.uniform(-3, 36), 2)
    gain = {"gain": f"{draw.uniform(-3, 9):.1f} dBi"}
    forms = [
        {"power": f"{level} dBm"} | gain,
        {"power": f"{level} dBm", "tolerance": "1 dB", "loss": "0.5 dB", "duty": "2/7"} | gain,
        {"power": f"{level}±1.5 dBm", "gain": ["1 dBi", "2.5 dBd"]},
        {"power": f"{10 ** (level / 10):.3f} mW ± 20%", "chains": 2} | gain,
        {"eirp": f"{level} dBm"} | gain,
        {"erp": f"{level} dBm", "duty": "50%"} | gain,
    ]
    if radiated:
        forms += [{"field": f"{level + 95:.1f} dBuV/m at 3 m"}, {"eirp": f"{level} dBm"}]
        forms += [draw.choice([{"sar": "0.6 W/kg"}, {"measured": "0.05 mW/cm2 at 25 cm"}])]
    markets = {"markets": ["us", "eu"]} if draw.random() < 0.1 else {}
    return {"frequency": draw.choice(FREQUENCIES)} | draw.choice(forms) | markets


def random_radio(draw: random.Random) -> dict:
    antenna = draw.choice([None] * 4 + ["4 dBi", {"1-1000 MHz": "2 dBi", "1-100 GHz": "6 dBi"}])
    modes = [random_mode(draw, radiated=not antenna) for _ in range(draw.choice([1, 1, 1, 2, 3, 7]))]
    if draw.random() < 0.15:
        return {"power": "24 dBm", "gain": "5 dBi", "modes": [{"frequency": each["frequency"]} for each in modes]}
    keys = modes[0] if len(modes) == 1 and draw.random() < 0.5 else {"modes": modes}
    return keys | ({"antenna": {"gain": antenna}} if antenna else {})


def random_scenario(draw: random.Random, ids: list[str]) -> dict:
    own = [{}] * 5 + [{"distance": draw.choice(DISTANCES)}, {"gain": "7 dBi"}]
    items = [{"radio": id_} | draw.choice(own) for id_ in draw.sample(ids, draw.randint(1, len(ids)))]
    keys = draw.choice([{}] * 3 + [{"body": "extremity"}, {"method": "exemption"}, {"population": "occupational"}])
    keys = keys | draw.choice([{}, {"distance": draw.choice(DISTANCES)}])
    return keys | {"radios": [items[0], {"one_of": items[1:]}] if len(items) > 2 else items}


def random_device(seed: int) -> dict:
    """One that is valid and does not pass."""
    draw = random.Random(seed)
    while True:
        radios = {f"r{n}": random_radio(draw) for n in range(draw.choice([1, 1, 2, 3]))}
        first = rule_set_ids()[seed % len(rule_set_ids())]
        keys = {"rules": [first, *draw.sample(rule_set_ids(), draw.choice([0, 0, 1, 2]))], "radios": radios}
        keys["distance"] = draw.choice(DISTANCES)
        if count := draw.choice([0, 0, 1, 2, 6]):
            keys["scenarios"] = [random_scenario(draw, list(radios)) for _ in range(count)]
        try:
            if verdict(keys) != "pass":
                return keys
        except InputError:
            continue


def verdict(keys: dict, changes: dict | None = None, **overrides: str) -> str:
    keys = copy.deepcopy(keys)
    for path, text in (changes or {}).items():
        node = keys
        for key in path[:-1]:
            node = node[key]
        node[path[-1]] = text
    return evaluate(Device(**keys), **overrides).verdict


def nudged(text: str, step: Decimal) -> str:
    return NUMBER.sub(lambda match: f"{Decimal(match[0]) + step:f}", text, count=1)


def one_step_beyond(kind: str, text: str, sentence: str) -> str:
    if kind == "distance":
        return nudged(text, Decimal({"mm": "-1", "cm": "-0.1", "m": "-0.001"}[text.split()[-1]]))
    if kind != "duty":
        return nudged(text, Decimal("0.1"))
    present = Decimal(NUMBER.match(text)[0])
    if match := re.search(r"([\d.]+)% of what it is", sentence):
        share = Decimal(match[1])
        return nudged(text, present / share * Decimal(1).scaleb(share.adjusted() - 1) * Decimal("1.001"))
    return nudged(text, Decimal(1).scaleb(present.adjusted() - 1))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_cure_passes_and_one_step_beyond_it_does_not(seed):
    keys = random_device(seed)
    for cure in cures(evaluate(Device(**keys))):
        assert verdict(keys, cure.changes) == "pass", cure
        beyond = {path: one_step_beyond(cure.kind, text, cure.text) for path, text in cure.changes.items()}
        assert verdict(keys, beyond) != "pass", cure
        if cure.kind == "distance" and "at most" not in cure.text:
            least_cm = max(map(parse_distance, cure.changes.values()))
            for cm in (cm for cm in GREATER_CM if cm > least_cm):
                assert verdict(keys, dict.fromkeys(cure.changes, f"{cm} cm")) == "pass", (cure, cm)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_the_least_distance_and_every_greater_one_pass(seed):
    keys = random_device(seed)
    keys |= {"scenarios": keys["scenarios"][:1]} if "scenarios" in keys else {}
    try:
        (found,) = solve(Device(**keys), target="distance").to_dict()["solutions"]
    except InputError:
        return  # The scenario that is left has no mode in one of the markets.
    for stretch in found["also_passes"]:
        assert {verdict(keys, distance=f"{cm} cm") for cm in stretch.values()} == {"pass"}
    if (least_cm := found["min_distance_cm"]) is None:
        assert verdict(keys, distance="100000 m") != "pass"
        return
    for cm in (least_cm, *(cm for cm in GREATER_CM if cm > least_cm)):
        assert verdict(keys, distance=f"{cm} cm") == "pass", cm
    if least_cm and "reported SAR" not in found["reason"]:
        assert {verdict(keys, distance=f"{least_cm - less:.5f} cm") for less in (0.1, 0.09999)} != {"pass"}


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_the_most_duty_passes_and_the_next_does_not(seed):
    draw = random.Random(seed)
    mode = random_mode(draw, radiated=False) | {"markets": None}
    other = {"other": {"frequency": "2450 MHz", "power": "0 dBm", "gain": "0 dBi"}} if seed % 4 else {}
    keys = {"rules": draw.sample(rule_set_ids(), 2), "distance": draw.choice(DISTANCES), "radios": {"a": mode} | other}
    (found,) = solve(Device(**keys), "a", "duty").to_dict()["solutions"]
    if most := found["max_duty"]:
        percent, path = Decimal(str(most)) * 100, ("radios", "a", "duty")
        assert verdict(keys, {path: f"{percent:f}%"}) == "pass"
        if most < 1:
            assert verdict(keys, {path: f"{percent + Decimal(1).scaleb(percent.adjusted() - 2):f}%"}) != "pass"
