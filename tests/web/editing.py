"""Shorthands for the tests of the editor."""

import yaml
from playwright.sync_api import expect

from tests.support import EXAMPLE
from tests.web.actions import downloaded

EXAMPLES = EXAMPLE.parent
_PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def open_example(page, name):
    page.locator("#file").set_input_files(EXAMPLES / f"{name}.yaml")
    expect(page.locator("#work")).to_have_attribute("data-state", "current")


def paste(control, text):
    control.evaluate(_PASTE, text)


def saved(page, folder):
    return yaml.safe_load(downloaded(page, "Save device file", folder).read_text(encoding="utf-8"))


def card(page, name):
    return page.get_by_role("group", name=name, exact=True)


def unfold(part, title):
    part.locator("summary", has_text=title).click()
