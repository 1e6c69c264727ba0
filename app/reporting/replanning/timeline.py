"""Follows one sub-lot from its lot's release to its completion, and says what each stretch of time went on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from app.planning.published import Run
from app.reporting.replanning.floor import Floor
from app.reporting.replanning.holders import Holders, Occupancy
from app.schemas.replanning import Kind
from solver.model.problem import Phase, Span


class Topic(NamedTuple):
    kind: Kind
    step: int
    machine: str | None = None
    resource: int | None = None
    fixture: str | None = None
    lot: int | None = None


@dataclass(slots=True)
class Spent:
    time: int = 0
    downtime: int = 0
    spans: list[Span] = field(default_factory=list)
    holders: Holders | None = None


class _Obstacle(NamedTuple):
    start: int
    end: int
    topic: Topic
    holders: Holders


class Timeline:
    """Every instant is booked once, so the times add up whatever the plan."""

    def __init__(self, floor: Floor, occupancy: Occupancy, route: list[Run]) -> None:
        self._floor, self._occupancy = floor, occupancy
        self.spent: dict[Topic, Spent] = {}
        lot = floor.lot(route[0].lot)
        self._now = lot.release
        by_step = floor.plan.lots[route[0].lot].by_step()
        if arrival := floor.arrival(route[0]):
            self._book(arrival, Topic("transfer", route[0].step - 1))
        for run in route:
            self._follow(run, by_step[run.step])
            if run is not route[-1]:
                self._book(lot.route[run.step].arrival_after(run.end), Topic("transfer", run.step))
        self._hand_over_closed_spans()

    def _hand_over_closed_spans(self) -> None:
        """A wait that fell wholly in closed time is no cause of its own, so `closed` takes its spans."""
        closed = {topic.step: spent for topic, spent in reversed(self.spent.items()) if topic.kind == "closed"}
        for topic in [topic for topic, spent in self.spent.items() if not spent.time]:
            closed[topic.step].spans = sorted(closed[topic.step].spans + self.spent.pop(topic).spans)

    def _follow(self, run: Run, siblings: list[Run]) -> None:
        floor, step = self._floor, self._floor.step(run)
        if step.pin.start is not None and step.pin.start <= run.start:
            self._book(step.pin.start, Topic("pin", run.step))
        for ready, lot in sorted(self._occupancy.supplied.get(run, ())) if step.after else ():
            self._book(min(ready, run.start), Topic("lot", run.step, lot=lot))
        if run.start == run.end:
            self._book(run.end, Topic("idle", run.step))
            return
        takes_turns = not floor.problem.machines[floor.machine_numbers[run.machine]].unlimited
        before = [each for each in siblings if each.machine == run.machine and self._now < each.end <= run.start]
        during_run = floor.resources(run, "run")
        for own in (*sorted(before if takes_turns else (), key=lambda each: each.start), run):
            if own.setup_start < own.setup_end:
                self._wait(own, "setup")
                self._book(own.setup_end, Topic("setup", run.step, run.machine), run, floor.resources(run, "setup"))
            self._wait(own, "run")
            self._book(own.end, Topic("run", run.step, run.machine), run, during_run)

    def _wait(self, run: Run, phase: Phase) -> None:
        """Until that phase begins. A gap before an obstacle was too short to use, and so is that obstacle's doing."""
        end = run.setup_start if phase == "setup" else run.start
        if end <= self._now:
            return
        for obstacle in self._obstacles(run, phase, end):
            resources = [] if obstacle.topic.resource is None else [obstacle.topic.resource]
            self._book(obstacle.end, obstacle.topic, run, resources, obstacle.holders)
        # A setup is often put off until its run can follow, so the hours of the run's resources count too.
        resources = self._floor.resources(run, "both" if phase == "setup" else "run")
        if not self._floor.step(run).may_pause:
            topic = Topic("closed", run.step, run.machine)
        else:
            topic = Topic("back_to_back" if self._floor.lot(run.lot).back_to_back else "idle", run.step)
        if not self._floor.open_time(run.machine, resources).between(self._now, end):
            topic = Topic("setup" if phase == "setup" else "run", run.step, run.machine)
        self._book(end, topic, run, resources)

    def _obstacles(self, run: Run, phase: Phase, end: int) -> Iterator[_Obstacle]:
        """In their order. The machine outranks what the operation needs besides."""
        machine, others = self._occupancy.machine(run.machine), self._other_needs(run, phase)
        topic, free = Topic("machine", run.step, run.machine), self._now
        busy = machine.taken(free, min(end, run.setup_start)) if free < run.setup_start else []
        if not others:
            yield from (_Obstacle(*span, topic, machine) for span in busy[-1:])
            return
        is_open = self._floor.open_time(run.machine).between
        for start, until in (*busy, (end, end)):
            if free < start and is_open(free, start):
                found = [
                    _Obstacle(*span, other, holders)
                    for other, holders, amount in others
                    for span in holders.taken(free, start, amount)
                ]
                yield from sorted(found, key=lambda each: each.start)
            if start < until:
                yield _Obstacle(start, until, topic, machine)
            free = until

    def _other_needs(self, run: Run, phase: Phase) -> list[tuple[Topic, Holders, float]]:
        floor, occupancy = self._floor, self._occupancy
        needs = [
            (Topic("resource", run.step, resource=need.resource), occupancy.resources[need.resource], need.amount)
            for need in floor.option(run).needs
            if need.during != "setup" or phase == "setup"
        ]
        if floor.problem.fixtures and occupancy.copy_held_from.get(run, 0) > self._now:
            topic = Topic("fixture", run.step, fixture=floor.fixture_name(run))
            needs.append((topic, occupancy.fixtures[floor.step(run).fixture], 1.0))
        return needs

    def _book(
        self,
        end: int,
        topic: Topic,
        run: Run | None = None,
        resources: Sequence[int] = (),
        holders: Holders | None = None,
    ) -> None:
        """Up to `end`. With `run`, the time in which its machine or one of these resources is closed counts as that."""
        start, time = self._now, end - self._now
        if time <= 0:
            return
        if run:
            time = self._book_closed(run, resources, end)
        spent = self._spent_on(topic)
        spent.time += time
        spent.holders = holders
        if spent.spans and spent.spans[-1][1] == start:
            start = spent.spans.pop()[0]
        spent.spans.append((start, end))
        self._now = end

    def _book_closed(self, run: Run, resources: Sequence[int], end: int) -> int:
        """Gives the time that is left."""
        floor, start = self._floor, self._now
        left = floor.open_time(run.machine).between(start, end)
        if left < end - start:
            closed = self._spent_on(Topic("closed", run.step, run.machine))
            closed.time += end - start - left
            closed.downtime += floor.downtime(run.machine, start, end)
        for count, resource in enumerate(resources, 1):
            together = floor.open_time(run.machine, resources[:count]).between(start, end)
            if together < left:
                self._spent_on(Topic("closed", run.step, resource=resource)).time += left - together
                left = together
        return left

    def _spent_on(self, topic: Topic) -> Spent:
        return self.spent.get(topic) or self.spent.setdefault(topic, Spent())
