"""What an exhibit says and leaves out, and what its checklist says instead."""

import re
from pathlib import Path

import pdfplumber
import pytest
import yaml

import rfexposure
from tests.read_back import read_back
from tests.support import EXAMPLE, ROOT, notes, refusal, run, run_json

GATEWAY, WEARABLE = (ROOT / "examples" / f"{name}.yaml" for name in ("gateway", "wearable"))
COIL = {"frequency": "125 kHz", "measured": ["0.3 A/m at 20 cm", "2 V/m at 20 cm"]}
WIFI = {"frequency": "2437 MHz", "power": "20 dBm", "gain": "2 dBi"}
BLE = {"frequency": "2480 MHz", "power": "2 mW", "gain": "0 dBi"}


@pytest.fixture
def written(device_file):
    """The text of the exhibit and of the checklist."""

    def write(*options, **keys):
        path = device_file({"radios": {"r": WIFI}} | keys)
        result = run("report", path, "-o", "e.md", "--checklist", "c.md", *options)
        assert result.exit_code != 2, result.output
        return read_back(Path("e.md"))[0], read_back(Path("c.md"))[0]

    return write


def test_advice_and_codes_are_in_the_checklist_and_not_in_the_exhibit(tmp_path):
    run("report", EXAMPLE, "-o", tmp_path / "e.md", "--checklist", tmp_path / "c.md")
    exhibit, checklist = (read_back(tmp_path / name)[0] for name in ("e.md", "c.md"))
    for words in ("service-cap", "service rule", "Warning"):
        assert words in checklist
        assert words not in exhibit


def test_what_bears_on_the_verdict_stays_without_its_advice(written):
    exhibit, checklist = written(distance="5 mm", radios={"BLE": BLE | {"name": "BLE", "power": "8 dBm"}})
    assert "Not exempt: 6.310 mW is above the threshold of 2.717 mW" in exhibit
    assert "`" not in exhibit
    assert "20 cm." not in exhibit.partition("Evaluation")[2]
    assert "give its result as" in checklist
    assert "10 mm" in checklist or "8 mm" in checklist


def test_an_unconfirmed_table_is_owned_up_to_until_it_is_checked(written, evaluate):
    keys = {"rules": ["ised"], "distance": "5 mm", "radios": {"r": BLE}}
    exhibit, checklist = written(**keys)
    assert "not been compared" in exhibit
    assert "before filing" not in exhibit
    # The two cells of RSS-102 Issue 6 between which 2480 MHz lies, and no other column.
    assert "ised-sar-exemption" in checklist
    assert "5 mm (mW) 2450 3 3500 2" in checklist
    assert "not been compared" in written(**keys, report={"checked": ["ised-sum"]})[0]
    checked = keys | {"report": {"checked": "ised-sar-exemption"}}
    assert "not been compared" not in " ".join(written(**checked))
    assert not notes(evaluate(**checked), "unconfirmed-table")
    assert not notes(run_json("solve", "device.yaml", "--for", "power"), "unconfirmed-table")


@pytest.mark.parametrize(
    ("keys", "id_", "cells"),
    [
        ({"rules": "ised", "radios": {"r": COIL}}, "ised-reference-levels", "0.1–1.1 83 0.73/f"),
        ({"rules": "ised", "radios": {"a": WIFI, "b": WIFI}}, "ised-sum", "added in full"),
        ({"scenarios": [{"reflection": "full"}]}, "reflection", "by 4 (OET Bulletin 65"),
        ({"distance": "5 mm", "scenarios": [{"body": "extremity"}]}, "fcc-sar-based", "2.5 times"),
    ],
)
def test_the_checklist_prints_what_to_compare(written, keys, id_, cells):
    checklist = written(**keys)[1]
    assert f"add {id_} to" in checklist
    assert cells in checklist
    assert "not been compared" not in written(**keys, report={"checked": [id_]})[0]


def test_an_unknown_table_cannot_be_checked(device_file):
    path = device_file({"radios": {"r": WIFI}, "report": {"checked": ["ised-table-11"]}})
    assert re.search(r"device.yaml:\d+: report.checked: .*not the id", refusal("evaluate", path))


def test_each_market_gets_only_its_own_modes_and_identifiers(tmp_path):
    assert run("report", GATEWAY, "-o", tmp_path / "x.md", "--per-market").exit_code == 0
    texts = {path.name: read_back(path)[0] for path in tmp_path.iterdir()}
    words = ["XXXXX-GW100", "XXXXX-CM4", "00000-GW100", "00000-CM4", "HVIN", "LTE B12", "LTE B13", "LTE B20", "RSS-102"]
    assert {name: [each for each in words if each in text] for name, text in texts.items()} == {
        "x-fcc.md": ["XXXXX-GW100", "XXXXX-CM4", "LTE B12", "LTE B13"],
        "x-ised.md": ["00000-GW100", "00000-CM4", "HVIN", "LTE B12", "RSS-102"],
        "x-eu.md": ["LTE B20"],
    }


def test_per_market_keeps_the_flags_and_may_hold_both_fcc_procedures(device_file):
    path = device_file({"radios": {"r": WIFI}})
    run("report", path, "-o", "x.md", "--per-market", "--rules", "fcc,fcc-v06", "--distance", "31 cm")
    assert all("at 31 cm" in read_back(Path(f"x-{id_}.md"))[0] for id_ in ("fcc", "fcc-v06"))


def test_the_checklist_needs_no_exhibit_and_never_takes_its_place(device_file):
    path = device_file({"radios": {"r": WIFI}})
    assert "-o" in refusal("report", path)
    assert "own name" in refusal("report", path, "-o", "x.md", "--checklist", "x.md")
    assert "extension" in refusal("report", path, "-o", "x.md", "--checklist", "x.doc")
    assert run("report", path, "--checklist", "c.html").exit_code == 0
    assert sorted(each.name for each in Path().iterdir()) == ["c.html", "device.yaml"]


