"""Every printed working of a threshold, done as a reviewer would on a calculator, gives the threshold."""

import math
import random
import re

import pytest

import rfexposure
from rfexposure.exhibit.document import runs_of
from rfexposure.exhibit.thresholds import threshold_working
from rfexposure.exhibit.typography import typeset


def claim(rules, mhz, cm, **scenario):
    radio = {"frequency": f"{mhz} MHz", "power": "3 mW", "gain": "0 dBi"}
    scenarios = [{"method": "exemption", "distance": f"{cm} cm", **scenario}]
    result = rfexposure.evaluate(rfexposure.Device(rules=[rules], radios={"r": radio}, scenarios=scenarios))
    return result.scenarios[0].radios[0].worst.claim


def calculated(terms):
    for old, new in {"×": "*", "−": "-", "^": "**", "[": "(", "]": ")", " mW": "", " W": "*1000"}.items():
        terms = terms.replace(old, new)
    return eval(re.sub(r"√([\d.]+)", r"sqrt(\1)", terms), {"sqrt": math.sqrt, "log": math.log10})


@pytest.mark.parametrize(
    ("rules", "mhz", "cm", "working"),
    [  # From the formulas of 47 CFR 1.1307(b)(3)(i), KDB 447498 D01 v06 4.3.1 and RSS-102 Issue 5, by hand.
        ("fcc", 2480, 0.5, "threshold = 3060 × (0.5/20)^1.9048 = 2.717 mW"),
        ("fcc", 915, 100, "threshold = 0.0128 × 915 × 1^2 W = 11712.0 mW"),
        ("fcc-v06", 2450, 10, "threshold = 3.0 × 50/√2.45 + (100 − 50) × 10 = 595.8 mW"),
        ("ised-5", 2402, 0.5, "threshold = 7 + (4 − 7) × (2402 − 1900)/(2450 − 1900) = 4.262 mW"),
        ("ised-5", 902, 20, "threshold = 0.0131 × 902^0.6834 W = 1370.4 mW"),
    ],
)
def test_a_working_reads_as_the_rule_does(rules, mhz, cm, working):
    assert threshold_working(claim(rules, mhz, cm)).endswith(working)


@pytest.mark.parametrize("rules", ["fcc", "fcc-v06", "ised", "ised-5", "eu"])
def test_every_step_gives_its_result(rules):
    chance, steps = random.Random(rules), 0
    for _ in range(150):
        low = round(10 ** chance.uniform(0.5, 3.8), 1)
        mhz = f"{low}-{round(low * chance.choice([1.01, 1.5]), 1)}" if chance.random() < 0.5 else low
        cm, body = chance.choice([0, 0.5, 1.2, 5, 8, 19, 20, 35, 300]), chance.choice(["trunk", "extremity"])
        if (found := claim(rules, mhz, cm, body=body)) and (working := threshold_working(found)):
            for _, terms, result in (step.split(" = ") for step in working.split("; ")):
                assert calculated(terms) == pytest.approx(calculated(result), rel=1e-3), working
                steps += 1
    assert steps > 20


def test_exponents_are_raised():
    assert runs_of(typeset("6.67e-5·f")) == (("6.67", ""), ("×10", ""), ("−5", "raised"), ("·f", ""))
    assert runs_of(typeset("68/fG^1.05")) == (("68/f", ""), ("GHz", "lowered"), ("1.05", "raised"))
