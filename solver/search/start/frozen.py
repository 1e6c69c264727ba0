"""Keeps the work that a freeze holds out of the way of searches that know nothing of freezes."""

from __future__ import annotations

import numpy as np

from solver.kernels.jit import Records
from solver.model.plan import Ints
from solver.rules.shop import NEVER, NONE, Shop
from solver.search.engine import Engine
from solver.search.plan.state import Genome
from solver.search.start.outlines import Flags


class FrozenWork:
    """The steps of a plan that have a frozen run, with all steps before those. They stay as they are, and go first."""

    def __init__(self, engine: Engine, genome: Genome) -> None:
        """Leaves the plan in the engine."""
        self._shop, self._genome, shop = engine.shop, genome, engine.shop
        self.runs: Records = engine.runs_by_gene(genome)
        """By gene."""
        last, runs = np.full(len(shop.lots), NONE), self.runs
        np.maximum.at(last, runs["lot"], np.where(runs["frozen_at"] != NONE, runs["step"], NONE))
        self.lots: Flags = last != NONE
        self._steps = np.arange(len(shop.steps)) <= last[shop.steps["lot"]]
        self.genes: Flags = self._steps[runs["step"]] | runs["is_running"]
        """Running sub-lots count too."""
        bound = runs[self.genes]
        bound = bound[np.argsort(bound["free"], kind="stable")]
        self.free: Ints = np.zeros(len(shop.machines), np.int64)
        """By machine: when it has done that work; likewise the fixture that it has then."""
        self.mounted: Ints = shop.machines["initial_fixture"].astype(np.int64)
        self.free[bound["machine"]], self.mounted[bound["machine"]] = bound["free"], bound["mounted"]

    def rest_of_shop(self) -> Shop:
        """In it those steps take no time, and are pinned to the instants at which they end."""
        shop = self._shop
        steps, options, machines = shop.steps.copy(), shop.options.copy(), shop.machines.copy()
        bound = self.runs[self._steps[self.runs["step"]]]
        np.maximum.at(steps["pinned_start"], bound["step"], bound["end"])
        for name in ("unit_time", "fixed_time"):
            options[name][np.flatnonzero(np.repeat(self._steps, steps["option_count"]))] = 0
        machines["initial_fixture"] = self.mounted
        return shop._replace(steps=steps, options=options, machines=machines)

    def put_into(self, proposal: Genome) -> Genome:
        """A lot with frozen work keeps its split. If the proposal has another, it only says when each step is done."""
        if not self.lots.any():
            return proposal
        shop, own = self._shop, self._genome
        owners = np.repeat(np.arange(len(shop.lots)), shop.lots["max_count"])
        is_used = np.arange(len(owners)) - shop.lots["first_sublot"][owners] < own.counts[owners]
        differs = np.bincount(owners, is_used & (own.sublots != proposal.sublots), len(shop.lots)) > 0
        is_kept = self._steps | (self.lots & (differs | (own.counts != proposal.counts)))[shop.steps["lot"]]
        starts, waiting = np.full(len(shop.steps), NEVER), proposal.genes[proposal.genes["key"] >= 0]
        np.minimum.at(starts, waiting["step"], waiting["key"])
        kept = own.genes[is_kept[own.genes["step"]]]
        is_loose = ~self._steps[kept["step"]] & (kept["key"] >= 0)
        kept["key"][is_loose], kept["floor"][is_loose] = starts[kept["step"][is_loose]], 0
        genes = np.concatenate((kept, proposal.genes[~is_kept[proposal.genes["step"]]]))
        turn = np.where(genes["key"] < 0, -2, np.where(self._steps[genes["step"]], -1, genes["key"]))
        sublots = np.where(self.lots[owners], own.sublots, proposal.sublots)
        return Genome(genes[np.argsort(turn, kind="stable")], sublots, np.where(self.lots, own.counts, proposal.counts))
