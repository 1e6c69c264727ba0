"""The rules that a non-delay schedule of equal sub-lots cannot keep."""

from __future__ import annotations

from collections.abc import Iterator

from solver.model.problem import Problem


def check_scope(problem: Problem) -> None:
    for what in _unsupported(problem):
        raise ValueError(f'algorithm "ga" cannot keep {what}; use "auto"')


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
