"""The routes of the local page, and what they refuse."""

import http.client
import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import pytest
import yaml

import rfexposure
from rfexposure.web.app import create_app
from tests.documents import save
from tests.importing.test_tables import TABLE
from tests.server import serving
from tests.support import EXAMPLE, refusal, run_json

WIFI = {"frequency": "2437 MHz", "power": "20 dBm", "gain": "2 dBi"}
ROUTES = [
    (max(route.methods - {"HEAD"}), route.path.partition("{")[0] + "pdf" * ("{" in route.path))
    for route in create_app().routes
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("server")


@pytest.fixture(scope="module")
def client(folder):
    with serving(folder) as address, httpx.Client(base_url=address, trust_env=False, timeout=300) as client:
        yield client


def test_evaluate_gives_the_commands_json(client):
    assert client.post("/api/evaluate", content=EXAMPLE.read_bytes()).json() == run_json("evaluate", EXAMPLE)
    overridden = client.post("/api/evaluate?rules=eu&distance=30cm", content=EXAMPLE.read_bytes())
    assert overridden.json() == run_json("evaluate", EXAMPLE, "--rules", "eu", "--distance", "30cm")


def test_bad_input_gets_the_commands_messages(client, device_file):
    path = device_file({"radios": {"r": WIFI | {"gain": "3 dB", "pwer": "1 W"}}})
    response = client.post("/api/evaluate", content=path.read_bytes())
    assert response.status_code == 422
    assert [error["text"] for error in response.json()["errors"]] == refusal("evaluate", path).replace(
        ".yaml", ""
    ).splitlines()
    for route in ("evaluate", "save", "open", "audit", "report/pdf", "exhibits", "arrange", "page", "import"):
        assert client.post(f"/api/{route}", content=b"\x00\xff[").status_code == 422


def test_a_posted_device_makes_the_server_read_no_path(client, folder):
    table = save(folder, "csv", TABLE)
    for path in (table.name, str(table)):
        body = json.dumps({"radios": {"r": {"modes": path}}})
        for route in ("evaluate", "view", "gains", "cures", "ranges", "report/md", "open?name=d.yaml", "save"):
            assert "LTE Band" not in client.post(f"/api/{route}", content=body).text
        assert [client.post(f"/api/{route}", content=body).status_code for route in ("evaluate", "exhibits")] == [
            422
        ] * 2
    # Reading this as a logo would be an error.
    response = client.post(
        "/api/report/html", content=json.dumps({"radios": {"r": WIFI}, "report": {"logo": str(table)}})
    )
    assert (response.status_code, "<img" in response.text) == (200, False)


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.org"},
        {"Host": "127.0.0.1.example.org"},
        {"Origin": "http://example.org"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
    ],
)
def test_a_foreign_host_or_origin_is_refused(client, headers):
    for method, path in ROUTES:
        assert client.request(method, path, headers=headers).status_code == 403


def test_the_manual_serves_its_own_pages_alone(client):
    assert "A first exhibit" in client.get("/guide", follow_redirects=True).text
    for name in ("pyproject.toml", "docs/%2e%2e/pyproject.toml", "docs"):
        assert client.get(f"/manual/{name}").status_code == 404


def test_sizes_that_the_body_does_not_hold_are_refused(client):
    for route in ("import?name=a.csv&bytes=99", "import?name=a.csv", "save?original_bytes=-1", "exhibits?logo_bytes=x"):
        assert client.post(f"/api/{route}", content=b"{}").status_code == 422


@pytest.mark.parametrize(
    ("route", "size"),
    [
        ("/api/evaluate", 5_000_001),
        ("/api/audit", 10**12),
        *((path, 50_000_001) for method, path in ROUTES if method == "POST"),
    ],
)
def test_an_oversized_upload_is_refused_before_it_is_sent(client, route, size):
    connection = http.client.HTTPConnection(client.base_url.host, client.base_url.port, timeout=60)
    connection.request("POST", route, headers={"Content-Length": str(size)})
    assert connection.getresponse().status == 413
    connection.close()


def test_an_upload_of_no_declared_length_is_bounded_too(client):
    assert client.post("/api/evaluate", content=iter([b" " * 1_000_001] * 5)).status_code == 413


def test_a_slow_pdf_holds_up_no_other_request(client, tmp_path):
    slow = save(tmp_path, "pdf", [TABLE[0], *[TABLE[1]] * 1200]).read_bytes()
    with ThreadPoolExecutor() as pool:
        pending = pool.submit(client.post, "/api/open?name=slow.pdf", content=slow)
        answered = 0
        while not pending.done():
            answered += client.post("/api/evaluate", content=EXAMPLE.read_bytes()).status_code == 200
    assert pending.result().status_code == 200
    assert answered > 10


def test_a_file_opened_and_saved_keeps_all_its_data(client):
    mode = {"name": "no", "band": "LTE B2", "eirp": "1 W", "correlated": False, "chains": 2, "duty_basis": 'a: "b" # c'}
    keys = {
        "format": 1,
        "report": {"logo": "logo.png", "number": "007"},
        "radios": {
            "1": {"position": ["0 cm", "-1 cm", "2 cm"], "gain": ["1 dBi", "2 dBi"], "modes": [mode]},
            "b c": {"modes": "t.csv"},
        },
        "scenarios": [{"radios": ["1", {"one_of": [{"radio": "1", "gain": "3 dBi"}, {"one_of": ["b c"]}]}]}, {}],
    }
    opened = client.post("/api/open?name=d.yaml", content=yaml.safe_dump(keys)).json()["device"]
    assert yaml.safe_load(client.post("/api/save", content=json.dumps(opened)).text) == keys


def test_a_busy_port_is_named(client):
    assert f"Port {client.base_url.port} is in use" in refusal("serve", "--port", client.base_url.port, "--no-browser")


def test_the_pages_example_is_the_shipped_one():
    assert (Path(rfexposure.__file__).parent / "web" / "example.yaml").read_bytes() == EXAMPLE.read_bytes()
