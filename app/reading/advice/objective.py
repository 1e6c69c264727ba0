"""Whether the objective tells one plan from another."""

from __future__ import annotations

from collections import defaultdict

from solver import ANY_FIXTURE, Lot, Machine, Option, Problem, Step


def objective_can_vary(problem: Problem) -> bool:
    weights, lots = problem.weights, problem.lots
    penalties = any(
        lot.due is not None and (lot.earliness_cost or lot.tardiness_cost or lot.delay_cost or lot.late_fee)
        for lot in lots
    )
    if weights.makespan or (weights.penalty and (penalties or any(lot.holding_cost for lot in lots))):
        return True
    transfers = any(lot.transfer_cost and len(lot.route) > 1 and lot.max_count > lot.min_count for lot in lots)
    return bool(weights.setup) and (transfers or _run_cost_can_vary(problem) or _setup_cost_can_vary(problem))


def _run_cost_can_vary(problem: Problem) -> bool:
    return any(
        problem.machines[option.machine].run_cost
        and (len(step.options) > 1 or option.load_share or (option.fixed_time and lot.max_count > lot.min_count))
        for lot in problem.lots
        for step in lot.route
        for option in step.options
    )


def _setup_cost_can_vary(problem: Problem) -> bool:
    work: dict[int, list[tuple[Lot, Step, Option]]] = defaultdict(list)
    for lot in problem.lots:
        for step in lot.route:
            for option in step.options:
                if problem.machines[option.machine].hourly_cost and option.duration(lot.quantity):
                    work[option.machine].append((lot, step, option))
    limited = {each.fixture for each in problem.fixtures}
    return any(_setups_can_vary(problem.machines[index], visits, limited) for index, visits in work.items())


def _setups_can_vary(machine: Machine, visits: list[tuple[Lot, Step, Option]], limited: set[int]) -> bool:
    fixtures, times = {step.fixture for _, step, _ in visits}, {option.setup_time for _, _, option in visits}
    if fixtures == {machine.initial_fixture} - limited:
        return False
    if {changeover.to_fixture for changeover in machine.changeovers} & {*fixtures, ANY_FIXTURE}:
        return True
    if times == {0}:
        return False
    if fixtures & limited or any(len(step.options) > 1 or not option.duration(1) for _, step, option in visits):
        return True
    if len(fixtures) == 1:
        return len(times) > 1
    return machine.initial_fixture in fixtures or sum(lot.max_count for lot, _, _ in visits) > len(fixtures)
