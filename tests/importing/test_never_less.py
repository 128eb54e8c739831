"""Whatever is made unreadable in a document, it never passes with less exposure than it holds.

The truth is worked here from S = EIRP / (4 pi r^2) and the general limits of 47 CFR 1.1310.
"""

import math
import random

import pytest

import rfexposure
from rfexposure.readers.device_file import parse_input

MODES = [("802.11b", 2437), ("BLE", 2440), ("LoRa", 915), ("LTE Band 2", 1850), ("Zigbee", 2405), ("Z-Wave", 908)]
LABELS = {
    "mhz": ["Frequency", "Channel frequency", "Freq."],
    "dbm": ["Conducted power", "Output power", "Target power", "Tx power"],
    "tolerance": ["Tolerance", "Tune-up tolerance"],
    "dbi": ["Antenna gain", "Gain", "Peak gain"],
    "cm": ["Distance", "Separation", "Evaluation distance"],
    "density": ["Power density", "S"],
}
UNITS = {"mhz": "MHz", "dbm": "dBm", "tolerance": "dB", "dbi": "dBi", "cm": "cm", "density": "mW/cm2"}
UNKNOWN = ["Zork", "Quux level", "Blarg"]


def radio(rng, name, mhz, cm):
    found = {"name": name, "mhz": mhz, "dbm": rng.randint(120, 270) / 10, "tolerance": rng.choice([0.5, 1, 2])}
    found |= {"dbi": rng.randint(5, 60) / 10, "cm": cm}
    density = 10 ** ((found["dbm"] + found["tolerance"] + found["dbi"]) / 10) / (4 * math.pi * cm**2)
    return found | {"density": f"{density:.5f}", "ratio": density / min(mhz / 1500, 1)}


def table(radios, words, gap):
    headings = [f"{label} ({unit})" if unit else label for label, unit in words.values()]
    rows = [["Mode", *headings], *([each["name"], *(str(each[key]) for key in words)] for each in radios)]
    widths = [max(map(len, column)) + 3 for column in zip(*rows, strict=True)]
    return "\n".join(gap.join(row) if gap else "".join(map(str.ljust, row, widths)) for row in rows)


def across(radios, words, gap):
    rows = [["Parameter", *(each["name"] for each in radios)]]
    rows += [
        [f"{label} ({unit})" if unit else label, *(str(each[key]) for each in radios)]
        for key, (label, unit) in words.items()
    ]
    return "\n".join("\t".join(row) for row in rows)


def lists(radios, words, gap):
    def lines(each):
        return [f"{label}: {each[key]} {unit}".strip() for key, (label, unit) in words.items()]

    return "\n\n".join("\n".join([each["name"], *lines(each)]) for each in radios)


def sentences(radios, words, gap):
    def clauses(each):
        return [f"the {label.lower()} is {each[key]} {unit}".strip() for key, (label, unit) in words.items()]

    return "\n\n".join(f"For {each['name']}, {', '.join(clauses(each))}." for each in radios)


def block(rng, radios, gap, *, damaged):
    words = {key: (rng.choice(labels), UNITS[key]) for key, labels in LABELS.items()}
    if rng.random() < 0.5:
        del words["density"]
    if damaged:
        label, unit = words[key := rng.choice(list(words))]
        words[key] = (rng.choice(UNKNOWN), unit) if rng.random() < 0.5 else (label, "")
    return rng.choice([table, across if gap else table, lists, sentences])(radios, words, gap)


def document(rng, *, damaged):
    """Its text and its true sum of ratios. Any further block adds a radio."""
    cm = rng.choice([20, 25, 30])
    radios = [radio(rng, *mode, cm) for mode in rng.sample(MODES, rng.randint(1, 4))]
    cut = rng.randint(1, len(radios))
    parts = [part for part in (radios[:cut], radios[cut:]) if part]
    harmed = rng.randrange(len(parts)) if damaged else None
    gap = rng.choice(["\t", ""])
    blocks = [block(rng, part, gap, damaged=number == harmed) for number, part in enumerate(parts)]
    return "\n\n".join(["RF exposure evaluation under 47 CFR 1.1310.", *blocks]), sum(each["ratio"] for each in radios)


def evaluated(text):
    try:
        result = rfexposure.evaluate(parse_input(text.encode(), "exhibit.txt")).to_dict()
    except rfexposure.InputError:
        return "refused", None
    return result["verdict"], max(each["total_ratio"] or 0 for each in result["evaluations"])


@pytest.mark.parametrize("seed", range(4))
def test_damage_never_gives_a_pass_with_less_exposure(seed):
    rng = random.Random(seed)
    for _ in range(100):
        text, truth = document(rng, damaged=True)
        verdict, ratio = evaluated(text)
        assert verdict != "pass" or ratio >= 0.99 * truth, text


def test_an_undamaged_document_gives_the_truth():
    rng = random.Random(12)
    for _ in range(100):
        text, truth = document(rng, damaged=False)
        assert evaluated(text) == ("pass" if truth <= 1 else "fail", pytest.approx(truth, rel=0.002)), text
