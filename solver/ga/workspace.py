"""The working memory that both decoders use, for the strings of one split on one thread."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.ga.queues import Agenda, Bits, new_agenda
from solver.ga.strings import Genes, Split
from solver.kernels.jit import Records, inline
from solver.model.plan import Ints

INVALID = 1e30
"""A string whose schedule breaks a rule has at least this value, and more the worse it does."""

STATION = np.dtype(
    [
        # A machine's list, and its queue: see `solver.ga.queues`.
        ("first_gene", "i4"),
        ("first_word", "i4"),
        ("group", "i4"),
        ("head", "i4"),
        ("end", "i4"),
        ("engaged", "i4"),  # 1 while it has an event or is about to choose
        ("summary", "i8"),
        # For the paper's decoder.
        ("free", "i8"),  # the end of its last run
        ("mounted", "i4"),
        ("next_task", "i4"),  # where the sub-lot on it goes when the run ends, or FINISHED
        ("number", "u4"),  # that sub-lot's, within its lot
        ("next_machine", "u4"),  # that task's machine, and the sub-lot's place in that machine's list
        ("next_place", "u4"),
        # For the core's decoder.
        ("last_run", "i4"),
        ("sublot", "i8"),  # the one that it will hand over
    ],
    align=True,
)
TALLY = np.dtype(
    [
        ("penalty", "f8"),  # the costs that count in GA2's value, but for the makespan
        ("setup", "f8"),  # the costs that count only in the objective
        ("makespan", "i8"),
        ("violation", "f8"),  # by how much the schedule breaks the rules; 0 if it is valid
        ("placed", "i8"),  # the runs on the core's board
    ]
)


class Workspace(NamedTuple):
    """Each decoding leaves the queues and the agenda empty."""

    stations: Records
    """By machine."""
    place: Genes
    """By gene: where it stands in the string."""
    bits: Bits
    machine_events: Agenda
    tally: Records
    """One entry."""
    rows: Ints
    """The plan's six numbers for each operation; none where only the costs are wanted."""
    keeps_rows: bool


def new_workspace(split: Split, keeps_rows: bool) -> Workspace:
    lengths = split.list_edges[1:] - split.list_edges[:-1]
    words = lengths // 64 + 1
    stations = np.zeros(len(lengths), STATION)
    stations["first_gene"] = split.list_edges[:-1]
    stations["first_word"] = words.cumsum() - words
    stations["group"] = np.frexp((words - 1) >> 6)[1]
    stations["summary"] = 1 << (words - 1 >> stations["group"])
    stations["head"] = stations["end"] = lengths
    bits = np.zeros(words.sum(), np.int64)
    bits[stations["first_word"] + words - 1] = 1 << (lengths & 63)
    return Workspace(
        stations,
        np.empty(len(split.gene_sublot), np.uint32),
        bits,
        new_agenda(len(stations), event_count(len(stations), len(split.sublots))),
        np.zeros(1, TALLY),
        np.zeros(6 * split.operations * keeps_rows, np.int64),
        keeps_rows,
    )


def event_count(machines: int, sublots: int) -> int:
    """How many events an agenda's keys must tell apart: two kinds for a machine, and one for a sub-lot."""
    return 2 * machines + sublots


@inline
def write_row(
    space: Workspace, row: int, machine: int, setup_start: int, setup: int, setup_end: int, start: int, end: int
) -> None:
    rows, at = space.rows, 6 * row
    rows[at], rows[at + 1], rows[at + 2] = machine, setup_start, setup
    rows[at + 3], rows[at + 4], rows[at + 5] = setup_end, start, end
