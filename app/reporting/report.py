"""From a plan's arrays to tables in the request's own names."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.errors import InvalidPlan
from app.planning.translation import Translation
from app.reporting.retiming import within_calendars
from app.reporting.rows import Report, Rows
from app.schemas.schedule import Search
from solver import Breakdown, Options, Plan, Progress, Result, breakdown, validate
from solver.model.options import Improvement

_BATCH = 8192


def build_report(translation: Translation, plan: Plan) -> Report:
    """Only of a plan that the validator passes. Rows are made as they are read, and can be read again."""
    if faults := validate(translation.problem, plan):
        raise InvalidPlan(f"The search returned a plan that breaks the rules: {'; '.join(faults)}.")
    longer, retimed = within_calendars(translation, plan)
    if retimed is not plan:
        return build_report(longer, retimed)
    results, clock = breakdown(translation.problem, plan), translation.clock
    return Report(
        time_unit=clock.time_unit,
        time_zone=clock.time_zone,
        start_at=clock.zero,
        makespan=results.makespan,
        costs=results.costs,
        lots=_Table(lambda: _lots(translation, results)),
        sublots=_Table(lambda: _sublots(translation, results)),
        operations=_Table(lambda: _operations(translation, plan, results)),
        machines=_Table(lambda: _machines(translation, results)),
        closed=_Table(lambda: _closed(translation, results.makespan)),
    )


def search_summary(options: Options, state: Result | Progress, history: Sequence[Improvement] = ()) -> Search:
    """`history` is for a search that still runs, whose progress does not carry one."""
    fields: dict[str, Any] = {"history": history, "ga1_history": (), "ga2_history": ()}
    ending = {}
    if isinstance(state, Result):
        fields = {name: getattr(state, name) for name in fields}
        ending = {"stop_reason": state.stop_reason, "lower_bound": state.lower_bound}
    return Search.model_validate(
        {"algorithm": options.algorithm, "seed": options.seed, "threads": options.threads}
        | {"seconds": state.seconds, "evaluations": state.evaluations}
        | {name: [asdict(entry) for entry in entries] for name, entries in fields.items()}
        | ending
    )


@dataclass(frozen=True, slots=True)
class _Table:
    rows: Callable[[], Rows]

    def __iter__(self) -> Iterator[Sequence[Any]]:
        return iter(self.rows())


def _objects(values: Iterable[object]) -> NDArray[np.object_]:
    return np.fromiter(values, object)


def _rows(*columns: NDArray[Any], order: NDArray[np.intp] | None = None) -> Rows:
    for first in range(0, len(columns[0]), _BATCH):
        batch = slice(first, first + _BATCH) if order is None else order[first : first + _BATCH]
        yield from zip(*(column[batch].tolist() for column in columns), strict=True)


def _lots(translation: Translation, results: Breakdown) -> Rows:
    lots, outcome = translation.problem.lots, results.lots
    return _rows(
        _objects(lot.id for lot in translation.request.lots),
        _objects(lot.quantity for lot in lots),
        _objects(lot.due for lot in lots),
        outcome.completion,
        outcome.earliness_cost,
        outcome.tardiness_cost,
        outcome.transfer_cost,
        _objects(lot.release for lot in lots),
        _objects(lot.due_window for lot in lots),
    )


def _sublots(translation: Translation, results: Breakdown) -> Rows:
    ids, each = _objects(lot.id for lot in translation.request.lots), results.sublots
    return _rows(ids[each.lot], each.sublot + 1, each.quantity, each.completion, each.earliness, each.tardiness)


def _operations(translation: Translation, plan: Plan, results: Breakdown) -> Rows:
    lots, each = translation.request.lots, results.operations
    step = np.cumsum([0, *(len(lot.route) for lot in lots)])[each.lot] + each.step
    return _rows(
        _objects(lot.id for lot in lots)[each.lot],
        each.sublot + 1,
        each.step + 1,
        _objects(given.name for lot in lots for given in lot.route)[step],
        _objects(machine.id for machine in translation.request.machines)[plan.machine],
        _objects(given.fixture or lot.fixture for lot in lots for given in lot.route)[step],
        each.quantity,
        plan.setup_start,
        plan.setup_time,
        plan.start,
        plan.end,
        order=np.lexsort((plan.end, plan.start, plan.machine)),
    )


def _machines(translation: Translation, results: Breakdown) -> Rows:
    ids, each = _objects(machine.id for machine in translation.request.machines), results.machines
    return _rows(ids, each.run_time, each.setup_time, each.setups, each.setup_cost, each.utilisation)


def _closed(translation: Translation, makespan: int) -> Rows:
    for given, machine in zip(translation.request.machines, translation.problem.machines, strict=True):
        for start, end in takewhile(lambda span: span[0] < makespan, machine.closed):
            yield given.id, start, min(end, makespan)
