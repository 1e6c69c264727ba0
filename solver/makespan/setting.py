"""What the graphs of all splits share: the shop's options and releases, in the graph's time."""

from __future__ import annotations

import numpy as np

from solver.kernels.jit import Records
from solver.makespan.clock import Clock
from solver.makespan.graph import OPTION
from solver.makespan.supplies import material_releases
from solver.model.plan import Ints
from solver.model.problem import FOREVER, Problem
from solver.rules.shop import NONE, Shop
from solver.rules.transfers import arrivals_after


class Setting:
    """`lot`, `first_step`, `step_count`, `release` and `price` have an entry for each of the shop's portions."""

    def __init__(self, problem: Problem, shop: Shop, busy_until: Ints | int = 0) -> None:
        self.shop = shop
        lots, portions = shop.lots, shop.portions
        self.lot: Ints = np.repeat(np.arange(len(lots)), lots["portion_count"])
        self.first_step: Ints = np.asarray(lots["first_step"][self.lot] + portions["place"])
        self.step_count: Ints = np.asarray(lots["step_count"][self.lot] - portions["place"])
        self.price = np.asarray(lots["move_price"][self.lot] * (self.step_count - 1) / (shop.makespan_rate or 1.0))
        """Of a sub-lot's transfers, as the makespan that costs the same."""
        self.transfer = arrivals_after(shop.steps, np.zeros(len(shop.steps), np.int64))
        """By step: from a sub-lot's end there to its arrival at the next."""
        self.options = options = _graph_options(shop)
        running = portions[portions["option"] != NONE]
        for name, value in (("fixed_time", running["remaining"]), ("unit_time", 0), ("batch_size", 0)):
            options[name][running["option"]] = value
        takes_time = (options["unit_time"] > 0) | (options["fixed_time"] > 0)
        self.clock = Clock(shop, options["calendar"][takes_time].astype(np.int64))
        self._relabel_calendars(problem)
        self.calendars = self.clock.packer.packed()
        self.release = self.clock.time(np.asarray(portions["arrival"]))
        arrivals = material_releases(shop, self._units_to_start())
        self.step_release = self.clock.time(np.maximum(shop.steps["pinned_start"], arrivals))
        """By step: its pinned start, or when its materials come; 0 without either."""
        options["machine"][~takes_time | shop.machines["unlimited"][options["machine"]]] = NONE
        self.free = np.maximum(self._take_running_off_machines(running), self.clock.time(np.asarray(busy_until)))
        """By machine: when its running sub-lot ends, or what else it is busy with."""
        self.has_gaps = bool(options["setup_time"].any() or len(shop.changeovers) or self.free.any())

    def _units_to_start(self) -> Ints:
        """By step."""
        portions, changes = self.shop.portions, np.zeros(len(self.shop.steps) + 1, np.int64)
        np.add.at(changes, self.first_step + (portions["option"] != NONE), portions["quantity"])
        np.subtract.at(changes, self.first_step + self.step_count, portions["quantity"])
        return np.cumsum(changes)[:-1]

    def _relabel_calendars(self, problem: Problem) -> None:
        """Past a closing for good, work is put off by more than any plan without that takes."""
        options, shop = self.options, self.shop
        largest = int(shop.lots["quantity"].max(initial=1))
        step_time = options["setup_time"] + options["fixed_time"] + options["unit_time"] * largest
        penalty = int(min(step_time.sum() + self.transfer.sum(), 2.0**50)) + 1
        for calendar, phase in (("calendar", "run_phase"), ("setup_calendar", "setup_phase")):
            limits = shop.phases["limit"][shop.options[phase]]
            limits = np.where(limits == problem.calendars_end, FOREVER, limits)
            ends, end_of = np.unique(limits, return_inverse=True)
            kinds, kind_of = np.unique(
                (options[calendar].astype(np.int64) + 1) * len(ends) + end_of, return_inverse=True
            )
            rests = [self.clock.rest(kind // len(ends) - 1, ends[kind % len(ends)], penalty) for kind in kinds.tolist()]
            options[calendar] = np.array(rests, np.int64)[kind_of]

    def _take_running_off_machines(self, running: Records) -> Ints:
        """They cannot move, so their machines simply begin later."""
        free = np.zeros(len(self.shop.machines) + 1, np.int64)
        for option, remaining in zip(self.options[running["option"]], running["remaining"].tolist(), strict=True):
            free[option["machine"]] = self.clock.done_at(option["calendar"], remaining)
        self.options["machine"][running["option"]] = NONE
        return free[:-1]


def _graph_options(shop: Shop) -> Records:
    options = np.zeros(len(shop.options), OPTION)
    for name in ("machine", "unit_time", "fixed_time", "setup_time", "batch_size"):
        options[name] = shop.options[name]
    for name in ("calendar", "first_need", "need_count"):
        options[name] = shop.phases[name][shop.options["run_phase"]]
        options[f"setup_{name}"] = shop.phases[name][shop.options["setup_phase"]]
    return options
