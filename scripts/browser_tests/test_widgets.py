"""Move the widgets of two notebooks in a browser, with a live kernel behind Voilà."""

import socket
import subprocess
import sys
import time

import nbformat
import pytest
from cell_flags import is_skipped
from playwright.sync_api import expect

from scripts.site import NOTEBOOKS


def wait_for(port, server):
    for _ in range(600):
        assert server.poll() is None, "Voilà stopped before it served anything."
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    pytest.fail("Voilà did not start.")


@pytest.fixture
def open_notebook(page, tmp_path):
    "Serve the code of a notebook, without its slow cells, and open it."
    servers = []

    def serve(name):
        notebook = nbformat.read(NOTEBOOKS / name, as_version=4)
        code = [cell for cell in notebook.cells if cell.cell_type == "code"]
        notebook.cells = [cell for cell in code if not is_skipped(cell.source, slow=False)]
        nbformat.write(notebook, tmp_path / "live.ipynb")
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        options = ["--no-browser", "--Voila.ip=127.0.0.1", f"--port={port}", "--show_tracebacks=True"]
        servers.append(
            subprocess.Popen([sys.executable, "-m", "voila", "live.ipynb", *options], cwd=tmp_path)
        )
        wait_for(port, servers[-1])
        page.goto(f"http://127.0.0.1:{port}/", timeout=180_000)
        return page.locator(".widget-html-content"), page.locator("img.widget-image")

    yield serve
    for server in servers:
        server.terminate()
        server.wait()


def expect_change(status, picture, action):
    "After `action`, both the numbers and the pixels are different."
    expect(picture).to_be_visible()
    text, source, pixels = status.inner_text(), picture.get_attribute("src"), picture.screenshot()
    action()
    expect(status).not_to_have_text(text)
    expect(picture).not_to_have_attribute("src", source)
    picture.evaluate("image => image.decode()")
    assert picture.screenshot() != pixels


def test_explorer(page, open_notebook):
    status, picture = open_notebook("guide/choosing.ipynb")
    expect(status).to_contain_text("(chosen)")
    start = status.inner_text()

    expect_change(status, picture, lambda: page.locator(".noUi-handle").press("ArrowRight"))
    expect(status).to_contain_text("true KL error")
    expect(status).not_to_contain_text("(chosen)")
    expect_change(status, picture, lambda: page.get_by_label("Penalty").select_option("weighted"))

    page.get_by_role("button", name="Back to the chosen λ").click()
    expect(status).to_have_text(start)


def test_taylor_order(page, open_notebook):
    status, picture = open_notebook("risk/taylor.ipynb")
    expect(status).to_contain_text("Order 1")
    expect_change(status, picture, lambda: page.locator(".noUi-handle").press("ArrowRight"))
    expect(status).to_contain_text("Order 2")
