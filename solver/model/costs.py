"""What a plan costs: by sub-lot, by lot, by machine and in all. Times are milliseconds; the rest is money."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.model.layout import Layout, layout
from solver.model.plan import Ints, Plan
from solver.model.problem import HOUR, Problem
from solver.model.working_time import working_time

Floats = NDArray[np.float64]


@dataclass(frozen=True, slots=True)
class Costs:
    earliness: float
    tardiness: float
    setup: float
    transfer: float
    total: float
    objective: float


@dataclass(frozen=True, slots=True, eq=False)
class SublotResults:
    """An entry a sub-lot, lot by lot."""

    lot: Ints
    sublot: Ints
    """Counted from 0 within its lot."""
    quantity: Ints
    completion: Ints
    earliness: Ints
    """A duration, as is `tardiness`."""
    tardiness: Ints
    earliness_cost: Floats
    tardiness_cost: Floats


@dataclass(frozen=True, slots=True, eq=False)
class LotResults:
    completion: Ints
    earliness_cost: Floats
    tardiness_cost: Floats
    transfer_cost: Floats


@dataclass(frozen=True, slots=True, eq=False)
class MachineResults:
    run_time: Ints
    setup_time: Ints
    setups: Ints
    """Those that take time."""
    setup_cost: Floats
    open_time: Ints
    """Up to the makespan."""
    utilisation: Floats
    """Runs and setups as a share of `open_time`; 0 where there is none."""


@dataclass(frozen=True, slots=True, eq=False)
class Breakdown:
    costs: Costs
    makespan: int
    operations: Layout
    sublots: SublotResults
    lots: LotResults
    machines: MachineResults


def breakdown(problem: Problem, plan: Plan) -> Breakdown:
    """The plan must have the shape that the validator asks for."""
    operations = layout(problem, plan.counts)
    makespan = int(plan.end.max())
    sublots = _sublot_results(problem, plan, operations)
    lots = _lot_results(problem, plan, sublots)
    machines = _machine_results(problem, plan, makespan)
    earliness, tardiness = float(lots.earliness_cost.sum()), float(lots.tardiness_cost.sum())
    setup, transfer = float(machines.setup_cost.sum()), float(lots.transfer_cost.sum())
    weights = problem.weights
    weighted = (
        weights.penalty * (earliness + tardiness)
        + weights.setup * (setup + transfer)
        + weights.makespan * makespan / HOUR
    )
    costs = Costs(earliness, tardiness, setup, transfer, earliness + tardiness + setup + transfer, weighted)
    return Breakdown(costs, makespan, operations, sublots, lots, machines)


def objective(problem: Problem, plan: Plan) -> float:
    return breakdown(problem, plan).costs.objective


def _sublot_results(problem: Problem, plan: Plan, operations: Layout) -> SublotResults:
    last = np.flatnonzero(operations.is_last)
    lot, quantity, completion = operations.lot[last], operations.quantity[last], plan.end[last]
    dates = np.array([(each.due is not None, each.due or 0, each.due_window) for each in problem.lots], np.int64)
    has_due, due, window = dates[lot].T
    rates = np.array([(each.earliness_cost, each.tardiness_cost) for each in problem.lots], np.float64)[lot]
    earliness = has_due * np.maximum(due - window - completion, 0)
    tardiness = has_due * np.maximum(completion - due, 0)
    return SublotResults(
        lot,
        operations.sublot[last],
        quantity,
        completion,
        earliness,
        tardiness,
        earliness / HOUR * quantity * rates[:, 0],
        tardiness / HOUR * quantity * rates[:, 1],
    )


def _lot_results(problem: Problem, plan: Plan, sublots: SublotResults) -> LotResults:
    firsts = np.cumsum(plan.counts) - plan.counts
    route_price = np.array([lot.transfer_cost * (len(lot.route) - 1) for lot in problem.lots], np.float64)
    return LotResults(
        np.maximum.reduceat(sublots.completion, firsts),
        np.add.reduceat(sublots.earliness_cost, firsts),
        np.add.reduceat(sublots.tardiness_cost, firsts),
        plan.counts * route_price,
    )


def _machine_results(problem: Problem, plan: Plan, makespan: int) -> MachineResults:
    count = len(problem.machines)

    def by_machine(values: Ints) -> Ints:
        sums = np.zeros(count, np.int64)
        np.add.at(sums, plan.machine, values)
        return sums

    started, ended = working_time(problem, plan.machine, np.stack((plan.start, plan.end)))
    run_time, setup_time = by_machine(ended - started), by_machine(plan.setup_time)
    open_time = working_time(problem, np.arange(count), np.full(count, makespan, np.int64))
    return MachineResults(
        run_time,
        setup_time,
        by_machine((plan.setup_time > 0).astype(np.int64)),
        setup_time / HOUR * np.array([machine.hourly_cost for machine in problem.machines], np.float64),
        open_time,
        (run_time + setup_time) / np.maximum(open_time, 1),
    )
