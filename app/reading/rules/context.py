"""What all rules share: the request, its ids, the limits and the faults so far."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Protocol

from app.limits import Limits
from app.planning.problem import MachineNames
from app.planning.skills import skill_numbers
from app.reading.faults import Faults, Path, show
from app.reading.rules.times import TimeRules
from app.schemas.base import Input
from app.schemas.request import ScheduleRequest


class _Named(Protocol):
    id: str


class Ids:
    """The ids of one list. An id that could not be read is empty."""

    def __init__(self, kind: str, items: Sequence[_Named], faults: Faults, groups: Iterable[str] = ()) -> None:
        self._kind, self._faults = kind, faults
        self._list = "people" if kind == "person" else f"{kind}s"
        self.places: dict[str, int] = {}
        for index, item in enumerate(items):
            if (first := self.places.setdefault(item.id, index)) != index:
                sentence = f"id {show(item.id)} is also that of {kind} number {first + 1}. Give each {kind} its own id."
                faults.add("duplicate_id", (self._list, index, "id"), sentence)
        self._names = dict.fromkeys((*self.places, *groups))
        self.all_known = "" not in self.places and not faults.is_broken((self._list,))

    def has_all(self, names: set[str]) -> bool:
        return names <= self._names.keys()

    def check(self, name: str, path: Path, field: str | None = None) -> bool:
        """Whether the name is known. `path` leads to the object that has it in `field`, by default the kind's own."""
        if name in self._names:
            return bool(name)
        if self.all_known:
            kind, meant = self._kind, self._faults.nearest(name, self._names)
            mend = f"Did you mean {show(meant)}? If not, add it there." if meant else "Add it there, or correct the id."
            what = "is neither an id nor a group in" if len(self._names) > len(self.places) else "is not in"
            sentence = f"{kind} {show(name)} {what} {self._list}. {mend}"
            self._faults.add(f"unknown_{kind}", (*path, field or kind), sentence)
        return False


class Context:
    def __init__(self, request: ScheduleRequest, limits: Limits, faults: Faults) -> None:
        self.request, self.limits, self.faults = request, limits, faults
        self.times = TimeRules(request, limits, faults)
        self.names = MachineNames(request.machines)
        self.calendars = Ids("calendar", request.calendars, faults)
        self.machines = Ids("machine", request.machines, faults, self.names.groups)
        self.machines.all_known &= not any(
            faults.is_broken(("machines", index, "group")) for index in range(len(request.machines))
        )
        self.resources = Ids("resource", request.resources, faults)
        self.fixtures = Ids("fixture", request.fixtures, faults)
        self.lots = Ids("lot", request.lots, faults)
        self.materials = Ids("material", request.materials or (), faults)
        self.skills = skill_numbers(request)
        people = Ids("person", request.people or (), faults)
        self.all_skills_known = people.all_known and not any(
            faults.is_partly_broken(("people", index, "skills")) for index in range(len(request.people or ()))
        )

    def limit(self, value: float | None, name: str, path: Path) -> bool:
        limit = getattr(self.limits, name)
        if value is None or value <= limit:
            return True
        sentence = f"{path[-1]} {show(value)} is over the limit of {limit:,.0f} ({name}). Give at most that."
        self.faults.add("limit_exceeded", path, sentence)
        return False

    def require_one(self, item: Input, name: str, other: str, path: Path) -> None:
        if getattr(item, name) is None and getattr(item, other) is None and not self.faults.is_broken((*path, other)):
            self.faults.add("missing_field", (*path, name), f"neither {name} nor {other} is given. Add one of them.")

    def quantity(self, index: int) -> int | None:
        """A lot's, unless it is at fault itself."""
        quantity = self.request.lots[index].quantity
        is_sound = quantity <= self.limits.max_quantity and not self.faults.is_broken(("lots", index, "quantity"))
        return quantity if is_sound else None
