"""The rules that a non-delay schedule of equal sub-lots cannot keep, and the shops that are the paper's."""

from __future__ import annotations

from collections.abc import Iterator

from solver.model.problem import Problem, Step
from solver.model.splits import is_under_way


def check_scope(problem: Problem) -> None:
    for what in _unsupported(problem):
        raise ValueError(f'algorithm "ga" cannot keep {what}; use "auto"')


def is_papers_shop(problem: Problem) -> bool:
    """Whether it is a job shop with setups and due dates, in which only its machine and its parts can hold a run up."""
    return not (
        problem.fixtures
        or problem.calendars_end is not None
        or any(each.closed or each.changeovers or each.unlimited or each.run_cost for each in problem.machines)
        or any(lot.release or lot.holding_cost or is_under_way(lot) for lot in problem.lots)
    ) and all(_is_papers_step(step) for lot in problem.lots for step in lot.route)


def _is_papers_step(step: Step) -> bool:
    option = step.options[0]
    always_takes_time = option.unit_time + option.fixed_time >= 1
    return always_takes_time and not (len(step.options) > 1 or option.needs or step.after or step.arrival_after(0))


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
