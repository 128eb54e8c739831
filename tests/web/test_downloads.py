"""What the page gives back, and what it keeps over a reload."""

from pathlib import Path

import yaml
from playwright.sync_api import expect

from tests.read_back import read_back
from tests.support import EXAMPLE, run, run_json
from tests.web.actions import downloaded, headline


def test_downloads_match_the_command_line(page, tmp_path):
    keys = yaml.safe_load(EXAMPLE.read_text(encoding="utf-8")) | {"report": {"date": "5 January 2026"}}
    keys["radios"]["wifi-max"] |= {"position": ["0 cm", "1 cm", "2 cm"], "duty_basis": "None", "correlated": False}
    (path := tmp_path / "in.yaml").write_text(yaml.safe_dump(keys, sort_keys=False), encoding="utf-8")
    page.locator("#file").set_input_files(path)
    expect(headline(page)).to_contain_text("0.589")
    run("report", path, "-o", tmp_path / "cli.pdf")
    assert downloaded(page, "PDF", tmp_path).read_bytes() == Path(tmp_path, "cli.pdf").read_bytes()
    for name in ("Word", "Excel", "HTML", "Markdown"):
        assert "0.589" in read_back(downloaded(page, name, tmp_path))[0]
    saved = downloaded(page, "Save device file", tmp_path)
    assert yaml.safe_load(saved.read_text(encoding="utf-8")) == keys
    assert run_json("evaluate", saved) == run_json("evaluate", path)
