"""Finds an order's operations in its rows, and puts them in the order in which they are to be done."""

from __future__ import annotations

import heapq
import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import TypeVar

from app.reading.faults import show
from app.reading.sheets.cell_kinds import step_number
from app.reading.sheets.erp.orders import Operation, Order
from app.reading.sheets.steps import read_steps
from app.reading.sheets.texts import folded

_Named = TypeVar("_Named")
_IN_ANY_ORDER = "some operations may be done in any order or at the same time, and are planned one after another"


def read_operations(order: Order) -> list[Operation]:
    """Gives the operations in the order of the file, the cancelled ones included."""
    export, rows = order.export, order.rows
    steps = read_steps(export.table, rows)
    starts = [bisect_left(rows, step.row) for step in steps]
    operations = []
    for step, (start, end) in zip(steps, pairwise([*starts, len(rows)]), strict=True):
        if "machine" not in step and (group := export.value([step.row], "group")) is not None:
            step["machine"], step.renamed["machine"] = group, "group"
        status = export.status([step.row], "step_status", "step_status", order.lot["id"])
        operations.append(Operation(step, rows[start:end], status))
    return _without_repeats(order, operations) if _is_report(order) else operations


def put_in_order(order: Order, operations: list[Operation]) -> list[Operation]:
    """Sorts the operations, whose progress must have been read, and leaves out the cancelled ones.

    A lot's units pass its steps in the order of the route, so an operation must stand before all that are less far on.
    Otherwise the plan would take their work as done.
    """
    operations = _by_sequence(order, operations)
    dependencies = list(_dependencies(order, operations))
    for number, operation in enumerate((each for each in operations if each.status != "cancelled"), 1):
        operation.number = number
    if dependencies:
        _rank_by_dependencies(order, operations, dependencies)
    elif any(count > 1 for count in Counter(each.rank for each in operations if not each.is_finished).values()):
        order.warn("parallel_steps", "step", _IN_ANY_ORDER)
    live = [each for each in operations if each.status != "cancelled"]
    return sorted(live, key=lambda each: (not each.is_finished, each.rank, each.progress))


def _is_report(order: Order) -> bool:
    """Whether the order stands on each of its rows, as in ERPNext's report view, whose rows are in no fixed order."""
    return len(order.rows) > 1 and order.export.table.peek(order.rows[1], "order") is not None


def _without_repeats(order: Order, operations: list[Operation]) -> list[Operation]:
    """A report with both operations and materials has a row for each pair of them."""
    table, erp = order.export.table, order.erp
    own, materials = (order.export.columns_below(field) for field in (erp.steps, erp.components))
    if erp.is_odoo or not materials:
        return operations
    # Two operations may be alike in every cell. Each of them then stands beside each material.
    seen: Counter[object] = Counter()
    distinct: dict[object, Operation] = {}
    is_identified = "step_id" in table.by_field or "index" in table.by_field
    for operation in operations:
        cells, material = (tuple(each.cells[operation.step.row] for each in part) for part in (own, materials))
        seen[cells, material] += 1
        distinct.setdefault((cells, is_identified or seen[cells, material]), operation)
    return list(distinct.values())


def _by_sequence(order: Order, operations: list[Operation]) -> list[Operation]:
    """Sorts by the sequence numbers, then by the index, then by the rows, and sets the ranks and the codes."""
    export = order.export
    indexes = {each: export.value([each.step.row], "index") for each in operations}
    has_indexes = all(indexes.values()) and len(set(indexes.values())) == len(operations)
    if has_indexes:
        operations = sorted(operations, key=indexes.__getitem__)
        for each in operations:
            if "code" not in each.step:
                each.step["code"], each.step.renamed["code"] = f"{indexes[each]:g}", "index"
    # Odoo counts from 0, and may export 0 as an empty cell. In ERPNext, 0 is no number.
    numbers = [step_number(each.step.pop("step", "0")) or 0 for each in operations]
    is_numbered = order.erp.is_odoo or all(numbers)
    # In a multi-level BOM, each sub-assembly numbers its operations anew.
    boms: dict[str | None, int] = {}
    is_listed_in_order = has_indexes or not _is_report(order)
    levels = [boms.setdefault(export.value([each.step.row], "bom"), len(boms)) for each in operations]
    if None in boms or not is_listed_in_order:
        levels = [0] * len(operations)
    keys = dict(zip(operations, zip(levels, numbers, strict=True), strict=True))
    if is_numbered:
        operations = sorted(operations, key=keys.__getitem__)
    if order.erp.lists_steps and len(set(numbers)) < len(numbers):
        _warn_of_unknown_order(order, "Blocked By")
    elif not (is_listed_in_order or is_numbered) and len(operations) > 1:
        _warn_of_unknown_order(order, "Index")
    first_with: dict[object, int] = {}
    for place, each in enumerate(operations):
        # Odoo does work orders of one sequence number one after another.
        each.rank = first_with.setdefault(keys[each], place) if is_numbered and not order.erp.is_odoo else place
    return operations


