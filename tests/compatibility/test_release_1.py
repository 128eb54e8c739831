"""What the first release offered keeps working: its library, commands and JSON.

Every expectation here and in release_1/ was recorded from that release (commit 260271e). Additions pass. A failure
means that a user's program or file would break, so mend the product and leave the record as it is.
"""

import json
import shlex
from pathlib import Path

import click
import pytest
import typst

import rfexposure
from tests.compatibility.record import COMMANDS, DEVICES, FORMAT_1, NOTES, SHAPES, STORED, WIFI
from tests.compatibility.surface import command_breaks, shape_breaks, signature_breaks
from tests.support import calc, main, only_mode, options, run, run_json

# The library

SIGNATURES = {
    "load": lambda path, *, encoding=None, columns=(): None,
    "evaluate": lambda device, *, rules=(), population=None, distance=None: None,
    "write_report": lambda source, *paths, paper="letter", template=None, max_gains=False: None,
    "solve": lambda device, radio=None, target="gain", *, rules=(), population=None, distance=None: None,
    "audit": lambda *paths, rules=(), population=None, encoding=None, columns=(): None,
    "mpe_ratio": lambda frequency_mhz, eirp_mw, distance_cm, rules="fcc", population="general": None,
    "Result": lambda device, scenarios, notes: None,
    "InputError": lambda *problems: None,
}


def test_every_name_is_exported():
    names = {*SIGNATURES, "Device", "Radio", "Mode", "Scenario", "__version__"}
    assert names - set(rfexposure.__all__) == set()
    assert [name for name in names if not hasattr(rfexposure, name)] == []
    assert isinstance(rfexposure.__version__, str)


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_function_takes_its_arguments(name):
    assert list(signature_breaks(SIGNATURES[name], getattr(rfexposure, name))) == []


def test_the_classes_of_a_device_keep_their_fields_and_defaults():
    device = rfexposure.Device(radios={"r": rfexposure.Radio(**WIFI)})
    defaults = {"format": 1, "rules": ["fcc"], "population": "general", "distance": "20 cm", "scenarios": None}
    assert {key: getattr(device, key) for key in defaults} == defaults
    chosen = {"method": "auto", "body": "trunk", "reflection": "none"}
    for part, made in {
        "mode": rfexposure.Mode(),
        "radio": rfexposure.Radio(),
        "scenario": rfexposure.Scenario(),
        "device": device.device,
        "report": device.report,
    }.items():
        assert {key: getattr(made, key) for key in FORMAT_1[part]} == {key: chosen.get(key) for key in FORMAT_1[part]}


def test_a_device_built_in_code_gives_the_documented_answers():
    radio = rfexposure.Radio(modes=[rfexposure.Mode(band="LTE B2", power="24 dBm", gain="3 dBi")])
    device = rfexposure.Device(radios={"lte": radio}, scenarios=[rfexposure.Scenario(radios=["lte"])])
    assert rfexposure.evaluate(device).verdict == "pass"
    assert rfexposure.solve(device, "lte", "gain").to_dict()["solutions"][0]["max_gain_dbi"] == 9.01
    assert rfexposure.mpe_ratio(2402, 3981.072, 25) == pytest.approx(0.507, abs=5e-4)
    assert rfexposure.mpe_ratio([750, 1500], 1000, 20).round(3).tolist() == [0.398, 0.199]


def test_results_keep_their_members_and_give_the_commands_json():
    device = rfexposure.load("fail.json")
    result, solved, audited = rfexposure.evaluate(device), rfexposure.solve(device), rfexposure.audit("exhibit.md")
    assert isinstance(device, rfexposure.Device)
    assert isinstance(result, rfexposure.Result)
    assert (result.verdict, result.device, result.left_out, list(result.by_rules())) == ("fail", device, "", ["fcc"])
    assert (len(result.scenarios), list(result.notes)) == (1, [])
    assert (solved.verdict, len(solved.solutions), list(solved.notes)) == ("fail", 2, [])
    assert (audited.outcome, len(audited.documents)) == ("errors", 1)
    assert result.to_dict() == run_json("evaluate", "fail.json")
    assert solved.to_dict() == run_json("solve", "fail.json")
    assert audited.to_dict() == run_json("audit", "exhibit.md")


def test_a_report_is_written_from_a_device_or_a_result(tmp_path):
    result = rfexposure.write_report(rfexposure.load(Path("pass.json")), tmp_path / "a.md", str(tmp_path / "b.htm"))
    assert rfexposure.write_report(result, tmp_path / "c.html").verdict == "pass"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.md", "b.htm", "c.html"]


def test_bad_input_raises_a_value_error_with_its_problems():
    with pytest.raises(rfexposure.InputError) as caught:
        rfexposure.load("bad.json")
    (problem,) = caught.value.problems
    assert isinstance(caught.value, ValueError)
    assert (problem.path, problem.place) == (("radios", "r", "modes", 0, "gain"), "bad.json:1")
    assert problem.message in str(caught.value)


# The commands


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_takes_its_arguments_and_flags(name):
    command = main if name == "rfexposure" else main.get_command(click.Context(main), name)
    assert command, f"{name} is gone"
    assert list(command_breaks(COMMANDS[name], command)) == []


