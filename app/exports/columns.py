"""A report's rows as batches of named columns, in the request's unit and with their clock times."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from app.planning.clock import Clock
from app.reporting.rows import Rows
from solver.model.plan import Ints

Columns = dict[str, Sequence[Any]]
ClockTimes = Callable[[Clock, Ints], Sequence[Any]]
"""Writes instants as one file format wants its clock times."""

_BATCH = 4096
_INSTANTS = ("release", "due", "completion", "setup_start", "setup_end", "start", "end")
_DURATIONS = ("due_window", "earliness", "tardiness", "setup_time", "run_time")


def column_names(fields: Sequence[str], clock: Clock) -> list[str]:
    twins = [f"{name}_at" for name in fields if name in _INSTANTS and clock.zero is not None]
    return [*fields, *twins]


def batches(rows: Rows, fields: Sequence[str], clock: Clock, clock_times: ClockTimes) -> Iterator[Columns]:
    """Each has the columns that `column_names` lists, in that order."""
    rows = iter(rows)
    while batch := list(islice(rows, _BATCH)):
        columns: Columns = dict(zip(fields, zip(*batch, strict=True), strict=True))
        for name in fields:
            if name in _INSTANTS or name in _DURATIONS:
                given = columns[name]
                times = np.array([time for time in given if time is not None] if None in given else given, np.int64)
                columns[name] = _with_gaps((times / clock.unit).tolist(), given)
                if name in _INSTANTS and clock.zero is not None:
                    columns[f"{name}_at"] = _with_gaps(clock_times(clock, times) if len(times) else [], given)
        yield columns


def _with_gaps(values: Sequence[Any], given: Sequence[int | None]) -> Sequence[Any]:
    if len(values) == len(given):
        return values
    rest = iter(values)
    return [None if time is None else next(rest) for time in given]
