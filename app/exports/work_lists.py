"""Work lists as JSON, in the shape of `app.schemas.floor.WorkLists`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.exports.records import Record, array, chunks, opened, records
from app.planning.skills import skill_names
from app.reporting.floor import PHASES, Floor
from app.reporting.loads import Loads
from app.reporting.materials import Materials
from app.reporting.rows import as_json, objects, rows_of
from app.reporting.work_lists import PARTS, WorkList
from solver.model.plan import Ints


def work_lists_json(floor: Floor, lists: Iterable[WorkList], job_id: str) -> Iterator[bytes]:
    return chunks(_pieces(floor, lists, job_id))


def _pieces(floor: Floor, lists: Iterable[WorkList], job_id: str) -> Iterator[bytes]:
    head = {
        "job_id": job_id,
        "time_unit": floor.clock.time_unit,
        "lot_columns": list(dict.fromkeys(key for lot in floor.request.lots for key in lot.metadata)),
        "step_columns": list(dict.fromkeys(key for step in floor.steps for key in step.metadata)),
    }
    yield opened(head) + b',"lists":['
    items, load_sizes = _Items(floor), {machine.id: machine.load_size for machine in floor.request.machines}
    for place, work in enumerate(lists):
        load_size = load_sizes[work.id] if work.kind == "machine" else None
        yield b"," * (place > 0) + opened({"kind": work.kind, "id": work.id, "load_size": load_size}) + b',"days":['
        for number, (day, found) in enumerate(groupby(items.of(work), lambda item: item.pop("day", None))):
            field = array("items", found, 1024)
            yield b"," * (number > 0) + (opened({"day": day}) if day else b"{" + next(field).removeprefix(b","))
            yield from field
            yield b"}"
        yield b"]}"
    yield b"]}"


class _Items:
    def __init__(self, floor: Floor) -> None:
        self._floor, lots = floor, floor.request.lots
        self._loads, self._materials = Loads(floor), Materials(floor)
        self._people, self._skills = objects(floor.people), objects(skill_names(floor.request))
        before, after = floor.neighbours
        places, finishes = objects(floor.places), np.where(after < 0, floor.lot, -1)
        self._columns: dict[str, Any] = {
            "lot": objects(lot.id for lot in lots)[floor.lot],
            "name": objects(step.name for step in floor.steps)[floor.shop_step],
            "machine": places[floor.machine],
            "fixture": objects(floor.fixtures)[floor.shop_step],
            **{name: getattr(floor, name) for name in ("sublot", "step", "quantity", "setup_start", "setup_time")},
            **{name: getattr(floor, name) for name in ("setup_end", "start", "end")},
            "metadata": objects(as_json(step.metadata) for step in floor.steps)[floor.shop_step],
            "code": objects(step.code for step in floor.steps)[floor.shop_step],
            "lot_metadata": objects(lot.metadata or None for lot in lots)[floor.lot],
            "comes_from": places[before],
            "takes_from": objects(each or None for each in floor.takes)[floor.shop_step],
            "goes_to": places[after],
            "feeds": objects([*(each or None for each in floor.feeds), None])[finishes],
        }
        if floor.load.any():
            self._columns["load"] = objects(number or None for number in floor.load.tolist())
            self._columns["load_room"] = objects([*self._loads.room.tolist(), None])[self._loads.of_operation]
        if floor.request.materials:
            self._columns["makes"] = objects([*(lot.makes for lot in lots), None])[finishes]

    def of(self, work: WorkList) -> Iterator[Record]:
        floor, clock = self._floor, self._floor.clock
        columns = {name: None if each is None else each[work.operation] for name, each in self._columns.items()}
        columns["during"] = None if work.during is None else objects(PHASES)[work.during]
        columns["amount"] = work.amount
        columns["part"] = None if work.part is None else objects(PARTS)[work.part]
        columns["day"] = None if clock.zero is None else clock.wall_clock(work.begins).astype("datetime64[D]")
        if work.kind != "machine" and "load" in columns:
            columns["shares_load_with"] = objects(map(self._rest_of_load, work.operation.tolist()))
        items = records(rows_of(*columns.values()), list(columns), clock)
        if floor.request.materials:
            items = map(self._with_materials, items, work.operation.tolist(), work.takes_materials(floor).tolist())
        return items if floor.request.people is None else self._with_staff(items, work)

    def _rest_of_load(self, first: int) -> list[Record] | None:
        load = self._loads.of_operation[first]
        if load < 0 or self._loads.operations[load] == 1:
            return None
        rest, fields = slice(first + 1, first + self._loads.operations[load]), ("lot", "sublot", "step", "quantity")
        parts = zip(*(self._columns[field][rest].tolist() for field in fields), strict=True)
        return [dict(zip(fields, part, strict=True)) for part in parts]

    def _with_materials(self, item: Record, row: int, takes: bool) -> Record:
        if takes and (uses := self._materials.uses(row)):
            item["uses"] = [use._asdict() for use in uses]
        return item

    def _with_staff(self, items: Iterator[Record], work: WorkList) -> Iterator[Record]:
        staff, (rows, counts) = self._floor.staff, self._staff_of(work)
        columns: dict[str, NDArray[Any]] = {
            "person": self._people[staff.owner[rows]],
            "skill": self._skills[staff.skill[rows]],
            "during": objects(PHASES)[staff.during[rows]],
            "start": staff.start[rows],
            "end": staff.end[rows],
        }
        entries = records(rows_of(*columns.values()), list(columns), self._floor.clock)
        for item, count in zip(items, counts.tolist(), strict=True):
            yield item | {"staff": list(islice(entries, count))}

    def _staff_of(self, work: WorkList) -> tuple[Ints, Ints]:
        """The items' entries in the floor's `staff`, and how many each has. A person's item has its own alone."""
        if work.kind == "person" and work.claims:
            first, last = work.claims
            is_kept = np.column_stack((np.ones(len(first), np.bool_), first != last))
            return np.column_stack((first, last))[is_kept], is_kept.sum(axis=1)
        first, after = np.searchsorted(self._floor.staff.operation, (work.operation, work.operation + 1))
        counts = after - first
        return np.arange(counts.sum()) + np.repeat(first - (np.cumsum(counts) - counts), counts), counts
