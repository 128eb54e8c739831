"""The first release's routes keep working, and its device files open whole. test_release_1.py has the rule."""

import csv
import io
import json
import zipfile
from pathlib import Path

import httpx
import jsonschema
import pytest
import yaml

import rfexposure
from tests.compatibility.record import (
    FORMAT_1,
    RELEASE,
    SHAPES,
    STORED,
)
from tests.compatibility.surface import shape_breaks
from tests.server import serving
from tests.support import run, run_json

# The routes


@pytest.fixture(scope="module")
def client(inputs):
    with serving(inputs) as address, httpx.Client(base_url=address, trust_env=False, timeout=120) as client:
        yield client


def post(client, route, name, status=200):
    response = client.post(f"/api/{route}", content=Path(name).read_bytes())
    assert response.status_code == status, response.text
    return response


POSTS = {
    "view": [("view", f"{name}.json") for name in ("fail", "service-cap", "bad")],
    "open": [("open?name=d.json", "pass.json"), ("open?name=e.md", "exhibit.md"), ("open", "gaps.csv")],
    "audit": [("audit?name=e.md", "exhibit.md")],
}


def answered(client):
    documents = {route: [post(client, *each).json() for each in posts] for route, posts in POSTS.items()}
    start = client.get("/api/start").json()
    start["example"].clear()  # The page is free to show another device.
    return documents | {
        "start": [start],
        "gains": [post(client, "gains", "pass.json").json()],
        "refusal": [post(client, "evaluate", "bad.json", 422).json()],
    }


def test_answers_keep_their_keys_and_types(client):
    found = {name: list(shape_breaks(SHAPES[f"/api/{name}"], each)) for name, each in answered(client).items()}
    assert {name: breaks for name, breaks in found.items() if breaks} == {}


def test_the_page_is_served(client):
    assert client.get("/").headers["content-type"].startswith("text/html")


def test_the_evaluate_route_takes_its_query(client):
    query = "rules=eu&rules=ised&population=occupational&distance=30cm"
    flags = [f"--{pair}" for pair in query.split("&")]
    assert post(client, "evaluate", "pass.json").json() == run_json("evaluate", "pass.json")
    assert post(client, f"evaluate?{query}", "pass.json").json() == run_json("evaluate", "pass.json", *flags)


def test_the_open_route_takes_its_query(client):
    opened = post(client, "open?name=named.csv&encoding=gbk&column=Xq%3Dpower+dBm&column=Mode%3Dmode", "odd.csv").json()
    (radio,) = opened["device"]["radios"].values()
    assert (opened["kind"], radio["modes"][0]["name"], radio["modes"][0]["power"]) == ("import", "模式", "20 dBm")
    assert "named.csv" in radio["source"]


def test_the_audit_route_takes_its_query(client):
    audited = post(client, "audit?name=e.md&rules=ised&population=occupational", "exhibit.md").json()
    assert (audited["path"], audited["rules"], audited["population"]) == ("e.md", "ised", "occupational")
    assert post(client, "audit?name=e.md&memo", "exhibit.md").content.startswith(b"%PDF")


def test_the_report_route_gives_every_format_and_takes_its_query(client):
    made = {kind: post(client, f"report/{kind}", "pass.json").content for kind in ("pdf", "docx", "xlsx", "html", "md")}
    assert made["pdf"].startswith(b"%PDF")
    assert "word/document.xml" in zipfile.ZipFile(io.BytesIO(made["docx"])).namelist()
    assert "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(made["xlsx"])).namelist()
    assert len(post(client, "report/md?max_gains", "pass.json").content) > len(made["md"])
    assert post(client, "report/html?paper=letter", "pass.json").content == made["html"]
    assert post(client, "report/html?paper=a4", "pass.json").content != made["html"]
    logo = Path("logo.png").read_bytes()
    with_logo = client.post(f"/api/report/html?logo_bytes={len(logo)}", content=logo + Path("pass.json").read_bytes())
    assert with_logo.content.count(b"<img") == made["html"].count(b"<img") + 1


