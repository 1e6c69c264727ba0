"""Reads the core's record of a replay: what each operation waited for, and who had that meanwhile."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.explaining.laying import first_run, new_replay
from solver.explaining.replay import Replay, replay
from solver.kernels.jit import Records
from solver.model.layout import layout_of
from solver.model.loads import carriers
from solver.model.plan import Ints, Plan
from solver.model.problem import Problem
from solver.rules.board import records
from solver.rules.causes import FIXTURE, KINDS, LOAD, MACHINE, MATERIAL, PARTS, PIN, WAITING
from solver.rules.shop import NONE
from solver.rules.workspace import WAIT

_FIRST_LOG = 2**16
_OWN = (PIN, MATERIAL)
"""The kinds of wait that an operation has for itself, even in a load."""


class Wait(NamedTuple):
    kind: str
    """One of `solver.rules.causes.KINDS`, or `lot` for the units of another lot."""
    subject: int
    """The machine, resource, skill, fixture, material or lot. For a load, the operation that came last."""
    until: int


def explain(problem: Problem, plan: Plan, asked: Sequence[int]) -> Explanation:
    """The plan must be valid. Operations go by their places in its arrays, and only the `asked` ones get waits."""
    return Explanation(problem, plan, np.array(asked, np.int64))


class Explanation:
    def __init__(self, problem: Problem, plan: Plan, asked: Ints) -> None:
        self._problem, self._plan, self._operations = problem, plan, layout_of(problem, plan)
        state = new_replay(problem, plan, self._operations, asked)
        self._board, self._first, self._carriers = state.board, first_run(problem), carriers(plan)
        replay(state, 0, 0, False)
        entries = state.board.holds.entries
        self._holds = entries[1 : 1 + entries["run"][0]].copy()
        self._logs = {run - self._first: log for run, log in _answers(state)}
        self._slots: list[int] = state.board.sheet.runs["slot"][self._first :].tolist()
        self.arrivals: list[int] = state.board.sheet.slots["arrival"][self._slots].tolist()
        """By operation: when its sub-lot is at its step."""

    def waits(self, operation: int) -> list[Wait]:
        """In the order in which they count: each is to blame for the time from the one before it to its `until`.

        The last one lasts until the operation's start. It stands for the time in which nothing was in the way.
        """
        carrier, slot = int(self._carriers[operation]), self._slots[operation]
        log, machine = self._logs[carrier], int(self._plan.machine[operation])
        waits = [self._named(*entry[1:]) for entry in log if entry[1] in _OWN and entry[0] == slot]
        # The others of a load count only once the machine is free, as it could not have started sooner without them.
        waits += [Wait("machine", machine, until) for _, kind, _, until in log if kind == MACHINE]
        if self._plan.load is not None and self._plan.load[operation]:
            waits.append(self._wait_for_load(carrier))
        waits += [self._named(*entry[1:]) for entry in log if entry[1] not in (*_OWN, MACHINE, LOAD, PARTS, WAITING)]
        return [*waits, Wait(self._kind_of_slack(operation), NONE, int(self._plan.start[operation]))]

    def holds(self, kind: str, subject: int) -> tuple[Ints, Ints, Ints]:
        """The operations that had a machine, a resource, a fixture or a skill's people: which, from and until."""
        plan, shop = self._plan, self._board.shop
        if kind == "machine":
            own = np.flatnonzero(plan.machine == subject)
            return own, plan.setup_start[self._carriers[own]], plan.end[own]
        pools = [subject]
        if kind == "person":
            pools = shop.people["pool"][[subject in each.skills for each in self._problem.people]]
        elif kind == "fixture":
            pools = [pool for pool, fixture in self._fixtures.items() if fixture == subject]
        found = self._holds[np.isin(self._holds["pool"], pools)]
        return found["run"].astype(np.int64) - self._first, found["start"], found["end"]

    def takes(self, material: int) -> tuple[Ints, list[float]]:
        """The operations that take a material, and how much each takes."""
        operations, per_unit = self._operations, self._uses[material]
        own = np.flatnonzero(np.isin(operations.shop_step, list(per_unit)) & ~operations.is_running)
        sizes = zip(operations.shop_step[own].tolist(), operations.quantity[own].tolist(), strict=True)
        return own, [per_unit[step] * quantity for step, quantity in sizes]

    def _named(self, kind: int, subject: int, until: int) -> Wait:
        if kind == MATERIAL and (lot := int(self._board.shop.stocks["lot"][subject])) != NONE:
            return Wait("lot", lot, until)
        return Wait(KINDS[kind], self._fixtures[subject] if kind == FIXTURE else subject, until)

    def _wait_for_load(self, carrier: int) -> Wait:
        slot = self._slots[carrier]
        ready = [
            (until, self._operation_of[subject] if kind == LOAD else carrier)
            for own, kind, subject, until in self._logs[carrier]
            if own == slot and kind in (*_OWN, LOAD)
        ]
        until, last = max([(self.arrivals[carrier], carrier), *ready])
        return Wait("load", last, until)

    def _kind_of_slack(self, operation: int) -> str:
        """Each sub-lot is a run of its own here, so the core cannot see that one waited for the next to follow it."""
        lot = self._problem.lots[self._operations.lot[operation]]
        is_bound = lot.back_to_back and lot.route[self._operations.step[operation]].may_pause
        is_in_load = self._plan.load is not None and self._plan.load[operation]
        has_others = self._plan.counts[self._operations.lot[operation]] > 1
        return "back_to_back" if is_bound and has_others and not is_in_load else "waiting"

    @cached_property
    def _operation_of(self) -> dict[int, int]:
        return {slot: operation for operation, slot in enumerate(self._slots)}

    @cached_property
    def _fixtures(self) -> dict[int, int]:
        """By pool."""
        steps = self._board.shop.steps
        return dict(zip(steps["pool"].tolist(), steps["fixture"].tolist(), strict=True))

    @cached_property
    def _uses(self) -> dict[int, dict[int, float]]:
        """By material, and by a step's place among all steps: how much a unit takes."""
        uses: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        for number, step in enumerate(step for lot in self._problem.lots for step in lot.route):
            for use in step.uses:
                uses[use.material][number] += use.per_unit
        return uses


def _answers(state: Replay) -> Iterator[tuple[int, list[tuple[int, int, int, int]]]]:
    """Yields each run that is asked about, with the slot, kind, subject and end of each of its waits."""
    first, room = 0, _FIRST_LOG
    while first < len(state.questions):
        log = records(room, WAIT)
        state.board.memory.tally["most_waits"] = room
        stop = replay(state._replace(board=state.board._replace(waits=log)), first, len(state.questions), True)
        if stop > first:
            yield from _by_run(state.questions[first:stop], log)
        first, room = stop, room if stop > first else 4 * room


def _by_run(questions: Records, log: Records) -> Iterator[tuple[int, list[tuple[int, int, int, int]]]]:
    """Of waits in a row for one thing, only the last is kept."""
    log = log[: questions["waits"][-1]]
    owner = np.searchsorted(questions["waits"], np.arange(len(log)), "right")
    rows = np.column_stack([log[field] for field in ("slot", "kind", "subject", "until")])
    is_kept = np.ones(len(log), np.bool_)
    is_kept[:-1] = np.diff(rows[:, :3], axis=0).any(axis=1) | (np.diff(log["until"]) < 0)
    edges = np.searchsorted(owner[is_kept], np.arange(len(questions) + 1)).tolist()
    kept = list(map(tuple, rows[is_kept].tolist()))
    for run, start, stop in zip(questions["run"].tolist(), edges, edges[1:], strict=False):
        yield run, kept[start:stop]
