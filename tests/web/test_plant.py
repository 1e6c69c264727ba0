"""A plan with people, shared loads and a shortage: on the chart, in the work lists and in a replan."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.exports.plant import ANN, BAR, PLANT, PLANT_PLAN
from tests.support.site import Site
from tests.support.stored import store_plan
from tests.web.planner import Chart, fill_in, open_job, pages_of, press, rows

LATHE, OVEN = 0, 1 + 2 / 32  # a load of two makes the oven's lane 4 pixels taller
CRANE, ANNS, BOS, CYS = (lane + 4 / 32 for lane in range(2, 6))
UPPER, LOWER = -0.2, 0.2
TIMES = "\N{MULTIPLICATION SIGN}"


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    """A server with no worker. It has the job `plant.job_id`, and `plant.all_late`, where every order is due at 1."""
    with Site(tmp_path_factory.mktemp("plant")) as site:
        job_id = store_plan(site, PLANT, PLANT_PLAN)
        all_late = store_plan(site, PLANT | {"lots": [lot | {"due": 1} for lot in PLANT["lots"]]}, PLANT_PLAN)
        api = site.serve("--no-worker")
        api.job_id, api.all_late = job_id, all_late
        yield api


@pytest.fixture
def chart(page, plant):
    open_job(page, plant, plant.job_id, "?lot=A")
    expect(page.get_by_role("region", name="Followed lot")).to_contain_text(f"Step 010 uses 1 {TIMES} {BAR} a piece")
    press(page, "Stop following")
    return Chart(page, hours=38)


def test_a_shortage_leads_to_the_orders_that_need_it(page, chart):
    [(material, missing, arrival, orders)] = rows(page, "Short materials")
    assert (material, missing, arrival.replace(",", ""), orders) == (BAR, "1.2", "Tue 5 Jan 06:00", "C")
    expect(chart.tip(OVEN, 37.5)).to_contain_text(f"Short of{BAR}")
    press(page.get_by_role("region", name="Short materials"), "C")
    expect(page.get_by_role("region", name="Followed lot")).to_contain_text(f"{BAR} a piece, which is short")


def test_the_orders_of_a_load_lie_one_above_the_other(page, chart):
    assert chart.colour(OVEN + UPPER, 35.8) == chart.colour(LATHE, 13) != chart.colour(OVEN + LOWER, 35.8)
    for lane, lot, other in ((OVEN + UPPER, "A", "B"), (OVEN + LOWER, "B", "A"), (CRANE + LOWER, "B", "A")):
        words = rf"^{lot}Sub-lot.*Load 12 sub-lots, 83.3% full \(10 of 12\)With{other} #1.*Set up by{ANN}"
        expect(chart.tip(lane, 35)).to_have_text(re.compile(words))
    chart.click(OVEN + LOWER, 35)
    assert rows(page, "Followed lot")[0][3:5] == ["oven, load 1", f"setup: {ANN}"]
    assert "2, 50.0% full" in rows(page, "Machine utilisation")[1]


def test_each_person_has_a_lane_and_work_is_faded_while_nobody_is_there(page, chart):
    expect(chart.tip(LATHE, 10)).to_have_text(re.compile(f"Run by{ANN}, 7 h from.*Run byBo, 8 h from.*14:00"))
    assert chart.colour(LATHE, 13) == chart.colour(LATHE, 21) != chart.colour(LATHE, 26)
    expect(chart.tip(BOS, 18)).to_have_text(re.compile("^A.*Machinelathe.*SkillturningAttention50.0%"))
    expect(chart.tip(ANNS, 6.5)).to_have_text(re.compile(f"^A.*Set up by{ANN}, 1 h"))
    expect(chart.tip(ANNS, 18)).to_contain_text(f"{ANN} is off shift")
    expect(chart.tip(CYS, 10)).to_contain_text("Cy is away")
    assert [row[:2] for row in rows(page, "People")] == [["Bo", "50.0%"], [ANN, "46.9%"], ["Cy", "0.0%"]]


def test_a_late_order_shows_the_people_the_material_or_the_load_that_it_waited_for(page, plant):
    open_job(page, plant, plant.all_late)
    waits = {"A": "14 h with too few people for turning", "C": f"30 h waiting for {BAR}"}
    for lot, words in (waits | {"B": "32 h waiting for the rest of its load on oven"}).items():
        press(page.get_by_role("region", name="Late orders"), lot)
        expect(page.locator(".why")).to_contain_text(words)
    chart = Chart(page, hours=38)
    red, green, _ = chart.colour(OVEN + LOWER, 20)
    assert red > green + 10
    # The order that "B" waited for stays lit in the load, and is dimmed on the lathe.
    assert sum(chart.colour(OVEN - 0.3, 35.8)) < sum(chart.colour(LATHE, 13)) - 50


def test_work_lists_mark_each_load_and_give_each_person_their_own_hours(page, plant):
    page.goto(f"{plant.url}/#/jobs/{plant.job_id}/work")
    _, load, first, second, _, alone = rows(page, "Work list of oven")
    assert load == [f"Load 1 · hard · 2 sub-lots, 83.3% full (10 of 12) · setup 1 h from 08:00 by {ANN}"]
    assert (first[0], second[0], second[7], alone[5]) == ("A #1", "B #1", "shaft", f"2.2 {TIMES} {BAR} short")
    assert f"setup: {ANN} · run: {ANN}, Bo" in rows(page, "Work list of lathe")[1]
    assert [row[:7] for row in rows(page, f"Work list of {ANN}")[4:6]] == [
        ["A #1", "010", "lathe", "4", "Run last part · 50% attention", "06:00", "08:00"],
        ["A #1B #1", "2", "oven load 1", "7", "Set up fixture hard", "08:00", "09:00"],
    ]
    page.get_by_label("For").select_option(label="Every person")
    expect(page.locator(".work h2")).to_have_text([ANN, "Bo"])
    assert len(pages_of(page, "A4")) == 2


def test_an_absence_and_a_delivery_reach_the_new_request(page, plant):
    page.goto(f"{plant.url}/#/jobs/{plant.job_id}/replan")
    page.get_by_label("Replan from").fill("2027-01-04T12:00")
    expect(page.get_by_text("4 on lathe")).to_be_visible()
    fill_in(page, "Person away", Person="Bo")
    press(page, "Stock and deliveries")
    form = page.get_by_role("dialog")
    form.get_by_role("combobox").select_option(BAR)
    expect(form.get_by_label("On hand")).to_have_value("1")
    press(form, "Add a delivery")
    form.get_by_label("Quantity on order").fill("2")
    form.get_by_label("Arrival").fill("2027-01-04T15:00")
    press(form, "Correct")
    expect(page.get_by_role("list", name="Changes")).to_have_text(re.compile("Bo is away from.*1 on hand; 2 arrive"))
    with page.expect_request(f"{plant.url}/jobs") as sent:
        press(page, "Schedule")
    assert sent.value.response().status == 202
    request = json.loads(sent.value.post_data)
    away = {"start_at": "2027-01-04T12:00:00+01:00", "end_at": "2027-01-05T00:00:00+01:00"}
    receipts = [{"quantity": 2, "arrival_at": "2027-01-04T15:00:00+01:00"}]
    assert (request["people"][1]["downtime"], request["materials"][1]["receipts"]) == ([away], receipts)


def test_nothing_sticks_out_of_a_phones_screen(page, plant):
    page.set_viewport_size({"width": 390, "height": 800})
    for address, last_part in (("?lot=C", ".shortages .orders"), ("/work", ".work .load"), ("/replan", ".route")):
        page.goto(f"{plant.url}/#/jobs/{plant.job_id}{address}")
        expect(page.locator(last_part).first).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, address
