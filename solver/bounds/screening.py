"""Most lots could plainly be on time in an empty shop, and a quick trial spares them the closer bounds."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from dataclasses import replace
from itertools import accumulate

from solver.bounds.clock import Clock
from solver.bounds.crews import Crews
from solver.model.materials import shortages
from solver.model.problem import FOREVER, Lot, Material, Option, Pin, Problem, Receipt
from solver.model.splits import allowed_counts, is_under_way, portions


def without_easy_lots(problem: Problem, until: int) -> Problem:
    """The same with a quantity of 0 in each lot that, alone in the shop, can be complete when due and by `until`.

    What is short becomes a receipt first, since it would shrink with the lots that are left out.
    """
    short = shortages(problem)
    materials = [_with_shortage(material, short.get(index, 0)) for index, material in enumerate(problem.materials)]
    problem = replace(problem, materials=tuple(materials))
    trial, until = _Trial(problem), min(until, problem.calendars_end or FOREVER - 1)
    supplying = {link.lot for lot in problem.lots for step in lot.route for link in step.after}
    supplying |= {index for index, lot in enumerate(problem.lots) if lot.makes is not None}
    lots = [
        Lot(0, lot.route)
        if index not in supplying and trial.completion(lot) <= (until if lot.due is None else min(lot.due, until))
        else lot
        for index, lot in enumerate(problem.lots)
    ]
    return replace(problem, lots=tuple(lots))


def _with_shortage(material: Material, missing: float) -> Material:
    """Its receipts are in the order of their arrivals."""
    receipts = (*material.receipts, Receipt(missing, material.lead_time)) if missing else material.receipts
    return replace(material, receipts=tuple(sorted(receipts, key=lambda each: each.arrival)))


class _Trial:
    """One valid plan: the fewest sub-lots, one after another, each step on its first machine after its worst setup."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._crews = problem, Crews(problem)
        self._delivered = [
            list(accumulate((each.quantity for each in material.receipts), initial=material.on_hand))
            for material in problem.materials
        ]
        self._worst_setups = [
            max([each.time for each in machine.changeovers], default=0) for machine in problem.machines
        ]
        self._shared: dict[frozenset[int], Clock] = {}
        self._of_options: dict[object, list[Clock]] = {}

    def completion(self, lot: Lot) -> int:
        """`FOREVER` for a lot that is bound in ways that this plan does not keep."""
        if not lot.quantity or is_under_way(lot) or any(step.after or step.pin != Pin() for step in lot.route):
            return FOREVER
        sizes = lot.sublot_sizes or lot.sizes(allowed_counts(lot, portions(lot)[0])[0])
        instant, taken = lot.release, defaultdict[int, float](float)
        for step in lot.route:
            option = step.options[0]
            if option.most_units is not None and max(sizes) > option.most_units:
                return FOREVER
            for use in step.uses:
                taken[use.material] += use.per_unit * lot.quantity
                instant = max(instant, self._arrival(use.material, taken[use.material]))
            setup_clock, run_clock = self._clocks(option)
            instant = setup_clock.end_after(instant, max(option.setup_time, self._worst_setups[option.machine]))
            for size in sizes:
                instant = run_clock.end_after(instant, option.duration(size), step.may_pause)
            instant += step.transfer_time
        return instant

    def _arrival(self, material: int, quantity: float) -> int:
        """When so much of the material is there, without what lots make."""
        receipts, needed = self._problem.materials[material].receipts, bisect_left(self._delivered[material], quantity)
        return FOREVER if needed > len(receipts) else receipts[needed - 1].arrival if needed else 0

    def _clocks(self, option: Option) -> list[Clock]:
        if (key := (option.machine, option.needs, option.skills)) not in self._of_options:
            self._of_options[key] = []
            for calendar in (self._crews.calendar(option, "setup"), self._crews.calendar(option, "run")):
                if (closings := frozenset(map(id, filter(None, calendar)))) not in self._shared:
                    self._shared[closings] = Clock(calendar)
                self._of_options[key].append(self._shared[closings])
        return self._of_options[key]
