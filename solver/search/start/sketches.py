"""Between a genome and a sketch."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records
from solver.model.plan import Ints
from solver.rules.board import records
from solver.rules.causes import MATERIAL
from solver.rules.shop import NEVER, NONE
from solver.rules.transfers import arrivals_after
from solver.rules.working_time import edges
from solver.search.engine import Engine
from solver.search.plan.genome import ruled_sizes, spread
from solver.search.plan.state import GENE, Genome
from solver.search.start.frozen import FrozenWork
from solver.sketching.sketch import OPENING, STRAND, VISIT, new_sketch


class Sketched:
    """A genome's sketch. Work that is running or frozen is left out, and stays first."""

    def __init__(self, engine: Engine, genome: Genome, keeps_strands: bool) -> None:
        """A step's runs become one visit, but for the cuts that all its lot's steps share if it `keeps_strands`."""
        self._engine, self._genome, shop, sheet = engine, genome, engine.shop, engine.state.board.sheet
        self._clock, self._work = edges(shop.calendars, engine.state.guide.calendar)
        frozen = FrozenWork(engine, genome)
        self._is_bound, genes, runs, loose = frozen.genes, genome.genes, frozen.runs, np.flatnonzero(~frozen.genes)
        strand = self._strands_of(loose, keeps_strands)
        by_visit = np.lexsort((genes["first"][loose], genes["step"][loose], strand))
        loose, strand = loose[by_visit], strand[by_visit]
        heads = np.flatnonzero(np.diff(strand * len(shop.steps) + genes["step"][loose], prepend=-1))
        visits = self._visits(runs[loose[heads]], np.maximum.reduceat(genes["stop"][loose], heads))
        begins = np.flatnonzero(np.diff(strand[heads], prepend=-1))
        visits["release"][begins] = np.maximum(
            visits["release"][begins], self._shop_time(sheet.slots["arrival"][runs["slot"][loose[heads[begins]]]])
        )
        openings = records(len(shop.machines), OPENING)
        openings["free"], openings["mounted"] = self._shop_time(frozen.free), frozen.mounted
        end = max(int(runs["end"].max()), 1)
        pace = end / max(float(np.interp(end, self._clock, self._work)), 1.0)
        strands = self._strands(visits, begins, pace)
        strands["may_recount"] &= ~frozen.lots[strands["lot"]] & (not keeps_strands)
        if not keeps_strands:
            strands["waits"] &= runs["waits"][loose[heads[begins + strands["visit_count"] - 1]]]
            strands["waits"] &= visits["end"][begins + strands["visit_count"] - 1] >= strands["early_until"]
        self.sketch = new_sketch(
            shop, strands, visits, openings, engine.state.guide.mean_run, shop.makespan_rate * pace
        )
        self.order = np.argsort(np.minimum.reduceat(engine.state.board.position[1 + len(shop.machines) + loose], heads))
        """Of the visits in the genome."""

    def _shop_time(self, instants: Ints) -> NDArray[np.float64]:
        """A date that has passed stays negative."""
        return np.asarray(np.interp(instants, self._clock, self._work) + np.minimum(instants, 0))

    def _strands_of(self, loose: Ints, keeps_strands: bool) -> Ints:
        """For each of these genes, a number that rises with its lot and its strand."""
        shop, genes = self._engine.shop, self._genome.genes[loose]
        lot = shop.steps["lot"][genes["step"]]
        if not keeps_strands:
            return np.asarray(lot, np.int64)
        sublot = shop.lots["first_sublot"][lot] + genes["first"]
        steps = np.bincount(shop.steps["lot"][np.unique(genes["step"])], minlength=len(shop.lots))
        is_cut = np.bincount(sublot, minlength=len(self._genome.sublots)) == np.repeat(steps, shop.lots["max_count"])
        is_cut[shop.lots["first_sublot"][lot]] = True
        return np.asarray(np.cumsum(is_cut)[sublot])

    def _visits(self, runs: Records, stops: Ints) -> Records:
        """From the first run of each."""
        shop, sheet, visits = self._engine.shop, self._engine.state.board.sheet, records(len(runs), VISIT)
        for name in ("step", "option", "first", "fixture"):
            visits[name] = runs[name]
        steps, sizes = shop.steps[runs["step"]], self._genome.sublots["size"]
        first, stop = (shop.lots["first_sublot"][runs["lot"]] + each for each in (runs["first"], stops))
        before = np.append(0, np.cumsum(sizes))
        visits["stop"], visits["units"] = stops, before[stop] - before[first]
        visits["first_size"], visits["last_size"] = sizes[first], sizes[stop - 1]
        visits["transfer"] = arrivals_after(steps, np.zeros(len(steps), np.int64))
        visits["start"], visits["end"] = self._shop_time(runs["start"]), self._shop_time(runs["end"])
        visits["is_pinned"] = (steps["pinned_start"] != NONE) & (runs["first"] == sheet.stages["waiting"][runs["step"]])
        awaits_supply = (
            ~runs["is_plain"] & (sheet.causes["kind"][runs["slot"]] == MATERIAL) & (steps["link_count"] == 0)
        )
        visits["release"] = self._shop_time(np.maximum(steps["pinned_start"], runs["start"] * awaits_supply))
        return visits

    def _strands(self, visits: Records, begins: Ints, pace: float) -> Records:
        """`pace` is the clock time that passes in a unit of shop time. A supplier is due when its takers need it."""
        shop, guide, strands = self._engine.shop, self._engine.state.guide, records(len(begins), STRAND)
        lot = strands["lot"] = shop.steps["lot"][visits["step"][begins]]
        strands["first_visit"], strands["visit_count"] = begins, np.diff(begins, append=len(visits))
        lots, units = shop.lots[lot], visits["units"][begins + strands["visit_count"] - 1]
        share, has_takers = units / lots["quantity"], lots["taker_count"] > 0
        strands["due"] = self._shop_time(np.where(has_takers, guide.dues[lot], lots["due"]))
        strands["early_until"] = self._shop_time(lots["early_until"])
        strands["waits"] = lots["early_until"] > 0
        for name in ("earliness_rate", "tardiness_rate"):
            strands[name] = lots[name] * units * pace
        strands["delay_rate"] = (lots["delay_rate"] + guide.weights[lot] - guide.late_rates[lot]) * share * pace
        strands["late_fee"] = lots["late_fee"] * share
        rates = lots["earliness_rate"] + lots["tardiness_rate"] + 1e-300
        strands["late_share"] = lots["earliness_rate"] / rates * (lots["delay_rate"] + lots["late_fee"] == 0)
        portions = shop.portions[lots["first_portion"]]
        strands["may_recount"] = (lots["portion_count"] == 1) & (portions["count_count"] > 1)
        return strands

    def genome(self) -> Genome:
        """With the sketch's machines and splits, in the order of its starts."""
        shop, (strands, visits, *_) = self._engine.shop, self.sketch
        genes = records(len(visits), GENE)
        for name in ("step", "option", "first", "stop"):
            genes[name] = visits[name]
        genes["key"] = np.rint(np.interp(visits["start"], self._work, self._clock))
        genes["cap"] = np.minimum(np.rint(np.interp(visits["end"] - 1, self._work, self._clock)) + 1, NEVER)
        genes["frozen_at"], genes["joins"] = NONE, shop.options["load_share"][visits["option"]] > 0
        sublots, counts = self._genome.sublots.copy(), self._genome.counts.copy()
        new_counts = visits["stop"][strands["first_visit"]].astype(np.int64)
        is_recounted = strands["may_recount"] & (new_counts != counts[strands["lot"]])
        lot, new_counts = strands["lot"][is_recounted], new_counts[is_recounted]
        counts[lot], (owner, number) = new_counts, spread(new_counts)
        places, portion = shop.lots["first_sublot"][lot][owner] + number, shop.lots["first_portion"][lot][owner]
        sublots["portion"][places], sublots["size"][places] = (
            portion,
            ruled_sizes(shop, portion, number, new_counts[owner]),
        )
        genes = np.concatenate((self._genome.genes[self._is_bound], genes[np.argsort(visits["start"], kind="stable")]))
        return Genome(genes, sublots, counts)
