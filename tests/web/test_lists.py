from playwright.sync_api import expect

from tests.support.waiting import free_port
from tests.web.planner import WEEKEND, press


def test_jobs_appear_live_and_can_be_cancelled_filtered_and_paged(page, site):
    api = site.serve("--no-worker")
    page.goto(api.url)
    expect(page.get_by_text("No jobs yet")).to_be_visible()
    ids = [api.submit(WEEKEND | {"name": f"order {number}"}) for number in range(27)]
    names = page.locator("tbody a")
    expect(names.first).to_have_text("order 26")
    press(page, "Older")
    expect(names).to_have_text(["order 1", "order 0"])
    page.get_by_role("button", name="Cancel", exact=True).first.click()
    expect(page.locator("tbody .pill")).to_have_text(["cancelled", "queued"])
    assert api.job(ids[1])["status"] == "cancelled"
    press(page, "Cancelled")
    expect(names).to_have_text(["order 1"])
    names.click()
    expect(page.get_by_text("cancelled before it had one")).to_be_visible()
    failure = "status = 'failed', error_code = 'worker_lost', error_detail = 'It killed three workers.'"
    site.sql(f"UPDATE jobs SET {failure} WHERE id = :id", id=ids[1])
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("It killed three workers.")


def test_the_page_says_when_the_service_is_away_and_carries_on_after(page, site):
    serve = ("serve", "--no-worker", "--port", str(free_port()))
    api = site.connect(site.start(*serve))
    page.goto(api.url)
    expect(page.get_by_text("No jobs yet")).to_be_visible()
    api.process.kill()
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
    site.connect(site.start(*serve)).submit(WEEKEND | {"name": "after the restart"})
    expect(page.get_by_role("link", name="after the restart")).to_be_visible()
    expect(page.get_by_role("alert")).to_be_hidden()


def test_the_reference_works_offline_and_its_example_can_be_tried(page, server):
    page.goto(f"{server.url}/docs#/jobs/validate_request")
    press(page, "Try it out")
    press(page, "Execute")
    expect(page.locator(".live-responses-table tbody .response-col_status")).to_have_text("200")
