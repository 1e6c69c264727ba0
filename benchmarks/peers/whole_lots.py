"""PyJobShop, for job shops without splits or setups: by makespan or weighted tardiness, with alternatives or people."""

from __future__ import annotations

from itertools import pairwise

from pyjobshop import Model, SolveStatus

from benchmarks.peers.plans import WORKERS, hours, plan_of
from solver import Plan, Problem


def solve(problem: Problem, seconds: float, seed: int) -> Plan | None:
    model = Model()
    machines = [model.add_machine() for _ in problem.machines]
    resources = [model.add_renewable(round(each.capacity)) for each in problem.resources]
    for lot in problem.lots:
        job = model.add_job(round(lot.tardiness_cost), due_date=None if lot.due is None else hours(lot.due))
        tasks = [model.add_task(job) for _ in lot.route]
        for task, step in zip(tasks, lot.route, strict=True):
            for option in step.options:
                used = [machines[option.machine], *(resources[need.resource] for need in option.needs)]
                demands = [0, *(round(need.amount) for need in option.needs)]
                model.add_mode(task, used, hours(option.duration(lot.quantity)), demands)
        for earlier, later in pairwise(tasks):
            model.add_end_before_start(earlier, later)
    weights = problem.weights
    model.set_objective(weight_makespan=round(weights.makespan), weight_total_tardiness=round(weights.penalty))
    result = model.solve(time_limit=seconds, display=False, num_workers=WORKERS, random_seed=seed)
    if result.status not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return None
    runs = [(min(task.resources), task.start, task.end) for task in result.best.tasks]
    return plan_of(problem, [1] * len(problem.lots), runs)
