"""The rules that a non-delay schedule of equal sub-lots cannot keep, and those for which it needs the core's board."""

from __future__ import annotations

from collections.abc import Iterator

from solver.model.problem import FOREVER, Problem
from solver.model.splits import is_under_way


def check_scope(problem: Problem) -> None:
    for what in _unsupported(problem):
        raise ValueError(f'algorithm "ga" cannot keep {what}; use "auto"')


def needs_care(problem: Problem) -> bool:
    """Whether more than its machine and its parts can hold a run up, or it pays for running or holding."""
    steps = [step for lot in problem.lots for step in lot.route]
    return (
        bool(problem.fixtures)
        or any(
            each.unlimited or each.run_cost or (each.closed and each.closed[-1][1] >= FOREVER)
            for each in problem.machines
        )
        or any(lot.holding_cost or is_under_way(lot) for lot in problem.lots)
        or any(step.after or not step.may_pause for step in steps)
        or any(option.needs for step in steps for option in step.options)
    )


def _unsupported(problem: Problem) -> Iterator[str]:
    if problem.previous is not None:
        yield "close to a previous plan"
    for number, lot in enumerate(problem.lots, 1):
        if lot.split_rule == "free" and not lot.sublot_sizes:
            yield f"the free sizes of lot {number}"
        if lot.back_to_back:
            yield f"lot {number} back to back"
        for place, step in enumerate(lot.route, 1):
            if step.pin.start is not None:
                yield f"the pinned start of lot {number}, step {place}"
            if step.uses:
                yield f"the materials of lot {number}, step {place}"
            if any(option.skills for option in step.options):
                yield f"the people of lot {number}, step {place}"
            if any(option.load_share for option in step.options):
                yield f"the shared loads of lot {number}, step {place}"
