"""The rules for steps on machines that work in loads."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple

import solver
from app.planning.problem import bare_lot, load_share, run_times, unit_size
from app.reading.faults import Path, show
from app.reading.rules.context import Context
from app.schemas.lots import Alternative, Lot, Step
from app.schemas.shop import Machine
from solver.model.splits import Portion, portions

_TERMS = attrgetter("machine", "unit_time", "fixed_time", "unit_size")


class LoadLimit(NamedTuple):
    """Of a step whose machines all work in loads: the one that holds the most of its units."""

    machine: Machine
    unit_size: float
    option: solver.Option

    @property
    def units(self) -> int:
        return self.option.most_units or 0


class Loads:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._names = {
            name
            for machine in context.request.machines
            if machine.load_size and not machine.unlimited
            for name in (machine.id, machine.group)
            if name
        }
        """The ids and the groups of the machines that work in loads."""
        self._limits: dict[Hashable, LoadLimit | None] = {}

    def check_lot(self, index: int) -> dict[int, LoadLimit] | None:
        """Gives the steps whose loads limit the lot's split, by their place; or None if no split can fit them."""
        lot, limits = self._context.request.lots[index], {}
        for place, step in enumerate(lot.route if self._names else ()):
            path = ("lots", index, "route", place)
            if step.machine in self._names or any(other.machine in self._names for other in step.alternatives):
                self._check_fields(step, path)
                if (limit := self._limit(step)) and not self._context.faults.is_partly_broken(path):
                    limits[place] = limit
        quantity = self._context.quantity(index)
        limits = {place: limit for place, limit in limits.items() if quantity and limit.units < quantity}
        return limits if not limits or self._check_fit(lot, index, limits) else None

    def _check_fields(self, step: Step, path: Path) -> None:
        """An alternative inherits both fields from its step, and then it is the step's that are at fault."""
        if not (step.batch_size or step.needs or any(each.batch_size or each.needs for each in step.alternatives)):
            return
        places = {id(other): (*path, "alternatives", index) for index, other in enumerate(step.alternatives)}
        found: dict[Path, str] = {}
        for index, choice in self._context.names.choices(step).items():
            machine = self._context.request.machines[index]
            for field in ("batch_size", "needs") if machine.id in self._names else ():
                owner = step if getattr(choice, field) is None else choice
                if getattr(owner, field):
                    sentence = _conflict(field, machine, is_inherited=owner is not choice)
                    found.setdefault((*places.get(id(owner), path), field), sentence)
        for place, sentence in found.items():
            self._context.faults.add("conflicting_fields", place, sentence)

    def _limit(self, step: Step) -> LoadLimit | None:
        """Steps that are alike are looked at once, as a group may have many machines."""
        choices: list[Step | Alternative] = [step, *step.alternatives]
        if (key := tuple(map(_TERMS, choices))) not in self._limits:
            is_sound = all(choice.machine in self._names for choice in choices)
            self._limits[key] = self._roomiest(step) if is_sound else None
        return self._limits[key]

    def _roomiest(self, step: Step) -> LoadLimit | None:
        limits = []
        for index, choice in self._context.names.choices(step).items():
            machine, times = self._context.request.machines[index], run_times(choice, step, self._context.times.clock)
            option = solver.Option(index, *times, load_share=load_share(choice, step, machine))
            if option.most_units is None:
                return None
            limits.append(LoadLimit(machine, unit_size(choice, step), option))
        return min(limits, key=lambda limit: limit.option.load_share)

    def _check_fit(self, lot: Lot, index: int, limits: dict[int, LoadLimit]) -> bool:
        """Whether a unit, and each sub-lot whose size is settled, goes into the loads that are ahead of it."""
        context, fits = self._context, True
        parts = portions(bare_lot(lot, context.request.lot_defaults, context.limits))
        for place, limit in limits.items():
            ahead = [part for part in parts if part.first_step + bool(part.running) <= place]
            if ahead and (misfit := _why_no_fit(lot, ahead, limit)):
                others = " Its other machines hold no more." * (len(context.names.choices(lot.route[place])) > 1)
                context.faults.add("never_fits", ("lots", index, "route", place), f"{misfit[0]}.{others} {misfit[1]}")
                fits = False
        return fits


def with_load_limits(lot: solver.Lot, limits: dict[int, LoadLimit]) -> solver.Lot:
    """A bare lot with as much of its machines as `solver.model.splits` needs to know of the loads."""
    steps = enumerate(lot.route)
    return replace(lot, route=tuple(replace(s, options=(limits[k].option,)) if k in limits else s for k, s in steps))


def _conflict(field: str, machine: Machine, is_inherited: bool) -> str:
    name = show(machine.id)
    if field == "batch_size":
        cause = f"batch_size cannot apply on machine {name}, whose load_size says how many units run together"
        if is_inherited:
            mend = f"Make {name} the step's own machine, and give batch_size to the alternatives that have batches."
            return f"{cause}, and that alternative inherits it. {mend}"
        return f"{cause}. Remove it, and give unit_size if a unit takes more or less room than 1."
    cause = f"needs cannot apply on machine {name}, since a load is shared and has only its machine's needs"
    if is_inherited:
        return f"{cause}, and that alternative inherits them. Give the alternative an empty list of needs."
    return f"{cause}. Move them to the machine."


def _why_no_fit(lot: Lot, ahead: list[Portion], limit: LoadLimit) -> tuple[str, str] | None:
    """The cause and the remedy."""
    name = show(limit.machine.id)
    if not limit.units:
        room = show(limit.machine.load_size)
        cause = f"one unit takes {show(limit.unit_size)} of room, but machine {name} has a load_size of {room}"
        return cause, "Correct unit_size or load_size, or give the step another machine."
    holds = f"but a load of machine {name} holds {limit.units:,}, and a sub-lot goes into a load whole"
    if (size := max(lot.sublot_sizes or [0])) > limit.units:
        return f"sublot_sizes has a sub-lot of {size:,} units, {holds}", "Make it smaller, or leave sublot_sizes out."
    for part in ahead:
        if part.is_one_sublot and part.quantity > limit.units:
            state, mend = "arriving at", "List it as several smaller ones."
            if part.running:
                state, mend = "running at", "State as running only as many units as a load holds."
            return f"the sub-lot that is {state} step {part.first_step + 1} has {part.quantity:,} units, {holds}", mend
    return None
