"""Warnings about machines that work in loads, and about the room that units take."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from operator import attrgetter

import solver
from app.planning.problem import MachineNames
from app.planning.translation import Translation
from app.reading.faults import Finding, Path, show, some_of
from app.schemas.lots import Step

_UNIT_SIZE = attrgetter("unit_size")


def load_advice(translation: Translation) -> Iterator[Finding]:
    request = translation.request
    names, has_loads = MachineNames(request.machines), any(machine.load_size for machine in request.machines)
    without_recipe: dict[int, dict[str, None]] = defaultdict(dict)
    for index, (given, lot) in enumerate(zip(request.lots, translation.problem.lots, strict=True)):
        for number, (stated, step) in enumerate(zip(given.route, lot.route, strict=True)):
            path = ("lots", index, "route", number)
            in_loads = [option for option in step.options if option.load_share] if has_loads else []
            if stated.unit_size or any(map(_UNIT_SIZE, stated.alternatives)):
                yield from _unit_size_advice(stated, in_loads, names, path)
            if by_unit := next((option for option in in_loads if option.unit_time), None):
                sentence = (
                    f"it has a unit_time on machine {show(request.machines[by_unit.machine].id)}, where a load lasts "
                    "only as long as its longest sub-lot. So the solver can shorten a load by cutting the lot up. "
                    "If the time is that of a load, give it as fixed_time."
                )
                yield "unit_time_in_load", path, sentence
            for option in () if stated.fixture or given.fixture else in_loads:
                without_recipe[option.machine][given.id] = None
    for machine, lots in sorted(without_recipe.items()):
        if len(lots) > 1:
            sentence = (
                f"lots {some_of(list(lots))} have no fixture here, so each is a recipe of its own and shares no load "
                "with another lot. Give the same fixture to steps that may go in together."
            )
            yield "loads_not_shared", ("machines", machine, "load_size"), sentence


def _unit_size_advice(step: Step, in_loads: list[solver.Option], names: MachineNames, path: Path) -> Iterator[Finding]:
    mend = "Give the machine a load_size, or remove it."
    if step.unit_size and not in_loads:
        sentence = f"unit_size {show(step.unit_size)} has no effect, as none of the step's machines works in loads."
        yield "unused_unit_size", (*path, "unit_size"), f"{sentence} {mend}"
    for index, other in enumerate(step.alternatives):
        if other.unit_size and {option.machine for option in in_loads}.isdisjoint(names.members(other.machine)):
            sentence = f"unit_size {show(other.unit_size)} has no effect, as {show(other.machine)} has no loads."
            yield "unused_unit_size", (*path, "alternatives", index, "unit_size"), f"{sentence} {mend}"
