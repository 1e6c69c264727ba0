"""Machines that work in loads: what a request becomes, what is refused, and what is warned of."""

import pytest

from solver.model.splits import count_limits
from tests.translate.bodies import accepted, faults_of, places, translated
from tests.translate.test_factory_refusals import GA, LOT, MACHINE, STEP, running

BAKE, SAW = {"machine": "oven", "fixed_time": 4}, {"machine": "saw", "unit_time": 1}
NEEDS = {"needs": [{"resource": "R"}]}


def order(*steps, name="A", quantity=25, **fields):
    return {"id": name, "quantity": quantity, "fixture": "900C", "route": list(steps or [BAKE]), **fields}


def ovens(*orders, oven=(), **fields):
    """The oven holds 10, and the kiln beside it 20."""
    machines = [
        {"id": "oven", "group": "heat", "load_size": 10, **dict(oven)},
        {"id": "kiln", "group": "heat", "load_size": 20},
        {"id": "saw"},
    ]
    return {"machines": machines, "lots": list(orders or [order()]), "weights": {"makespan": 1}, **fields}


def with_resource(*orders):
    return ovens(*orders, resources=[{"id": "R"}])


def in_oven(name, quantity, **fields):
    return order(BAKE | running({"quantity": quantity}), name=name, quantity=quantity, **fields)


SECOND_RUNNING = "/lots/1/route/0/running/0"
EITHER = BAKE | {"machine": "heat"}

# The request, then the code, the pointer and some words of its only fault.
REFUSALS = [
    (ovens(oven={"load_size": 0}), "out_of_range", f"{MACHINE}/load_size", "more than 0"),
    (ovens(oven={"unlimited": True}), "conflicting_fields", f"{MACHINE}/unlimited", "load_size of 10"),
    (ovens(order(EITHER | {"batch_size": 5})), "conflicting_fields", f"{STEP}/batch_size", "unit_size"),
    (
        ovens(order(SAW | {"batch_size": 5, "alternatives": [BAKE]})),
        *("conflicting_fields", f"{STEP}/batch_size", "inherits it"),
    ),
    (with_resource(order(BAKE | NEEDS)), "conflicting_fields", f"{STEP}/needs", "Move them to the machine"),
    (with_resource(order(SAW | NEEDS | {"alternatives": [BAKE]})), "conflicting_fields", f"{STEP}/needs", "empty list"),
    (
        with_resource(order(SAW | {"alternatives": [BAKE | NEEDS]})),
        *("conflicting_fields", f"{STEP}/alternatives/0/needs", '"oven"'),
    ),
    (ovens(order(BAKE | {"unit_size": "big"})), "wrong_type", f"{STEP}/unit_size", "not a number"),
    (ovens(order(EITHER | {"unit_size": 21})), "never_fits", STEP, '"kiln" has a load_size of 20. Its other machines'),
    (ovens(order(BAKE | {"unit_size": 1e9}), oven={"load_size": 1e-320}), "never_fits", STEP, "one unit"),
    (ovens(order(SAW, BAKE, sublot_sizes=[14, 11])), "never_fits", f"{LOT}/route/1", "a sub-lot of 14 units"),
    (ovens(order(SAW | running({"quantity": 11}), BAKE)), "never_fits", f"{LOT}/route/1", "running at step 1 has 11"),
    (
        ovens(order(SAW, BAKE | {"arriving": [{"quantity": 11, "arrival": 2}]})),
        *("never_fits", f"{LOT}/route/1", "arriving at step 2 has 11"),
    ),
    (ovens(order(SAW, BAKE, sublots=2)), "no_allowed_split", f"{LOT}/sublots", 'machine "oven" at step 2 holds 10'),
    (ovens(order(container_size=12)), "no_allowed_split", f"{LOT}/container_size", "holds 10"),
    (ovens(lot_defaults={"container_size": 12}), "no_allowed_split", f"{LOT}/quantity", "container_size"),
    (ovens(order(quantity=10**9)), "limit_exceeded", f"{LOT}/quantity", "100,000,000 sub-lots"),
    (ovens(order(quantity=9999)), "limit_exceeded", f"{LOT}/quantity", '"balanced"'),
    (
        ovens(order(EITHER | {"pin": {"machine": "oven"}}, max_sublots=2)),
        *("pin_cannot_hold", f"{STEP}/pin/machine", 'a sub-lot of 13 units, but a load of machine "oven" holds 10'),
    ),
    (
        ovens(
            order(BAKE | {"alternatives": [{"machine": "kiln", "unit_size": 30}]}), oven={"downtime": [{"start": 0}]}
        ),
        *("never_fits", STEP, '"oven" is never open'),
    ),
    (ovens(in_oven("A", 5), in_oven("B", 6)), "machine_busy", SECOND_RUNNING, "take 11 of room"),
    (ovens(in_oven("A", 11)), "machine_busy", f"{STEP}/running/0", "load_size is 10"),
    (ovens(in_oven("A", 5), in_oven("B", 5, fixture="600C")), "machine_busy", SECOND_RUNNING, "one recipe"),
    (ovens(*(in_oven(name, 5, fixture=None) for name in "AB")), "machine_busy", SECOND_RUNNING, "no named fixture"),
    (ovens(in_oven("A", 5), in_oven("B", 5), oven={"load_size": "big"}), "wrong_type", f"{MACHINE}/load_size", "big"),
    (
        ovens(
            in_oven("A", 5),
            order(BAKE | running({"remaining_time": 1}), name="B", quantity=1),
            order(BAKE | {"pin": {"start": 2}}, name="C"),
        ),
        *("pin_cannot_hold", "/lots/2/route/0/pin/start", "until hour 4"),
    ),
    (ovens(solver=GA) | {"machines": ovens()["machines"][:1]}, "unsupported_by_ga", f"{MACHINE}/load_size", "loads"),
]


