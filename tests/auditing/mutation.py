"""Generate exhibits in the layouts of labs, change one figure, and see whether the audit finds it.

The arithmetic here is independent of the product's. `python -m tests.auditing.mutation` prints the rates.
"""

import math
import random
import tempfile
from pathlib import Path

import rfexposure
from tests.documents import KINDS, save

MODES = [
    *[("LTE Band 2", 1850.7), ("LTE Band 5", 824.7), ("LTE Band 12", 699.7), ("LTE Band 13", 779.5)],
    *[("WCDMA Band IV", 1712.4), ("802.11b", 2437), ("802.11a", 5745), ("BLE", 2480), ("LoRa", 915), ("Zigbee", 2405)],
]
HEADINGS = {
    "mode": ["Mode", "Operating Mode", "Band", "Test Mode"],
    "mhz": ["Frequency (MHz)", "Channel Freq. (MHz)", "Frequency(MHz)"],
    "ghz": ["Frequency (GHz)"],
    "ranged": ["Tune up tolerance (dBm)", "Tune-up power (dBm)"],
    "tuned": ["Max Tune Up Power (dBm)", "Max. tune-up power(dBm)"],
    "dbm": ["Conducted Power (dBm)", "Max Power (dBm)", "Output Power (dBm)"],
    "mw": ["Power (mW)", "Output power to antenna (mW)", "Max Power (mW)"],
    "dbi": ["Antenna Gain (dBi)", "ANT Gain (dBi)", "G (dBi)"],
    "numeric": ["Antenna Gain (Numeric)", "Gain (linear)"],
    "duty": ["Duty Cycle (%)"],
    "eirp_dbm": ["EIRP (dBm)", "Max. E.I.R.P. (dBm)"],
    "eirp_mw": ["EIRP (mW)", "Maximum EIRP (mW)"],
    "erp_mw": ["ERP (mW)"],
    "cm": ["Distance (cm)", "Evaluation Distance (cm)", "R (cm)"],
    "mm": ["Distance (mm)", "Min. test separation distance (mm)"],
    "density": ["Power Density (mW/cm2)", "Power Density (S) (mW/cm^2)", "Evaluation result (mW/cm²)"],
    "limit": ["Limit (mW/cm2)", "MPE Limit (mW/cm²)", "Power density limit (mW/cm2)"],
    "ised_density": ["Power Density (W/m2)"],
    "ised_limit": ["Limit (W/m2)"],
    "field": ["E-Field Strength (V/m)"],
    "field_limit": ["E-Field Limit (V/m)"],
    "ratio": ["MPE Ratio", "Ratio", "Power Density / Limit"],
    "margin": ["Margin (mW/cm2)"],
    "reach": ["Safe distance (cm)", "Compliance Boundary (cm)"],
    "value": ["Calculation results", "Result", "Calc. thresholds"],
    "value_limit": ["Limit", "SAR Exclusion threshold"],
    "threshold": ["Pth (mW)", "Exemption threshold (mW)"],
}
NOT_CHECKED = {"row": "not checked"}
FCC = "Evaluated under 47 CFR 1.1310"
# The rule that is cited, the inputs, and the figures calculated from them.
LAYOUTS = [
    (FCC, "mode mhz dbm dbi cm", "eirp_dbm eirp_mw density limit ratio"),
    (FCC, "mode mhz dbm dbi", "mw numeric density limit"),
    (FCC, "mode mhz ranged numeric", "tuned mw density limit"),
    (FCC, "mode mhz mw dbi cm", "density limit margin"),
    (FCC, "mode mhz dbm dbi duty cm", "eirp_mw density limit ratio reach"),
    (FCC, "mode mhz dbm", "mw density limit"),
    ("Evaluated under RSS-102 Issue 6", "mode mhz dbm dbi cm", "eirp_mw ised_density ised_limit"),
    ("Evaluated under EN 62311", "mode mhz dbm dbi", "eirp_mw field field_limit"),
    ("SAR test exclusion by KDB 447498 D01 v06", "mode ghz ranged mm", "tuned mw value value_limit"),
    ("Exemption by 47 CFR 1.1307(b)(3)", "mode mhz dbm dbi mm", "mw erp_mw threshold"),
]


