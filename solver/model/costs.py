"""What a plan costs: by sub-lot, by lot, by machine and in all. Times are milliseconds; the rest is money."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.model.layout import Layout, layout_of
from solver.model.loads import carriers, longest_in_load
from solver.model.plan import Ints, Plan
from solver.model.problem import FOREVER, HOUR, Problem
from solver.model.work import work_of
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
    holding: float = 0.0
    run: float = 0.0
    change: float = 0.0
    """What the moved steps add to the objective. It is not in `total`."""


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
    holding_cost: Floats
    first_step: Ints
    """Counted from 0."""


@dataclass(frozen=True, slots=True, eq=False)
class LotResults:
    """An entry a lot. All are 0 for a lot of which nothing is left."""

    completion: Ints
    earliness_cost: Floats
    tardiness_cost: Floats
    """That of its sub-lots, and what the order pays as a whole."""
    transfer_cost: Floats
    holding_cost: Floats


@dataclass(frozen=True, slots=True, eq=False)
class MachineResults:
    run_time: Ints
    """A load counts once."""
    setup_time: Ints
    setups: Ints
    """Those that take time."""
    setup_cost: Floats
    open_time: Ints
    """Up to the makespan."""
    utilisation: Floats
    """Runs and setups as a share of `open_time`; 0 where there is none. An unlimited machine's may exceed 1."""
    run_cost: Floats


@dataclass(frozen=True, slots=True, eq=False)
class Breakdown:
    costs: Costs
    makespan: int
    operations: Layout
    sublots: SublotResults
    lots: LotResults
    machines: MachineResults
    moved: tuple[tuple[int, int], ...] = ()
    """The lots and steps, from 0, that have moved against `Problem.previous`."""


def breakdown(problem: Problem, plan: Plan) -> Breakdown:
    """The plan must have the shape that the validator asks for."""
    operations = layout_of(problem, plan)
    makespan = int(plan.end.max(initial=0))
    sublots = _sublot_results(problem, plan, operations)
    lots = _lot_results(problem, sublots)
    machines = _machine_results(problem, plan, operations, makespan)
    moved = moved_steps(problem, plan, operations)
    earliness, tardiness = float(lots.earliness_cost.sum()), float(lots.tardiness_cost.sum())
    setup, transfer = float(machines.setup_cost.sum()), float(lots.transfer_cost.sum())
    holding, run = float(lots.holding_cost.sum()), float(machines.run_cost.sum())
    change = len(moved) * problem.previous.change_cost if problem.previous else 0.0
    weights = problem.weights
    weighted = (
        weights.penalty * (earliness + tardiness + holding)
        + weights.setup * (setup + transfer + run)
        + weights.makespan * makespan / HOUR
        + change
    )
    total = earliness + tardiness + setup + transfer + holding + run
    costs = Costs(earliness, tardiness, setup, transfer, total, weighted, holding, run, change)
    return Breakdown(costs, makespan, operations, sublots, lots, machines, moved)


def objective(problem: Problem, plan: Plan) -> float:
    return breakdown(problem, plan).costs.objective


def moved_steps(problem: Problem, plan: Plan, operations: Layout) -> tuple[tuple[int, int], ...]:
    """The lots and steps whose sub-lots that are not running have other machines than before, or start far off."""
    previous = problem.previous
    if previous is None:
        return ()
    waiting = np.flatnonzero(~operations.is_running)
    order = waiting[np.lexsort((plan.start[waiting], operations.shop_step[waiting]))]
    edges = np.flatnonzero(np.diff(operations.shop_step[order], prepend=-1, append=-1))
    firsts, machines = order[edges[:-1]], plan.machine[order].tolist()
    steps = np.column_stack(
        (operations.lot[firsts], operations.step[firsts], plan.start[firsts], edges[:-1], edges[1:])
    )
    return tuple(
        (lot, step)
        for lot, step, start, first, last in steps.tolist()
        if (old := previous.steps.get((lot, step)))
        and (abs(start - old.start) > previous.tolerance or old.machines != set(machines[first:last]))
    )


def machine_run_times(problem: Problem, plan: Plan, operations: Layout) -> Ints:
    """What each operation adds to its machine's run time: its working time, which a load's first has for them all."""
    if not problem.resources and not problem.people and plan.load is None:
        started, ended = working_time(problem, plan.machine, np.stack((plan.start, plan.end)))
        return np.asarray(ended - started)
    carrier, own = carriers(plan), work_of(problem, operations, plan.machine).run_time
    return np.where(carrier == np.arange(len(carrier)), longest_in_load(carrier, own), 0)


def _sublot_results(problem: Problem, plan: Plan, operations: Layout) -> SublotResults:
    first, last = np.flatnonzero(operations.is_first), np.flatnonzero(operations.is_last)
    lot, quantity, completion = operations.lot[last], operations.quantity[last], plan.end[last]
    dates = np.array([(each.due is not None, each.due or 0, each.due_window) for each in problem.lots], np.int64)
    has_due, due, window = dates.reshape(-1, 3)[lot].T
    prices = [(each.earliness_cost, each.tardiness_cost, each.holding_cost) for each in problem.lots]
    rates = np.array(prices, np.float64).reshape(-1, 3)[lot]
    held = completion - plan.start[first] * operations.is_released[first]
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
        held / HOUR * quantity * rates[:, 2],
        operations.step[first],
    )


def _lot_results(problem: Problem, sublots: SublotResults) -> LotResults:
    count = len(problem.lots)

    def by_lot(values: Floats | Ints) -> Floats:
        return np.bincount(sublots.lot, values, count).astype(np.float64)

    completion = np.zeros(count, np.int64)
    np.maximum.at(completion, sublots.lot, sublots.completion)
    moves = np.array([len(lot.route) - 1 for lot in problem.lots], np.int64)[sublots.lot] - sublots.first_step
    due = np.array([FOREVER if lot.due is None else lot.due for lot in problem.lots], np.int64)
    delay = np.maximum(completion - due, 0) * (np.bincount(sublots.lot, minlength=count) > 0)
    hourly, fee = np.array([(lot.delay_cost, lot.late_fee) for lot in problem.lots], np.float64).reshape(-1, 2).T
    return LotResults(
        completion,
        by_lot(sublots.earliness_cost),
        by_lot(sublots.tardiness_cost) + delay / HOUR * hourly + (delay > 0) * fee,
        by_lot(moves) * np.array([lot.transfer_cost for lot in problem.lots], np.float64),
        by_lot(sublots.holding_cost),
    )


def _machine_results(problem: Problem, plan: Plan, operations: Layout, makespan: int) -> MachineResults:
    count = len(problem.machines)

    def by_machine(values: Ints) -> Ints:
        sums = np.zeros(count, np.int64)
        np.add.at(sums, plan.machine, values)
        return sums

    run_time, setup_time = by_machine(machine_run_times(problem, plan, operations)), by_machine(plan.setup_time)
    open_time = working_time(problem, np.arange(count), np.full(count, makespan, np.int64))
    return MachineResults(
        run_time,
        setup_time,
        by_machine((plan.setup_time > 0).astype(np.int64)),
        setup_time / HOUR * np.array([machine.hourly_cost for machine in problem.machines], np.float64),
        open_time,
        (run_time + setup_time) / np.maximum(open_time, 1),
        run_time / HOUR * np.array([machine.run_cost for machine in problem.machines], np.float64),
    )