EXIT_STATUSES = {
    0: [
        "--version",
        "-h",
        "evaluate --help",
        "init new.yaml",
        "init prose.yaml --force",
        "schema",
        "evaluate pass.json --all --rules fcc,eu --rules ised --population Occupational --distance 30cm",
        "evaluate odd.csv --encoding gbk --column 'Xq=power dBm'",
        "report pass.json -o a.md --output a.html --paper A4 --max-gains",
        "import gaps.csv -o imported.yaml",
        "audit clean.md -o memo.md",
        "solve pass.json --for power --radio r",
        "map pass.json -o a.svg -o a.csv --scenario Standalone --option 1 --offset 1cm --margin 1m --points 5",
        "calc --frequency 2437MHz --power 20dBm --gain 2dBi --gain 3dBi",
        "limits",
        "limits LTE B12",
    ],
    1: [
        "evaluate fail.json",
        "report fail.json -o a.md",
        "audit exhibit.md",
        "solve fail.json",
        "map fail.json",
        "calc --frequency 2437MHz --eirp 10W",
    ],
    2: [
        "evaluate",
        "init pass.json",
        "evaluate bad.json",
        "report bad.json -o a.md",
        "import broken.pdf",
        "audit broken.pdf",
        "solve bad.json",
        "map bad.json",
        "calc --frequency 2437MHz",
        "limits nonsense",
        "serve --port none",
    ],
    3: [
        "evaluate undetermined.json",
        "report undetermined.json -o a.md",
        "audit prose.txt",
        "solve undetermined.json",
        "map evaluation-needed.json",
        "calc --frequency 200GHz --eirp 1W",
        "limits 200GHz",
    ],
}


@pytest.mark.parametrize(("line", "status"), [(line, n) for n, lines in EXIT_STATUSES.items() for line in lines])
def test_exit_status(line, status):
    result = run(*shlex.split(line))
    assert result.exit_code == status, result.output


@pytest.mark.parametrize("line", ["evaluate", "solve", "map", "import", "audit", "report -o a.md"])
def test_a_dash_reads_standard_input(line):
    result = run(*line.split(), "-", input=Path("clean.md").read_text(encoding="utf-8"))
    assert result.exit_code == 0, result.output


EVALUATED = ["device.yaml", *(f"{name}.json" for name in [*DEVICES, *NOTES] if name != "bad")]
SOLVED = ["service-cap.json", "fail.json", "undetermined.json", "reported-sar.json"]
JSON_LINES = {
    "evaluate": EVALUATED,
    "solve --for gain": SOLVED,
    "solve --for power": SOLVED,
    "map": ["service-cap.json", "unused-radio.json --plane xz", "fail.json --plane yz", "pass.json --offset 1m"],
    "limits": [" ".join(f"--rules {each}" for each in STORED["rules"]), "2437 MHz", "200 GHz", "7 GHz --rules ised"],
    "import": ["exhibit.md", "gaps.csv"],
    "audit": ["exhibit.md", "exhibit.pdf", "prose.txt broken.pdf"],
}


def printed(command):
    if command == "audit":
        write_exhibit_with_pages()
    return [json.loads(run(*command.split(), *line.split(), "--json").stdout) for line in JSON_LINES[command]]


def write_exhibit_with_pages():
    """Only a PDF gives a finding its page."""
    lines = Path("exhibit.md").read_text(encoding="utf-8").splitlines()
    cells = [cell.strip() for line in lines if line.startswith("| ") for cell in line.strip("|").split("|")]
    source = f"#set page(flipped: true)\n#table(columns: 8, {', '.join(map(json.dumps, cells))})"
    Path("exhibit.pdf").write_bytes(typst.compile(source.encode(), ignore_system_fonts=True))


@pytest.mark.parametrize("command", JSON_LINES)
def test_json_keeps_its_keys_and_types(command):
    documents = printed(command)
    assert list(shape_breaks(SHAPES[command], documents)) == []
    assert {document["format"] for document in documents} == {1}


def test_json_keeps_its_words():
    """Those that the stored file's figures do not hold."""
    assert (
        only_mode(calc(frequency="2440 MHz", power="0.5 mW", gain="0 dBi", distance="0 mm"))["method"] == "exempt-1mw"
    )
    assert only_mode(calc(**WIFI, distance="1 m", method="exemption"))["method"] == "exempt-erp"
    solved = [run_json("solve", name)["solutions"][0] for name in ("pass.json", "service-cap.json")]
    assert [(each["limited_by"], each["key"]) for each in solved] == [("exposure", "gain"), ("service-cap", "gain")]
    roles = {each["role"] for each in run_json("limits", "--rules", "ised")["other_limits"]}
    assert roles >= {"local", "stimulation"}
    audited = json.loads(run("audit", "clean.md", "exhibit.md", "prose.txt", "broken.pdf", "--json").stdout)
    assert [each["outcome"] for each in audited["documents"]] == ["clean", "errors", "unchecked", "unreadable"]
    findings = audited["documents"][1]["findings"]
    assert ("power-density", "error") in [(each["code"], each["severity"]) for each in findings]


def test_calc_and_report_print_the_json_of_evaluate(device_file):
    path = device_file({"radios": {"radio": {"modes": [WIFI]}}})
    assert run_json("calc", *options(**WIFI)) == run_json("evaluate", path) == run_json("report", path, "-o", "a.md")


@pytest.mark.parametrize("code", NOTES)
def test_a_note_keeps_its_code(code):
    notes = run_json("evaluate", f"{code}.json")["notes"]
    assert code in [note["code"] for note in notes]
    assert {note["severity"] for note in notes} <= {"warning", "info"}


def test_the_grid_of_a_map_keeps_its_columns(tmp_path):
    run("map", "pass.json", "--points", 3, "-o", tmp_path / "grid.csv")
    assert (tmp_path / "grid.csv").read_text(encoding="utf-8").startswith("x_cm,y_cm,ratio")
