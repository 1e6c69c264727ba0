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
_INSTANTS = ("release", "due", "completion", "setup_start", "setup_end", "start", "end", "arrival")
_DURATIONS = ("due_window", "earliness", "tardiness", "setup_time", "run_time")


def column_names(fields: Sequence[str], clock: Clock) -> list[str]:
    twins = [f"{name}_at" for name in fields if name in _INSTANTS and clock.zero is not None]
    return [*fields, *twins]


def batches(rows: Rows, fields: Sequence[str], clock: Clock, clock_times: ClockTimes) -> Iterator[Columns]:
    """Each has the columns that `column_names` lists."""
    rows = iter(rows)
    instants = [name for name in fields if name in _INSTANTS]
    while batch := list(islice(rows, _BATCH)):
        columns: Columns = dict(zip(fields, zip(*batch, strict=True), strict=True))
        if clock.zero is not None:
            texts = on_the_clock([columns[name] for name in instants], lambda times: clock_times(clock, times))
            columns |= {f"{name}_at": each for name, each in zip(instants, texts, strict=True)}
        unit = clock.unit
        for name in {*_INSTANTS, *_DURATIONS}.intersection(fields):
            columns[name] = [None if time is None else time / unit for time in columns[name]]
        yield columns


def on_the_clock(columns: Sequence[Sequence[int | None]], write: Callable[[Ints], Sequence[Any]]) -> list[list[Any]]:
    """Each instant is written once: most starts are also a setup's start and another run's end."""
    distinct = list(set[Any]().union(*columns) - {None})
    written = dict(zip(distinct, write(np.array(distinct, np.int64)), strict=True)) if distinct else {}
    return [list(map(written.get, column)) for column in columns]
