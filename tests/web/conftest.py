import pytest
from playwright.sync_api import expect

from tests.support.chromium import chromium, find_chromium, new_page
from tests.support.waiting import PATIENCE
from tests.web.planner import FACTORY

expect.set_options(timeout=PATIENCE * 1000)


# Not for the whole session: Playwright runs an event loop on this thread, which would be in other tests' way.
@pytest.fixture(scope="package")
def browser():
    if not find_chromium():
        pytest.skip("Chromium is not installed (put it on the PATH, or name it in CHROMIUM)")
    with chromium() as running:
        yield running


@pytest.fixture
def page(browser):
    """Any test fails if its page throws, opens an alert, breaks its content policy or asks another host."""
    page, faults = new_page(browser), []
    page.set_default_timeout(PATIENCE * 1000)
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("dialog", lambda dialog: (faults.append(f"alert: {dialog.message}"), dialog.dismiss()))
    page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    own = ("http://127.0.0.1:", "data:", "blob:")
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    yield page
    page.close()
    assert faults == []


@pytest.fixture(scope="package")
def factory(server):
    """The id of a job that has planned `FACTORY`."""
    return server.solve(FACTORY)["job_id"]
