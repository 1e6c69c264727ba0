"""Work that fits nowhere in the calendars or in a load, even in an empty shop. Nothing here loads numba."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Literal

import numpy as np

from solver.bounds.clock import Clock
from solver.bounds.crews import Crews
from solver.model.loads import running_load_times
from solver.model.plan import Ints
from solver.model.problem import ANY_FIXTURE, FOREVER, Lot, Option, Phase, Problem, Running, Span, Step
from solver.model.splits import Portion, allowed_counts, arrival, portions, size_range
from solver.model.working_time import closed_spans


@dataclass(frozen=True, slots=True)
class Misfit:
    """Of a step, on the first of the machines that it may use and that hold it. No other does better."""

    lot: int
    step: int
    option: Option
    phase: Literal["setup", "run"]
    length: int
    """The working time that it needs: in one stretch if it may not pause, else in all."""
    room: int
    """The most that it can get, in the same sense."""
    in_one_stretch: bool = False
    in_load: bool = False
    """If so, it is a sub-lot that does not go into a load, and `length` and `room` count units."""


class _Openings:
    """The spans in which a calendar is known to be open."""

    def __init__(self, closed: Ints, until: int) -> None:
        opens, closes = np.append(0, closed[:, 1]), np.minimum(np.append(closed[:, 0], FOREVER), until)
        self._opens, self._closes = opens[opens < closes], closes[opens < closes]
        backwards = np.append(self._closes - self._opens, 0)[::-1]
        self._total_from, self._longest_from = backwards.cumsum()[::-1], np.maximum.accumulate(backwards)[::-1]

    def room(self, instant: int, in_one_stretch: bool) -> int:
        span = int(self._closes.searchsorted(instant, "right"))
        if span == len(self._closes):
            return 0
        first = int(self._closes[span] - max(self._opens[span], instant))
        return (
            max(first, int(self._longest_from[span + 1])) if in_one_stretch else first + int(self._total_from[span + 1])
        )

    def stretch_from(self, instant: int) -> int:
        span = int(self._closes.searchsorted(instant, "right"))
        return int(self._closes[span] - instant) if span < len(self._closes) and self._opens[span] <= instant else 0


class Fitting:
    """It looks no further than `calendars_end`: what does not fit until then may fit in longer calendars."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self.crews = problem, Crews(problem)
        self._shared: dict[frozenset[int], _Openings] = {}

    def misfits(self, earliest: list[list[Span]]) -> list[Misfit]:
        """`earliest` is from `earliest_steps`."""
        problem, found = self._problem, dict[tuple[int, int], Misfit]()
        closings = chain((each.closed for each in problem.machines), (each.closed for each in problem.resources))
        may_close = bool(problem.people) or any(closings)
        for index, lot in enumerate(problem.lots):
            for portion in portions(lot) if may_close or _has_loads(lot) else ():
                for misfit in self._misfits(index, portion, _least_largest(lot, portion), earliest[index]):
                    found.setdefault((index, misfit.step), misfit)
        return [found[key] for key in sorted(found)]

    def fewest_sublots(self, index: int) -> int:
        """The lowest allowed count at which each portion of a lot fits, as far as there is one."""
        lot, fewest = self._problem.lots[index], 1
        for portion in portions(lot):
            counts = allowed_counts(lot, portion)
            fitting = (n for n in counts if not any(self._misfits(index, portion, _largest(lot, portion, n))))
            fewest = max(fewest, next(fitting, counts[-1]))
        return fewest

    def can_start(self, step: Step, size: int, instant: int) -> bool:
        """Whether a run of so many units can begin just then, on one of the machines that the step may use."""
        for option in usable_options(step):
            length, stretch = option.duration(size), self._openings(option, "run").stretch_from(instant)
            if _holds(option, size) and stretch >= (min(length, 1) if step.may_pause else length):
                return True
        return False

    def is_ever_open(self, option: Option) -> bool:
        """Whether its run can advance at any time."""
        return self._openings(option, "run").room(0, False) > 0

    def free_from(self, step: Step, size: int) -> int:
        """Until then, running sub-lots occupy every machine on which a run of so many units could start."""
        options = (each for each in usable_options(step) if _holds(each, size))
        return min(
            (self._running_ends.get(each.machine, 0) if each.duration(size) else 0 for each in options), default=0
        )

    @cached_property
    def _running_ends(self) -> dict[int, int]:
        ends, loads = {}, running_load_times(self._problem)
        for step in (step for lot in self._problem.lots for step in lot.route):
            for running in step.running:
                if not self._problem.machines[running.machine].unlimited:
                    option, length = _resumed(step, running)
                    clock = Clock(self.crews.calendar(option, "run"))
                    ends[running.machine] = clock.end_after(0, loads.get(running.machine, length))
        return ends

    def _misfits(self, index: int, portion: Portion, size: int, earliest: Sequence[Span] = ()) -> Iterator[Misfit]:
        lot, first = self._problem.lots[index], portion.first_step
        if running := portion.running:
            option, length = _resumed(lot.route[first], running)
            if (room := self._openings(option, "run").room(0, False)) < length:
                yield Misfit(index, first, option, "run", length, room)
        release = arrival(lot, portion)
        for number in range(first + bool(running), len(lot.route)):
            if earliest and earliest[number][0] < (self._problem.calendars_end or FOREVER):
                release = max(release, earliest[number][0])
            misfits = []
            for option in usable_options(lot.route[number]):
                if (misfit := self._misfit(index, number, option, size, release)) is None:
                    break
                misfits.append(misfit)
            else:
                yield min(misfits, key=lambda misfit: misfit.in_load)

    def _misfit(self, index: int, number: int, option: Option, size: int, release: int) -> Misfit | None:
        step, length = self._problem.lots[index].route[number], option.duration(size)
        if not _holds(option, size):
            return Misfit(index, number, option, "run", size, option.most_units or 0, in_load=True)
        if (room := self._openings(option, "run").room(release, not step.may_pause)) < length:
            return Misfit(index, number, option, "run", length, room, not step.may_pause)
        if length and (option.needs or option.skills):
            room = self._openings(option, "setup").room(0, False)
            usual = self._usual_setup(step, option)
            if room < usual and room < (setup := self._least_setup(step, option, usual)):
                return Misfit(index, number, option, "setup", setup, room)
        return None

    def _usual_setup(self, step: Step, option: Option) -> int:
        """Without skills it is `setup_time` alone, so that no request is refused that release 0.2 accepted."""
        if not option.skills:
            return option.setup_time
        return self._to_fixture.get((option.machine, step.fixture), option.setup_time)

    @cached_property
    def _to_fixture(self) -> dict[tuple[int, int], int]:
        """By machine and fixture: the changeover to it from any other, which outranks `setup_time`."""
        return {
            (index, each.to_fixture): each.time
            for index, machine in enumerate(self._problem.machines)
            for each in machine.changeovers
            if each.from_fixture == ANY_FIXTURE
        }

    def _least_setup(self, step: Step, option: Option, usual: int) -> int:
        """Alone in the shop: the lot cannot count on another to mount its fixture."""
        machine = self._problem.machines[option.machine]
        listed = [each.time for each in machine.changeovers if each.to_fixture in (step.fixture, ANY_FIXTURE)]
        return 0 if machine.initial_fixture == step.fixture else min([usual, *listed])

    def _openings(self, option: Option, phase: Phase) -> _Openings:
        calendar = self.crews.calendar(option, phase)
        key = frozenset(map(id, filter(None, calendar)))
        if key not in self._shared:
            until = self._problem.calendars_end if key else None
            self._shared[key] = _Openings(closed_spans(calendar), FOREVER if until is None else until)
        return self._shared[key]


def usable_options(step: Step) -> tuple[Option, ...]:
    pinned = step.pin.machine
    return step.options if pinned is None else tuple(each for each in step.options if each.machine == pinned)


def _holds(option: Option, size: int) -> bool:
    return option.most_units is None or size <= option.most_units


def _has_loads(lot: Lot) -> bool:
    return any(option.load_share for step in lot.route for option in step.options)


def _resumed(step: Step, running: Running) -> tuple[Option, int]:
    option = next(each for each in step.options if each.machine == running.machine)
    return option, option.duration(running.quantity) if running.remaining_time is None else running.remaining_time


def _largest(lot: Lot, portion: Portion, count: int) -> int:
    """A free split can do no better than the balanced one."""
    return max(lot.sublot_sizes) if lot.sublot_sizes else size_range(lot, portion.quantity, count)[1]


def _least_largest(lot: Lot, portion: Portion) -> int:
    """Exact only where it matters, for a run that may not pause or a load."""
    counts = allowed_counts(lot, portion)
    if all(step.may_pause for step in lot.route) and not _has_loads(lot):
        return -(-portion.quantity // counts[-1])
    return min(_largest(lot, portion, count) for count in counts)
