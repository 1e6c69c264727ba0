"""Which problems are pure makespan problems, and what their plans cost."""

from __future__ import annotations

from solver.model.problem import HOUR, Lot, Machine, Problem
from solver.model.splits import max_counts


def applies(problem: Problem) -> bool:
    """Only the makespan varies the objective, every count is fixed, no setup takes time and no machine closes."""
    weights, lots = problem.weights, problem.lots
    return (
        weights.makespan > 0
        and not (weights.penalty and any(_can_be_penalised(lot) for lot in lots))
        and all(_is_always_ready(machine) for machine in problem.machines)
        and max_counts(problem).tolist() == [lot.min_count for lot in lots]
        and not any(option.setup_time for lot in lots for step in lot.route for option in step.options)
    )


def objective_of(problem: Problem, transfer_cost: float, makespan: int) -> float:
    return problem.weights.setup * transfer_cost + problem.weights.makespan * makespan / HOUR


def transfer_cost(problem: Problem) -> float:
    """The same in every plan, since the counts are fixed."""
    return sum(lot.min_count * (lot.transfer_cost * (len(lot.route) - 1)) for lot in problem.lots)


def _can_be_penalised(lot: Lot) -> bool:
    return lot.due is not None and bool(lot.earliness_cost or lot.tardiness_cost)


def _is_always_ready(machine: Machine) -> bool:
    return not machine.closed and not any(changeover.time for changeover in machine.changeovers)
