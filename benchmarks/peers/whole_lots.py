"""PyJobShop, for job shops without splits: by makespan or tardiness, with alternatives, people or changeovers."""

from __future__ import annotations

from itertools import pairwise, permutations

from pyjobshop import Model, SolveStatus

from benchmarks.peers.plans import WORKERS, hours, plan_of
from solver import Plan, Problem
from solver.model.problem import ANY_FIXTURE


def solve(problem: Problem, seconds: float, seed: int) -> Plan | None:
    model = Model()
    machines = [model.add_machine() for _ in problem.machines]
    resources = [model.add_renewable(round(each.capacity)) for each in problem.resources]
    fixtures = []
    for lot in problem.lots:
        job = model.add_job(round(lot.tardiness_cost), due_date=None if lot.due is None else hours(lot.due))
        tasks = [model.add_task(job) for _ in lot.route]
        for task, step in zip(tasks, lot.route, strict=True):
            fixtures.append((task, step.fixture))
            for option in step.options:
                used = [machines[option.machine], *(resources[need.resource] for need in option.needs)]
                demands = [0, *(round(need.amount) for need in option.needs)]
                model.add_mode(task, used, hours(option.duration(lot.quantity)), demands)
        for earlier, later in pairwise(tasks):
            model.add_end_before_start(earlier, later)
    for machine, own in zip(machines, problem.machines, strict=True):
        if times := {(each.from_fixture, each.to_fixture): hours(each.time) for each in own.changeovers}:
            # The empty machine is a task of no length, at the start.
            empty = model.add_task(latest_start=0)
            model.add_mode(empty, machine, 0)
            for (before, mounted), (after, wanted) in permutations([(empty, ANY_FIXTURE), *fixtures], 2):
                model.add_setup_time(machine, before, after, times.get((mounted, wanted), 0))
    weights = problem.weights
    model.set_objective(weight_makespan=round(weights.makespan), weight_total_tardiness=round(weights.penalty))
    result = model.solve(time_limit=seconds, display=False, num_workers=WORKERS, random_seed=seed)
    if result.status not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return None
    runs = [(min(task.resources), task.start, task.end) for task in result.best.tasks[: len(fixtures)]]
    return plan_of(problem, [1] * len(problem.lots), runs)
