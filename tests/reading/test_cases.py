"""Small documents that are easy to misread. They are model-written, and so is each folder's expected.toml.

`verdict` lists what `evaluate` may give, where "refused" is an error and "warned" a pass with a warning. `ratio` and
`distance_cm` are those of the worst evaluation. `wrong` lists the printed figures that `audit` must call errors, and
`may_flag` others that it may report.
"""

import tomllib
from pathlib import Path

import pytest

import rfexposure

CASES = {
    expected.parent / name: case
    for expected in Path(__file__).with_name("cases").glob("*/expected.toml")
    for name, case in tomllib.loads(expected.read_text(encoding="utf-8")).items()
}


def having(key):
    return pytest.mark.parametrize("path", [path for path in CASES if key in CASES[path]], ids=lambda path: path.name)


@having("verdict")
def test_evaluate(path):
    case, allowed = CASES[path], CASES[path]["verdict"].split(" or ")
    try:
        result = rfexposure.evaluate(rfexposure.load(path)).to_dict()
    except rfexposure.InputError:
        assert "refused" in allowed
        return
    warned = any(note["severity"] == "warning" for note in result["notes"])
    assert result["verdict"] in allowed or (warned and "warned" in allowed)
    worst = max(result["evaluations"], key=lambda each: each["total_ratio"] or 0)
    assert "ratio" not in case or worst["total_ratio"] == pytest.approx(case["ratio"], rel=0.02)
    assert worst["distance_cm"] == case.get("distance_cm", worst["distance_cm"])


@having("wrong")
def test_audit(path):
    (document,) = rfexposure.audit(path).to_dict()["documents"]
    wrong, allowed = CASES[path]["wrong"], CASES[path]["wrong"] + CASES[path].get("may_flag", [])
    found = [(each["severity"], each["printed"] or "") for each in document["findings"] if each["severity"] != "info"]
    assert all(any(figure in printed and severity == "error" for severity, printed in found) for figure in wrong)
    assert [each for each in found if not any(figure in each[1] for figure in allowed)] == []
    assert document["complete"] or wrong
