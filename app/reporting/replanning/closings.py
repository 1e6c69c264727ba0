"""What must be open for an operation to advance, so that closed time can be told from waiting."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

from app.planning.published import Run
from app.reporting.replanning.floor import Floor, OpenTime
from solver import Option
from solver.bounds.crews import Crews
from solver.model.problem import Phase


class Closing(NamedTuple):
    kind: str
    """`machine`, `resource` or `person`."""
    subject: int
    """The number of the machine, the resource or the skill."""
    open_time: OpenTime
    """Of this one together with those before it."""


class Closings:
    """A list of them begins with the machine. Time in which several are closed goes to the first."""

    def __init__(self, floor: Floor) -> None:
        self._floor, self._crews = floor, Crews(floor.problem)
        self._known: dict[Hashable, tuple[Closing, ...]] = {}

    def of_phase(self, run: Run, phase: Phase) -> tuple[Closing, ...]:
        """With `both`, of the setup and the run together."""
        return self._of(run, phase, None)

    def of_subject(self, run: Run, kind: str, subject: int) -> tuple[Closing, ...]:
        """The machine, and the resource or the skill that is waited for, if it is one."""
        return self._of(run, kind, subject if kind in ("resource", "person") else -1)

    def _of(self, run: Run, kind: str, subject: int | None) -> tuple[Closing, ...]:
        option = self._floor.option(run)
        if (key := (option.machine, option.needs, option.skills, kind, subject)) not in self._known:
            needs, skills = option.needs, option.skills
            if subject is None:
                needs = tuple(each for each in needs if kind in (each.during, "both") or each.during == "both")
                skills = tuple(each for each in skills if kind in (each.during, "both") or each.during == "both")
            else:
                needs = tuple(each for each in needs if (kind, subject) == ("resource", each.resource))
                skills = tuple(each for each in skills if (kind, subject) == ("person", each.skill))
            self._known[key] = self._list(run.machine, replace(option, needs=needs, skills=skills))
        return self._known[key]

    def _list(self, machine: str, option: Option) -> tuple[Closing, ...]:
        floor, resources = self._floor, [need.resource for need in option.needs]
        closings = [Closing("machine", option.machine, floor.open_time(machine))]
        for count, resource in enumerate(resources, 1):
            closings.append(Closing("resource", resource, floor.open_time(machine, resources[:count])))
        for count, need in enumerate(option.skills, 1):
            crew = replace(option, skills=option.skills[:count])
            absent = (self._crews.absent(crew, "setup"), self._crews.absent(crew, "run"))
            closings.append(Closing("person", need.skill, floor.open_time(machine, resources, absent)))
        return tuple(closings)