def row_of(rng, name, mhz, keys, cm, dbi):
    portable = "mm" in keys
    dbm = round(rng.uniform(-3, 6) if portable else rng.uniform(8, 25), 0 if "ranged" in keys else 3)
    duty = rng.choice([25, 50, 100]) if "duty" in keys else 100
    mw = 10 ** (dbm / 10)
    eirp = mw * 10 ** (dbi / 10) * duty / 100
    density, limit = eirp / (4 * rng.choice([math.pi, 3.14]) * cm**2), min(mhz / 1500, 1)
    erp20 = min(2.04 * mhz, 3060)
    figures = {
        **dict.fromkeys(["dbm", "tuned"], (dbm, 2)),
        "mhz": (mhz, 1),
        "ghz": (mhz / 1000, 4),
        "mw": (mw, 2),
        "dbi": (dbi, 2),
        "numeric": (10 ** (dbi / 10), 2),
        "duty": (duty, 0),
        "cm": (cm, 0),
        "mm": (cm * 10, 0),
        "eirp_dbm": (10 * math.log10(eirp), 2),
        "eirp_mw": (eirp, 2),
        "erp_mw": (eirp / 1.64, 2),
        "density": (density, 4),
        "limit": (limit, 3),
        "ratio": (density / limit, 4),
        "margin": (density - limit, 3),
        "reach": (cm * (density / limit) ** 0.5, 2),
        "ised_density": (density * 10, 3),
        "ised_limit": (0.02619 * mhz**0.6834, 2),
        "field": ((30 * eirp / 1000) ** 0.5 / cm * 100, 2),
        "field_limit": (1.375 * mhz**0.5 if mhz < 2000 else 61, 2),
        "value": (mw / cm / 10 * (mhz / 1000) ** 0.5, 3),
        "value_limit": (3, 1),
        "threshold": (erp20 * (cm / 20) ** -math.log10(60 / (erp20 * (mhz / 1000) ** 0.5)), 2),
    }
    texts = {key: f"{value:.{places}f}" for key, (value, places) in figures.items()}
    return [(texts | {"mode": name, "ranged": f"{dbm - 1:.0f}±1"})[key] for key in keys]


def generate(rng):
    """The text above the table, the table, and the columns of its inputs and of its calculated figures."""
    rule, inputs, results = rng.choice(LAYOUTS)
    keys = [*inputs.split(), *results.split()]
    cm = rng.choice([0.5, 1, 1.5] if "mm" in keys else [20, 25, 30])
    shared_dbi = None if {"dbi", "numeric", "mm"} & set(keys) else round(rng.uniform(0, 5), 2)
    text = f"{rule} at a distance of {cm} cm." + f" Antenna gain: {shared_dbi} dBi." * (shared_dbi is not None)
    rows = [
        row_of(rng, *mode, keys, cm, rng.uniform(-2, 6) if shared_dbi is None else shared_dbi)
        for mode in rng.sample(MODES, rng.randint(1, 7))
    ]
    given = [index for index, key in enumerate(inputs.split()) if key in {"dbm", "mw", "dbi", "numeric", "cm", "mm"}]
    return text, [[rng.choice(HEADINGS[key]) for key in keys], *rows], given, range(len(inputs.split()), len(keys))


def mutated(rng, table, columns):
    """A copy with one figure changed by at least 10% and by more than two last digits, and its row's name."""
    for _ in range(50):
        row, column = rng.randrange(1, len(table)), rng.choice(columns)
        old = table[row][column]
        places = len(old.partition(".")[2])
        new = f"{float(old) * rng.choice([0.1, 0.5, 0.8, 0.89, 1.11, 1.25, 2, 10]):.{places}f}"
        if abs(float(new) - float(old)) > max(0.1 * abs(float(old)), 2.5 * 10**-places):
            copy = [list(each) for each in table]
            copy[row][column] = new
            return copy, table[row][0], f"{table[0][column]}: {old} to {new}"
    return None


def trial(count, folder, seed=1):
    """The false alarms, and for calculated figures and for inputs, whether each change was found in its row."""
    rng = random.Random(seed)
    false_alarms, found = [], {"calculated": [], "input": []}
    for number in range(count):
        text, table, inputs, results = generate(rng)

        form = KINDS[number % len(KINDS)]

        def errors(table, text=text, form=form):
            (document,) = rfexposure.audit(save(folder, form, text, table)).to_dict()["documents"]
            unchecked = [NOT_CHECKED] * (document["rows_checked"] != len(table) - 1)
            return [finding for finding in document["findings"] if finding["severity"] == "error"] + unchecked

        false_alarms += [(table, finding) for finding in errors(table)]
        for kind, columns in (("calculated", results), ("calculated", results), ("input", inputs)):
            if columns and (change := mutated(rng, table, columns)):
                rows = {finding["row"] for finding in errors(change[0])}
                found[kind].append((rows == {change[1]}, change[2], rows, change[0]))
    return false_alarms, found


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        alarms, outcomes = trial(1000, Path(name))
    unread = sum(finding == NOT_CHECKED for _, finding in alarms)
    print(f"In 1000 unchanged exhibits: {len(alarms) - unread} errors, and {unread} not checked in full")
    for table, finding in alarms:
        print(f"  {finding} in {table}")
    for label, results in outcomes.items():
        hits = sum(result[0] for result in results)
        print(f"Changed {label} figures found: {hits} of {len(results)} ({hits / len(results):.1%})")