def test_each_market_of_a_combined_document_starts_a_page(tmp_path):
    run("report", GATEWAY, "-o", tmp_path / "x.pdf")
    with pdfplumber.open(tmp_path / "x.pdf") as pdf:
        tops = [page.extract_text().splitlines()[1] for page in pdf.pages]
    assert [top.partition(":")[0] for top in tops if re.match(r"\d (United|Canada|European)", top)] == [
        "3 United States",
        "4 Canada",
        "5 European Union",
    ]


@pytest.mark.parametrize("paper", ["letter", "a4"])
def test_a_wearable_fits_two_pages_in_any_market(tmp_path, paper):
    run("report", WEARABLE, "-o", tmp_path / "x.pdf", "--per-market", "--rules=fcc,fcc-v06,ised,eu", "--paper", paper)
    paths = list(tmp_path.iterdir())
    assert len(paths) == 4
    for path in paths:
        with pdfplumber.open(path) as pdf:
            assert len(pdf.pages) <= 2, path.name


@pytest.mark.parametrize("example", [GATEWAY, WEARABLE, ROOT / "examples" / "tracker.yaml"], ids=lambda path: path.stem)
@pytest.mark.parametrize("per_market", [False, True])
def test_the_audit_finds_the_examples_complete_and_right(tmp_path, example, per_market):
    result = rfexposure.evaluate(rfexposure.load(example), rules=["fcc", "ised", "eu"])
    rfexposure.write_report(result, tmp_path / "x.pdf", tmp_path / "x.docx", per_market=per_market)
    for document in rfexposure.audit(*tmp_path.iterdir()).to_dict()["documents"]:
        assert [each for each in document["findings"] if each["severity"] != "info"] == [], document["path"]
        assert document["complete"], document["path"]


def test_front_matter_stands_only_where_it_is_given(written):
    keys = yaml.safe_load(GATEWAY.read_text(encoding="utf-8"))
    keys["report"] |= {"author": "The author", "approver": "The approver"}
    full, bare = written(**keys)[0], written()[0]
    for words in (
        *("Applicant", "1 Sample Road", "20 Specimen Street", "Revision history", "First issue", "Rev. C", "2.4.1"),
        *("HVIN", "PMN", "Antennas", "AN-7", "Installation.", "The author", "Test engineer", "The approver"),
        *("Technical manager", "CM4-RF-01", "Declaration", "Company number"),
    ):
        assert words in full
        assert words not in bare


@pytest.mark.parametrize(
    ("keys", "category", "statement"),
    [
        ({}, "a mobile device (47 CFR 2.1091(b))", "Install and use it with at least 20 cm"),
        ({"device": {"use": "Fixed"}, "distance": "1 m"}, "a fixed device", "Install and use it with at least 100 cm"),
        ({"distance": "5 mm"}, "a portable device (47 CFR 2.1093(b))", "keep at least 5 mm"),
        ({"device": {"use": "worn"}, "distance": "5 mm"}, "portable device (47 CFR 2.1093(b)): it is worn", "Wear it"),
        ({"device": {"use": "fixed"}, "distance": "1 cm"}, "a portable device", "keep at least 10 mm"),
    ],
)
def test_the_category_and_the_manuals_statement_suit_the_use(written, keys, category, statement):
    exhibit = written(radios={"r": BLE}, **keys)[0]
    assert category in exhibit
    assert statement in exhibit
    assert ("Install" in exhibit) == statement.startswith("Install")


def test_a_worn_device_never_takes_the_default_distance(device_file, evaluate):
    keys = {"device": {"use": "worn"}, "radios": {"r": WIFI}}
    assert "no default distance" in refusal("evaluate", device_file(keys))
    assert evaluate(**keys, distance="20 cm")["verdict"] == "undetermined"
    cures = evaluate(**keys | {"radios": {"r": WIFI | {"frequency": "60 GHz"}}}, distance="5 mm", rules="ised")["cures"]
    assert "distance" not in [each["kind"] for each in cures]


def test_only_the_limits_and_the_standard_that_were_used_are_printed(written):
    far = written(rules="eu")[0]
    assert all(words in far for words in ("EN IEC 62311", "2000–300000"))
    assert not any(words in far for words in ("62479", "Action levels", "2013/35", "400–2000"))
    near = written(rules="eu", distance="5 mm", radios={"r": BLE})[0]
    assert "EN 62479" in near
    assert not any(words in near for words in ("62311", "Reference levels", "far field", "limbs"))
    assert "†" not in written(rules="ised")[0]


def test_canadas_sheet_has_no_blank_and_declares_only_a_pass(written):
    passing = written(rules="ised", device={"ised_id": "1234A-X1"})[0]
    # 22 dBm is 158.5 mW, and 0.315 W/m2 at 20 cm.
    for words in ("Company number 1234A", "Not provided", "100% 20 cm 0.315 W/m² against", "not replace ISED's"):
        assert words in passing.replace(":", "")
    failing = written(rules="ised", radios={"r": WIFI | {"power": "10 W"}})[0]
    assert "I made or supervised" in passing
    assert "I made or supervised" not in failing


def test_a_table_that_two_cases_share_is_printed_once(written):
    exhibit = written(radios={"a": WIFI, "b": BLE, "c": BLE}, scenarios=[{"radios": [*pair]} for pair in ("ab", "ac")])[
        0
    ]
    assert exhibit.count("a at 20 cm") == 1
    assert "Evaluated above: a in Table" in exhibit
