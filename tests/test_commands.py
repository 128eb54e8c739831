"""What the commands print and write."""

import json
import os
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest
import yaml

from tests.support import EXAMPLE, calc, only_mode, options, radio, refusal, run, run_json

PORTABLE = options(frequency="2450 MHz", power="500 mW", gain="0 dBi", distance="5 mm")


def test_the_terminal_gives_the_verdict_the_governing_mode_and_the_distance():
    result = run("evaluate", EXAMPLE)
    assert result.exit_code == 0
    assert "pass" in result.stdout.lower()
    # FCC ID NS9PMXDDL2450: its worst option, which reaches the limit at 29.17 cm.
    for text in ("LTE B13", "0.589", "29.2"):
        assert text in result.stdout


@pytest.mark.parametrize(
    "args",
    [["evaluate", EXAMPLE], ["calc", *PORTABLE], ["limits"], ["limits", "14 MHz"]],
    ids=["evaluate", "calc", "table", "row"],
)
def test_output_to_a_pipe_is_plain_and_fits_80_columns(args):
    output = run(*args).stdout
    assert max(map(len, output.splitlines())) <= 80
    assert "\x1b" not in output
    assert "…" not in output


def test_a_narrow_failure_does_not_print_as_the_limit():
    # 5027 mW at 20 cm: a ratio of 1.00009, which needs 20.001 cm.
    result = run("calc", *options(frequency="2450 MHz", eirp="5027 mW", distance="20 cm"))
    assert result.exit_code == 1
    assert "fail" in result.stdout.lower()
    assert "1.001" in result.stdout or "1.0001" in result.stdout
    assert "20.1" in result.stdout


def test_an_undetermined_result_says_what_is_needed():
    result = run("calc", *PORTABLE)
    assert result.exit_code == 3
    assert "undetermined" in result.stdout.lower()
    assert "SAR" in result.stdout


def test_names_are_not_read_as_markup(device_file):
    path = device_file({"radios": {"a": radio(name="[/b] [red]x", frequency="2450 MHz", eirp="1 W")}})
    assert "[/b] [red]x" in run("evaluate", path).stdout


def test_a_pipe_that_cannot_carry_unicode():
    process = subprocess.run(
        [sys.executable, "-m", "rfexposure", "evaluate", EXAMPLE],
        env={**os.environ, "PYTHONIOENCODING": "ascii"},
        capture_output=True,
        check=False,
    )
    assert (process.returncode, process.stderr) == (0, b"")
    assert b"LTE B13" in process.stdout


def test_calc_and_evaluate_agree(evaluate):
    keys = {"name": "LTE B12", "power": "23 dBm", "gain": "2 dBd", "loss": "1 dB", "chains": 2, "duty": "50%"}
    from_file = evaluate(radios={"a": radio(**keys)}, distance="30 cm")
    assert only_mode(calc(distance="30 cm", **keys)) == only_mode(from_file)


@pytest.mark.parametrize("args", [[], ["my radio.yaml"]])
def test_init_writes_a_commented_file_that_passes(tmp_path, monkeypatch, args):
    monkeypatch.chdir(tmp_path)
    assert run("init", *args).exit_code == 0
    (path,) = Path().iterdir()
    assert "#" in path.read_text(encoding="utf-8")
    assert run_json("evaluate", *(args or [path]))["verdict"] == "pass"


def test_init_does_not_overwrite(device_file):
    path = device_file("# An afternoon's work\n")
    assert path.name in refusal("init", path)
    assert path.read_text(encoding="utf-8") == "# An afternoon's work\n"


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(run("schema").stdout)
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_the_schema_accepts_the_example_and_the_starter(validator, tmp_path):
    starter = tmp_path / "device.yaml"
    run("init", starter)
    for path in (EXAMPLE, starter):
        assert list(validator.iter_errors(yaml.safe_load(path.read_bytes()))) == []


def test_the_schema_accepts_defaults_chains_and_overrides(validator):
    wifi = {
        "power": "20 dBm",
        "gain": ["1 dBi", "2 dBi"],
        "correlated": False,
        "modes": [{"band": "U-NII-3"}],
    }
    item = {"one_of": ["wifi", {"radio": "wifi", "loss": "1 dB"}]}
    device = {"radios": {"wifi": wifi}, "scenarios": [{"name": "Host", "radios": [item]}]}
    assert list(validator.iter_errors(device)) == []


@pytest.mark.parametrize(
    "device",
    [{}, {"radios": {"a": radio(band="n77", erip="1 W")}}, {"radios": {"a": radio(band="n77", eirp=1)}}],
    ids=["no radios", "unknown key", "no unit"],
)
def test_the_schema_rejects(validator, device):
    assert not validator.is_valid(device)


def test_repeated_warnings_fold_in_a_report_and_stay_whole_in_an_evaluation(tmp_path):
    lines = run("report", EXAMPLE, "-o", tmp_path / "exhibit.md").stdout.splitlines()
    assert len(lines) < 24
    assert sum(line.startswith("Warning") for line in lines) == 1
    assert "--checklist" in " ".join(lines)
    whole = " ".join(run("evaluate", EXAMPLE).stdout.split())
    assert all(note["message"] in whole for note in run_json("evaluate", EXAMPLE)["notes"])


def test_a_note_names_each_place_once(device_file):
    keys = {"frequency": "2450 MHz", "eirp": "1 mW", "duty": "50%"}
    path = device_file({"radios": {"BLE": radio(name="BLE", **keys), "mesh": radio(name="Thread", **keys)}})
    assert "Note on BLE and Thread of mesh (duty-basis-missing)" in run("evaluate", path).stdout
