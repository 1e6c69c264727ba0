"""Warnings: a request can be solved, but probably not as its sender hopes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from app.errors import Fault
from app.planning.translation import Translation
from app.reading.faults import Faults, Path, show
from solver import Lot, Machine, Option, Problem, Step

MOST_WARNINGS = 100
"""They are part of every answer about the job, which must stay small."""

_Warning = tuple[str, Path, str]


def advise(translation: Translation, completions: list[int], warnings: Faults) -> list[Fault]:
    """`completions` are the lots' earliest, in an empty shop."""
    found = _warnings(translation, completions)
    for warning in islice(found, MOST_WARNINGS):
        warnings.add(*warning)
    if rest := sum(1 for _ in found):
        warnings.add("more_warnings", (), f"There are more warnings than these {MOST_WARNINGS}: another {rest:,}.")
    return warnings.found


def _warnings(translation: Translation, completions: list[int]) -> Iterator[_Warning]:
    request, problem, clock = translation.request, translation.problem, translation.clock
    if not _objective_can_vary(problem):
        sentence = (
            "No schedule changes the objective, so any valid plan is as good as another. "
            "Give the lots due dates and costs, or set weights.makespan to finish early."
        )
        yield "constant_objective", ("weights",), sentence
    for index, (given, lot, end) in enumerate(zip(request.lots, problem.lots, completions, strict=True)):
        if lot.due is not None and end > lot.due:
            sentence = (
                f"it is due at {clock.describe(lot.due)}, but even in an empty shop it cannot end before "
                f"{clock.describe(end)}. It will be late unless its due date, release or route changes."
            )
            yield "cannot_be_on_time", ("lots", index, "due_at" if given.due_at else "due"), sentence
    for index, machine in enumerate(request.machines):
        for place, changeover in enumerate(machine.changeovers):
            if changeover.time and changeover.from_fixture == changeover.to_fixture:
                sentence = f"it never applies, as {show(changeover.to_fixture)} needs no setup after itself. Remove it."
                yield "changeover_to_itself", ("machines", index, "changeovers", place), sentence


def _objective_can_vary(problem: Problem) -> bool:
    weights, lots = problem.weights, problem.lots
    penalties = any(lot.due is not None and (lot.earliness_cost or lot.tardiness_cost) for lot in lots)
    if weights.makespan or (weights.penalty and penalties):
        return True
    transfers = any(lot.transfer_cost and len(lot.route) > 1 and lot.max_count > lot.min_count for lot in lots)
    return bool(weights.setup) and (transfers or _setup_cost_can_vary(problem))


def _setup_cost_can_vary(problem: Problem) -> bool:
    work: dict[int, list[tuple[Lot, Step, Option]]] = defaultdict(list)
    for lot in problem.lots:
        for step in lot.route:
            for option in step.options:
                if problem.machines[option.machine].hourly_cost and option.duration(lot.quantity):
                    work[option.machine].append((lot, step, option))
    return any(_setups_can_vary(problem.machines[index], visits) for index, visits in work.items())


def _setups_can_vary(machine: Machine, visits: list[tuple[Lot, Step, Option]]) -> bool:
    fixtures, times = {step.fixture for _, step, _ in visits}, {option.setup_time for _, _, option in visits}
    if fixtures == {machine.initial_fixture}:
        return False
    if any(changeover.to_fixture in fixtures for changeover in machine.changeovers):
        return True
    if times == {0}:
        return False
    if any(len(step.options) > 1 or not option.duration(1) for _, step, option in visits):
        return True
    if len(fixtures) == 1:
        return len(times) > 1
    return machine.initial_fixture in fixtures or sum(lot.max_count for lot, _, _ in visits) > len(fixtures)
