"""A CP-SAT model of the paper's problem. It chooses the splits, may wait, and lets sub-lots interleave freely.

Each sub-lot and step is an interval on its machine. That begins with a setup, or else at the end of an operation
with the same fixture, so no machine needs an arc for each pair of its operations. The hint is `auto`'s first plan.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from ortools.sat.python import cp_model

import solver
from benchmarks.peers.plans import WORKERS, hours, plan_of
from solver import Lot, Options, Plan, Problem

Variable = Any

_COUNTS = (1, 2, 3, 4, 6)
"""Besides the hint's. With more, CP-SAT does not get through its presolve at 20 lots."""


@dataclass(frozen=True, slots=True)
class _Operation:
    machine: int
    is_present: Variable
    taken: Variable
    """When its machine is taken for it."""
    start: Variable
    end: Variable
    setup: int


@dataclass(slots=True)
class _Model:
    horizon: int
    sat: Any = field(default_factory=cp_model.CpModel)
    counts: list[dict[int, Variable]] = field(default_factory=list)
    """By lot: whether it has each count."""
    sublots: list[list[list[_Operation]]] = field(default_factory=list)
    """By lot, sub-lot and step."""
    costs: list[Variable] = field(default_factory=list)


def solve(problem: Problem, seconds: float, seed: int) -> Plan:
    """Building the model and completing the hint are not counted. If CP-SAT finds nothing better, the hint stands."""
    first = solver.solve(problem, Options(max_evaluations=1, seed=seed)).plan
    model = _Model(2 * max(hours(int(first.end.max())), *(hours(lot.due or 0) for lot in problem.lots)))
    for lot, count in zip(problem.lots, first.counts.tolist(), strict=True):
        _add_lot(model, lot, count)
    _add_machines(model, problem)
    model.sat.minimize(sum(model.costs))
    _add_hint(model, first)
    search = cp_model.CpSolver()
    search.parameters.max_time_in_seconds = seconds
    search.parameters.num_workers, search.parameters.random_seed = WORKERS, seed
    if search.solve(model.sat) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return first
    counts = [next(count for count, is_chosen in each.items() if search.value(is_chosen)) for each in model.counts]
    runs = [(each.machine, search.value(each.start), search.value(each.end)) for each in _present(model, counts)]
    return min(plan_of(problem, counts, runs), first, key=lambda plan: solver.breakdown(problem, plan).costs.objective)


def _present(model: _Model, counts: list[int]) -> list[_Operation]:
    return [
        each
        for sublots, count in zip(model.sublots, counts, strict=True)
        for route in sublots[:count]
        for each in route
    ]


def _add_lot(model: _Model, lot: Lot, hinted: int) -> None:
    sat = model.sat
    counts = sorted({hinted, *(min(max(count, lot.min_count), lot.max_count) for count in _COUNTS)})
    is_chosen = {count: sat.new_bool_var("") for count in counts}
    sat.add_exactly_one(is_chosen.values())
    model.counts.append(is_chosen)
    model.sublots.append([])
    for sublot in range(counts[-1]):
        sizes = {count: lot.sizes(count)[sublot] for count in counts if count > sublot}
        is_present = sat.new_bool_var("")
        sat.add(is_present == sum(is_chosen[count] for count in sizes))
        size = sat.new_int_var_from_domain(cp_model.Domain.from_values([0, *sizes.values()]), "")
        sat.add(size == sum(each * is_chosen[count] for count, each in sizes.items()))
        route = _add_route(model, lot, size, is_present)
        early, late, lateness = (
            round(lot.earliness_cost),
            round(lot.tardiness_cost),
            route[-1].end - hours(lot.due or 0),
        )
        penalty = sat.new_int_var(0, model.horizon * lot.quantity * max(early, late), "")
        for count, each in sizes.items():
            for rate in (late, -early):
                sat.add(penalty >= each * rate * lateness).only_enforce_if(is_chosen[count])
        model.sublots[-1].append(route)
        model.costs.append(penalty)


def _add_route(model: _Model, lot: Lot, size: Variable, is_present: Variable) -> list[_Operation]:
    route: list[_Operation] = []
    for step in lot.route:
        (option,) = step.options
        taken, start, end = (model.sat.new_int_var(0, model.horizon, "") for _ in range(3))
        model.sat.add(end == start + size * hours(option.unit_time))
        model.sat.add(start >= (route[-1].end if route else 0))
        model.sat.add(start >= taken)
        model.sat.add(end == 0).only_enforce_if(~is_present)
        route.append(_Operation(option.machine, is_present, taken, start, end, hours(option.setup_time)))
    return route


def _add_machines(model: _Model, problem: Problem) -> None:
    sat = model.sat
    families: dict[tuple[int, int], list[_Operation]] = defaultdict(list)
    for lot, sublots in zip(problem.lots, model.sublots, strict=True):
        for route in sublots:
            for step, each in zip(lot.route, route, strict=True):
                families[each.machine, step.fixture].append(each)
    intervals: dict[int, list[Variable]] = defaultdict(list)
    for (machine, _), family in families.items():
        setups = [_add_setup(sat, each, family) for each in family]
        sat.add_bool_or(setups)
        rate = round(problem.machines[machine].hourly_cost)
        for each, has_setup in zip(family, setups, strict=True):
            model.costs.append(rate * each.setup * has_setup)
            length = sat.new_int_var(0, model.horizon, "")
            intervals[machine].append(sat.new_optional_interval_var(each.taken, length, each.end, each.is_present, ""))
    for on_one in intervals.values():
        sat.add_no_overlap(on_one)


def _add_setup(sat: Any, operation: _Operation, family: list[_Operation]) -> Variable:
    """Whether it has one."""
    has_setup = sat.new_bool_var("")
    sat.add(operation.taken == operation.start - operation.setup).only_enforce_if(has_setup)
    choices = [has_setup, ~operation.is_present]
    for other in family:
        if other is not operation:
            choices.append(sat.new_bool_var(""))
            sat.add(operation.taken == other.end).only_enforce_if(choices[-1])
            sat.add_implication(choices[-1], other.is_present)
    sat.add_exactly_one(choices)
    return has_setup


def _add_hint(model: _Model, plan: Plan) -> None:
    """CP-SAT starts from a hint only if it has a value for every variable, so the rest are solved for first."""
    fixed, counts = model.sat.clone(), plan.counts.tolist()
    for is_chosen, count in zip(model.counts, counts, strict=True):
        fixed.add(fixed.get_int_var_from_proto_index(is_chosen[count].index) == 1)
    for each, start in zip(_present(model, counts), plan.start.tolist(), strict=True):
        fixed.add(fixed.get_int_var_from_proto_index(each.start.index) == hours(start))
    completion = cp_model.CpSolver()
    completion.parameters.num_workers = 1
    if completion.solve(fixed) != cp_model.OPTIMAL:
        raise RuntimeError("the model does not allow the plan that is its hint")
    for index, value in enumerate(completion.response_proto.solution):
        model.sat.add_hint(model.sat.get_int_var_from_proto_index(index), value)
