"""Pages in headless Chromium. A test module gets `open_page` with this line:

pytest_plugins = ["support.browser"]

PYTEST_DONT_REWRITE, so that it may also be imported.
"""

import shutil
from pathlib import Path

import pytest

PHONE_PX = 375
_NO_BACKGROUND_NETWORKING = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


@pytest.fixture(scope="module")
def chromium():
    """Not for the session: Playwright's event loop would be running under other modules' tests."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("There is no chromium on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=program, args=_NO_BACKGROUND_NETWORKING
        )
        yield browser
        browser.close()


@pytest.fixture
def open_page(chromium):
    """Opens a file. The test fails if a page logs an error, opens a dialog or asks for anything."""
    contexts, faults = [], []

    def opened(path, *, width=1280, height=800, scripts=True):
        address = Path(path).resolve().as_uri()
        context = chromium.new_context(
            viewport={"width": width, "height": height}, java_script_enabled=scripts, offline=True
        )
        contexts.append(context)
        page = context.new_page()
        page.on("request", lambda request: request.url == address or faults.append(request.url))
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.goto(address)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert not faults, faults


def scrolls_sideways(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")
