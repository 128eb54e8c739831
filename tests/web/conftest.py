"""The local page in the system's Chromium. Every test also checks for console errors and outside requests."""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.server import serving
from tests.support import require_program

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def address(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("page")) as address:
        yield address


# Not for the session: Playwright's event loop would stay in the way of later tests.
@pytest.fixture(scope="module")
def browser():
    program = require_program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])


@pytest.fixture
def page(browser, address):
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        page, complaints, requests = context.new_page(), [], []
        page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        context.on("request", lambda request: requests.append(request.url.removeprefix("blob:")))
        page.goto(address)
        expect(page.get_by_role("button", name="Start blank")).to_be_visible()
        yield page
    # A refusal is an answer that the page shows, though the browser logs it too.
    assert [each for each in complaints if "status of 422" not in each] == []
    assert [url for url in requests if not url.startswith(f"{address}/")] == []
