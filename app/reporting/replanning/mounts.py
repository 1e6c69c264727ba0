"""Which fixture each machine has mounted at an instant of a plan."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from app.planning.published import Run
from app.reporting.replanning.floor import Floor

Json = dict[str, Any]


class _Mount(NamedTuple):
    fixture: int
    last: Run | None
    """Its latest use there. None if it has been mounted since instant 0 and not used."""


def fill_in_mounts(document: Json, floor: Floor, resumed: set[Run], running: set[Run], now: int) -> None:
    machines = {machine["id"]: machine for machine in document["machines"]}
    mounts = {
        name: _Mount(floor.problem.machines[number].initial_fixture, None)
        for name, number in floor.machine_numbers.items()
        if not floor.problem.machines[number].unlimited
    }
    for run in (*resumed, *(run for queue in floor.queues.values() for run in queue if run.setup_start < now)):
        if run.machine in mounts:
            mounts[run.machine] = _Mount(floor.step(run).fixture, run)
    taken_off, names = set(_taken_off(floor, mounts, running, now)), set(map(_spelling, _fixture_names(document)))
    for name, (_, last) in mounts.items():
        if last or name in taken_off:
            machines[name].pop("initial_fixture", None)
        if last is None or name in taken_off:
            continue
        lot = document["lots"][floor.lot_numbers[last.lot]]
        if (
            not floor.fixture_name(last)
            and "fixture" not in lot
            and last not in running
            and _may_return(floor, last, now)
        ):
            lot["fixture"] = _new_name(last.lot, names)
        if fixture := floor.fixture_name(last) or lot.get("fixture"):
            machines[name]["initial_fixture"] = fixture


def _taken_off(floor: Floor, mounts: dict[str, _Mount], running: set[Run], now: int) -> Iterator[str]:
    """Machines whose copy of a fixture has gone to another since.

    One with changeovers from that fixture keeps its name, since its next setup is timed by it.
    """
    spare = Counter({each.fixture: each.copies for each in floor.problem.fixtures})
    claims = []
    for name, (fixture, last) in mounts.items():
        if fixture in spare:
            coming = next((run for run in floor.queues[name] if run.setup_start >= now), None)
            goes_on = (
                coming is not None and coming.setup_start == coming.start and floor.step(coming).fixture == fixture
            )
            claims.append((goes_on or last in running, last.end if last else 0, name, fixture))
    for is_held, _, name, fixture in sorted(claims, reverse=True):
        spare[fixture] -= 1
        changeovers = floor.problem.machines[floor.machine_numbers[name]].changeovers
        if spare[fixture] < 0 and not is_held and all(each.from_fixture != fixture for each in changeovers):
            yield name


def _may_return(floor: Floor, last: Run, now: int) -> bool:
    """Whether the lot has work to come that its own fixture on that machine could serve."""
    fixture, machine = floor.step(last).fixture, floor.machine_numbers[last.machine]
    steps = (floor.step(run) for route in floor.plan.lots[last.lot].sublots for run in route if run.start >= now)
    return any(step.fixture == fixture and any(each.machine == machine for each in step.options) for step in steps)


def _new_name(lot: str, taken: set[str]) -> str:
    """A lot's own fixture has no name, and `initial_fixture` needs one."""
    candidates = (lot if number == 1 else f"{lot[:180]} ({number})" for number in count(1))
    name = next(name for name in candidates if _spelling(name) not in taken)
    taken.add(_spelling(name))
    return name


def _spelling(name: str) -> str:
    return "".join(unicodedata.normalize("NFC", name).casefold().split())


def _fixture_names(document: Json) -> Iterator[str]:
    yield from (fixture["id"] for fixture in document.get("fixtures", ()))
    for lot in document["lots"]:
        yield from (owner["fixture"] for owner in (lot, *lot["route"]) if "fixture" in owner)
    for machine in document["machines"]:
        for owner in (machine, *machine.get("changeovers", ())):
            yield from (owner[key] for key in owner.keys() & {"initial_fixture", "from_fixture", "to_fixture"})
