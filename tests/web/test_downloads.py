"""What the page gives back, and what it keeps over a reload."""

from pathlib import Path

import docx
import pdfplumber
import yaml
from PIL import Image
from playwright.sync_api import expect

from tests.read_back import read_back
from tests.support import EXAMPLE, run, run_json
from tests.web.actions import downloaded, headline
from tests.web.editing import EXAMPLES, open_example, unfold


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


def test_a_reload_keeps_the_paper_the_logo_and_the_template(page, tmp_path):
    Image.new("RGB", (120, 40), "navy").save(tmp_path / "logo.png")
    template = docx.Document()
    template.sections[0].header.paragraphs[0].text = "The lab's own heading"
    template.save(tmp_path / "lab.docx")
    open_example(page, "wearable")
    unfold(page, "Options")
    page.get_by_label("Paper").select_option("a4")
    page.locator("#logo").set_input_files(tmp_path / "logo.png")
    page.locator("#template").set_input_files(tmp_path / "lab.docx")
    expect(page.locator("#download-choices")).to_have_text("A4, logo.png, lab.docx")
    page.reload()
    expect(page.locator("#download-choices")).to_have_text("A4, logo.png, lab.docx")
    with pdfplumber.open(downloaded(page, "PDF", tmp_path)) as pdf:
        assert (round(pdf.pages[0].width), [each["srcsize"] for each in pdf.pages[0].images]) == (595, [(120, 40)])
    header = docx.Document(downloaded(page, "Word", tmp_path)).sections[0].header
    assert header.paragraphs[0].text == "The lab's own heading"


def test_saving_after_a_reload_changes_only_the_edited_line(page, tmp_path):
    open_example(page, "wearable")
    page.get_by_label("Separation (cm)").first.fill("8 mm")
    page.reload()
    text = (EXAMPLES / "wearable.yaml").read_text(encoding="utf-8")
    assert "#" in text
    saved = downloaded(page, "Save device file", tmp_path).read_text(encoding="utf-8")
    assert saved == text.replace("distance: 5 mm", "distance: 8 mm")


def test_the_guide_opens_with_its_pictures_and_leads_to_the_other_pages(page):
    with page.expect_popup() as opening:
        page.get_by_role("link", name="Guide").click()
    guide = opening.value
    guide.wait_for_load_state()
    widths = guide.locator("main img").evaluate_all("(all) => all.map((each) => each.naturalWidth)")
    assert min(widths) > 0
    guide.get_by_role("link", name="the front matter keys").click()
    expect(guide.locator("#front-matter")).to_be_in_viewport()
