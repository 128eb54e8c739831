"""`import --add`. Each radio has 1 W EIRP, which gives 1000 / (4 pi 20^2) = 0.19894 mW/cm2 at 20 cm."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import notes, refusal, run_json

WATT = 0.19894
HEAD = "Mode,Frequency (MHz),Conducted power (dBm),Antenna gain (dBi)"
LTE = f"{HEAD}\nLTE Band 2,1880,28,2\n"
WIFI = "{frequency: 2437 MHz, eirp: 1 W}"
KEYS = {"radios": {"a": {"frequency": "2437 MHz", "eirp": "1 W"}}, "scenarios": [{"radios": ["a"]}]}

# Each with the radios that its scenarios sum once the module is added.
FILES = {
    "no scenarios": (f"radios:\n  a: {WIFI}\n", [2]),
    "no last line end": (f"radios:\n  a: {WIFI}\nscenarios:\n  - radios: [a]  # one", [2]),
    "comments and spacing": (
        "# Café\n---\ndevice:   { name: 'Gate #1' }   # ours\n\nradios:\n    a:\n        frequency: \"2437 MHz\"\n"
        "        eirp:    1 W  # measured\n        # duty: 50%\n\n# When\nscenarios:\n-   name: One\n    radios:\n"
        "    - a   # always\n    # - b\n-   name: Every radio\n...\n",
        [2, 2],
    ),
    "a decimal comma": ("radios: {a: {frequency: 2437 MHz, eirp: 1,0 W}}\nscenarios: [{radios: [a]}]\n", [2]),
    "a list over lines": (f"radios:\n  a: {WIFI}\nscenarios:\n  - radios: [\n      a,  # first\n    ]\n", [2]),
    "anchors": (
        f"radios:\n  a: &wifi {WIFI}\n  b: *wifi\n  c:\n    <<: *wifi\nscenarios:\n  - &base\n    radios: &two [a, b]\n"
        "  - {radios: *two}\n  - <<: *base\n    name: Again\n  - radios: [c]\n",
        [3, 3, 3, 2],
    ),
    "an anchored block list": (
        f"radios:\n  a: {WIFI}\nscenarios:\n  - radios: &all\n      - a\n  - radios: *all\n",
        [2, 2],
    ),
    "alternatives": (
        f"radios:\n  a: {WIFI}\n  b: {WIFI}\nscenarios:\n  - radios:\n      - one_of:\n          - a\n          - b\n",
        [2, 2],
    ),
    "a block of text last": (
        "radios:\n  a:\n    frequency: 2437 MHz\n    eirp: 1 W\n    source: >\n      A\n      # B\n\n",
        [2],
    ),
    "an empty value last": (
        "radios:\n  a:\n    frequency: 2437 MHz\n    eirp: 1 W\n    maker:\n# Next\nscenarios:\n",
        [2],
    ),
    "no radios yet": ("distance: 20 cm\nradios:  # to come\n", [1]),
    "only a name": ("device: {name: Gate}\n", [1]),
    "no-break spaces": (f"radios:\n\xa0\xa0a: {WIFI}\n", [2]),
    "JSON on a line": (json.dumps(KEYS, separators=(",", ":")), [2]),
    "JSON with spaces": (json.dumps(KEYS, indent=4), [2]),
    "JSON with tabs": (json.dumps(KEYS, indent="\t"), [2]),
}


@pytest.fixture
def add(device_file):
    def add(content, table=LTE, *options):
        return run_json("import", device_file(table, "b.csv"), "--add", "-o", device_file(content), *options)

    return add


def totals():
    return [each["total_ratio"] / WATT for each in run_json("evaluate", "device.yaml")["evaluations"]]


def only_gained(before, after):
    characters = iter(after)
    return all(each in characters for each in before)


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("kind", FILES)
def test_the_file_only_gains(add, kind, newline):
    text, expected = FILES[kind]
    add(text.replace("\n", newline))
    after = Path("device.yaml").read_bytes().decode()
    assert only_gained(text.replace("\n", newline), after)
    assert "\n" not in text or after.count("\n") == after.count(newline)
    assert totals() == pytest.approx(expected, rel=1e-4)
    if kind.startswith("JSON"):
        assert json.loads(after)["scenarios"] == [{"radios": ["a", "cellular"]}]


def test_comments_stay_with_their_lines(add):
    add(FILES["comments and spacing"][0])
    after = Path("device.yaml").read_text(encoding="utf-8")
    assert "eirp:    1 W  # measured\n        # duty: 50%\n" in after
    assert "\n\n# When\nscenarios:\n-   name: One\n    radios:\n    - a   # always\n    - cellular\n" in after


@pytest.mark.parametrize(
    ("mark", "codec"),
    [("\ufeff", "utf-8"), ("\ufeff", "utf-16-be"), ("", "utf-16-le"), ("\ufeff", "utf-32-le"), ("", "cp1252")],
)
def test_the_encoding_stays(add, mark, codec):
    text = f"{mark}# Café\nradios:\n  a: {WIFI}\n"
    add(text.encode(codec), LTE.replace("Band 2", "Band 2 天线"))
    assert Path("device.yaml").read_bytes().decode(codec).startswith(text)
    assert run_json("evaluate", "device.yaml")["evaluations"][0]["radios"][1]["modes"][0]["name"] == "LTE Band 2 天线"


def test_a_list_that_also_serves_as_alternatives_keeps_that_meaning(add):
    add(f"radios:\n  a: {WIFI}\n  b: {WIFI}\nscenarios:\n  - radios: &two [a, b]\n  - radios: [{{one_of: *two}}]\n")
    assert totals() == pytest.approx([3, 2, 2], rel=1e-4)


def test_a_file_without_scenarios_gains_one_for_a_documents_alternatives(add):
    table = f"{LTE}802.11b,2437,20,0\n\nLTE and Wi-Fi cannot transmit simultaneously.\n"
    add(f"radios:\n  a: {WIFI}\n", table)
    assert totals() == pytest.approx([2, 1.1], rel=1e-4)


@pytest.mark.parametrize(("own", "expected"), [(20, 1.25), (80, 0.5), (None, 0.5)])
def test_a_new_radio_is_at_the_nearer_distance(add, own, expected):
    table = f"{HEAD},Distance (cm)\nLTE Band 2,1880,28,2,{own}\n" if own else LTE
    found = add(f"distance: 40 cm\nradios:\n  a: {WIFI}\n", table)
    assert totals() == pytest.approx([expected], rel=1e-4)
    assert bool(notes(found, "distances-differ")) == bool(own)


def test_stricter_conditions_get_a_copy_of_the_scenario(add):
    found = add(f"population: occupational\nradios:\n  a: {WIFI}\n")
    assert notes(found, "conditions-differ")
    assert totals() == pytest.approx([2 / 5, 2], rel=1e-4)  # The limit for workers is 5 mW/cm2.
    add(Path("device.yaml").read_bytes(), f"{HEAD}\n802.11b,2437,27,3\n")
    assert totals() == pytest.approx([3 / 5, 3], rel=1e-4)


@pytest.mark.parametrize("rules", ["", "rules: fcc\n", "rules: [FCC]  # ours\n", "rules:\n- fcc\n"])
def test_the_documents_market_is_added(add, rules):
    add(f"{rules}radios:\n  a: {WIFI}\n", f"Evaluated under EN 62311\n\n{LTE}")
    assert [each["rules"] for each in run_json("evaluate", "device.yaml")["evaluations"]] == ["fcc", "eu"]


def test_an_unfinished_file_can_be_added_to(add, device_file):
    gaps = "Mode,Conducted power (dBm),Boost (dB)\n802.11b,20,3\n"
    run_json("import", device_file(gaps, "a.csv"), "-o", "device.yaml")
    before = Path("device.yaml").read_bytes()
    found = add(before, f"{HEAD},Boost (dB)\nLTE Band 2,1880,28,2,3\n")
    assert only_gained(before, Path("device.yaml").read_bytes())
    assert set(found["missing"]) == {"settled", "frequency", "gain"}
    assert len(found["device"]["unread"]) == 2


def test_a_blank_name_is_no_gap(add):
    assert add(f'device: {{maker: ""}}\nradios:\n  a: {WIFI}\nscenarios:\n  - name:\n')["missing"] == []


def test_the_first_modules_number_is_not_left_as_the_hosts(add, device_file):
    run_json("import", device_file(f"FCC ID: 2AZZZ-W1\n\n{HEAD}\n802.11b,2437,27,3\n", "a.csv"), "-o", "device.yaml")
    found = add(Path("device.yaml").read_bytes(), f"FCC ID: 2AYYY-C1\n\n{LTE}")["device"]
    assert "device" not in found
    assert [each["fcc_id"] for each in found["radios"].values()] == ["2AZZZ-W1", "2AYYY-C1"]


def test_the_hosts_own_number_stays(add):
    found = add(f"device: {{fcc_id: 2AXXA-H1}}\nradios:\n  cellular: {WIFI}\n", f"FCC ID: 2AYYY-C1\n\n{LTE}")["device"]
    assert found["device"] == {"fcc_id": "2AXXA-H1"}
    assert list(found["radios"]) == ["cellular", "b-cellular"]


def test_a_radio_whose_modes_are_a_table_keeps_its_path(add, device_file):
    device_file(f"{HEAD}\n802.11b,2437,27,3\n", "a.csv")
    assert add("radios:\n  a: {modes: a.csv}\n")["device"]["radios"]["a"] == {"modes": "a.csv"}
    assert totals() == pytest.approx([2], rel=1e-4)


def test_a_document_is_not_added_twice(add, device_file):
    add(f"radios:\n  a: {WIFI}\n")
    before = Path("device.yaml").read_bytes()
    assert "already" in refusal("import", "b.csv", "--add", "-o", "device.yaml")
    assert Path("device.yaml").read_bytes() == before
    assert notes(run_json("import", device_file(LTE, "copy.csv"), "--add", "-o", "device.yaml"), "same-module")


@pytest.mark.parametrize(
    "text",
    [
        "",
        "- a\n",
        "radios: [a]\n",
        "radios: {a: {eirp: 1 W\n",
        f"radios:\n  a: {WIFI}\nscenario: []\n",
        f"radios:\n  a: {WIFI}\n  a: {WIFI}\n",
    ],
)
def test_a_file_with_a_mistake_is_left_alone(device_file, text):
    assert "device.yaml:" in refusal("import", device_file(LTE, "b.csv"), "--add", "-o", device_file(text))
    assert Path("device.yaml").read_bytes() == text.encode()


def test_add_needs_a_file(device_file):
    table = device_file(LTE, "b.csv")
    assert "-o" in refusal("import", table, "--add")
    assert "no such file" in refusal("import", table, "--add", "-o", "device.yaml")
    assert "--force" in refusal("import", table, "--add", "--force", "-o", device_file("radios:"))


def test_the_editor_is_loaded_only_to_add():
    code = "import sys, rfexposure.cli.import_, rfexposure.readers.extension; sys.exit('ruamel.yaml' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
