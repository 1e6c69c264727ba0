"""One thread's working memory for decoding the strings of one split."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.ga.queues import Agenda, Bits, new_agenda
from solver.ga.strings import Genes, Split
from solver.ga.tasks import TASK, TICKET, new_tasks
from solver.kernels.jit import Records
from solver.model.plan import Ints
from solver.rules.shop import Shop

INVALID = 1e30
"""A string whose schedule breaks a rule has at least this value, and more the worse it does."""

STATION = np.dtype(
    [
        ("first_gene", "i4"),
        ("first_word", "i4"),  # its queue: see `solver.ga.queues`
        ("group", "i4"),
        ("head", "i4"),
        ("end", "i4"),
        ("engaged", "i4"),  # 1 while it has an event or is among the choosers
        ("summary", "i8"),
        ("free", "i8"),  # the end of its last run, in working time
        ("mounted", "i4"),
        ("next_task", "i4"),  # where the sub-lot on it goes when the run ends, or FINISHED
        ("number", "u4"),  # that sub-lot's, within its lot
        (
            "next_machine",
            "u4",
        ),  # that task's, and the sub-lot's place there: looked up ahead, while nothing waits for it
        ("next_place", "u4"),
        ("last_run", "i4"),  # on the core's board
    ],
    align=True,
)
TALLY = np.dtype(
    [
        ("penalty", "f8"),
        ("setup", "f8"),
        ("makespan", "i8"),
        ("breach", "f8"),
        ("placed", "i8"),  # runs on the core's board
    ]
)


class Workspace(NamedTuple):
    """Each decoding leaves its queues and agendas empty."""

    tasks: Records
    first_tickets: Records
    stations: Records
    """By machine."""
    place: Genes
    """By gene: where it stands in the string."""
    waiting: Records
    """Tickets by place in the string; valid where the machine's queue has that place."""
    bits: Bits
    machine_events: Agenda
    """When a busy machine ends its run, or a closed one that has work opens."""
    arrivals: Agenda
    """When a sub-lot is released after instant 0, or comes out of transfer."""
    arriving: Records
    """Tickets by sub-lot, for `arrivals`."""
    ends: Ints
    """By sub-lot: of its latest run."""
    choosers: Genes
    """The machines that choose once all events of this instant are over."""
    tally: Records
    rows: Ints
    """The plan's six numbers for each operation; none where only the costs are wanted."""
    keeps_rows: bool
    limit: int
    """No plan may go beyond it."""


def new_workspace(shop: Shop, split: Split, with_care: bool, keeps_rows: bool) -> Workspace:
    lengths = split.list_edges[1:] - split.list_edges[:-1]
    words = lengths // 64 + 1
    stations = np.zeros(len(shop.machines), STATION)
    stations["first_gene"] = split.list_edges[:-1]
    stations["first_word"] = words.cumsum() - words
    stations["group"] = np.frexp((words - 1) >> 6)[1]
    stations["summary"] = 1 << (words - 1 >> stations["group"])
    stations["head"] = stations["end"] = lengths
    bits = np.zeros(words.sum(), np.int64)
    bits[stations["first_word"] + words - 1] = 1 << (lengths & 63)
    sublots, genes = len(split.sublots), len(split.gene_sublot)
    owners = sublots + len(stations)
    tasks, first_tickets = (np.empty(0, TASK), np.empty(0, TICKET)) if with_care else new_tasks(shop, split)
    return Workspace(
        tasks,
        first_tickets,
        stations,
        np.empty(genes, np.uint32),
        np.empty(genes, TICKET),
        bits,
        new_agenda(len(stations), owners),
        new_agenda(owners if with_care else sublots, owners),
        np.empty(sublots, TICKET),
        np.empty(sublots, np.int64),
        np.empty(len(stations) + 1, np.uint32),
        np.zeros(1, TALLY),
        np.zeros(6 * split.operations * keeps_rows, np.int64),
        keeps_rows,
        int(np.asarray(shop.options)["limit"].min()),
    )
