"""People and skills in a request: what they become, what is refused, and what is warned of."""

import pytest

from solver import FOREVER, HOUR, Need, SkillNeed
from tests.translate.bodies import BERLIN, WEEKDAYS, accepted, faults_of, places, shop, translated
from tests.translate.test_factory_refusals import GA, MACHINE, STEP, TWINS, lot, lots, running

CALENDARS = [
    {"id": name, "shifts": [{"days": WEEKDAYS, "start": start, "end": end}]}
    for name, start, end in [("early", "06:00", "14:00"), ("late", "14:00", "22:00"), ("days", "08:00", "16:00")]
]
FIT, WELD = {"skill": "fitting"}, {"skill": "welding"}
TWO = FIT | {"amount": 2}


def person(name, *skills, **fields):
    return {"id": name, "skills": list(skills or ["fitting"]), **fields}


def leaves(name, hour):
    return person(name, downtime=[{"start": hour}])


def staffed(needs, *people, machine=(), **fields):
    """`shop`, whose machine has these needs. It has the calendars that are named."""
    machine, people = {"needs": needs, **dict(machine)}, list(people or [person("P1")])
    named = {each.get("calendar") for each in (machine, *people)}
    if calendars := [each for each in CALENDARS if each["id"] in named]:
        fields |= BERLIN | {"calendars": calendars}
    return shop(machine=machine, people=people, weights={"makespan": 1}, **fields)


EARLY, LATE, DAYS = (person(f"P{n}", calendar=name) for n, name in enumerate(("early", "late", "days"), 1))
MANY = [person(f"P{number}", "fitting", "welding") for number in range(60)]
NEED = f"{MACHINE}/needs/0"

# The request, then the code, the pointer and some words of its only fault.
REFUSALS = [
    (staffed([FIT], person("P1"), person("P1")), "duplicate_id", "/people/1/id", 'Person "P1"'),
    (staffed([FIT], person("P1", calendar="nights")), "unknown_calendar", "/people/0/calendar", '"nights"'),
    (staffed([FIT], person("P1", downtime=[{"end": 4}])), "missing_field", "/people/0/downtime/0/start", "neither"),
    (staffed([FIT], person("P1", "fitting", "")), "empty", "/people/0/skills/1", "is empty"),
    (staffed([FIT], {"id": "P1", "skills": "fitting"}), "wrong_type", "/people/0/skills", "not a list"),
    (staffed([FIT], {"id": "P1", "skill": ["fitting"]}), "unknown_field", "/people/0/skill", '"skills"'),
    (staffed([{"skill": "P1"}], {"skills": []}), "missing_field", "/people/0/id", "missing"),
    (staffed([{"skill": "fiting"}]), "unknown_skill", f"{NEED}/skill", 'Did you mean "fitting"'),
    (shop(machine={"needs": [FIT]}), "unknown_skill", f"{NEED}/skill", "has no people"),
    (staffed([WELD], resources=[{"id": "welding"}]), "unknown_skill", f"{NEED}/skill", "write it as resource"),
    (staffed([{"resource": "fitting"}]), "unknown_resource", f"{NEED}/resource", "Write it as skill"),
    (shop(machine={"needs": [{"during": "run"}]}), "missing_field", f"{NEED}/resource", "neither resource nor"),
    (staffed([FIT | {"resource": "R"}], resources=[{"id": "R"}]), "conflicting_fields", f"{NEED}/skill", "two needs"),
    (staffed([FIT | {"amount": 1.5}]), "not_whole", f"{NEED}/amount", "Give 1 or 2"),
    (staffed([FIT | {"during": "run"}, FIT]), "duplicate_need", f"{MACHINE}/needs/1/skill", "twice"),
    (staffed([FIT | {"amount": 51}], *MANY), "limit_exceeded", f"{MACHINE}/needs", "51 people"),
    (staffed([FIT | {"amount": 50}], *MANY, step={"needs": [WELD]}), "limit_exceeded", STEP, "51 people"),
    (staffed([FIT], solver=GA), "unsupported_by_ga", "/people", "people and their skills"),
    (staffed([TWO]), "never_fits", STEP, 'needs 2 people with the skill "fitting" at once, but only 1 person has'),
    (staffed([{"skill": "P1", "amount": 2}]), "never_fits", STEP, "only 1 person"),
    (
        staffed([FIT | {"amount": 0.5}, {"skill": "P1", "amount": 0.5}]),
        *("never_fits", STEP, 'person "P1" and a person with the skill "fitting" at once'),
    ),
    (staffed([TWO | {"during": "setup"}], machine={"setup_time": 1}), "never_fits", STEP, "its setup needs 2"),
    (
        staffed(
            [TWO | {"during": "setup"}], machine={"changeovers": [{"to_fixture": "F", "time": 1}]}, lot={"fixture": "F"}
        ),
        *("never_fits", STEP, "its setup needs 2"),
    ),
    (staffed([TWO], EARLY, LATE), "never_fits", STEP, "never there together for its run. Change the"),
    (staffed([FIT], LATE, machine={"calendar": "early"}), "never_fits", STEP, 'of "P2"'),
    (
        staffed([FIT, WELD], person("P1", "fitting", "welding", calendar="early"), LATE),
        *("never_fits", STEP, "never there together"),
    ),
    (
        staffed([TWO], EARLY, DAYS, step={"unit_time": 7, "may_pause": False}),
        *("never_fits", STEP, "at most 6 hours at a stretch"),
    ),
    (staffed([FIT], leaves("P1", 0)), "never_fits", STEP, "never there"),
    (staffed([FIT], leaves("P1", 2), step={"unit_time": 3}), "never_fits", STEP, "only 2 hours more"),
    (staffed([FIT], leaves("P1", 2), lot={"release": 2}), "never_fits", STEP, "from when it could start"),
    (staffed([FIT], leaves("P1", 2), step=running({}, unit_time=3)), "never_fits", STEP, "only 2 hours more"),
    (
        lots(lot("A", {"needs": [FIT]}), lot("B", {"machine": "M2", "needs": [FIT]}), people=[leaves("P1", 3)]),
        *("never_fits", "/lots/1/route/0", "there for only 3 hours more"),
    ),
    (
        lots(*(lot(m, {"machine": m, "unit_time": 3e7, "needs": [FIT]}) for m in ("M1", "M2")), people=[person("P")]),
        *("beyond_horizon", "/lots/1/route/0", 'the skill "fitting"'),
    ),
    (
        staffed(
            [TWO],
            *(EARLY, LATE | {"overtime": [{"start": 12, "end": 14}]}),
            lot={"route": [{"machine": "M1", "unit_time": 2}, {"machine": "M1", "unit_time": 1}]},
        ),
        *("beyond_horizon", "/lots/0", 'Step 2 needs 2 people with the skill "fitting"'),
    ),
    (staffed([FIT], EARLY, step={"pin": {"start": 15}}), "pin_cannot_hold", f"{STEP}/pin/start", "too few are there"),
    (
        staffed([FIT], EARLY, step={"pin": {"start": 13.5}, "may_pause": False}),
        *("pin_cannot_hold", f"{STEP}/pin/start", "to the end of a run"),
    ),
    (
        lots(lot("A", {"needs": [TWO], "alternatives": [{"machine": "M2", "needs": []}], "pin": {"machine": "M1"}}))
        | {"people": [person("P1")]},
        *("pin_cannot_hold", f"{STEP}/pin/machine", "only 1 person"),
    ),
]


