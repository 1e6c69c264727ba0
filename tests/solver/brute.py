"""The exact optimum of a tiny shop, by trying everything. It shares nothing with the searches."""

import itertools
import math

from solver.model.problem import HOUR
from tests.solver import plain
from tests.solver.shops import random_shop


def tiny_shop(seed, operations=6, **shape):
    """A random shop of at most `operations` at its finest split, with all times in whole milliseconds, and few.

    The cost rates are per hour, so objectives are tiny: compare them relatively.
    """
    shape = {"machines": 2, "steps": 2, "quantity": 5, "sublots": 3, "tick": 1} | shape
    for attempt in itertools.count(1000 * seed):
        problem = random_shop(attempt, **{"lots": 1 + seed % 3} | shape)
        if sum(lot.max_count * len(lot.route) for lot in problem.lots) <= operations:
            return problem


def optimum(problem):
    """The least objective over all splits, machine choices, orders and timings."""
    best = math.inf
    for counts in itertools.product(*(range(lot.min_count, lot.max_count + 1) for lot in problem.lots)):
        if (
            sum(count * len(lot.route) for lot, count in zip(problem.lots, counts, strict=True))
            > problem.max_operations
        ):
            continue
        sublots = [(lot, size) for lot, count in zip(problem.lots, counts, strict=True) for size in lot.sizes(count)]
        transfer = problem.weights.setup * sum(lot.transfer_cost * (len(lot.route) - 1) for lot, _ in sublots)
        for order in _orders(problem, sublots):
            best = _best_timing(problem, sublots, order, transfer, best)
    return best


def _orders(problem, sublots):
    """Each choice of machines and of their orders once, as a list of (sub-lot, step, option, setup time)."""
    seen = set()

    def extend(order, done, queues):
        if (done, queues) in seen:
            return
        seen.add((done, queues))
        if all(count == len(lot.route) for count, (lot, _) in zip(done, sublots, strict=True)):
            yield order
        for index, (lot, size) in enumerate(sublots):
            for step in lot.route[done[index] : done[index] + 1]:
                advanced = (*done[:index], done[index] + 1, *done[index + 1 :])
                for option in step.options:
                    machine, queue, setup = problem.machines[option.machine], queues[option.machine], 0
                    if option.duration(size):
                        mounted = queue[-1][-1] if queue else machine.initial_fixture
                        setup = plain.setup_time(machine, mounted, step, option)
                        queue = (*queue, (index, done[index], step.fixture))
                    longer = (*queues[: option.machine], queue, *queues[option.machine + 1 :])
                    yield from extend([*order, (index, done[index], option, setup)], advanced, longer)

    return extend([], (0,) * len(sublots), ((),) * len(problem.machines))


def _best_timing(problem, sublots, order, transfer, best):
    """Improve on `best` by branching on the completions of early sub-lots: before a middle instant, or after it.

    Only a completion gains by waiting. Given the least and the most of each, the earliest timing that keeps the least
    has the lowest tardiness and makespan, and no sub-lot is less early than at the latest that it can end.
    """
    weights = problem.weights
    setups = sum(setup / HOUR * problem.machines[option.machine].hourly_cost for _, _, option, setup in order)
    fixed = transfer + weights.setup * setups

    def cost(ends, wished):
        early = sum(plain.penalty(*sublot, end)[0] for sublot, end in zip(sublots, wished, strict=True))
        late = sum(plain.penalty(*sublot, end)[1] for sublot, end in zip(sublots, ends, strict=True))
        return fixed + weights.penalty * (early + late) + weights.makespan * max(ends) / HOUR

    boxes = [([0] * len(sublots), [math.inf] * len(sublots))]
    while boxes:
        least, most = boxes.pop()
        ends = _completions(problem, sublots, order, least)
        if any(end > limit for end, limit in zip(ends, most, strict=True)):
            continue
        best = min(best, cost(ends, ends))
        if cost(ends, most) >= best * (1 - 1e-12):
            continue
        gains = [
            plain.penalty(*sublot, end)[0] - plain.penalty(*sublot, limit)[0]
            for sublot, end, limit in zip(sublots, ends, most, strict=True)
        ]
        index = gains.index(max(gains))
        lot = sublots[index][0]
        middle = (ends[index] + min(most[index], lot.due - lot.due_window)) // 2
        boxes.append((ends, [*most[:index], middle, *most[index + 1 :]]))
        boxes.append(([*ends[:index], middle + 1, *ends[index + 1 :]], most))
    return best


def _completions(problem, sublots, order, least):
    """With everything as early as it can be, but no sub-lot complete before its `least`."""
    free = [0] * len(problem.machines)
    ends = [lot.release for lot, _ in sublots]
    for index, step, option, setup in order:
        lot, size = sublots[index]
        arrival = ends[index] + (lot.route[step - 1].transfer_time if step else 0)
        wanted = least[index] if step == len(lot.route) - 1 else 0
        if option.duration(size):
            end = plain.earliest_run(problem, option, size, setup, free[option.machine], arrival)[-1]
            ends[index] = plain.next_open(problem.machines[option.machine].closed, max(end, wanted) - 1) + 1
            free[option.machine] = ends[index]
        else:
            ends[index] = max(arrival, wanted)
    return ends
