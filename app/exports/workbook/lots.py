"""The tables with a row a lot."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from app.exports.metadata import OwnColumn
from app.exports.workbook import cells
from app.exports.xlsx import Column, Table
from app.reporting.due_days import due_days
from app.reporting.rows import LotRow, Report, SublotRow
from solver.model.plan import Ints


class Lots:
    def __init__(self, report: Report) -> None:
        self._report, self._clock = report, report.clock
        self._rows = list(map(LotRow._make, report.lots))
        self._sizes: dict[str, Counter[int]] = defaultdict(Counter)
        self._late_units: Counter[str] = Counter()
        for sublot in map(SublotRow._make, report.sublots):
            self._sizes[sublot.lot][sublot.quantity] += 1
            self._late_units[sublot.lot] += sublot.quantity * (sublot.tardiness > 0)
        self.late_by = np.array([0 if r.due is None else max(r.completion - r.due, 0) for r in self._rows], np.int64)

    def table(self, own: Sequence[OwnColumn]) -> Table:
        splits = [self._sizes[row.id] for row in self._rows]
        costs = ["earliness", "tardiness", "transfer", *([] if self._report.costs.holding is None else ["holding"])]
        columns = [
            cells.texts("Lot", [row.id for row in self._rows]),
            cells.numbers("Quantity", self._column("quantity"), cells.COUNT),
            cells.numbers("Sub-lots", [split.total() for split in splits], cells.COUNT),
            cells.texts("Sizes", [" + ".join(f"{n} \u00d7 {size}" for size, n in split.items()) for split in splits]),
            cells.instants("Release", self._column("release"), self._clock),
            self._due(),
            cells.instants("Completion", self._column("completion"), self._clock),
            cells.durations("Late by", self.late_by, self._clock),
            *(
                cells.numbers(f"{cost.capitalize()} cost", [getattr(row, f"{cost}_cost") for row in self._rows])
                for cost in costs
            ),
        ]
        places = {lot.id: place for place, lot in enumerate(self._report.request().lots)}
        columns = cells.with_own(columns, own, np.array([places[row.id] for row in self._rows], np.int64))
        return Table(columns, cells.as_heading, (self.late_by > 0, cells.as_late))

    def late_table(self) -> Table:
        """The latest first."""
        columns = [
            cells.texts("Late lot", [row.id for row in self._rows]),
            cells.durations("Late by", self.late_by, self._clock),
            self._due(),
            cells.instants("Completion", self._column("completion"), self._clock),
            cells.numbers("Units late", [self._late_units[row.id] for row in self._rows], cells.COUNT),
            cells.numbers("Tardiness cost", [row.tardiness_cost for row in self._rows]),
        ]
        late = np.argsort(-self.late_by, kind="stable")[: np.count_nonzero(self.late_by)]
        return Table([column.pick(late) for column in columns], cells.as_heading)

    def _column(self, field: str) -> Ints:
        return np.array([getattr(row, field) or 0 for row in self._rows], np.int64)

    def _due(self) -> Column:
        """A lot that is due on a day shows that day, and not the midnight that ends it."""
        column, by_lot = cells.instants("Due", self._column("due"), self._clock), due_days(self._report.request())
        days = cells.serial_dates(np.array([by_lot.get(row.id) for row in self._rows], "datetime64[D]"))
        values = np.where([row.due is None for row in self._rows], np.nan, column.values)
        is_day = ~np.isnan(days)
        return replace(column, values=np.where(is_day, days, values), other_format=(is_day, "yyyy-mm-dd"))
