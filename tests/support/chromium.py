"""The system's Chromium, driven by Playwright."""

import contextlib
import os
import shutil

from playwright.sync_api import sync_playwright


def find_chromium():
    """The program that `CHROMIUM` names, else one on the PATH, else None."""
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


@contextlib.contextmanager
def chromium():
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=find_chromium(), args=["--disable-quic"]) as browser,
    ):
        yield browser


def new_page(browser, **options):
    """The reader sits far from any shop, so that a time shown on the wrong clock stands out."""
    defaults = {"viewport": {"width": 1440, "height": 900}, "locale": "en-GB", "timezone_id": "America/Los_Angeles"}
    return browser.new_page(**defaults | options)
