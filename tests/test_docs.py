"""The examples in the README and the docs run, their links lead somewhere, and every note code is explained."""

import doctest
import re
import shlex
import shutil

import pytest

from tests.support import ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", page.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, device_file, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for line in re.findall(r"(?m)(?:^|python -m )rfexposure (?!serve)(.*)", "".join(blocks(page, "sh"))):
        result = run(*shlex.split(line, comments=True))
        assert result.exit_code == int(line.partition("# exits with")[2] or 0), (line, result.output)
    for text in blocks(page, "yaml"):
        assert run("evaluate", device_file(text)).exit_code == 0
    assert not doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed
    for target, _, anchor in (
        link.partition("#") for link in re.findall(r"\]\(([^)]+)\)", page.read_text(encoding="utf-8"))
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_every_note_code_is_documented():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "src").rglob("*.py"))
    docs = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    codes = set(re.findall(r'\b(?:Note|Remark|finding|_say)\(\s*"([a-z-]+)"', source))
    assert len(codes) > 20
    assert sorted(code for code in codes if f"`{code}`" not in docs) == []
