"""`audit`: real exhibits, the product's own, and the mistakes and habits of labs."""

import shutil
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import rfexposure
from rfexposure.auditing.document import audit_bytes
from tests.auditing.mutation import trial
from tests.importing.test_reports import CELLS
from tests.read_back import FORMATS, read_back
from tests.support import EXAMPLE, refusal, run, run_json
from tests.test_workbook import DEVICES


def audited(path, *options):
    (document,) = run_json("audit", path, *options)["documents"]
    return document


def found(document, *severities):
    return [each for each in document["findings"] if each["severity"] in (severities or ["error"])]


@pytest.fixture
def audit(device_file):
    return lambda text, *options: audited(device_file(text.replace("|", "\t"), "exhibit.txt"), *options)


def test_the_reference_exhibit(shared):
    document = audited(shared / "reference" / "exhibit.txt")
    errors = found(document)
    assert (document["rules"], document["rows_checked"], document["rows_skipped"]) == ("fcc-v06", 66, 0)
    assert [each["code"] for each in errors] == ["limit-not-worst-case"] * 14
    assert [each["row"] for each in errors if "EC25" in each["table"]] == [f"LTE Band {n}" for n in (12, 14, 71)]
    assert sum("BG95" in each["table"] for each in errors) == 11
    assert [each["recomputed"] for each in document["sums"]] == approx([0.402, 0.589, 0.411, 0.234], abs=6e-4)
    assert [each["code"] for each in found(document, "warning")] == ["power-above-conducted"]
    assert not document["verdict_changes"]


@pytest.mark.parametrize(
    ("name", "rows", "sums", "errors", "warnings"),
    [
        ("hardwario-chester-fcc", 10, 1, {"frequency-outside-band": None}, set()),
        ("balena-fin10-fcc", 8, 1, {}, {"lower-gain-used"}),
        ("yosmart-hub1603-fcc", 1, 0, {"power-density": approx(0.01174, abs=1e-5)}, set()),
        ("makerfire-w11-fcc", 12, 0, {}, set()),
        ("ruuvi-gateway-fcc", 2, 1, {}, set()),
        ("belter-ef919b4-fcc", 1, 0, {}, set()),
        ("ruuvi-air-eu", 2, 0, {"field": approx(0.850, abs=1e-3)}, {"gain-unit"}),
        ("ruuvi-air-ised", 1, 0, {"compared-power": approx(0.0032, abs=1e-4)}, set()),
        ("redbear-mbn2-eu", 3, 0, {}, set()),
        ("onion-omega2-2021-eu", 1, 0, {}, set()),
        ("tidradio-tdm11-sar-fcc", 0, 0, {}, set()),
    ],
)
def test_labs_exhibits(shared, name, rows, sums, errors, warnings):
    document = audited(shared / "exhibits" / f"{name}.pdf")
    assert (document["rows_checked"], document["sums_checked"]) == (rows, sums)
    assert {each["code"]: each["expected"] for each in found(document)} == errors
    assert {each["code"] for each in found(document, "warning")} == warnings
    assert ("every row fits 20 cm" in " ".join(document["assumptions"])) == name.startswith("makerfire")


OWN = [("example", rules) for rules in ("fcc", "fcc-v06", "ised", "ised-5", "eu", "icnirp-2020", "au")]


@pytest.mark.parametrize(("name", "rules"), [*OWN, ("varied", None), ("portable", None), ("v06", None)])
def test_own_exhibits_have_no_errors(tmp_path, name, rules):
    device = rfexposure.Device(**DEVICES[name] | ({"rules": [rules]} if rules else {}))
    formats = FORMATS if rules in {"fcc-v06", "eu", None} else ["html"]
    paths = [tmp_path / f"e.{each}" for each in formats if (name, each) != ("portable", "pdf")]
    rfexposure.write_report(device, *paths)
    for document in rfexposure.audit(*paths).to_dict()["documents"]:
        assert found(document) == [], document["path"]
        assert (document["rows_checked"], document["rules"]) == (66, rules) if rules else document["rows_checked"]


@pytest.mark.parametrize("name", ["charger", "dish", "gateway", "wearable"])
def test_the_examples_exhibits_are_checked_in_full(tmp_path, name):
    paths = [tmp_path / f"e.{each}" for each in ("pdf", "docx")]
    rfexposure.write_report(rfexposure.load(EXAMPLE.with_stem(name)), *paths)
    for document in rfexposure.audit(*paths).to_dict()["documents"]:
        assert (document["outcome"], document["complete"], document["findings"]) == ("clean", True, [])