def _warn_of_unknown_order(order: Order, field: str) -> None:
    if not any(order.export.values(order.rows, name) for name in ("blocked_by", "blocks")):
        sentence = (
            f"nothing says in which order the operations are done, so that of the rows is taken. Export {field} too"
        )
        order.warn("order_of_steps_assumed", "name", sentence)


def _dependencies(order: Order, operations: list[Operation]) -> Iterator[tuple[Operation, Operation]]:
    """Gives each pair of an operation and one that waits for it."""
    export, named = order.export, defaultdict[str, list[Operation]](list)
    if not export.table.by_field.keys() & {"blocked_by", "blocks"}:
        return
    for each in operations:
        for name in {each.step.get("name"), export.value([each.step.row], "step_id")} - {None}:
            named[folded(str(name))].append(each)
    for operation in operations:
        for column in ("blocked_by", "blocks"):
            for text in export.values(operation.rows, column):
                for name, candidates in _named_in(text, named):
                    other = _nearest(operation, candidates, is_before=column == "blocked_by")
                    if other is None:
                        sentence = f"{show(name)} is not one of the order's operations, so nothing waits for it"
                        order.warn("unknown_dependency", column, sentence)
                        continue
                    if len(candidates) > 1 + (operation in candidates[:2]):
                        sentence = f"several operations are called {show(name)}, and the nearest is taken"
                        order.warn("ambiguous_dependency", column, sentence)
                    yield (other, operation) if column == "blocked_by" else (operation, other)


def find_named(name: str, named: dict[str, list[_Named]]) -> list[_Named]:
    """Looks an operation up by its folded name. "MO/7 - Frame - Weld" is a name for Weld."""
    starts = [0, *(found.end() for found in re.finditer(" - ", name[:500]))]
    return next((named[key] for start in starts if (key := folded(name[start:])) in named), [])


def _named_in(text: str, named: dict[str, list[Operation]]) -> Iterator[tuple[str, list[Operation]]]:
    """A cell names one operation, or several with commas between them."""
    find = partial(find_named, named=named)
    parts = [part.strip() for part in text.split(",")]
    is_list = folded(text) not in named and len(parts) > 1 and (all(map(find, parts)) or not find(text))
    return ((name, find(name)) for name in (parts if is_list else [text]))


def _nearest(operation: Operation, candidates: list[Operation], is_before: bool) -> Operation | None:
    """Of operations with one name, which are sorted by rank, gives the nearest on the side where it is expected."""
    place = bisect_left(candidates, operation.rank, key=lambda each: each.rank)
    before = candidates[max(place - 1, 0) : place]
    after = [each for each in candidates[place : place + 2] if each is not operation]
    return next(iter(before + after if is_before else after + before), None)


def _rank_by_dependencies(order: Order, operations: list[Operation], pairs: list[tuple[Operation, Operation]]) -> None:
    """Ranks each operation after those that it waits for. Of those that are free, the furthest on goes first."""
    column = "blocked_by" if "blocked_by" in order.export.table.by_field else "blocks"
    followers, waiting = defaultdict[Operation, list[Operation]](list), Counter[Operation]()
    for first, then in dict.fromkeys(pairs):
        followers[first].append(then)
        waiting[then] += 1
    keys = {each: (each.status != "cancelled", each.progress, place) for place, each in enumerate(operations)}
    free = sorted(keys[each] for each in operations if not waiting[each])
    for rank in range(len(operations)):
        if not free:
            stuck = next(each for each in operations if waiting[each])
            sentence = f"operations of {show(order.lot['id'])} wait for each other. Remove one of the links."
            order.export.table.findings.fault("circular_dependency", stuck.step.place(column), sentence)
            return
        operation = operations[heapq.heappop(free)[-1]]
        operation.rank = rank
        if free and not operation.is_finished and operation.status != "cancelled":
            order.warn("parallel_steps", column, _IN_ANY_ORDER)
        for then in followers[operation]:
            waiting[then] -= 1
            if not waiting[then]:
                heapq.heappush(free, keys[then])