@pytest.mark.parametrize(("request_", "code", "pointer", "words"), REFUSALS)
def test_one_slip_is_one_fault(request_, code, pointer, words):
    faults = faults_of(request_)
    assert places(faults) == [(code, pointer)]
    assert words in faults[0].detail


@pytest.mark.parametrize(
    "request_",
    [
        staffed([FIT | {"during": "run", "amount": 0.5}, FIT | {"during": "setup"}]),
        staffed([FIT, {"resource": "fitting"}], resources=[{"id": "fitting"}]),
        staffed([FIT | {"amount": 50}], *MANY, step={"needs": [FIT | {"amount": 50}]}),
        staffed([TWO | {"during": "setup"}]),
        staffed([TWO], step={"unit_time": 0}),
        staffed([TWO], step={"needs": [FIT]}),
        staffed([TWO], EARLY, DAYS, step={"unit_time": 6, "may_pause": False}),
        staffed([FIT], EARLY, LATE, step={"unit_time": 16, "may_pause": False}),
        staffed([TWO], EARLY, LATE | {"overtime": [{"start_at": "2029-01-08T13:00", "end_at": "2029-01-08T14:00"}]}),
        staffed([FIT], leaves("P1", 0), step={"done": 1}),
        staffed([FIT], EARLY, step=running({})),
        staffed([FIT], EARLY, LATE, step={"pin": {"start": 13.5}, "may_pause": False}),
        lots(lot("A", {"needs": [TWO], "alternatives": [{"machine": "M2", "needs": []}]}), people=[person("P1")]),
        lots(
            *(lot(name, {"machine": name, "needs": [FIT | {"amount": 0.5}]}) for name in ("M1", "M2")),
            people=[leaves("P1", 2)],
        ),
        shop(people=[], materials=[], solver=GA),
    ],
)
def test_what_is_close_to_a_fault_is_accepted(request_):
    assert accepted(request_).document


@pytest.mark.parametrize(
    ("limit", "count", "request_"),
    [
        ("max_people", 2, staffed([FIT], person("P1"), person("P2"))),
        ("max_skills", 2, staffed([FIT], person("P1"), person("P2", "fitting", "welding"))),
        ("max_people_spans", 2, staffed([FIT], leaves("P1", 5), leaves("P2", 6))),
    ],
)
def test_a_limit_is_named(limit, count, request_):
    assert accepted(request_, **{limit: count}).document
    [fault] = faults_of(request_, **{limit: count - 1})
    assert (fault.code, fault.pointer) == ("limit_exceeded", "/people") and f"({limit})" in fault.detail


