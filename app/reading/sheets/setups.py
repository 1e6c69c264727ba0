"""Gives the steps from sheets the setups that their planner means, where the model's defaults would lose one."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from hashlib import sha256
from itertools import zip_longest

from app.reading.faults import show
from app.reading.sheets.names import Directory, Json, name_of, objects
from app.reading.sheets.numbers import convert
from app.reading.sheets.tables import Entry
from app.reading.sheets.texts import folded

_LONGEST_NAME = 200


@dataclass(slots=True)
class _Operation:
    """The steps of one part's orders that share a setup."""

    label: str
    steps: list[Entry] = field(default_factory=list)
    machines: int = 0
    has_setup: bool = False


class Setups:
    """Call it once the request has all its machines, and each name its final spelling."""

    def __init__(self, request: Json, unit: str) -> None:
        machines = objects(request, "machines")
        self._directory, self._moment = Directory(machines), convert(0.001, "second", unit)
        self._bits = {id(machine): 1 << place for place, machine in enumerate(machines)}
        self._masks: dict[str, int] = {}
        self._with_setup = sum(self._bits[id(each)] for each in machines if each.get("setup_time"))
        self._in_loads = sum(self._bits[id(each)] for each in machines if each.get("load_size"))
        self._unlimited = sum(self._bits[id(each)] for each in machines if each.get("unlimited") is True)
        changeovers = [each for machine in machines for each in objects(machine, "changeovers")]
        self._real_fixtures = {name_of(each, side) for each in changeovers for side in ("from_fixture", "to_fixture")}
        self._real_fixtures |= {name_of(each) for each in objects(request, "fixtures")}
        self._real_fixtures.discard(None)

    def keep_setups_without_runs(self, lot: Entry) -> None:
        """The model has no setup without a run, so a step that is only a setup gets the shortest run there is."""
        route = lot["route"]
        for step, following in zip_longest(route, route[1:]):
            if not step.get("setup_time") or step.get("unit_time") or step.get("fixed_time") or step.is_faulty:
                continue
            if step.keys().isdisjoint(("unit_time", "fixed_time")):
                sentence = "it has a setup time and no run time, and is taken as only a setup. If so, write 0 there."
                step.table.findings.warn("no_run_time", step.place("setup_time"), sentence)
            step["unit_time"] = 0
            if following and _is_setup_for(step, following):
                following["setup_time"] = step.pop("setup_time")
            elif self._machines_of(step) & self._unlimited:
                step["fixed_time"] = step.pop("setup_time")
            else:
                step["fixed_time"] = self._moment
                step.table.findings.note(step.table.grid.place(), "a step that is only a setup has a run of 1 ms.")

    def share_setup_with_alternatives(self, lot: Entry) -> None:
        """A machine that is only listed in the step's row takes the row's setup time, unless it has its own."""
        for step in (step for step in lot["route"] if step.get("setup_time") and not step.table.is_request):
            for other in step.get("alternatives", ()):
                is_listed = isinstance(other, Entry) and other.table is step.table and other.row == step.row
                if is_listed and not self._mask(other) & (self._with_setup | self._unlimited):
                    other.setdefault("setup_time", step["setup_time"])

    def separate_operations(self, lots: list[Entry], by_item: set[str]) -> None:
        """Gives a fixture of its own to each operation that can meet another of the same part on one machine.

        `by_item` has the ids of the lots whose fixture is only their item. Their like operations share a setup.
        """
        families: dict[tuple[bool, str, bool], list[Entry]] = defaultdict(list)
        for lot in lots:
            if lot["id"] in by_item or not lot.table.is_request:
                families["fixture" in lot, lot.get("fixture", lot["id"]), lot["id"] in by_item].append(lot)
        for (has_fixture, base, is_item), family in families.items():
            if len(family) > 1 or len(family[0]["route"]) > 1:
                self._separate(family, base, is_stated=has_fixture and not is_item)

    def _separate(self, family: list[Entry], base: str, is_stated: bool) -> None:
        routes = [[step for step in lot["route"] if "fixture" not in step and _has_run(step)] for lot in family]
        repeated = {name for route in routes for name, count in Counter(map(_name, route)).items() if count > 1}
        operations: dict[str, _Operation] = {}
        for route in routes:
            visits: dict[int, list[_Operation]] = {}
            """For each set of machines, the route's operations on it so far. The set that was used last comes last."""
            for step in route:
                machines, has_setup = self._machines_of(step), self._has_setup(step, is_stated)
                earlier = [each for others, each in visits.items() if others & machines]
                if earlier and not has_setup:
                    operation = earlier[-1][-1]
                else:
                    label = (not is_stated and _label(step, repeated)) or f"setup {sum(map(len, earlier)) + 1}"
                    operation = operations.setdefault(folded(label), _Operation(label))
                operation.steps.append(step)
                operation.machines |= machines
                operation.has_setup |= has_setup
                visits[machines] = visits.pop(machines, [])
                visits[machines].append(operation)
        # The machines on which an operation keeps the order's fixture, and those of them on which it has a setup.
        taken = with_setup = 0
        for operation in operations.values():
            if operation.machines & (taken if operation.has_setup else with_setup):
                for step in operation.steps:
                    self._give(step, _fixture_name(base, operation.label), base)
            else:
                taken |= operation.machines
                with_setup |= operation.machines if operation.has_setup else 0

    def _give(self, step: Entry, fixture: str, base: str) -> None:
        if base not in self._real_fixtures:
            step["fixture"] = fixture
            step.table.findings.note(
                step.table.grid.place(), "two operations of one part on one machine or group each have their own setup."
            )
        else:
            sentence = (
                f"the shop has changeovers or copies of {show(base)}, so this step shares that fixture with an earlier "
                'one on the same machine. If it needs a setup of its own, name one under "Step fixture".'
            )
            step.table.findings.warn("shared_setup", step.place("machine"), sentence)

    def _has_setup(self, step: Entry, is_stated: bool) -> bool:
        """Where the planner names the order's fixture, only a step's own setup time shows that it needs another.

        In a load the fixture is the recipe, and two operations, such as hardening and tempering, are two recipes.
        """
        return bool(self._machines_of(step) & self._in_loads) or any(
            choice["setup_time"] if "setup_time" in choice else not is_stated and self._mask(choice) & self._with_setup
            for choice in (step, *step.get("alternatives", ()))
        )

    def _machines_of(self, step: Entry) -> int:
        """Gives a bit for each machine that can do the step."""
        machines = self._mask(step)
        for other in step.get("alternatives", ()):
            machines |= self._mask(other)
        return machines

    def _mask(self, choice: Json) -> int:
        if (name := choice.get("machine", "")) not in self._masks:
            self._masks[name] = sum(self._bits[id(machine)] for machine in self._directory.find(name))
        return self._masks[name]


def _name(step: Entry) -> str:
    return folded(step.get("name", ""))


def _label(step: Entry, repeated: set[str]) -> str | None:
    """Gives what tells the operation from the others of its route: its name, or else its code."""
    if (name := _name(step)) and name not in repeated:
        return str(step["name"])
    return f"{step['name'] if name else 'step'} {step['code']}" if "code" in step else None


def _has_run(step: Entry) -> bool:
    return bool(step.get("unit_time") or step.get("fixed_time"))


def _is_setup_for(step: Entry, following: Entry) -> bool:
    """Whether it only prepares its machine for the next step, so that nothing else may come between the two."""
    is_same = step.get("machine") == following.get("machine") and "alternatives" not in step.keys() | following.keys()
    return is_same and _has_run(following) and not following.get("setup_time") and not step.get("done")


def _fixture_name(base: str, label: str) -> str:
    name = f"{base} / {label}"
    return name if len(name) <= _LONGEST_NAME else f"{name[:180]} {sha256(name.encode()).hexdigest()[:12]}"
