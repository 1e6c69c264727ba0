"""Why a lot is late. In each shop, B must go first and A is the one that waits."""

import pytest

from tests.replanning.shops import CLOCK, DAYS, lot, plan, shop, step

ANYWAY = "; it would be late even with the shop to itself"
SETTER = [{"resource": "setter", "during": "setup"}]


def urgent(*route, **fields):
    return lot("B", *route, due=0, tardiness_cost=100, **fields)


def delay_of_a(request):
    """Each cause as its kind, its time, what it concerns and the lots ahead."""
    found = next(each for each in plan(request).delays()["items"] if each["lot"] == "A")
    concerns = ("machine", "resource", "fixture", "lot")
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


@pytest.mark.parametrize("name", ["machine", "resource", "fixture"])
def test_a_lot_that_others_held_up_is_not_late_anyway(name):
    assert not delay_of_a(CASES[name][0])[0]["late_anyway"]


def test_a_lot_on_time_has_no_delay():
    assert plan(shop(lot("A", step("saw", 1), due=1), lot("B", step("saw", 1)))).delays()["items"] == []