def test_changed_figures_are_found_and_unchanged_exhibits_are_clean(tmp_path):
    false_alarms, outcomes = trial(100, tmp_path)
    assert not false_alarms
    assert sum(hit for hit, *_ in outcomes["calculated"]) >= 0.98 * len(outcomes["calculated"]) > 150


HEAD = "47 CFR 1.1310\nMode|Frequency (MHz)|Power (dBm)|Tolerance (dB)|Gain (dBi)|Distance (cm)|Power density (mW/cm2)|"
TABLE = HEAD + "Limit (mW/cm2)|Ratio|Result\nLTE B5|824.7|23.00|1.0|5.00|20|{}"


@pytest.mark.parametrize(
    ("cells", "code", "cause", "understates"),
    [  # 29 dBm is 794.3 mW, and 0.1580 mW/cm2 at 20 cm.
        ("0.01580|0.550|0.0287|Pass", "power-density", "decimal", True),
        ("0.0500|0.550|0.091|Pass", "power-density", "gain is left out", True),
        ("0.1255|0.550|0.228|Pass", "power-density", "tolerance is left out", True),
        ("0.0963|0.550|0.175|Pass", "power-density", "ERP is used as EIRP", True),
        ("0.2499|0.550|0.454|Pass", "power-density", "used as a factor", False),
        ("0.1580|1.000|0.158|Pass", "limit", "should be 0.550", True),
        ("0.1580|1|0.158|Pass", "limit", "should be 0.550", True),
        ("0.1580|0.550|0.158|Pass", "ratio", "not divided", True),
        ("0.1580|0.550|0.287|Fail", "verdict", "complies", False),
    ],
)
def test_one_cause_gives_one_finding_with_its_reason(audit, cells, code, cause, understates):
    (finding,) = found(audit(TABLE.format(cells)), "error", "warning")
    assert (finding["code"], finding["row"], finding["understates"]) == (code, "LTE B5", understates)
    assert cause in finding["message"]


@pytest.mark.parametrize(
    "cells", ["0.1580|0.5498|0.2874", "0.16|0.55|0.29", "0.15|0.54|0.28", "0.159|0.549|0.290", "<0.2|0.55|<0.4"]
)
def test_honest_rounding_is_no_finding(audit, cells):
    assert audit(TABLE.format(f"{cells}|Pass"))["findings"] == []


def test_a_mistake_that_hides_a_failure_changes_the_verdict(audit):
    document = audit(TABLE.replace("5.00", "12.00").format("0.0792|0.550|0.144|Pass"))
    assert (document["verdict_changes"], found(document)[0]["expected"]) == (True, approx(0.792, abs=1e-3))
    assert audit(TABLE.replace("5.00", "12.00").format("0.792|0.550|1.440|Pass"))["verdict_changes"]


def test_rules_and_population_can_be_given(audit):
    text = TABLE.format("0.1580|2.749|0.057|Pass")
    assert [each["code"] for each in audit(text)["findings"]] == ["occupational-limit"]
    assert audit(text, "--population", "occupational")["findings"] == []
    assert found(audit(text, "--population", "general"))[0]["code"] == "limit"
    assert found(audit(TABLE.format("0.1580|0.550|0.287|Pass"), "--rules", "ised"))[0]["expected"] == approx(
        0.2577, abs=1e-4
    )


def test_far_field_arithmetic_too_close(audit):
    assert [f["code"] for f in audit(TABLE.replace("|20|", "|15|").format("0.2809|0.550|0.511|Pass"))["findings"]] == [
        "too-close"
    ]


TWO = TABLE.format("0.1580|0.550|0.287|Pass") + "\nLTE B2|1850|23.00|1.0|5.00|20|0.1580|1.000|0.158|Pass"
TWO += "\n802.11b|2437|20.00|1.0|2.00|20|0.0397|1.000|0.040|Pass\n"


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("Sum: 0.287 + 0.040 = 0.327 < 1", []),
        ("(0.158/0.55) + (0.0397/1) = 0.287 + 0.040 = 0.33", []),
        ("Total = (28.7 + 4.0) % = 32.7%", []),
        ("Sum: 0.287 + 0.040 = 0.297 < 1", ["sum"]),
        ("Sum: 0.158 + 0.040 = 0.198 < 1", ["maximum"]),
        ("Sum||||||||0.327|", []),
        ("Sum||||||||0.250|", ["sum"]),
        ("\nOption|LTE|Wi-Fi|Sum of ratios\n1|0.287|0.040|0.300", ["sum"]),
    ],
)
def test_sums(audit, text, codes):
    document = audit(TWO + text)
    assert ([each["code"] for each in document["findings"]], bool(document["sums"])) == (codes, True)


