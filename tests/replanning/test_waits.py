"""Sub-lots that are on their way when a plan is made again, and waits that a request forgets."""

import pytest

from solver import HOUR
from tests.replanning.shops import CLOCK, lot, plan, shop, starts, step
from tests.translate.bodies import accepted, places

CURED = (step("saw", 1, transfer_time=48), step("mill", 1))


def at(job, hours):
    return job.request_at(round(hours * HOUR))


def cut_short(request, old):
    skipped = accepted(request).skipped_waits
    return places(skipped.warnings(old.published())) if skipped else []


@pytest.fixture(scope="module")
def old():
    """Two sub-lots leave the saw at hours 2 and 4, and so are cured at 50 and 52."""
    return plan(shop(lot("A", *CURED, quantity=4, sublots=2, due=0)))


def test_each_sublot_in_transfer_is_arriving(old):
    found = [at(old, hours)["lots"][0]["route"][1].get("arriving") for hours in (1, 2, 38, 50, 52)]
    assert [each and [(entry["quantity"], entry["arrival"]) for entry in each] for each in found] == [
        None,
        [(2, 48)],
        [(2, 12), (2, 14)],
        [(2, 2)],
        None,
    ]


def test_a_cure_outlasts_any_number_of_new_plans(old):
    first = plan(at(old, 38), old)
    second = plan(at(first, 5), first)
    assert [starts(job)["A", 2] for job in (first, second)] == [12, 7]
    assert (second.schedule["makespan"], second.schedule["costs"]["change"]) == (11, 0)
    assert at(second, 7.5)["lots"][0]["route"][1]["arriving"] == [{"quantity": 2, "arrival": 1.5}]


def test_on_a_clock_an_arrival_is_a_timestamp():
    old = plan(shop(lot("A", *CURED, due=0), **CLOCK))
    assert at(old, 9)["lots"][0]["route"][1]["arriving"] == [{"quantity": 1, "arrival_at": "2027-03-03T07:00:00+01:00"}]


def test_scrap_is_carried_on_and_not_made_again():
    route = step("saw", 1, scrapped=1), step("mill", 1, scrapped=2, pin={"machine": "mill"})
    old = plan(shop(lot("A", *route, quantity=5, sublots=1, due=0)))
    saw, mill = at(old, 3)["lots"][0]["route"]
    assert (saw["done"], saw["scrapped"], mill["scrapped"], mill["running"][0]["quantity"]) == (4, 1, 2, 2)
    assert "pin" not in mill
    assert [warning.code for warning in accepted(at(old, 4)).warnings] == ["nothing_left"]


def test_a_delay_names_the_wait_for_an_arriving_sublot():
    arriving = [{"quantity": 1, "arrival": 30}, {"quantity": 1, "arrival": 4}]
    job = plan(shop(lot("A", step("saw", 1), step("mill", 2, arriving=arriving), quantity=3, due=20)), None, 4000)
    [delay] = job.delays()["items"]
    assert [(each["kind"], each["step"], each["time"]) for each in delay["causes"]] == [
        ("transfer", 1, 30),
        ("run", 2, 2),
    ]
    assert (
        delay["reason"] == "12 h late: was on its way to step 2 for 30 h; it would be late even with the shop to itself"
    )
    assert places(accepted(job.request).warnings) == [("cannot_be_on_time", "/lots/0/due")]


def test_the_parts_of_scrapped_assemblies_are_missed_in_a_delay():
    """The scrapped assembly took the one part in stock, so the other waits for the saw."""
    parts = lot("P", step("saw", 5), in_stock=1)
    assembly = lot("A", step("mill", 1, scrapped=1, after=[{"lot": "P", "per_unit": 1}]), quantity=2, due=0)
    [delay] = plan(shop(parts, assembly)).delays()["items"]
    assert [(each["kind"], each["time"]) for each in delay["causes"]] == [("lot", 5), ("run", 1)]


def test_a_forgotten_cure_is_warned_of_until_it_is_over_or_denied(old):
    def forgetting(hours, **fields):
        request = at(old, hours)
        request["lots"][0]["route"][1].pop("arriving", None)
        request["lots"][0]["route"][1] |= fields
        return cut_short(request, old)

    assert forgetting(38) == [("wait_cut_short", "/lots/0/route/1")]
    assert forgetting(1) == forgetting(52) == forgetting(38, arriving=[]) == cut_short(at(old, 50), old) == []


@pytest.mark.parametrize("clock", [{}, CLOCK])
@pytest.mark.parametrize("link", [{}, {"per_unit": 1}])
def test_the_lag_of_finished_parts_becomes_the_release_of_a_lot_that_begins_with_them(link, clock):
    """The parts are finished at hour 2, and may be taken at 12."""
    assembly = lot("A", step("mill", 1, after=[{"lot": "P", "lag": 10} | link]), due=0, release=1)
    old = plan(shop(lot("P", step("saw", 2)), assembly, **clock))
    assert at(old, 1)["lots"][1]["release"] == 0
    request = at(old, 5)
    assert (starts(plan(request, old))["A", 1], cut_short(request, old)) == (7, [])


@pytest.mark.parametrize("link", [{}, {"per_unit": 1}])
def test_a_lag_at_a_later_step_is_warned_of(link):
    assembly = lot("A", step("mill", 1), step("mill", 1, after=[{"lot": "P", "lag": 10} | link]), due=0)
    old = plan(shop(lot("P", step("saw", 2)), assembly))
    found = [cut_short(at(old, hours), old) for hours in (1, 2, 12)]
    assert found == [[], [("wait_cut_short", "/lots/1/route/1/after/0/lag")], []]
