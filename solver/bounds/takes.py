"""What the parts take of each material, and how long they must wait for it."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from solver.bounds.materials import Delivery, Inflow, purchases
from solver.bounds.relaxation import Relaxation, last_steps
from solver.kernels.jit import Records
from solver.model.problem import Problem

TAKE = np.dtype(
    [
        ("step", "i8"),
        ("per_unit", "f8"),
        ("so_far", "f8"),  # for one unit, at this step and at the part's steps before it
    ]
)


class Takes:
    """`of` has the records of `TAKE`, in the order of the steps, for each material that is used.

    `inflows` has what comes of it, once `hold_back` has been called.
    """

    def __init__(self, problem: Problem, shop: Relaxation) -> None:
        self._shop, self._bought = shop, purchases(problem)
        self.of = _takes(problem, shop) if problem.materials else {}
        self.inflows: dict[int, Inflow] = {}
        self._products = [problem.lots[lot].makes for lot in shop.parts["lot"].tolist()]

    def hold_back(self) -> bool:
        """Let each step wait for what its first sub-lot takes, and its last for what all take. True if that is news."""
        steps, parts, made, is_news = self._shop.steps, self._shop.parts, self._made(), False
        for material, takes in self.of.items():
            if material in self.inflows and material not in made:
                continue
            inflow = self.inflows[material] = Inflow([*self._bought[material], *made.get(material, ())])
            step, part = takes["step"], steps["part"][takes["step"]]
            first = inflow.first_with(takes["so_far"] * parts["smallest"][part])
            is_news |= bool((first > steps["head"][step]).any())
            np.maximum.at(steps["floor"], step, first)
            np.maximum.at(steps["last_floor"], step, inflow.first_with(takes["so_far"] * parts["quantity"][part]))
        return is_news

    def makespan(self) -> int:
        """Some run waits for the last of each material that is needed, and then has the rest of its route to go."""
        rest = self._shop.steps["run_time"] + self._shop.steps["tail"]
        return max(
            (self.last_needed(each) + int(rest[takes["step"]].min()) for each, takes in self.of.items()), default=0
        )

    def last_needed(self, material: int) -> int:
        """When all that is needed of it can be there."""
        takes, shop = self.of[material], self._shop
        needed = (takes["per_unit"] * shop.parts["quantity"][shop.steps["part"][takes["step"]]]).sum()
        return int(self.inflows[material].first_with(needed))

    def _made(self) -> dict[int, list[Delivery]]:
        """All but one sub-lot of a part are taken to be complete as soon as its first can be."""
        parts, made = self._shop.parts, defaultdict[int, list[Delivery]](list)
        first_ends = self._shop.steps["end"][last_steps(self._shop)].tolist()
        columns = (parts[name].tolist() for name in ("quantity", "smallest", "makespan"))
        for product, first_end, quantity, smallest, last_end in zip(self._products, first_ends, *columns, strict=True):
            if product is not None:
                made[product] += [(first_end, quantity - smallest), (last_end, smallest)]
        return made


def _takes(problem: Problem, shop: Relaxation) -> dict[int, Records]:
    uses = [step.uses for lot in problem.lots for step in lot.route]
    steps = np.flatnonzero(np.array(list(map(bool, uses)))[shop.steps["source"]] & ~shop.steps["is_running"])
    rows, so_far = defaultdict(list), defaultdict[tuple[int, int], float](float)
    columns = (steps, shop.steps["source"][steps], shop.steps["part"][steps])
    for step, source, part in zip(*(column.tolist() for column in columns), strict=True):
        for use in uses[source]:
            if use.per_unit > 0:
                so_far[part, use.material] += use.per_unit
                rows[use.material].append((step, use.per_unit, so_far[part, use.material]))
    return {material: np.array(each, TAKE) for material, each in rows.items()}
