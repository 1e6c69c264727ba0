"""From a shop to its graph, and from a schedule of that graph back to a plan.

An operation that can take no time always does so, as nothing is gained by giving it a machine. It is left out of
the graph, and its transfer time joins its neighbours'. The graph counts time in units of the greatest common
divisor of all times, so scaling them changes nothing.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records, kernel
from solver.kernels.shop import Shop, run_time
from solver.makespan.former.graph import MACHINE, OPERATION, OPTION, Graph, Indices
from solver.model.layout import layout
from solver.model.plan import Ints, Plan
from solver.model.problem import Problem

Flags = NDArray[np.bool_]


@dataclass(frozen=True, slots=True, eq=False)
class Schedule:
    """The graph's operations at their earliest, in the graph's unit of time. It is never changed."""

    makespan: int
    end: Ints
    option: Indices


class Jobs:
    """`_option`, `_timed`, `_anchor` and `_wait` have an entry for each operation of the plan, in the graph or not."""

    def __init__(self, problem: Problem, shop: Shop) -> None:
        self.counts = np.array(shop.lots["min_count"], np.int64)
        rows = layout(problem, self.counts)
        step = shop.lots["first_step"][rows.lot] + rows.step
        is_larger = rows.quantity > (shop.lots["quantity"] // self.counts)[rows.lot]
        self.options = _options(shop, np.maximum.reduceat(rows.quantity, _starts(rows.lot)))
        first_option = shop.steps["first_option"][step] + is_larger * len(shop.options)
        self._option = _quickest(self.options, shop)[step + is_larger * len(shop.steps)]
        self._timed = self.options["duration"][self._option] > 0
        transfer = shop.steps["transfer_time"][step] * ~rows.is_last
        self._anchor, self._wait = _anchors(self._timed, rows.step == 0, shop.lots["release"][rows.lot], transfer)
        self.floor = int(self._wait[self._anchor < 0].max(initial=0))
        """No plan ends sooner: it is the latest arrival that depends on no machine."""
        self.unit = int(np.gcd(np.gcd.reduce(self.options["duration"]), np.gcd.reduce(self._wait))) or 1
        self.options["duration"] //= self.unit
        self.operations = self._operations(first_option, shop.steps["option_count"][step])
        self.quickest_options: Indices = self._option[self._timed].astype(np.uint32)
        self.machine_count = len(shop.machines)

    def new_graph(self) -> Graph:
        """It holds no schedule until one is loaded."""
        count = len(self.operations) - 1
        room = self._machine_room() + 2
        machines = np.zeros(self.machine_count, MACHINE)
        machines["first"] = np.cumsum(room) - room + 1
        firsts = np.flatnonzero(self.operations["job_before"][:count] == count).astype(np.uint32)
        sequences, order, spare = (np.zeros(size, np.uint32) for size in (room.sum(), count, count))
        return Graph(self.operations.copy(), self.options, machines, sequences, order, firsts, spare)

    def milliseconds(self, makespan: int) -> int:
        return max(makespan * self.unit, self.floor)

    def plan(self, schedule: Schedule) -> Plan:
        ends = np.append(schedule.end * self.unit, 0)
        end, option = ends[self._anchor] + self._wait, self._option.copy()
        end[self._timed], option[self._timed] = ends[:-1], schedule.option
        start = end - self.options["duration"][option] * self.unit
        return Plan(self.counts.copy(), self.options["machine"][option], start.copy(), np.zeros_like(end), start, end)

    def _operations(self, first_option: Ints, option_count: Ints) -> Records:
        timed, anchor, wait = self._timed, self._anchor, self._wait // self.unit
        none = int(timed.sum())
        operations = np.zeros(none + 1, OPERATION)
        operations["job_before"] = operations["job_after"] = operations["place"] = none
        real, follows = operations[:none], np.flatnonzero(anchor[timed] >= 0)
        real["job_before"][follows], real["job_after"][follows - 1] = follows - 1, follows
        real["wait"] = wait[timed]
        real["first_option"], real["option_count"] = first_option[timed], option_count[timed]
        lag = np.zeros(none + 1, np.int64)
        np.maximum.at(lag, anchor, wait)
        real["lag"] = lag[:none]
        return operations

    def _machine_room(self) -> Ints:
        """How many operations each machine can be given."""
        first, size = self.operations["first_option"], len(self.options) + 1
        stop = first + self.operations["option_count"]
        takers = np.cumsum(np.bincount(first, minlength=size) - np.bincount(stop, minlength=size))[:-1]
        return np.bincount(self.options["machine"], takers, self.machine_count).astype(np.int64)


def _starts(groups: Ints) -> Ints:
    return np.flatnonzero(np.diff(groups, prepend=-1))


def _options(shop: Shop, larger: Ints) -> Records:
    """The shop's options twice: for each lot's smaller sub-lots, and then for its larger ones."""
    smaller = shop.lots["quantity"] // shop.lots["min_count"]
    lot = np.repeat(shop.steps["lot"], shop.steps["option_count"])
    options = np.zeros(2 * len(lot), OPTION)
    _fill_options(options, shop.options, np.concatenate((smaller[lot], larger[lot])))
    return options


@kernel
def _fill_options(options: Records, offered: Records, quantities: Ints) -> None:
    for index in range(len(options)):
        option = offered[index % len(offered)]
        options[index].machine, options[index].duration = option.machine, run_time(option, quantities[index])


def _quickest(options: Records, shop: Shop) -> Ints:
    """The first of the quickest options of each step, for the smaller sub-lots and then for the larger."""
    counts = np.tile(shop.steps["option_count"], 2)
    firsts = np.cumsum(counts) - counts
    is_quickest = options["duration"] == np.repeat(np.minimum.reduceat(options["duration"], firsts), counts)
    quickest = np.flatnonzero(is_quickest)
    return np.asarray(quickest[np.searchsorted(quickest, firsts)], np.int64)


def _anchors(timed: Flags, is_first: Flags, release: Ints, transfer: Ints) -> tuple[Ints, Ints]:
    """For each operation, the graph's last one before it in its job, or -1; and the wait from that one's end, or 0."""
    places = np.arange(len(timed))
    job_start = np.maximum.accumulate(np.where(is_first, places, 0))
    last_timed = np.maximum.accumulate(np.where(timed, places, -1))
    before = np.concatenate(([-1], last_timed[:-1]))
    anchored = before >= job_start
    travelled = np.cumsum(transfer) - transfer
    wait = travelled - travelled[np.maximum(before, job_start)] + release * ~anchored
    return np.where(anchored, np.cumsum(timed)[before] - 1, -1), wait
