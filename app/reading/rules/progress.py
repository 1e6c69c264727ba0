"""The rules for what has happened, and for pins, as far as they need no calendar."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from app.planning.problem import run_times, unit_size
from app.planning.progress import has_progress
from app.reading.faults import Path, show
from app.reading.rules.context import Context
from app.schemas.lots import Lot, Running, Step

_STANDINGS = {
    "done": "have passed this step",
    "running": "are running here",
    "scrapped": "were scrapped here",
    "arriving": "are on their way here",
}


def check_progress(context: Context) -> None:
    floor = _Floor(context)
    for index, lot in enumerate(context.request.lots):
        if has_progress(lot):
            _check_units(context, lot, index)
        for place, step in enumerate(lot.route):
            if step.running or step.pin or step.arriving:
                path = ("lots", index, "route", place)
                _check_arriving(context, step, path)
                for entry, running in enumerate(step.running):
                    floor.add(running, step, lot, (*path, "running", entry))
                _check_pin(context, step, (*path, "pin"))


def _check_units(context: Context, lot: Lot, index: int) -> None:
    """Only the last step that has too many is blamed, since its units have passed all others."""
    if (quantity := context.quantity(index)) is None:
        return
    later = 0
    for place, step in reversed(list(enumerate(lot.route))):
        counts = {
            "done": max(step.done, later),
            "running": sum(each.quantity for each in step.running),
            "scrapped": step.scrapped or 0,
            "arriving": sum(each.quantity for each in step.arriving or ()) if place else 0,
        }
        if (later := sum(counts.values())) > quantity:
            fields = [field for field, count in counts.items() if count]
            units = " and ".join(f"{show(counts[field])} {_STANDINGS[field]}" for field in fields)
            units = units.replace(" ", " units ", 1)
            sentence = f"{units}, but the lot has {quantity}. Correct {', '.join(fields)} or the quantity."
            blamed = fields[-1] if fields[-1] != "running" and step.done <= quantity else "done"
            context.faults.add("more_than_quantity", ("lots", index, "route", place, blamed), sentence)
            return


def _check_arriving(context: Context, step: Step, path: Path) -> None:
    if step.arriving and path[-1] == 0:
        sentence = (
            "nothing can be arriving at the first step, as no step comes before it. "
            "Give the lot a release, or keep the step before in the route."
        )
        context.faults.add("arriving_at_first_step", (*path, "arriving"), sentence)
        return
    for entry, arriving in enumerate(step.arriving or ()):
        context.require_one(arriving, "arrival", "arrival_at", (*path, "arriving", entry))
        context.times.instant(arriving, "arrival", (*path, "arriving", entry))


def _check_pin(context: Context, step: Step, path: Path) -> None:
    if step.pin:
        context.times.instant(step.pin, "start", path)
        if step.pin.machine:
            _machine_of_step(context, step.pin.machine, step, path)


def _machine_of_step(context: Context, name: str, step: Step, path: Path) -> int | None:
    """The machine's index, if it is one of the step's."""
    if not context.machines.check(name, path):
        return None
    names, choices = context.names, context.names.choices(step)
    if names.ids.get(name) in choices:
        return names.ids[name]
    given = [step.machine, *(other.machine for other in step.alternatives)]
    is_known = all(each in names.ids or each in names.groups for each in given) and context.machines.all_known
    if is_known and not context.faults.is_broken((*path[:4], "alternatives")):
        what = "cannot do this step" if name in names.ids else "is a group"
        allowed = ", ".join(show(context.request.machines[index].id) for index in list(choices)[:5])
        sentence = f"machine {show(name)} {what}. Name one of the step's machines, such as {allowed}."
        context.faults.add("machine_not_in_step", (*path, "machine"), sentence)
    return None


@dataclass(slots=True)
class _Load:
    """The sub-lots that are running on a machine that works in loads."""

    lot: str
    fixture: str | None
    """Both are those of its first sub-lot."""
    room_taken: float = 0.0


class _Floor:
    """What the running sub-lots occupy at instant 0."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._copies = {fixture.id: fixture.copies for fixture in context.request.fixtures if fixture.copies}
        self._lots: dict[int, str] = {}
        self._loads: dict[int, _Load] = {}
        self._mounted: Counter[str] = Counter()

    def add(self, running: Running, step: Step, lot: Lot, path: Path) -> None:
        context = self._context
        context.times.amount(running.remaining_time, (*path, "remaining_time"))
        if (index := self._machine(running, step, path)) is None:
            return
        machine = context.request.machines[index]
        is_doubtful = any(context.faults.is_broken(("machines", index, name)) for name in ("unlimited", "load_size"))
        if machine.load_size and not machine.unlimited:
            if not self._add_to_load(index, running, step, lot, path):
                return
        elif index in self._lots and not (machine.unlimited or is_doubtful):
            sentence = (
                f"machine {show(machine.id)} is already running a sub-lot of lot {show(self._lots[index])}. "
                "Keep one of them, or name another machine."
            )
            context.faults.add("machine_busy", path, sentence)
            return
        self._lots[index] = lot.id
        fixture = step.fixture or lot.fixture or ""
        if fixture in self._copies and running.remaining_time != 0:
            self._mounted[fixture] += 1
            if self._mounted[fixture] > self._copies[fixture]:
                sentence = (
                    f"{self._mounted[fixture]} sub-lots are running with fixture {show(fixture)}, whose copies are "
                    f"{self._copies[fixture]}. Correct what is running, or the copies."
                )
                context.faults.add("not_enough_copies", path, sentence)

    def _add_to_load(self, index: int, running: Running, step: Step, lot: Lot, path: Path) -> bool:
        """Whether it is the first in its load that has work left. The load holds a limited fixture once."""
        context, fixture = self._context, step.fixture or lot.fixture
        machine, choice = context.request.machines[index], context.names.choices(step)[index]
        load = self._loads.setdefault(index, _Load(lot.id, fixture))
        if context.faults.is_partly_broken(path[:4]) or context.faults.is_broken((*path[:2], "fixture")):
            del self._loads[index]
            return False
        if fixture != load.fixture or (fixture is None and lot.id != load.lot):
            theirs, own = (f"fixture {show(name)}" if name else "no named fixture" for name in (load.fixture, fixture))
            sentence = (
                f"machine {show(machine.id)} is already running lot {show(load.lot)} with {theirs}, and this sub-lot "
                f"has {own}. A load has one recipe: name the same fixture for both, or name another machine."
            )
            context.faults.add("machine_busy", path, sentence)
            return False
        has_length = any(run_times(choice, step, context.times.clock))
        if not (has_length if running.remaining_time is None else running.remaining_time):
            return False
        before, room = load.room_taken, machine.load_size or 0.0
        load.room_taken += min(running.quantity, context.limits.max_quantity) * unit_size(choice, step)
        if before <= room * (1 + 1e-9) < load.room_taken:
            sentence = (
                f"with this one, the sub-lots that are running on machine {show(machine.id)} take "
                f"{load.room_taken:,.12g} of room, but its load_size is {show(room)}. "
                "Correct what is running, unit_size or load_size."
            )
            context.faults.add("machine_busy", path, sentence)
        return not before

    def _machine(self, running: Running, step: Step, path: Path) -> int | None:
        context = self._context
        if running.machine:
            return _machine_of_step(context, running.machine, step, path)
        if context.faults.is_broken((*path, "machine")):
            return None
        if step.machine not in context.names.ids and step.machine in context.names.groups:
            sentence = (
                f"machine is missing, and the step's {show(step.machine)} is a group. Say which machine it is on."
            )
            context.faults.add("missing_field", (*path, "machine"), sentence)
        return context.names.ids.get(step.machine)
