"""A CP-SAT model of the paper's problem that chooses the splits and may wait.

An interval for each sub-lot and step is more than CP-SAT can search at ten lots. So a lot holds a machine for one
block, within which its sub-lots overlap with the blocks before and after; the model's size does not depend on the
split. A *mode* is a count of sub-lots and the pace at which they leave the last machine, which makes a lot's
penalty a convex function of its last block's end. Every block makes room for a setup.
"""

from __future__ import annotations

import time
from collections import defaultdict
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.peers.plans import WORKERS, Run, hours, plan_of
from solver import Lot, Plan, Problem

Variable = Any

_COUNTS = (1, 2, 3, 4, 6, 10, 15, 30)
_SHARE_FOR_A_FIXED_SPLIT = 0.2


@dataclass(frozen=True, slots=True)
class _Mode:
    sizes: list[int]
    leads: list[int]
    """By sub-lot: the hours from its completion to the lot's."""
    is_chosen: Variable


@dataclass(frozen=True, slots=True)
class _LotModel:
    lot: Lot
    modes: list[_Mode]
    starts: list[Variable]
    end: Variable


def solve(problem: Problem, seconds: float, seed: int) -> Plan | None:
    """Fixed splits find a plan soon: first whole lots, then a middling split. All modes go on from the better plan."""
    deadline = time.monotonic() + seconds
    model, lots = _build(problem)
    best = None
    for modes in ([each.modes[0] for each in lots], [each.modes[len(each.modes) // 2] for each in lots]):
        fixed = model.clone()
        fixed.add_bool_and([fixed.get_bool_var_from_proto_index(mode.is_chosen.index) for mode in modes])
        best = _search(fixed, seconds * _SHARE_FOR_A_FIXED_SPLIT, seed, best)
    for index, value in enumerate(best.response_proto.solution if best else ()):
        model.add_hint(model.get_int_var_from_proto_index(index), value)
    best = _search(model, deadline - time.monotonic(), seed, best)
    if best is None:
        return None
    modes = [next(mode for mode in each.modes if best.value(mode.is_chosen)) for each in lots]
    runs = [run for each, mode in zip(lots, modes, strict=True) for run in _runs(best, each, mode)]
    return plan_of(problem, [len(mode.sizes) for mode in modes], runs)


def _search(
    model: cp_model.CpModel, seconds: float, seed: int, best: cp_model.CpSolver | None
) -> cp_model.CpSolver | None:
    """The better of `best` and this search."""
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(seconds, 0.0)
    solver.parameters.num_workers, solver.parameters.random_seed = WORKERS, seed
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return best
    return best if best and best.objective_value <= solver.objective_value else solver


def _unit_times(lot: Lot) -> list[int]:
    return [hours(step.options[0].unit_time) for step in lot.route]


def _build(problem: Problem) -> tuple[cp_model.CpModel, list[_LotModel]]:
    model = cp_model.CpModel()
    horizon = 2 * max(hours(lot.due or 0) + lot.quantity * sum(_unit_times(lot)) for lot in problem.lots)
    blocks: dict[int, list[Variable]] = defaultdict(list)
    lots = [_add_lot(model, lot, horizon, blocks) for lot in problem.lots]
    for intervals in blocks.values():
        model.add_no_overlap(intervals)
    model.minimize(sum(_add_penalty(model, each, horizon) for each in lots))
    return model, lots


def _add_modes(model: cp_model.CpModel, lot: Lot) -> list[_Mode]:
    """Sub-lots leave back to back, or at the pace of the route's slowest step."""
    modes, times = [], _unit_times(lot)
    for count in sorted({min(max(count, lot.min_count), lot.max_count) for count in _COUNTS}):
        sizes = lot.sizes(count)
        for pace in sorted({times[-1], max(times) if count > 1 else times[-1]}):
            leads = [pace * (lot.quantity - done) for done in accumulate(sizes)]
            modes.append(_Mode(sizes, leads, model.new_bool_var("")))
    model.add_exactly_one(mode.is_chosen for mode in modes)
    return modes


def _add_lot(model: cp_model.CpModel, lot: Lot, horizon: int, blocks: dict[int, list[Variable]]) -> _LotModel:
    """The first, the last and the last but one sub-lot keep to the route; those between them then do so too."""
    modes, times = _add_modes(model, lot), _unit_times(lot)

    def by_mode(values: list[int]) -> Variable:
        variable = model.new_int_var_from_domain(cp_model.Domain.from_values(values), "")
        model.add(variable == sum(value * mode.is_chosen for value, mode in zip(values, modes, strict=True)))
        return variable

    first_size, last_size = by_mode([mode.sizes[0] for mode in modes]), by_mode([mode.sizes[-1] for mode in modes])
    size_before = by_mode([[0, *mode.sizes][-2] for mode in modes])
    starts, ends_before, ends = ([model.new_int_var(0, horizon, "") for _ in times] for _ in range(3))
    for step, unit_time, start, end_before, end in zip(lot.route, times, starts, ends_before, ends, strict=True):
        setup = hours(step.options[0].setup_time)
        length = model.new_int_var(setup + lot.quantity * unit_time, setup + lot.quantity * max(times), "")
        blocks[step.options[0].machine].append(model.new_interval_var(start - setup, length, end, ""))
        model.add(start >= setup)
        model.add(end_before >= start + (lot.quantity - last_size) * unit_time)
        model.add(end >= end_before + last_size * unit_time)
    for index, following in pairwise(range(len(times))):
        model.add(starts[following] >= starts[index] + first_size * times[index])
        model.add(ends_before[following] >= ends_before[index] + size_before * times[following])
        model.add(ends[following] >= ends[index] + last_size * times[following])
    model.add(ends[-1] == starts[-1] + first_size * times[-1] + by_mode([mode.leads[0] for mode in modes]))
    model.add(ends[-1] >= ends_before[-1] + by_mode([[0, *mode.leads][-2] for mode in modes]))
    return _LotModel(lot, modes, starts, ends[-1])


def _add_penalty(model: cp_model.CpModel, each: _LotModel, horizon: int) -> Variable:
    """It lies above one line for each count of sub-lots that are early."""
    lot = each.lot
    due, early, late = hours(lot.due or 0), round(lot.earliness_cost), round(lot.tardiness_cost)
    penalty = model.new_int_var(0, horizon * lot.quantity * max(early, late), "")
    for mode in each.modes:
        for early_count in range(len(mode.sizes) + 1):
            slopes = [size * (-early if index < early_count else late) for index, size in enumerate(mode.sizes)]
            offset = sum(slope * (lead + due) for slope, lead in zip(slopes, mode.leads, strict=True))
            model.add(penalty >= sum(slopes) * each.end - offset).only_enforce_if(mode.is_chosen)
    return penalty


def _runs(solver: cp_model.CpSolver, each: _LotModel, mode: _Mode) -> list[Run]:
    """Sub-lots run as early as their blocks allow, but for the last step, where the mode sets the pace."""
    runs, times = [], _unit_times(each.lot)
    free = [solver.value(start) for start in each.starts]
    for size, lead in zip(mode.sizes, mode.leads, strict=True):
        end = 0
        for index, step in enumerate(each.lot.route):
            length = size * times[index]
            is_last = index == len(times) - 1
            free[index] = end = solver.value(each.end) - lead if is_last else max(end, free[index]) + length
            runs.append((step.options[0].machine, end - length, end))
    return runs
