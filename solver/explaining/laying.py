"""From a finished plan to a board that has a run for each of its operations."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from solver.explaining.replay import QUESTION, TIMES, Replay
from solver.model.layout import Layout
from solver.model.loads import carriers
from solver.model.plan import STAFF, Ints, Plan
from solver.model.problem import Lot, Pin, Problem
from solver.rules.board import Board, new_board, records
from solver.rules.packing import pack_shop
from solver.rules.shop import NEVER, NONE

_SPARE_STINTS = 100_000
"""Room for the people's work on the one run that is placed again."""


def first_run(problem: Problem) -> int:
    """The run of the plan's first operation. The others follow in the plan's order."""
    return 1 + len(problem.machines)


def new_replay(problem: Problem, plan: Plan, operations: Layout, asked: Ints) -> Replay:
    """It asks once for each load or lone operation among the `asked`, in the order of their starts."""
    lots = tuple(map(_as_split, problem.lots, plan.counts.tolist()))
    shop = pack_shop(replace(problem, lots=lots, previous=None, max_operations=NEVER))
    first, count, carrier = first_run(problem), len(plan.start), carriers(plan)
    staff = np.array([] if plan.staff is None else plan.staff, STAFF)
    staff["operation"] += first
    board = new_board(shop, count, count, count, len(staff) + _SPARE_STINTS * bool(len(staff)))
    board.memory.tally["heeds_all_holds"] = True

    # Among operations of no length at one instant, those that complete a lot may supply the others.
    order = np.lexsort((carrier, ~operations.is_last & (plan.start == plan.end), plan.end, plan.start))
    board.order[:count], board.position[first + order] = first + order, np.arange(count)
    _enter_runs(board, plan, operations, first)
    _link_runs(board, plan, carrier, order, first)

    times = records(first + count, TIMES)
    for name, values in zip(TIMES.names or (), _times(plan), strict=True):
        times[name][first:] = values
    positions = np.unique(board.position[first + carrier[asked]])
    questions = records(len(positions), QUESTION)
    questions["run"] = board.order[positions]
    return Replay(board, plan.counts, times, staff, questions)


def _as_split(lot: Lot, count: int) -> Lot:
    """A lot with room for the plan's sub-lots, whatever its limits are today, that never waits of its own accord."""
    # A step may have only the machines that the plan uses, and so lack the one that it is pinned to.
    route = tuple(
        step if step.pin.machine is None else replace(step, pin=Pin(None, step.pin.start)) for step in lot.route
    )
    count = max(count, 1)
    return Lot(
        lot.quantity,
        route,
        lot.release,
        min_count=count,
        max_count=count,
        split_rule="balanced",
        in_stock=lot.in_stock,
        makes=lot.makes,
    )


def _times(plan: Plan) -> tuple[Ints, ...]:
    setup_end = plan.start if plan.setup_end is None else plan.setup_end
    return plan.setup_time, plan.setup_start, setup_end, plan.start, plan.end


def _enter_runs(board: Board, plan: Plan, operations: Layout, first: int) -> None:
    """The kernel looks up the option of any run that is not running."""
    shop, runs = board.shop, board.sheet.runs[first:]
    sublot = shop.lots["first_sublot"][operations.lot] + operations.sublot
    portion = shop.lots["first_portion"][operations.lot] + operations.portion
    board.sheet.sublots["size"][sublot], board.sheet.sublots["portion"][sublot] = operations.quantity, portion
    runs["step"], runs["machine"], runs["cap"] = operations.shop_step, plan.machine, NEVER
    runs["first"], runs["stop"] = operations.sublot, operations.sublot + 1
    runs["option"] = np.where(operations.is_running, shop.portions["option"][portion], NONE)


def _link_runs(board: Board, plan: Plan, carrier: Ints, order: Ints, first: int) -> None:
    """Each run follows the last that took its machine, a load's first standing for all of it.

    Only the runs of one load are each other's `next`, so that no other joins it.
    """
    runs, is_carrier = board.sheet.runs[first:], carrier == np.arange(len(carrier))
    runs["previous"], runs["joins"] = 1 + plan.machine, ~is_carrier
    takes_machine = is_carrier & (plan.start < plan.end) & ~board.shop.machines["unlimited"][plan.machine]
    queue = order[takes_machine[order]]
    queue = queue[np.argsort(plan.machine[queue], kind="stable")]
    follows = np.diff(plan.machine[queue]) == 0
    runs["previous"][queue[1:][follows]] = first + queue[:-1][follows]
    rides = ~is_carrier[order[1:]]
    runs["next"][order[:-1][rides]] = first + order[1:][rides]
