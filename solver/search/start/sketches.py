"""Between a genome and a sketch."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records
from solver.makespan.supplies import material_releases
from solver.model.plan import Ints
from solver.rules.board import records
from solver.rules.lengths import FULL
from solver.rules.shop import NEVER, NONE
from solver.rules.transfers import arrivals_after
from solver.rules.working_time import edges
from solver.search.engine import Engine
from solver.search.plan.genome import ruled_sizes, spread
from solver.search.plan.state import GENE, Genome
from solver.search.start.calibrating import calibrate
from solver.search.start.frozen import FrozenWork
from solver.search.start.outlines import Flags
from solver.sketching.sketch import LINK, OPENING, STRAND, VISIT, new_sketch


def _matches(rising: Ints, wanted: Ints) -> tuple[Ints, Ints]:
    """All pairs of a place in `wanted` and a place in `rising` that have the same value."""
    firsts = np.searchsorted(rising, wanted)
    place, number = spread(np.searchsorted(rising, wanted, "right") - firsts)
    return place, firsts[place] + number


class Sketched:
    """A genome's sketch. Work that is running or frozen is left out, and stays first."""

    def __init__(self, engine: Engine, genome: Genome, keeps_strands: bool, effort: float = math.inf) -> None:
        """A step's runs become one visit, but for the cuts that all its lot's steps share if it `keeps_strands`.

        `effort` is the whole search's. The less the annealer can mend with that, the more careful the sketch.
        """
        self._engine, self._genome, shop, sheet = engine, genome, engine.shop, engine.state.board.sheet
        self._clock, self._work = edges(shop.calendars, engine.state.guide.calendar)
        frozen = FrozenWork(engine, genome)
        self._is_bound, genes, runs, loose = frozen.genes, genome.genes, frozen.runs, np.flatnonzero(~frozen.genes)
        self.is_empty = not len(loose)
        if self.is_empty:
            return
        strand = self._strands_of(loose, keeps_strands)
        by_visit = np.lexsort((genes["first"][loose], genes["step"][loose], strand))
        loose, strand = loose[by_visit], strand[by_visit]
        heads = np.flatnonzero(np.diff(strand * len(shop.steps) + genes["step"][loose], prepend=-1))
        visits = self._visits(runs[loose[heads]], np.maximum.reduceat(genes["stop"][loose], heads))
        stretches, margin = calibrate(engine, visits, runs[loose], heads, effort)
        begins = np.flatnonzero(np.diff(strand[heads], prepend=-1))
        visits["release"][begins] = np.maximum(
            visits["release"][begins], self._shop_time(sheet.slots["arrival"][runs["slot"][loose[heads[begins]]]])
        )
        openings = records(len(shop.machines), OPENING)
        openings["free"], openings["mounted"] = self._shop_time(frozen.free), frozen.mounted
        end = max(int(runs["end"].max()), 1)
        pace = end / max(float(np.interp(end, self._clock, self._work)), 1.0)
        strands = self._strands(visits, begins, pace, keeps_strands)
        strands["may_recount"] &= ~frozen.lots[strands["lot"]]
        places = np.minimum.reduceat(engine.state.board.position[1 + len(shop.machines) + loose], heads)
        # Work under way can put a step's first run before that of the step before. Its visit must not stand there.
        offsets = strand[heads] * engine.state.sizes.room
        places = np.maximum.accumulate(places + offsets) - offsets
        links = self._links(strands, visits, places) if keeps_strands else records(0, LINK)
        is_whole = np.bincount(strands["lot"], strands["visit_count"] != shop.lots["step_count"][strands["lot"]]) == 0
        strands["may_recount"] &= is_whole[strands["lot"]]
        if not keeps_strands:
            strands["waits"] &= runs["waits"][loose[heads[begins + strands["visit_count"] - 1]]]
            strands["waits"] &= visits["end"][begins + strands["visit_count"] - 1] >= strands["early_until"]
        strands["due"] -= margin
        strands["early_until"] -= margin
        self.sketch = new_sketch(
            shop, strands, visits, links, stretches, openings, engine.state.guide.mean_run, shop.makespan_rate * pace
        )
        self.order = np.argsort(places, kind="stable")
        """Of the visits in the genome."""

    def _shop_time(self, instants: Ints) -> NDArray[np.float64]:
        """A date that has passed stays negative."""
        return np.asarray(np.interp(instants, self._clock, self._work) + np.minimum(instants, 0))

    def _strands_of(self, loose: Ints, keeps_strands: bool) -> Ints:
        """For each of these genes, a number that rises with its lot's last start, and within a lot with its strand.

        Lots that are in the shop together then lie together in the sketch.
        """
        shop, genes = self._engine.shop, self._genome.genes[loose]
        lot, lasts = shop.steps["lot"][genes["step"]], np.zeros(len(shop.lots), np.int64)
        np.maximum.at(lasts, lot, genes["key"])
        ranks = np.argsort(np.argsort(lasts, kind="stable"))[lot] * (len(self._genome.sublots) + 1)
        if keeps_strands:
            sublot = shop.lots["first_sublot"][lot] + genes["first"]
            steps = np.bincount(shop.steps["lot"][np.unique(genes["step"])], minlength=len(shop.lots))
            sharers = np.bincount(sublot, minlength=len(self._genome.sublots))
            ranks += np.cumsum(sharers == np.repeat(steps, shop.lots["max_count"]))[sublot]
        return np.asarray(np.unique(ranks, return_inverse=True)[1])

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
        turns = np.full(len(shop.steps), NEVER)
        np.minimum.at(turns, runs["step"], runs["start"])
        supplied = material_releases(
            shop, np.bincount(runs["step"], visits["units"], len(turns)).astype(np.int64), turns
        )
        visits["release"] = self._shop_time(np.maximum(steps["pinned_start"], supplied[runs["step"]]))
        visits["is_exclusive"] = (steps["pool"] != NONE) & (np.append(shop.pools["capacity"], 0)[steps["pool"]] == 1)
        visits["is_exclusive"] &= ~shop.options["load_share"][runs["option"]].astype(np.bool_)
        return visits

    def _links(self, strands: Records, visits: Records, places: Ints) -> Records:
        """Each strand of a supplier before each of its taker, where the plan has them in that order."""
        shop, lasts = self._engine.shop, strands["first_visit"] + strands["visit_count"] - 1
        by_step = np.argsort(visits["step"], kind="stable")
        link, taker = _matches(visits["step"][by_step], shop.links["step"])
        by_lot = np.argsort(strands["lot"], kind="stable")
        pair, strand = _matches(strands["lot"][by_lot], shop.links["lot"][link])
        links, given = records(len(pair), LINK), shop.links[link[pair]]
        links["supplier"], links["taker"], links["lag"] = lasts[by_lot[strand]], by_step[taker[pair]], given["lag"]
        return links[places[links["supplier"]] < places[links["taker"]]]

    def _strands(self, visits: Records, begins: Ints, pace: float, has_links: bool) -> Records:
        """`pace` is the clock time that passes in a unit of shop time. A supplier is due when its takers need it."""
        shop, guide, strands = self._engine.shop, self._engine.state.guide, records(len(begins), STRAND)
        lot = strands["lot"] = shop.steps["lot"][visits["step"][begins]]
        strands["first_visit"], strands["visit_count"] = begins, np.diff(begins, append=len(visits))
        lots, units = shop.lots[lot], visits["units"][begins + strands["visit_count"] - 1]
        share, has_takers = units / lots["quantity"], (lots["taker_count"] > 0) & (not has_links)
        strands["due"] = self._shop_time(np.where(has_takers, guide.dues[lot], lots["due"]))
        strands["early_until"] = self._shop_time(lots["early_until"])
        strands["waits"] = lots["early_until"] > 0
        for name in ("earliness_rate", "tardiness_rate", "holding_rate"):
            strands[name] = lots[name] * units * pace
        strands["delay_rate"] = (
            (lots["delay_rate"] + (guide.weights - guide.late_rates)[lot] * has_takers) * share * pace
        )
        # A strand that is late at all ends after the break in which it is due.
        pause = np.maximum(np.interp(strands["due"] + 1, self._work, self._clock) - lots["due"] - 1, 0) * (
            lots["due"] > 0
        )
        strands["late_fee"] = lots["late_fee"] * share + pause / 2 * (
            lots["tardiness_rate"] * units + lots["delay_rate"] * share
        )
        rates = lots["earliness_rate"] + lots["tardiness_rate"] + 1e-300
        strands["earliness_rate"] *= strands["waits"]
        strands["late_share"] = lots["earliness_rate"] / rates * (lots["delay_rate"] + lots["late_fee"] == 0)
        portions = shop.portions[lots["first_portion"]]
        strands["may_recount"] = (lots["portion_count"] == 1) & (portions["count_count"] > 1)
        return strands

    def _joins(self) -> Flags:
        """By visit: it rides in the load before it, as it comes before that would be done."""
        options, visits = self._engine.shop.options[self.sketch.visits["option"]], self.sketch.visits
        joins, members = np.zeros(len(visits), np.bool_), np.flatnonzero(options["load_share"] > 0)
        members = members[np.lexsort((visits["start"][members], options["machine"][members]))]
        columns = (
            options["machine"],
            visits["fixture"],
            visits["start"],
            options["fixed_time"],
            options["load_share"] * visits["units"],
        )
        load, until, filled = (NONE, NONE), 0.0, 0.0
        for member, machine, fixture, start, time, share in zip(
            members.tolist(), *(each[members].tolist() for each in columns), strict=True
        ):
            joins[member] = (machine, fixture) == load and start <= until and filled + share <= FULL
            if not joins[member]:
                load, until, filled = (machine, fixture), start + time, 0.0
            filled += share
        return joins

    def genome(self) -> Genome:
        """With the sketch's machines and splits, in the order of its starts."""
        shop, (strands, visits, *_) = self._engine.shop, self.sketch
        genes = records(len(visits), GENE)
        for name in ("step", "option", "first", "stop"):
            genes[name] = visits[name]
        genes["key"] = np.rint(np.interp(visits["start"], self._work, self._clock))
        genes["cap"] = np.minimum(np.rint(np.interp(visits["end"] - 1, self._work, self._clock)) + 1, NEVER)
        genes["frozen_at"], genes["joins"] = NONE, self._joins()
        sublots, counts = self._genome.sublots.copy(), self._genome.counts.copy()
        new_counts = visits["stop"][strands["first_visit"]].astype(np.int64)
        is_recounted = strands["may_recount"] & (np.diff(strands["lot"], append=NONE) != 0)
        is_recounted &= new_counts != counts[strands["lot"]]
        lot, new_counts = strands["lot"][is_recounted], new_counts[is_recounted]
        counts[lot], (owner, number) = new_counts, spread(new_counts)
        places, portion = shop.lots["first_sublot"][lot][owner] + number, shop.lots["first_portion"][lot][owner]
        sublots["portion"][places], sublots["size"][places] = (
            portion,
            ruled_sizes(shop, portion, number, new_counts[owner]),
        )
        genes = np.concatenate((self._genome.genes[self._is_bound], genes[np.argsort(visits["start"], kind="stable")]))
        return Genome(genes, sublots, counts)
