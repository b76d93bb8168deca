"""Drives Chromium. With SCREENSHOTS set to a folder, each step is saved there."""

import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect, sync_playwright

from support import command

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
needs_chromium = pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium on the PATH")
PATIENCE = 120_000  # ms
expect.set_options(timeout=PATIENCE)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@contextmanager
def served(browser, folder, size=(1440, 860)):
    """A page at the address of `serve`. The server is killed at the end. The page must ask nothing of others."""
    with subprocess.Popen(
        command("serve", folder, "--port", "0", "--no-browser"), stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            address, faults = server.stdout.readline().strip(), []
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\w{32}/", address)
            listening = [each for each in psutil.Process(server.pid).net_connections() if each.status == "LISTEN"]
            assert {each.laddr.ip for each in listening} == {"127.0.0.1"}
            page = browser.new_page(viewport={"width": size[0], "height": size[1]})
            page.set_default_timeout(PATIENCE)
            page.on("pageerror", faults.append)
            page.on("request", lambda request: request.url.startswith(address) or faults.append(request.url))
            page.goto(address)
            yield page
            assert faults == []
        finally:
            server.kill()


def shoot(page, name):
    if folder := os.environ.get("SCREENSHOTS"):
        page.wait_for_load_state("networkidle")
        page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)


def press(page, key):
    """A key that leads to another page."""
    with page.expect_navigation():
        page.keyboard.press(key)
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


def follow(page, target):
    (page.locator(target) if target[0] in "#." else page.get_by_role("link", name=target, exact=True)).focus()
    press(page, "Enter")
