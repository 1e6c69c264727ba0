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
        ("first_gene", "i8"),
        ("first_word", "i8"),  # its queue: see `solver.ga.queues`
        ("first_summary", "i8"),
        ("head", "i8"),
        ("end", "i8"),
        ("free", "i8"),  # the end of its last run, in working time
        ("mounted", "i4"),
        ("next_task", "i4"),  # where the sub-lot on it goes when the run ends, or FINISHED
        ("number", "u4"),  # that sub-lot's, within its lot
        ("last_run", "i4"),  # on the core's board
        ("engaged", "i8"),  # 1 while it has an event or is among the choosers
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


class Floor(NamedTuple):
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
    choosers: Genes
    """The machines that choose once all events of this instant are over."""
    tally: Records
    rows: Ints
    """The plan's six numbers for each operation; none where only the costs are wanted."""
    keeps_rows: bool
    limit: int
    """No plan may go beyond it."""


def new_floor(shop: Shop, split: Split, with_care: bool, keeps_rows: bool) -> Floor:
    words = np.diff(split.list_edges) // 64 + 1
    sizes = words + words // 64 + 1
    stations = np.zeros(len(shop.machines), STATION)
    stations["first_gene"] = split.list_edges[:-1]
    stations["first_word"] = np.cumsum(sizes) - sizes
    stations["first_summary"] = stations["first_word"] + words
    stations["head"] = stations["end"] = np.diff(split.list_edges)
    bits = np.zeros(sizes.sum(), np.uint64)
    for first, place in ((stations["first_word"], stations["end"]), (stations["first_summary"], stations["end"] >> 6)):
        bits[first + (place >> 6)] = np.uint64(1) << (place & 63).astype(np.uint64)
    sublots, genes = len(split.sublots), len(split.gene_sublot)
    owners = sublots + len(stations)
    return Floor(
        *((np.empty(0, TASK), np.empty(0, TICKET)) if with_care else new_tasks(shop, split)),
        stations,
        np.empty(genes, np.uint32),
        np.empty(genes, TICKET),
        bits,
        new_agenda(len(stations), owners),
        new_agenda(owners if with_care else sublots, owners),
        np.empty(sublots, TICKET),
        np.empty(len(stations) + 1, np.uint32),
        np.zeros(1, TALLY),
        np.zeros(6 * split.operations * keeps_rows, np.int64),
        keeps_rows,
        int(shop.options["limit"].min()),
    )
