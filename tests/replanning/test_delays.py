"""Why a lot is late. In each shop, B must go first and A is the one that waits."""

import pytest

from benchmarks import desk
from tests.replanning.shops import CLOCK, DAYS, lot, plan, shop, step

ANYWAY = "; it would be late even with the shop to itself"
SETTER = [{"resource": "setter", "during": "setup"}]
ANN = {"id": "Ann", "skills": ["cutting"]}
BAR = [{"material": "bar", "per_unit": 2}]
OVEN = [{"id": "saw"}, {"id": "oven", "load_size": 2}]
BAKE = {"machine": "oven", "fixed_time": 10, "fixture": "hot"}


def urgent(*route, **fields):
    return lot("B", *route, due=0, tardiness_cost=100, **fields)


def delay_of_a(request):
    """Each cause as its kind, its time, what it concerns and the lots ahead."""
    found = next(each for each in plan(request, None, 4000).delays()["items"] if each["lot"] == "A")
    concerns = ("machine", "resource", "fixture", "lot", "material", "person", "skill", "load")
    causes = {
        (each["kind"], each["time"], *(each[key] for key in concerns if key in each), *each["ahead"])
        for each in found["causes"]
    }
    return found, causes


CASES = {
    "machine": (
        shop(
            lot("A", step("saw", 1, transfer_time=2), step("mill", 3), due=6),
            urgent(step("mill", 8)),
            lot("C", step("mill", 6), due=0, tardiness_cost=10),
        ),
        {("run", 1, "saw"), ("transfer", 2), ("machine", 11, "mill", "C", "B"), ("run", 3, "mill")},
        "11 h late: waited 11 h for mill, behind C and B",
    ),
    "resource": (
        shop(
            lot("A", step("saw", 1), due=3),
            urgent(step("mill", 1)),
            machines=[{"id": name, "setup_time": 2, "needs": SETTER} for name in ("saw", "mill")],
            resources=[{"id": "setter"}],
        ),
        {("resource", 2, "setter", "B"), ("setup", 2, "saw"), ("run", 1, "saw")},
        "2 h late: waited 2 h for setter, behind B",
    ),
    "fixture": (
        shop(
            lot("A", step("saw", 1), due=1, fixture="die"),
            urgent(step("mill", 0.5), fixture="die"),
            fixtures=[{"id": "die", "copies": 1}],
        ),
        {("fixture", 0.5, "die", "B"), ("run", 1, "saw")},
        "30 min late: waited 30 min for die, behind B",
    ),
    "parts": (
        shop(
            lot("A", step("saw", 1, after=[{"lot": "B", "per_unit": 2, "lag": 1}]), due=2),
            urgent(step("mill", 2), quantity=2),
        ),
        {("lot", 5, "B"), ("run", 1, "saw")},
        "4 h late: waited 5 h for parts from B",
    ),
    "pin": (
        shop(lot("A", step("saw", 1, pin={"start": 7}), due=2, release=1)),
        {("pin", 6), ("run", 1, "saw")},
        "6 h late: waited 6 h for the pinned start of step 1",
    ),
    "own sub-lots": (
        shop(lot("A", step("saw", 2), quantity=3, sublots=3, due=5), machines=[{"id": "saw", "setup_time": 1}]),
        {("setup", 1, "saw"), ("run", 6, "saw")},
        "2 h late: its own work takes 7 h" + ANYWAY,
    ),
    "a night": (
        shop(lot("A", step("saw", 9), due=9), machines=[{"id": "saw", "calendar": "days"}], calendars=[DAYS], **CLOCK),
        {("run", 9, "saw"), ("closed", 16, "saw")},
        "16 h late: saw was closed for 16 h" + ANYWAY,
    ),
    "an operator's night": (
        shop(
            lot("A", step("saw", 9, needs=[{"resource": "Ann"}]), due=9),
            resources=[{"id": "Ann", "calendar": "days"}],
            calendars=[DAYS],
            **CLOCK,
        ),
        {("run", 9, "saw"), ("closed", 16, "Ann")},
        "16 h late: Ann was closed for 16 h",
    ),
    "a breakdown": (
        shop(
            lot("A", step("saw", 4), due=6),
            urgent(step("saw", 5)),
            machines=[{"id": "saw", "calendar": "days", "downtime": [{"start": 6, "end": 28}]}],
            calendars=[DAYS],
            **CLOCK,
        ),
        {("machine", 5, "saw", "B"), ("run", 4, "saw"), ("closed", 22, "saw")},
        "25 h late: waited 5 h for saw, behind B; saw was down for 6 h",
    ),
    "person": (
        shop(
            lot("A", step("saw", 1), due=1),
            urgent(step("mill", 3)),
            machines=[{"id": name, "needs": [{"skill": "cutting"}]} for name in ("saw", "mill")],
            people=[ANN],
        ),
        {("person", 3, "Ann", "cutting", "B"), ("run", 1, "saw")},
        "3 h late: waited 3 h for Ann (cutting), behind B",
    ),
    "a person's night": (
        shop(
            lot("A", step("saw", 9, needs=[{"skill": "Ann"}]), due=9),
            people=[ANN | {"calendar": "days"}],
            calendars=[DAYS],
            **CLOCK,
        ),
        {("run", 9, "saw"), ("closed", 16, "Ann", "Ann")},
        "16 h late: Ann was away for 16 h" + ANYWAY,
    ),
    "nobody to begin": (
        shop(
            lot("A", step("saw", 1, needs=[{"skill": "cutting"}]), due=1),
            people=[ANN | {"downtime": [{"start": 0, "end": 5}]}],
        ),
        {("run", 1, "saw"), ("closed", 5, "Ann", "cutting")},
        "5 h late: too few people for cutting were there for 5 h, until Ann came" + ANYWAY,
    ),
    "a handover to one who is busy": (
        shop(
            lot("A", step("saw", 4, needs=[{"skill": "cutting"}]), due=4),
            urgent(step("mill", 5, needs=[{"skill": "Ann"}])),
            people=[ANN, {"id": "Bob", "skills": ["cutting"], "downtime": [{"start": 2, "end": 99}]}],
        ),
        {("run", 4, "saw"), ("person", 3, "Ann", "cutting", "B")},
        "3 h late: waited 3 h for Ann (cutting), behind B",
    ),
    "material": (
        shop(
            lot("A", step("saw", 1, uses=BAR), due=1),
            urgent(step("mill", 1, uses=BAR)),
            materials=[{"id": "nut"}, {"id": "bar", "on_hand": 2, "receipts": [{"quantity": 2, "arrival": 7}]}],
        ),
        {("material", 7, "bar", "B"), ("run", 1, "saw")},
        "7 h late: waited 7 h for bar, behind B",
    ),
    "a shortage": (
        shop(lot("A", step("saw", 1, uses=BAR), due=1), materials=[{"id": "bar", "lead_time": 12}]),
        {("material", 12, "bar"), ("run", 1, "saw")},
        "12 h late: waited 12 h for bar" + ANYWAY,
    ),
    "a made material": (
        shop(
            lot("A", step("saw", 1, uses=BAR), due=1),
            urgent(step("mill", 2), quantity=2, makes="bar"),
            materials=[{"id": "bar"}],
        ),
        {("material", 4, "bar"), ("run", 1, "saw")},
        "4 h late: waited 4 h for bar" + ANYWAY,
    ),
    "a load to fill": (
        shop(lot("A", BAKE, due=10), urgent(step("saw", 2), BAKE), machines=OVEN),
        {("load", 2, "oven", 1, "B"), ("run", 10, "oven")},
        "2 h late: waited 2 h for load 1 of oven to fill with B",
    ),
    "a load that another leads": (
        shop(urgent(step("saw", 2), BAKE), lot("A", BAKE, due=10), machines=OVEN),
        {("load", 2, "oven", 1, "B"), ("run", 10, "oven")},
        "2 h late: waited 2 h for load 1 of oven to fill with B",
    ),
    "a full load before": (
        shop(lot("A", BAKE, due=10), urgent(BAKE), lot("C", BAKE, due=0, tardiness_cost=50), machines=OVEN),
        {("machine", 10, "oven", "B", "C"), ("run", 10, "oven")},
        "10 h late: waited 10 h for oven, behind B and C",
    ),
    "overdue": (
        shop(lot("A", step("saw", 1), due=-3)),
        {("run", 1, "saw")},
        "4 h late: it was due before it could begin" + ANYWAY,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_delay_names_its_causes(name):
    request, causes, reason = CASES[name]
    delay, found = delay_of_a(request)
    assert found == causes
    assert delay["reason"].startswith(reason)
    assert delay["late_anyway"] == delay["reason"].endswith(ANYWAY)


@pytest.mark.parametrize("name", ["machine", "resource", "fixture", "person", "material", "a load to fill"])
def test_a_lot_that_others_held_up_is_not_late_anyway(name):
    assert not delay_of_a(CASES[name][0])[0]["late_anyway"]


def test_a_lot_on_time_has_no_delay():
    assert plan(shop(lot("A", step("saw", 1), due=1), lot("B", step("saw", 1)))).delays()["items"] == []


def test_a_lot_is_not_late_anyway_if_the_shortage_that_others_cause_comes_in_time_for_it():
    """Alone, A would not be short, and would wait for the receipt at 50. As it is, a shortage arrives at 5."""
    bar = {"id": "bar", "receipts": [{"quantity": 2, "arrival": 50}], "lead_time": 5}
    slow = step("saw", 9, uses=BAR, alternatives=[{"machine": "mill", "unit_time": 1}])
    blocker = urgent(step("mill", 40))
    request = shop(lot("A", slow, due=6), blocker, lot("C", step("saw", 1, uses=BAR)), materials=[bar])
    delay, causes = delay_of_a(request)
    assert ("run", 9, "saw") in causes and not delay["late_anyway"]


def test_a_frozen_operation_that_nothing_holds_up_is_idle():
    old = plan(shop(lot("A", step("saw", 1), due=1), urgent(step("saw", 5))))
    new = plan(shop(lot("A", step("saw", 1), due=1), previous={"freeze": 9}), old)
    [delay] = new.delays()["items"]
    assert delay["reason"] == "5 h late: was held 5 h before step 1, with nothing in its way"


def test_a_step_may_be_running_on_another_machine_than_it_is_pinned_to():
    running = {"running": [{"machine": "mill", "quantity": 1}], "alternatives": [{"machine": "mill"}]}
    first = step("saw", 2, pin={"machine": "saw"}, **running)
    assert delay_of_a(shop(lot("A", first, due=1)))[1] == {("run", 2, "mill")}


def test_a_gap_that_only_one_sublot_would_fit_counts_as_a_wait_for_what_ends_it():
    """A's sub-lots go together, and the die is needed elsewhere from 1.5 on."""
    order = lot("A", step("saw", 1), quantity=2, sublots=2, back_to_back=True, fixture="die", due=2)
    other = urgent(step("mill", 3), fixture="die", release=1.5)
    _, causes = delay_of_a(shop(order, other, fixtures=[{"id": "die", "copies": 1}]))
    assert causes == {("fixture", 4.5, "die", "B"), ("run", 2, "saw")}


def test_a_plan_of_the_genetic_algorithm_is_explained_too():
    request, _, reason = CASES["machine"]
    job = desk.plan(request | {"solver": {"algorithm": "ga", "threads": 1}})
    assert [each["reason"] for each in job.delays()["items"] if each["lot"] == "A"] == [reason]
