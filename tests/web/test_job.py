import csv
import io
import json
import re

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.support.requests import shop
from tests.support.site import ROOT
from tests.support.waiting import until
from tests.web.planner import (
    MARKUP,
    WEEKEND,
    Chart,
    curves,
    figure,
    open_job,
    pick,
    press,
    rows,
    twenty_thousand_operations,
)

SAW, MILL, OVEN = range(3)
UP = -0.25  # of a lane: above a bar's label


@pytest.fixture(scope="module")
def schedule(server):
    return server.solve(WEEKEND)


@pytest.fixture
def chart(page, server, schedule):
    open_job(page, server, schedule["job_id"])
    return Chart(page, hours=74)


def test_costs_lots_and_machines_are_shown_with_late_lots_first(page, chart):
    expect(figure(page, "Total cost")).to_have_text("65.00")
    expect(figure(page, "Late orders")).to_have_text("1 of 2")
    assert [(row[0], row[-1]) for row in rows(page, "Cost breakdown")] == [
        ("Tardiness", "40.00"),
        ("Earliness", "0.00"),
        ("Setup", "25.00"),
        ("Transfer", "0.00"),
        ("Total", "65.00"),
    ]
    late, calm = rows(page, "Lots and sub-lots")
    assert late[:4] == [MARKUP, "4", "2", "2 \N{MULTIPLICATION SIGN} 2"]
    assert late[6:8] == ["2 h late", "40.00"]
    assert calm[0] == "calm"
    loads = [row[:2] for row in rows(page, "Machine utilisation")]
    assert loads == [["<b>mill</b>", "72.7%"], ["saw", "45.5%"], ["oven", "8.1%"]]


def test_times_are_on_the_shops_clock_across_a_clock_change(page, chart):
    expect(figure(page, "Finished")).to_have_text(re.compile(r"Mon,? 29 Mar, 11:00"))
    expect(chart.tip(SAW, 30)).to_have_text(re.compile(r"saw is closed.*26 Mar, 16:00.*29 Mar, 08:00"))


def test_the_chart_paints_lots_in_their_colours_with_setups_and_closed_time(chart):
    run, setup, idle, closed = (chart.colour(SAW + UP, hour) for hour in (2.5, 0.5, 6.5, 30))
    assert idle == [255, 255, 255]
    assert chart.colour(MILL + UP, 6.5) == run
    assert chart.colour(OVEN + UP, 30) == idle
    assert len({tuple(colour) for colour in (run, setup, idle, closed, chart.colour(OVEN + UP, 5.5))}) == 5


def test_hovering_describes_an_operation_and_a_due_date(chart):
    expect(chart.tip(SAW, 2)).to_have_text(re.compile(r"Sub-lot. of 2 · 2 pieces.*Setup1 h.*Start.*09:00End.*11:00"))
    expect(chart.tip(MILL, 73)).to_contain_text("2 h late")
    expect(chart.tip(Chart.DUE_DATES, 20)).to_have_text(re.compile(r"calm.*Due.*27 Mar, 04:00"))
    expect(chart.tip(OVEN, 40)).to_be_hidden()


def test_markup_in_names_stays_text_everywhere(page, server, chart):
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
    expect(chart.tip(MILL, 5)).to_have_text(re.compile(f"{re.escape(MARKUP)}.*".join(["", "", "<b>mill</b>.*", ""])))
    chart.click(MILL, 5)
    expect(page.get_by_role("heading", level=3)).to_have_text(MARKUP)
    assert page.locator("main img, main b").count() == 0
    page.goto(server.url)
    expect(page.get_by_role("link", name=MARKUP).first).to_be_visible()
    assert page.locator("main img").count() == 0


def test_a_click_follows_a_lot_and_the_link_remembers_it(page, chart):
    other = chart.colour(OVEN + UP, 5.5)
    chart.click(SAW, 2)
    assert [row[3] for row in rows(page, "Followed lot")] == ["saw", "<b>mill</b>"] * 2
    assert sum(chart.colour(OVEN + UP, 5.5)) > sum(other)
    press(page, "By lot")
    page.reload()
    expect(page.get_by_role("heading", level=3)).to_have_text(MARKUP)
    expect(page.get_by_role("button", name="By lot")).to_have_attribute("aria-pressed", "true")


def test_the_wheel_zooms_about_the_pointer_and_a_drag_pans(page, chart):
    expect(chart.tip(OVEN, 7)).to_be_hidden()
    chart.tip(OVEN, 0)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    # The oven's run ends at hour 6, which now lies where hour 9.6 was.
    expect(chart.tip(OVEN, 9.2)).to_contain_text("calm")
    expect(chart.tip(OVEN, 10)).to_be_hidden()
    page.mouse.down()
    chart.tip(OVEN, 5)
    page.mouse.up()
    expect(chart.tip(OVEN, 4.2)).to_contain_text("calm")
    expect(chart.tip(OVEN, 5)).to_be_hidden()
    expect(page.get_by_role("region", name="Followed lot")).to_be_hidden()


