"""From a count of sub-lots for each portion to the operations of a graph. They stand as a plan's do."""

from __future__ import annotations

import numpy as np

from solver.kernels.jit import Records
from solver.makespan.graph import ARC, FACT, JOB, LANE, OPERATION, Graph
from solver.makespan.setting import Setting
from solver.makespan.supplies import supply_arcs
from solver.model.plan import Ints
from solver.rules.shop import NONE


class Jobs:
    """`portion` and `first` have an entry a job; `job`, `place` and `step` an entry an operation."""

    def __init__(self, setting: Setting, counts: Ints) -> None:
        self.setting, self.counts = setting, counts
        self.price = float(counts @ setting.price)
        self.portion: Ints = np.repeat(np.arange(len(counts)), counts)
        lengths = setting.step_count[self.portion]
        self.first: Ints = np.cumsum(lengths) - lengths
        self.job: Ints = np.repeat(np.arange(len(lengths)), lengths)
        self.place: Ints = np.arange(len(self.job)) - self.first[self.job]
        """In its job."""
        self.step: Ints = setting.first_step[self.portion][self.job] + self.place
        running = np.asarray(setting.shop.portions["option"])[self.portion][self.job]
        self._running: Ints = np.where(self.place == 0, running, NONE)
        self._jobs = self._job_rows(lengths)
        self.facts = self._facts()
        self._lanes = self._lane_rows()
        self._operations = self._operation_rows()

    def sized_facts(self, sizes: Ints) -> Records:
        facts = self.facts.copy()
        facts["size"][:-1] = sizes[self.job]
        return facts

    def new_graph(self, sizes: Ints) -> Graph:
        """It holds no schedule until one is loaded."""
        setting, shop, count = self.setting, self.setting.shop, len(self.job)
        operations, facts = self._operations.copy(), self.sized_facts(sizes)
        arcs = self._add_supplies(operations, facts, sizes) if len(shop.links) else np.zeros(0, ARC)
        operations["is_special"] = facts["is_bound"]
        room = int(self._lanes["stop"][-1]) + 1 if len(self._lanes) else 0
        sequences, order, spare = (np.zeros(size, np.uint32) for size in (room, count, count + len(arcs) + 1))
        return Graph(
            *(operations, facts, self._jobs, arcs, self._lanes.copy(), sequences, order, spare),
            *(setting.options, shop.machines, shop.changeovers, setting.calendars, setting.clock.open_until),
            setting.has_gaps,
            shop.setup_needs_parts and setting.has_gaps,
        )

    def _job_rows(self, lengths: Ints) -> Records:
        """The arcs of a lot that gives or takes by the unit follow from its sizes, so those stay."""
        shop, counts = self.setting.shop, self.counts
        is_free, links = np.array(shop.lots["free"]), shop.links[shop.links["per_unit"] != NONE]
        is_free[links["lot"]] = is_free[shop.steps["lot"][links["step"]]] = False
        lot = self.setting.lot[self.portion]
        rows = np.zeros(len(lengths), JOB)
        rows["first"], rows["last"] = self.first, self.first + lengths - 1
        rows["first_sibling"] = (np.cumsum(counts) - counts)[self.portion]
        rows["sibling_count"] = np.where(is_free[lot], counts[self.portion], 1)
        rows["max_size"] = shop.portions["max_size"][self.portion]
        for name in ("container", "min_size"):
            rows[name] = shop.lots[name][lot]
        return rows

    def _facts(self) -> Records:
        setting, step, steps = self.setting, self.step, np.asarray(self.setting.shop.steps)
        facts = np.zeros(len(step) + 1, FACT)
        real, is_first, waits = facts[:-1], self.place == 0, self._running == NONE
        real["job"], real["fixture"], real["pool"] = self.job, steps["fixture"][step], steps["pool"][step]
        real["first_option"] = np.where(waits, steps["first_option"][step], self._running)
        real["option_count"] = np.where(waits, steps["option_count"][step], 1)
        real["transfer"] = setting.transfer[step - 1] * ~is_first
        step_release = setting.step_release[step] * waits
        real["release"] = np.maximum(setting.release[self.portion][self.job] * is_first, step_release)
        real["is_bound"] = ((step_release > 0) & ~is_first) | (setting.shop.setup_needs_parts and setting.has_gaps)
        offered = np.append(0, np.cumsum(setting.options["machine"] == NONE))
        needs_own = offered[real["first_option"] + real["option_count"]] > offered[real["first_option"]]
        real["own_lane"] = (len(setting.free) + np.cumsum(needs_own) - 1) * needs_own
        return facts

    def _lane_rows(self) -> Records:
        """Each has room for all the operations that it can be given."""
        setting, first = self.setting, self.facts["first_option"]
        size, machines = len(setting.options) + 1, len(setting.free)
        users = np.cumsum(
            np.bincount(first, minlength=size) - np.bincount(first + self.facts["option_count"], minlength=size)
        )
        room = np.ones(max(int(self.facts["own_lane"].max()) + 1, machines), np.int64)
        room[:machines] = np.bincount(setting.options["machine"] + 1, users[:-1], machines + 1)[1:]
        lanes = np.zeros(len(room), LANE)
        lanes["stop"] = np.cumsum(room + 2) - 1
        lanes["first"], lanes["free"][:machines] = lanes["stop"] - room, setting.free
        return lanes

    def _operation_rows(self) -> Records:
        none, facts = len(self.job), self.facts
        operations = np.zeros(none + 1, OPERATION)
        operations["job_before"] = operations["job_after"] = operations["place"] = none
        follows = np.flatnonzero(self.place)
        operations["job_before"][follows], operations["job_after"][follows - 1] = follows - 1, follows
        operations["wait"] = np.maximum(facts["transfer"], facts["release"])
        operations["lag"][follows - 1] = facts["transfer"][follows]
        operations["is_flexible"] = facts["option_count"] > 1
        return operations

    def _add_supplies(self, operations: Records, facts: Records, sizes: Ints) -> Records:
        shop = self.setting.shop
        takers = np.flatnonzero((shop.steps["link_count"][self.step] > 0) & (self._running == NONE))
        lot = self.setting.lot[self.portion]
        supplier, taker, lag = supply_arcs(shop, lot, self._jobs["last"], sizes, takers, self.step, self.job).T
        incoming, outgoing = (np.bincount(each, minlength=len(facts)) for each in (taker, supplier))
        facts["arcs_stop"] = stop = np.cumsum(incoming + outgoing)
        facts["first_taker"], facts["first_arc"] = stop - outgoing, stop - outgoing - incoming
        facts["is_bound"] |= incoming > 0
        operations["is_supplier"] = outgoing > 0
        order = np.argsort(np.append(2 * taker, 2 * supplier + 1), kind="stable")
        arcs = np.zeros(len(order), ARC)
        arcs["other"], arcs["lag"] = np.append(supplier, taker)[order], np.tile(lag, 2)[order]
        return arcs