@pytest.mark.parametrize(("request_", "code", "pointer", "words"), REFUSALS)
def test_one_slip_is_one_fault(request_, code, pointer, words):
    faults = faults_of(request_)
    assert places(faults) == [(code, pointer)]
    assert words in faults[0].detail


@pytest.mark.parametrize(
    "request_",
    [
        ovens(order(sublots=3)),
        ovens(order(BAKE | {"unit_size": 0.1}, sublots=1, quantity=3), oven={"load_size": 0.3}),
        ovens(order(BAKE | {"unit_size": 1e-320})),
        ovens(order(BAKE | {"unit_size": 11, "alternatives": [SAW]})),
        ovens(order(BAKE | {"unit_size": 11, "fixed_time": 0})),
        ovens(order(BAKE | {"unit_size": 11, "done": 25}, SAW, sublots=1)),
        ovens(order(BAKE | {"done": 15}, SAW, sublots=1)),
        ovens(order(BAKE | {"done": 25}, SAW | running({"quantity": 25}))),
        ovens(order(BAKE | {"alternatives": [SAW | {"batch_size": 5}]})),
        ovens(order(EITHER | {"pin": {"machine": "oven"}}, max_sublots=3)),
        ovens(order(quantity=9999, split_rule="balanced")),
        ovens(order(BAKE | running({"quantity": 5}, {"quantity": 5}), fixture=None)),
        ovens(in_oven("A", 5), in_oven("B", 5), fixtures=[{"id": "900C", "copies": 1}]),
        with_resource(order(SAW | NEEDS | {"alternatives": [BAKE | {"needs": [], "unit_time": 0}]})),
        # One load takes them all before the oven closes, or before the lots are due.
        ovens(*(order(name=name, quantity=2) for name in "ABCDE"), oven={"downtime": [{"start": 4}]}),
        ovens(order(quantity=10, sublots=5, due=4)),
    ],
)
def test_what_is_close_to_a_fault_is_accepted_without_a_warning(request_):
    assert accepted(request_).warnings == []


def test_the_sublots_that_loads_force_count_toward_the_operations():
    assert accepted(ovens(order(SAW, BAKE)), max_operations=6).document
    [fault] = faults_of(ovens(order(SAW, BAKE)), max_operations=5)
    assert fault.code == "limit_exceeded" and "load_size" in fault.detail


@pytest.mark.parametrize(
    ("request_", "code", "pointer", "words"),
    [
        (ovens(order(SAW | {"unit_size": 2})), "unused_unit_size", f"{STEP}/unit_size", "no effect"),
        (
            ovens(order(BAKE | {"alternatives": [SAW | {"unit_size": 2}]})),
            *("unused_unit_size", f"{STEP}/alternatives/0/unit_size", '"saw"'),
        ),
        (ovens(order(BAKE | {"unit_time": 1})), "unit_time_in_load", STEP, "fixed_time"),
        (
            ovens(*(order(name=name, fixture=None) for name in "AB")),
            *("loads_not_shared", f"{MACHINE}/load_size", 'lots "A", "B"'),
        ),
    ],
)
def test_one_doubt_is_one_warning(request_, code, pointer, words):
    warnings = accepted(request_).warnings
    assert places(warnings) == [(code, pointer)]
    assert words in warnings[0].detail


def test_sharing_a_load_changes_the_run_cost():
    request = ovens(*(order(name=name, quantity=1) for name in "AB"), oven={"run_cost": 5}, weights={})
    assert accepted(request).warnings == []


def test_an_alternative_has_its_steps_unit_size_unless_it_gives_one():
    other = [{"machine": "kiln"}, SAW], [{"machine": "kiln", "unit_size": 1}, SAW]
    request = ovens(order(*(BAKE | {"unit_size": 2, "alternatives": each} for each in other), EITHER, quantity=60))
    [lot] = translated(request).problem.lots
    shares = [[option.load_share for option in step.options] for step in lot.route]
    assert shares == [[0.2, 0.1, 0], [0.2, 0.05, 0], [0.1, 0.05]]
    assert count_limits(lot)[0] == 3