def test_the_keyboard_zooms_and_steps_through_the_lots(page, chart):
    gantt, followed = page.get_by_role("group", name="Gantt chart"), page.get_by_role("heading", level=3)
    zoom = "gantt => gantt.scrollWidth / gantt.clientWidth"
    gantt.press("+")
    assert gantt.evaluate(zoom) > 1.4
    gantt.press("0")
    assert gantt.evaluate(zoom) == 1
    for key, lot in (("n", MARKUP), ("n", "calm"), ("p", MARKUP)):
        gantt.press(key)
        expect(followed).to_have_text(lot)
    gantt.press("Escape")
    expect(followed).to_be_hidden()


def test_both_genetic_algorithms_have_their_convergence_curves(page, chart, schedule):
    for name in ("ga1", "ga2"):
        history, plotted = schedule["search"][f"{name}_history"], curves(page, f"{name.upper()}'s generations")
        assert history
        assert plotted["Best"][1] == [point["best"] for point in history]
        assert plotted["Mean"][1] == [point["mean"] for point in history]
    press(page, "By time")
    assert curves(page, "Best objective over time")["Best"][1][-1] == 65


def test_a_key_is_asked_for_and_then_serves_for_downloads_too(page, site):
    api = site.serve(key="right-key", API_KEYS="erp:right-key")
    page.goto(f"{api.url}/#/jobs/{api.solve(WEEKEND)['job_id']}")
    page.get_by_label("API key").fill("wrong-key")
    press(page, "Continue")
    expect(page.get_by_text("did not accept that key")).to_be_visible()
    page.keyboard.press("Escape")
    page.get_by_label("API key").fill("right-key")
    press(page, "Continue")

    def download(button):
        with page.expect_download() as started:
            pick(page, "Download", button)
        return started.value.path().read_bytes()

    assert len(list(csv.DictReader(io.StringIO(download("Plan as CSV").decode("utf-8-sig"))))) == 5
    assert len(openpyxl.load_workbook(io.BytesIO(download("Plan for Excel"))).sheetnames) >= 3
    assert json.loads(download("Request as JSON"))["name"] == MARKUP
    page.reload()
    expect(figure(page, "Total cost")).to_have_text("65.00")
    press(page, "Forget key")
    expect(page.get_by_label("API key")).to_be_visible()


def test_the_plan_improves_before_the_planners_eyes_and_a_cancel_keeps_it(page, site):
    api = site.serve("--no-worker")
    # From random lists, GA2 improves for thousands of generations; `auto` may hold its best plan until it has cooled.
    steady = {"algorithm": "ga", "ga2": {"generations": 100_000}, "threads": 1}
    job_id = api.submit(shop(200, 10, solver=steady, lot_defaults={"max_sublots": 1}))
    page.goto(f"{api.url}/#/jobs/{job_id}")
    expect(page.get_by_text("Waiting for a worker")).to_be_visible()
    expect(page.get_by_text("No worker yet")).to_be_visible()
    site.worker()
    expect(page.get_by_text("of the best plan so far")).to_be_visible()
    total = figure(page, "Total cost")
    expect(total).not_to_have_text(total.inner_text())
    press(page, "Cancel")
    expect(page.get_by_text("of the final plan")).to_be_visible()
    expect(page.locator(".pill")).to_have_text("cancelled")
    expect(total).to_have_text(f"{api.job(job_id)['costs']['total']:,.2f}")


def test_twenty_thousand_operations_make_a_small_page_where_any_lot_is_found(page, server):
    open_job(page, server, server.submit(twenty_thousand_operations()), "?by=lots")
    expect(page.get_by_text("20,000 operations")).to_be_visible()
    assert page.locator("main *").count() < 2000
    page.get_by_label("Find a lot").fill("l777")
    press(page, "L777")
    expect(page.get_by_role("heading", level=3)).to_have_text("L777")
    page.locator("canvas").hover(position={"x": 40, "y": 300})
    expect(page.get_by_role("tooltip")).to_contain_text("L777")


@pytest.mark.parametrize(
    "case", ["nothing-takes-time", "zero-length-step-while-closed", "overdue-at-the-start", "a-year-of-mondays"]
)
def test_an_odd_plan_is_drawn_at_every_zoom(page, server, case):
    schedule = server.solve(json.loads((ROOT / "tests" / "cases" / f"{case}.json").read_bytes())["request"])
    open_job(page, server, schedule["job_id"], "?by=lots")
    gantt = page.get_by_role("group", name="Gantt chart")
    gantt.press("n")
    for _ in range(7):
        for _ in range(3):
            gantt.press("+")
        page.evaluate("new Promise(requestAnimationFrame)")
    press(page, "By machine")
    press(page, "Zoom to lot")
    expect(Chart(page, hours=1).tip(0, -0.1)).to_contain_text(schedule["machines"][0]["id"])
    assert not re.search("NaN|undefined|Infinity", page.locator("main").inner_text())


def test_a_job_is_deleted_only_after_a_confirmation(page, server):
    job_id = server.solve(WEEKEND)["job_id"]
    open_job(page, server, job_id)
    pick(page, "More", "Delete")
    press(page, "Keep")
    assert server.job(job_id)["status"] == "succeeded"
    pick(page, "More", "Delete")
    page.get_by_role("dialog").get_by_role("button", name="Delete").click()
    page.wait_for_url("**/#/jobs")
    until(lambda: server.http.get(f"/jobs/{job_id}").status_code == 404)
    page.go_back()
    expect(page.get_by_role("link", name="Go to the jobs")).to_be_visible()
