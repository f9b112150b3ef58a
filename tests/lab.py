"""Real JupyterLab in Chromium: the fixtures that start it, and what a user does there."""

import contextlib
import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from support import KANE, require

PATIENCE = 120  # seconds
expect.set_options(timeout=PATIENCE * 1000)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return shutil.copytree(KANE.parent, tmp_path_factory.mktemp("lab") / "notebooks")


@pytest.fixture(scope="module")
def server(folder):
    """The address and the token of JupyterLab on loopback. It is told to contact nobody."""
    require("chromium", "chromium")
    settings = Path(os.environ["JUPYTER_CONFIG_DIR"], "lab", "user-settings", "@jupyterlab", "apputils-extension")
    settings.mkdir(parents=True, exist_ok=True)
    (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
    token = secrets.token_hex()
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--expose-app-in-browser",
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    command = [sys.executable, "-m", "jupyterlab", *options]
    with subprocess.Popen(command, cwd=folder, env={**os.environ, "JUPYTER_TOKEN": token}) as process:
        try:
            record = Path(os.environ["JUPYTER_RUNTIME_DIR"], f"jpserver-{process.pid}.json")
            deadline = time.monotonic() + PATIENCE
            while not record.with_name(f"{record.stem}-open.html").exists():
                assert process.poll() is None and time.monotonic() < deadline, "JupyterLab did not start"
                time.sleep(0.1)
            yield json.loads(record.read_text())["url"], token
        finally:
            process.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(15)
            process.kill()  # JupyterLab sometimes hangs after it has shut down its kernels


@pytest.fixture(scope="module")
def open_notebook(server):
    url, token = server
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=require("chromium", "chromium"))

        def open_notebook(path):
            page = browser.new_page(viewport={"width": 1100, "height": 1400})
            page.set_default_timeout(PATIENCE * 1000)
            page.goto(f"{url}lab/workspaces/{path.stem}/tree/{path.name}?token={token}")
            expect(page.get_by_text("Laurent | Idle")).to_be_visible()
            page.evaluate("jupyterapp.shell.collapseLeft()")
            return page

        yield open_notebook
        browser.close()


def run_all(page):
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator('.lm-Menu [data-command="runmenu:run-all"]').click()


def wait_for_counts(page, counts):
    """Asks the notebook's model, since cells out of sight are not drawn."""
    page.wait_for_function(
        """counts => JSON.stringify(counts) === JSON.stringify(jupyterapp.shell.currentWidget.model.toJSON().cells
               .filter(cell => cell.cell_type === "code").map(cell => cell.execution_count))""",
        arg=counts,
    )
    expect(page.get_by_text("Laurent | Idle")).to_be_visible()


def scroll_to(page, cell):
    page.evaluate("i => jupyterapp.shell.currentWidget.content.scrollToItem(i, 'start')", cell)
