"""Lays the solver's waits on the time from a lot's release to its completion, and splits off the closed time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from app.planning.calendars import merge
from app.planning.published import Run, Stint
from app.reporting.replanning.closings import Closing, Closings
from app.reporting.replanning.floor import Floor
from app.reporting.replanning.replaying import Replay
from solver.explaining import Wait
from solver.model.problem import Phase, Span

_BY_THE_CLOCK = ("pin", "lot", "material")
"""These waits go on whether or not anything is open."""
_SLACK = {"waiting": "idle", "back_to_back": "back_to_back"}


class Topic(NamedTuple):
    kind: str
    step: int
    subject: int = -1
    """As a `Wait` has it. For the lot's own work, the machine."""
    closed: str | None = None
    """For `closed`, what the subject is: `machine`, `resource`, or `person` for a skill."""
    person: str | None = None


@dataclass(slots=True)
class Spent:
    time: int = 0
    downtime: int = 0
    spans: list[Span] = field(default_factory=list)


def followed(floor: Floor, route: list[Run]) -> list[list[Run]]:
    """For each operation of a sub-lot: those of its lot that had its machine while it waited there, and then itself."""
    by_step, since, found = floor.plan.lots[route[0].lot].by_step(), 0, []
    for run in route:
        takes_turns = run.start < run.end and not floor.problem.machines[floor.machine_numbers[run.machine]].unlimited
        before = [
            each
            for each in by_step[run.step] * takes_turns
            if each.machine == run.machine and each.start < each.end and since < each.end <= run.start
        ]
        found.append([*sorted(before, key=lambda each: each.start), run])
        since = run.end
    return found


class Timeline:
    """Every instant is booked once, so the times add up whatever the plan."""

    def __init__(self, floor: Floor, replay: Replay, closings: Closings, steps: list[list[Run]]) -> None:
        """`steps` are as `followed` gives them."""
        self._floor, self._replay, self._closings = floor, replay, closings
        self.spent: dict[Topic, Spent] = {}
        self._now = floor.lot(steps[0][0].lot).release
        for runs in steps:
            last, waits = runs[-1], replay.waits(runs[-1])
            self._book(replay.arrival(last), Topic("transfer", last.step - 1))
            for wait in (each for each in waits if each.kind in _BY_THE_CLOCK):
                self._book(min(wait.until, last.start), Topic(wait.kind, last.step, wait.subject))
            if last.start == last.end:
                self._book(last.end, Topic("idle", last.step))
            for run in runs:
                self._follow(run, waits if run is last else replay.waits(run))
        self._hand_over_closed_spans()

    def _hand_over_closed_spans(self) -> None:
        """A wait that fell wholly in closed time is no cause of its own, so `closed` takes its spans."""
        closed = {topic.step: spent for topic, spent in reversed(self.spent.items()) if topic.kind == "closed"}
        for topic in [topic for topic, spent in self.spent.items() if not spent.time]:
            closed[topic.step].spans = sorted(closed[topic.step].spans + self.spent.pop(topic).spans)

    def _follow(self, run: Run, waits: list[Wait]) -> None:
        carrier = self._floor.carrier(run)
        phases: list[tuple[Phase, int, int]] = [
            ("setup", carrier.setup_start, carrier.setup_end),
            ("run", run.start, run.end),
        ]
        for phase, start, end in phases:
            if start < end and self._now < end:
                work = Topic(phase, run.step, self._floor.machine_numbers[run.machine])
                closings = self._closings.of_phase(run, phase)
                for wait in waits:
                    if self._now < min(wait.until, start):
                        self._wait(run, wait, min(wait.until, start), work)
                for stint, since, until in self._pauses(run, phase):
                    self._book(since, work, run, closings)
                    pause = Topic("person", run.step, self._floor.skill_numbers[stint.skill], person=stint.person)
                    self._book_if_open(until, pause, work, run, closings)
                self._book(end, work, run, closings)

    def _wait(self, run: Run, wait: Wait, end: int, work: Topic) -> None:
        if wait.kind in _SLACK:
            # A setup is often put off until its run can follow, so the hours of what the run needs count too.
            closings = self._closings.of_phase(run, "both" if work.kind == "setup" else "run")
            if wait.kind == "waiting":
                # One of the lot's own sub-lots that goes first may not be there yet.
                arrival = min(self._replay.arrival(run), end)
                self._book_if_open(arrival, Topic("transfer", run.step - 1), work, run, closings)
            self._book_if_open(end, Topic(_SLACK[wait.kind], run.step), work, run, closings)
        elif wait.kind == "calendar":
            self._book(
                end, Topic("closed", run.step, work.subject, "machine"), run, self._closings.of_phase(run, "run")
            )
        elif wait.kind in _BY_THE_CLOCK:
            self._book(end, Topic(wait.kind, run.step, wait.subject))
        else:
            person = self._taker_up(run, wait.subject, end) if wait.kind == "person" else None
            topic = Topic(wait.kind, run.step, wait.subject, person=person)
            self._book(end, topic, run, self._closings.of_subject(run, wait.kind, wait.subject))

    def _pauses(self, run: Run, phase: Phase) -> Iterator[tuple[Stint, int, int]]:
        """Each span in which work that has begun has nobody, after a stint that ends it.

        Where several people come back together, it is one who comes straight from other work, if there is one.
        """
        stints = [each for each in run.staff if each.is_run == (phase == "run")]
        if len(stints) < 2:
            return
        for (_, since), (until, _) in pairwise(merge((each.start, each.end) for each in stints)):
            comers = [each for each in stints if each.start == until]
            yield max(comers, key=lambda each: (each.person, until) in self._floor.stint_ends), since, until

    def _taker_up(self, run: Run, skill: int, instant: int) -> str | None:
        """The first who works on the operation with this skill from this instant on, or else the last who did."""
        stints = [each for each in run.staff if self._floor.skill_numbers[each.skill] == skill]
        return next((each.person for each in stints if each.end > instant), stints[-1].person if stints else None)

    def _book_if_open(self, end: int, topic: Topic, work: Topic, run: Run, closings: tuple[Closing, ...]) -> None:
        """A span in which the operation could not have advanced anyway is a pause of its `work`."""
        self._book(end, topic if closings[-1].open_time.between(self._now, end) > 0 else work, run, closings)

    def _book(self, end: int, topic: Topic, run: Run | None = None, closings: tuple[Closing, ...] = ()) -> None:
        """Up to `end`. The time that one of the `closings` takes counts as that."""
        start, time = self._now, end - self._now
        if time <= 0:
            return
        for closing in closings:
            left = closing.open_time.between(start, end)
            if run and left < time:
                self._book_closed(run, closing, time - left, end)
            time = min(time, left)
        spent = self._spent_on(topic)
        spent.time += time
        if spent.spans and spent.spans[-1][1] == start:
            start = spent.spans.pop()[0]
        spent.spans.append((start, end))
        self._now = end

    def _book_closed(self, run: Run, closing: Closing, time: int, end: int) -> None:
        person = self._taker_up(run, closing.subject, end) if closing.kind == "person" else None
        closed = self._spent_on(Topic("closed", run.step, closing.subject, closing.kind, person))
        closed.time += time
        if closing.kind == "machine":
            closed.downtime += self._floor.downtime(run.machine, self._now, end)

    def _spent_on(self, topic: Topic) -> Spent:
        return self.spent.get(topic) or self.spent.setdefault(topic, Spent())
