"""The model's clock and costs, written out slowly, as twins for the fast code."""

import numpy as np

from solver.model.plan import Plan
from solver.model.problem import HOUR


def next_open(closed, instant):
    for start, end in closed:
        if start <= instant < end:
            return end
    return instant


def after_work(closed, instant, work):
    """When `work`, begun at `instant` or as soon after as the machine opens, is done."""
    for start, end in closed:
        if end <= instant:
            continue
        if instant + work <= start:
            break
        work -= max(start - instant, 0)
        instant = end
    return instant + work


def before_work(closed, instant, work):
    """The latest start of `work` that is done by `instant`."""
    for start, end in reversed(closed):
        if start >= instant:
            continue
        if instant - work >= end:
            break
        work -= max(instant - end, 0)
        instant = start
    return instant - work


def setup_time(machine, mounted, step, option):
    if mounted == step.fixture:
        return 0
    listed = [c.time for c in machine.changeovers if (c.from_fixture, c.to_fixture) == (mounted, step.fixture)]
    return listed[0] if listed else option.setup_time


def earliest_run(problem, option, size, setup, free, arrival):
    """An operation of some length, as early as it can be: (machine, setup start, setup time, start, end)."""
    closed = problem.machines[option.machine].closed
    begins = max(free, arrival) if problem.setup_needs_parts else free
    start = next_open(closed, max(after_work(closed, begins, setup), arrival))
    setup_start = before_work(closed, start, setup) if setup else start
    return option.machine, setup_start, setup, start, after_work(closed, start, option.duration(size))


def plan_of(counts, rows):
    return Plan(np.array(counts, np.int64), *np.array(rows, np.int64).T.copy())


def lot_by_lot(problem, rng):
    """A valid plan with random splits and machines."""
    counts = [rng.randint(lot.min_count, lot.max_count) for lot in problem.lots]
    free = [0] * len(problem.machines)
    mounted = [machine.initial_fixture for machine in problem.machines]
    rows = []
    for lot, count in zip(problem.lots, counts, strict=True):
        for size in lot.sizes(count):
            arrival = lot.release
            for step in lot.route:
                option = rng.choice(step.options)
                index = option.machine
                if option.duration(size):
                    setup = setup_time(problem.machines[index], mounted[index], step, option)
                    rows.append(earliest_run(problem, option, size, setup, free[index], arrival))
                    free[index], mounted[index] = rows[-1][-1], step.fixture
                else:
                    rows.append((index, arrival, 0, arrival, arrival))
                arrival = rows[-1][-1] + step.transfer_time
    return plan_of(counts, rows)


def penalty(lot, size, completion):
    """One sub-lot's earliness and tardiness cost."""
    if lot.due is None:
        return 0.0, 0.0
    early, late = max(lot.due - lot.due_window - completion, 0), max(completion - lot.due, 0)
    return size * early / HOUR * lot.earliness_cost, size * late / HOUR * lot.tardiness_cost


def costs(problem, plan):
    earliness = tardiness = transfer = 0.0
    done = 0
    for lot, count in zip(problem.lots, plan.counts.tolist(), strict=True):
        for size in lot.sizes(count):
            done += len(lot.route)
            early, late = penalty(lot, size, int(plan.end[done - 1]))
            earliness, tardiness = earliness + early, tardiness + late
            transfer += (len(lot.route) - 1) * lot.transfer_cost
    setups = zip(plan.machine.tolist(), plan.setup_time.tolist(), strict=True)
    setup = sum(time / HOUR * problem.machines[index].hourly_cost for index, time in setups)
    weights = problem.weights
    return {
        "earliness": earliness,
        "tardiness": tardiness,
        "setup": setup,
        "transfer": transfer,
        "holding": 0,
        "run": 0,
        "change": 0,
        "total": earliness + tardiness + setup + transfer,
        "objective": weights.penalty * (earliness + tardiness)
        + weights.setup * (setup + transfer)
        + weights.makespan * int(plan.end.max()) / HOUR,
    }