@pytest.mark.parametrize(
    ("request_", "code", "pointer", "words"),
    [
        (staffed([TWO], EARLY, DAYS, lot={"due": 8}), "cannot_be_on_time", "/lots/0/due", "2027-01-04 09:00"),
        (
            staffed([], EARLY, LATE, machines=TWINS, step={"alternatives": [{"machine": "M2", "needs": [TWO]}]}),
            *("machine_never_staffed", STEP, 'machine "M2", where its run needs 2 people'),
        ),
        (staffed([]), "unused_person", "/people", "No step needs a skill"),
        (staffed([FIT], person("P1"), person("P2", "Fitting")), "unused_person", "/people/1", 'mean "fitting"'),
        (staffed([FIT], person("P1", "fitting", "welding")), "unused_skill", "/people/0/skills/1", '"welding"'),
        (staffed([FIT], person("P1"), {"id": "fitting"}), "skill_is_a_person", "/people/0/skills/0", "rename"),
        (staffed([FIT], person("P1"), leaves("P2", -3)), "person_never_there", "/people/1", "never there"),
        (staffed([FIT], EARLY, person("P2")), "person_always_there", "/people/1", "day and night"),
        (staffed([FIT], person("P1", overtime=[{"start": 1}])), "unused_overtime", "/people/0/overtime", "no calendar"),
        (
            staffed([FIT], person("P1", downtime=[{"start": -9, "end": -1}])),
            *("past_downtime", "/people/0/downtime/0", 'Person "P1", downtime 1'),
        ),
    ],
)
def test_one_doubt_is_one_warning(request_, code, pointer, words):
    warnings = accepted(request_).warnings
    assert places(warnings) == [(code, pointer)]
    assert words in warnings[0].detail


def test_a_calendar_that_only_people_have_is_in_use():
    assert accepted(staffed([FIT], EARLY, LATE)).warnings == []


def test_an_operator_that_is_a_resource_is_pointed_out_unless_the_request_is_one_of_the_last_release():
    request = lots(lot("A"), lot("B", {"machine": "M2"}), calendars=CALENDARS, weights={"makespan": 1}, **BERLIN)
    request["resources"] = [{"id": "operator", "calendar": "days"}]
    request["machines"] = [
        {"id": name, "calendar": hours, "needs": [{"resource": "operator"}]}
        for name, hours in (("M1", "early"), ("M2", "late"))
    ]
    assert accepted(request).warnings == []
    assert places(accepted(request | {"people": []}).warnings) == [("resource_held_while_closed", "/resources/0")]
    request["resources"][0]["calendar"] = "early"
    request["machines"][1]["calendar"] = None
    assert "resource_held_while_closed" not in dict(places(accepted(request | {"people": []}).warnings))


def test_a_need_is_replaced_by_one_for_the_same_skill_and_by_no_other():
    inherited = [FIT | {"during": "setup"}, FIT | {"during": "run"}, WELD, {"resource": "fitting"}]
    request = staffed(inherited, *MANY[:3], resources=[{"id": "fitting"}], step={"needs": [FIT | {"amount": 0.5}]})
    translation = translated(request)
    [option] = translation.problem.lots[0].route[0].options
    assert translation.skills == ["P0", "P1", "P2", "fitting", "welding"]
    assert (option.skills, option.needs) == ((SkillNeed(3, "both", 0.5), SkillNeed(4)), (Need(0),))
    assert translation.problem.people[1].skills == {1, 3, 4}


def test_steps_share_their_options_only_if_they_need_the_same_skills():
    request = lots(*(lot(f"L{n}", {"needs": [need]}) for n, need in enumerate((FIT, FIT, WELD))), people=MANY[:1])
    one, same, other = (each.route[0].options for each in translated(request).problem.lots)
    assert one is same and one != other


def test_peoples_hours_grow_with_the_calendars():
    away = {"downtime": [{"start_at": "2031-01-01", "end_at": "9999-12-31"}]}
    problem = translated(staffed([FIT], EARLY, EARLY | {"id": "P2"}, LATE | {"id": "P3"} | away)).problem
    longer = problem.with_calendars(4 * problem.calendars_end)
    assert problem.people[0].closed[:2] == ((0, 6 * HOUR), (14 * HOUR, 30 * HOUR))
    assert len(longer.people[0].closed) > 3 * len(problem.people[0].closed)
    assert longer.people[0].closed is longer.people[1].closed and longer.people[2].closed[-1][1] == FOREVER


def test_the_calendars_first_reach_as_far_as_one_person_needs_for_all_machines():
    """Forty machines have 40 hours of work each, which is 40 weeks of one person's shifts."""
    machines = [{"id": f"M{number}", "needs": [FIT]} for number in range(40)]
    orders = [lot(each["id"], {"machine": each["id"]}, quantity=40) for each in machines]
    request = staffed([FIT], EARLY) | {"machines": machines, "lots": orders}
    assert 40 < translated(request).problem.calendars_end / (7 * 24 * HOUR) < 100


def test_a_skill_is_one_however_unicode_encodes_it():
    composed, decomposed = "fr\u00e4sen", "fra\u0308sen"
    request = staffed([{"skill": decomposed, "amount": 2}], person("P1", composed), person("P2", decomposed))
    assert translated(request).skills == ["P1", "P2", composed]
