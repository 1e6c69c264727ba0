import copy
import json

import pytest
from playwright.sync_api import expect

from tests.support.waiting import until
from tests.web.planner import MARKUP, WEEKEND, choose_file, curves, figure, id_in_address, pick, press, rows


def test_an_example_is_scheduled_with_the_chosen_search(page, server):
    page.goto(server.url)
    page.get_by_role("navigation").get_by_role("link", name="New plan").click()
    page.get_by_role("button", name="Small shop").click()
    page.get_by_label("Search").select_option("ga")
    page.get_by_label("Time limit").fill("20")
    press(page, "Schedule")
    schedule = server.schedule(id_in_address(page))
    expect(figure(page, "Total cost")).to_have_text(f"{schedule['costs']['total']:,.2f}")
    solver = server.get(f"/jobs/{schedule['job_id']}/request")["solver"]
    assert (solver["algorithm"], solver["time_limit_seconds"]) == ("ga", 20)


def test_faults_are_shown_by_field_and_mended_in_place(page, server):
    request = copy.deepcopy(WEEKEND)
    request["lots"][0]["quantity"] = 2.5
    request["lots"][1]["route"][1]["machine"] = "<i>lathe</i>"
    choose_file(page, server, request)
    expect(page.get_by_role("alert")).to_contain_text("2 faults")
    expect(page.get_by_role("button", name="Schedule")).to_be_disabled()
    quantity, machine = rows(page, "Request")
    assert quantity[0].endswith("/lots/0/quantity") and "2.5" in quantity[1]
    assert machine[0].startswith(f"Lot {MARKUP}") and "<i>lathe</i>" in machine[1]
    assert page.locator("main img, main i").count() == 0

    for pointer, mend in (("/lots/0/quantity", '"quantity": 3'), ("/lots/1/route/1/machine", '"machine": "saw"')):
        page.get_by_role("cell").filter(has_text=pointer).get_by_role("button").click()
        page.keyboard.insert_text(mend)
        expect(page.get_by_text(pointer)).to_be_hidden()
    press(page, "Schedule")
    lots = server.get(f"/jobs/{id_in_address(page)}/request")["lots"]
    assert (lots[0]["quantity"], lots[1]["route"][1]["machine"]) == (3, "saw")


@pytest.mark.parametrize("text", ["", "lot;quantity\nWO-1;3", "[1, 2]", '{"lots": [], "lots": []}'])
def test_a_file_that_is_no_request_gets_the_services_own_words(page, server, text):
    choose_file(page, server, text)
    refusal = server.http.post("/validate", content=text, headers={"Content-Type": "application/json"}).json()
    expect(page.get_by_text(refusal["errors"][0]["detail"])).to_be_visible()


def test_a_windows_file_keeps_its_accents_and_its_long_numbers(page, server):
    request = copy.deepcopy(WEEKEND) | {"name": "Fräserei"}
    request["lots"][0]["id"] = 2**53 + 1
    choose_file(page, server, request, encoding="utf-16")
    page.get_by_label("Time limit").fill("20")
    press(page, "Schedule")
    stored = server.get(f"/jobs/{id_in_address(page)}/request")
    assert (stored["name"], stored["lots"][0]["id"]) == ("Fräserei", str(2**53 + 1))


def test_an_earlier_request_is_planned_again_with_its_warnings_shown(page, server):
    request = copy.deepcopy(WEEKEND)
    request["lots"][0]["due"] = 1
    job = server.ended(server.submit(request))
    page.goto(f"{server.url}/#/jobs/{job['id']}")
    expect(page.locator(".notice summary")).to_contain_text(job["warnings"][0]["detail"])
    pick(page, "More", "Edit the request")
    expect(page.get_by_role("cell", name=job["warnings"][0]["detail"])).to_be_visible()
    assert json.loads(page.get_by_label("Request as JSON").input_value()) == server.get(f"/jobs/{job['id']}/request")


def test_a_study_shows_penalty_against_setup_cost_and_the_saving(page, server):
    example = server.get("/static/examples/small-shop.json")
    choose_file(page, server, example | {"solver": {"max_evaluations": 5000, "threads": 1}})
    press(page, "Compare weightings")
    expect(page.get_by_text("lowest total", exact=True).first).to_be_visible()
    study = server.get(f"/studies/{id_in_address(page, 'studies')}")
    costs = [row["costs"] for row in study["rows"]]
    expect(figure(page, "Saving by splitting lots")).to_have_text(f"{study['saving']:,.2f}")
    assert [row[4] for row in rows(page, "Weightings")] == [f"{cost['total']:,.2f}" for cost in costs]

    def plotted():
        traces = curves(page, "Penalty against setup cost").values()
        return {(round(x, 2), round(y, 2)) for trace in traces for x, y in zip(*trace, strict=True)}

    pairs = [(cost["setup"] + cost["transfer"], cost["earliness"] + cost["tardiness"]) for cost in costs]
    until(lambda: plotted() == {(round(x, 2), round(y, 2)) for x, y in pairs})
    page.get_by_role("link", name="Open that plan").click()
    assert id_in_address(page) == study["best_job_id"]
    page.goto(f"{server.url}/#/studies")
    expect(page.locator(f"a[href$='{study['id']}']")).to_be_visible()


def test_a_study_of_tied_weightings_names_no_best(page, server):
    request = {
        "machines": [{"id": "saw"}],
        "lots": [{"id": "A", "quantity": 1, "route": [{"machine": "saw", "unit_time": 1}]}],
    }
    study = {"request": request, "weights": [{"penalty": 1, "setup": 2}]}
    page.goto(f"{server.url}/#/studies/{server.submit(study, '/studies')}")
    expect(figure(page, "Best weighting")).to_have_text("None")
    expect(page.locator("tr.chosen")).to_have_count(0)


def test_edits_outlive_another_page_a_reload_and_another_file_and_lines_are_numbered(page, server):
    choose_file(page, server, WEEKEND)
    editor, edited = page.get_by_label("Request as JSON"), '{\n"name":\n"mine"'
    expect(page.get_by_text("The request is valid")).to_be_visible()
    editor.fill(edited)
    assert page.locator(".gutter").inner_text().split() == ["1", "2", "3"]
    page.get_by_role("link", name="Jobs").click()
    page.go_back()
    page.reload()
    expect(editor).to_have_value(edited)
    page.get_by_role("button", name="Small shop").click()
    press(page, "Go back to them")
    expect(editor).to_have_value(edited)
