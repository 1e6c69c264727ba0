"""The clocks by which machines, setups and runs advance in an empty shop. Nothing here loads numba."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property

from solver.bounds.clock import Clock
from solver.bounds.crews import Crews
from solver.model.problem import Option, Phase, Problem
from solver.model.working_time import Calendar


class Clocks:
    """Those with the same hours share one clock."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._crews = problem, Crews(problem)
        self._shared: dict[frozenset[int], Clock] = {}
        self._of_phases: dict[object, Clock] = {}
        self._of_machines = [self._of((machine.closed,)) for machine in problem.machines]

    def of_machine(self, machine: int) -> Clock:
        return self._of_machines[machine]

    def of_run(self, option: Option) -> Clock:
        return self._of_phase(option, "run") if option.needs or option.skills else self._of_machines[option.machine]

    def of_setup(self, option: Option) -> Clock:
        """A setup's people count only where no other step could mount the fixture without them."""
        is_certain = option.skills and option.machine in self._have_like_setups
        return self._of_phase(option, "setup") if is_certain else self._of_machines[option.machine]

    @cached_property
    def _have_like_setups(self) -> set[int]:
        """The machines on which every setup needs the same."""
        distinct = {id(step.options): step.options for lot in self._problem.lots for step in lot.route}
        setups: dict[int, set[object]] = defaultdict(set)
        for machine, needs, skills in {(o.machine, o.needs, o.skills) for each in distinct.values() for o in each}:
            resources = frozenset(need for need in needs if need.during != "run")
            setups[machine].add((resources, frozenset(need for need in skills if need.during != "run")))
        return {machine for machine, kinds in setups.items() if len(kinds) == 1}

    def _of_phase(self, option: Option, phase: Phase) -> Clock:
        if (key := (option.machine, option.needs, option.skills, phase)) not in self._of_phases:
            self._of_phases[key] = self._of(self._crews.calendar(option, phase))
        return self._of_phases[key]

    def _of(self, calendar: Calendar) -> Clock:
        key = frozenset(map(id, filter(None, calendar)))
        if key not in self._shared:
            self._shared[key] = Clock(calendar)
        return self._shared[key]
