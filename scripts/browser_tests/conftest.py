"""A Chromium page that records its errors, and cannot leave this machine."""

import shutil
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=60_000)
# No other host has an address. Unlike intercepting each request, this leaves the browser's cache on.
OFFLINE = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]


@pytest.fixture(scope="session")
def browser():
    found = [
        path for name in ("chromium", "chromium-browser", "google-chrome") if (path := shutil.which(name))
    ]
    if not found:
        pytest.fail("The browser tests need Chromium or Chrome on PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found[0], args=[*OFFLINE, "--disable-gpu"])


@pytest.fixture
def faults():
    "The page's console errors, and its attempts to reach another machine, which are blocked."
    return []


@pytest.fixture(scope="session")
def tab(browser):
    "One tab for all tests, so that the site's scripts and styles are loaded once."
    return browser.new_page()


@pytest.fixture
def page(tab, faults):
    def note_request(request):
        if urlsplit(request.url).hostname not in ("127.0.0.1", None):
            faults.append(f"outside request: {request.url}")

    def note_message(message):
        if message.type == "error":
            faults.append(f"console: {message.text} ({message.location['url']})")

    def note_error(error):
        faults.append(f"script: {error}")

    listeners = {"request": note_request, "console": note_message, "pageerror": note_error}
    tab.goto("about:blank")
    tab.set_viewport_size({"width": 1280, "height": 900})
    for event, listener in listeners.items():
        tab.on(event, listener)
    yield tab
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