def test_a_radios_maximum_in_a_table_of_sums(device_file):
    run("report", EXAMPLE, "-o", "e.md")
    text = Path("e.md").read_text(encoding="utf-8").replace("| 0.291 | – | 0.411 |", "| 0.110 | – | 0.230 |")
    (finding,) = found(audited(device_file(text, "e.md")))
    assert (finding["code"], finding["row"], finding["expected"]) == (
        "maximum",
        "Option 3: BG95-M3",
        approx(0.291, abs=1e-3),
    )


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        (
            "Output power: 20.37 (dBm)\nAntenna gain: 2.0 (dBi)\nDistance: 20 (cm)\nPower density: {} (mW/cm^2)",
            "0.0343",
            "0.0217",
        ),
        ("SAR test exclusion: (3.981 mW / 5 mm) x √2.48 GHz = {} < 3.0", "1.25", "0.125"),
        ("MPE: S = (100 * 1.58)/(4π * 20²) = {} mW/cm2", "0.0314", "0.0514"),
        ("MPE: EIRP = 12.5 dBm + 2.0 dBi - 0.5 dB = {} dBm", "14.0", "12.0"),
    ],
)
def test_running_text(audit, text, right, wrong):
    assert audit(text.format(right))["outcome"] == ("unchecked" if "EIRP" in text else "clean")
    assert [each["printed"] for each in found(audit(text.format(wrong)))] == [wrong]


def test_a_miscopied_table_of_limits(audit):
    table = "\nFrequency (MHz)|Power density (mW/cm2)\n30-300|0.2\n300-1500|f/150\n1500-100,000|1.0"
    assert [each["code"] for each in audit(TWO + table)["findings"]] == ["limits-table"]


def test_exit_statuses_and_a_folder(device_file):
    Path("in").mkdir()
    good, silent = device_file(TWO.replace("|", "\t"), "in/a.txt"), device_file("It complies.", "in/b.txt")
    bad = device_file(TWO.replace("|", "\t").replace("0.0397", "0.397"), "c.txt")
    assert [run("audit", *paths).exit_code for paths in ([good], [bad], [silent], [good, silent])] == [0, 1, 3, 3]
    assert "damaged" in refusal("audit", device_file("x", "in/broken.pdf"))
    shutil.copy(bad, "in")
    result = run("audit", "in")
    assert (result.exit_code, "broken.pdf" in result.stderr) == (1, True)
    assert [each["outcome"] for each in run_json("audit", "in")["documents"]] == [
        "clean",
        "unchecked",
        "unreadable",
        "errors",
    ]


@pytest.mark.parametrize("extension", FORMATS)
def test_the_review_memo(device_file, extension):
    path = device_file(TWO.replace("|", "\t").replace("0.0397", "0.397").replace("802.11b", "=1+1"), "c.txt")
    assert run("audit", path, "-o", f"memo.{extension}").exit_code == 1
    text, _ = read_back(Path(f"memo.{extension}"))
    assert all(words in text for words in ("ERRORS FOUND", "=1+1", "0.397", "0.040", "verdict stands"))


HEADINGS = [
    *["Mode", "Frequency (MHz)", "Power (dBm)", "Power (mW)", "Tune-up (dBm)", "Gain", "Gain (numeric)", "EIRP (mW)"],
    *[
        "Distance (mm)",
        "Duty cycle",
        "Loss (dB)",
        "Power density (mW/cm2)",
        "E (V/m)",
        "Result",
        "Limit",
        "Ratio",
        "Sum",
    ],
    *[
        "Threshold (mW)",
        "Margin",
        "Safe distance (cm)",
        "Field (dBuV/m)",
        "Estimated SAR (W/kg)",
        "Chains",
        "Tolerance",
    ],
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(HEADINGS), min_size=3, max_size=9), st.data())
def test_no_table_crashes_the_audit(headings, data):
    rows = data.draw(st.lists(st.lists(CELLS, min_size=len(headings), max_size=len(headings)), min_size=1, max_size=3))
    text = "\n".join("\t".join(row).replace("\0", "") for row in [headings, *rows])
    assert audit_bytes(text.encode(), "a.txt").outcome in {"clean", "errors", "unchecked"}