@pytest.mark.parametrize("route", ["evaluate", "report/md", "open", "save", "audit"])
def test_bad_input_gets_status_422(client, route):
    assert post(client, route, "broken.pdf", 422).json()["errors"]


# A stored device file


def keys_used(device):
    radios, scenarios = device["radios"].values(), device["scenarios"]
    parts = {
        "top": [device],
        "device": [device["device"]],
        "report": [device["report"]],
        "radio": radios,
        "mode": [mode for radio in radios if isinstance(radio.get("modes"), list) for mode in radio["modes"]],
        "scenario": scenarios,
        "item": [item for scenario in scenarios for item in scenario["radios"] if isinstance(item, dict)],
    }
    return {part: {key for each in mappings for key in each} for part, mappings in parts.items()}


def as_held(held, written):
    """What a loaded device holds under the keys that were written."""
    if isinstance(written, dict):
        return {k: as_held(held[k] if isinstance(held, dict) else getattr(held, k), v) for k, v in written.items()}
    return [as_held(*pair) for pair in zip(held, written, strict=True)] if isinstance(written, list) else held


def test_the_stored_file_uses_every_key_of_format_1():
    assert keys_used(STORED) == {part: set(keys) for part, keys in FORMAT_1.items()}


def test_the_stored_file_opens_whole():
    modes = [
        {"name": "LTE Band 2", "frequency": "1850-1910 MHz", "power": "23 dBm"},
        {"name": "LTE Band 12", "frequency": "699-716 MHz", "power": "24 dBm"},
    ]
    whole = STORED | {"radios": STORED["radios"] | {"lte": STORED["radios"]["lte"] | {"modes": modes}}}
    assert as_held(rfexposure.load("device.yaml"), whole) == whole
    assert as_held(rfexposure.Device(**whole), whole) == whole


def test_the_schema_accepts_the_stored_file():
    schema = json.loads(run("schema").stdout)
    assert set(FORMAT_1["top"]) <= set(schema["properties"])
    assert [error.message for error in jsonschema.Draft202012Validator(schema).iter_errors(STORED)] == []


def test_the_page_opens_and_saves_the_stored_file_whole(client):
    opened = post(client, "open?name=device.yaml", "device.yaml").json()
    assert (opened["kind"], opened["device"]) == ("device", STORED)
    assert yaml.safe_load(client.post("/api/save", json=opened["device"]).text) == STORED


def test_the_stored_file_still_makes_an_exhibit_with_its_names_and_logo(tmp_path):
    assert run("report", "device.yaml", "--rules", "fcc,ised,eu", "-o", tmp_path / "a.html").exit_code == 1
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    names = [text for key, text in (STORED["device"] | STORED["report"]).items() if key != "logo"]
    assert [text for text in [*names, "data:image/png"] if text not in page] == []


def figures(document):
    """The rows of evaluations.csv and figures.csv, each under the names that identify it."""
    evaluations, modes = {}, {}
    for each in document["evaluations"]:
        evaluations[each["rules"], each["scenario"], each["option"]] = each
        for radio in each["radios"]:
            modes |= {(each["rules"], each["scenario"], radio["id"], mode["name"]): mode for mode in radio["modes"]}
    return evaluations, modes


def test_the_stored_file_gives_the_released_figures_and_verdicts():
    def value(cell):
        try:
            return float(cell) if cell else None
        except ValueError:
            return cell

    document = run_json("evaluate", "device.yaml")
    assert document["verdict"] == "fail"
    assert "key-not-applied" not in [note["code"] for note in document["notes"]]
    for name, width, found in zip(["evaluations.csv", "figures.csv"], [3, 4], figures(document), strict=True):
        headings, *rows = csv.reader((RELEASE / name).read_text(encoding="utf-8").splitlines())
        for row in ([*map(value, cells)] for cells in rows):
            released = [pytest.approx(each, rel=1e-5) if isinstance(each, float) else each for each in row[width:]]
            assert [found[tuple(row[:width])].get(key) for key in headings[width:]] == released, row[:width]
