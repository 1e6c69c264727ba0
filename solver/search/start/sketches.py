"""Between a genome and a sketch."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records
from solver.model.plan import Ints
from solver.rules.board import records
from solver.rules.causes import BACK_TO_BACK, CALENDAR, LOAD, MATERIAL, PIN, WAITING
from solver.rules.shop import NEVER, NONE
from solver.rules.transfers import arrivals_after
from solver.rules.working_time import edges
from solver.search.engine import Engine
from solver.search.plan.genome import ruled_sizes, spread
from solver.search.plan.state import GENE, Genome
from solver.search.start.frozen import FrozenWork
from solver.sketching.sketch import LINK, OPENING, STRAND, VISIT, new_sketch


def _matches(rising: Ints, wanted: Ints) -> tuple[Ints, Ints]:
    """All pairs of a place in `wanted` and a place in `rising` that have the same value."""
    firsts = np.searchsorted(rising, wanted)
    place, number = spread(np.searchsorted(rising, wanted, "right") - firsts)
    return place, firsts[place] + number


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
        stretches = self._stretch(visits, runs[loose], heads)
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
        links = self._links(strands, visits) if keeps_strands else records(0, LINK)
        is_whole = np.bincount(strands["lot"], strands["visit_count"] != shop.lots["step_count"][strands["lot"]]) == 0
        strands["may_recount"] &= is_whole[strands["lot"]]
        if not keeps_strands:
            strands["waits"] &= runs["waits"][loose[heads[begins + strands["visit_count"] - 1]]]
            strands["waits"] &= visits["end"][begins + strands["visit_count"] - 1] >= strands["early_until"]
        self.sketch = new_sketch(
            shop, strands, visits, links, stretches, openings, engine.state.guide.mean_run, shop.makespan_rate * pace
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

    def _stretch(self, visits: Records, runs: Records, heads: Ints) -> NDArray[np.float64]:
        """Learn from the core's times how much longer work takes than a sketch would say. Gives that for setups.

        `heads` are the first of each visit's runs. Like machines are taken together, and a long run speaks for itself.
        """
        import os
        shop, sheet, machines = self._engine.shop, self._engine.state.board.sheet, len(self._engine.shop.machines)
        first, last = sheet.slots[runs["slot"]], sheet.slots[runs["slot"] + runs["stop"] - runs["first"] - 1]
        start, end = self._shop_time(runs["start"]), self._shop_time(runs["end"])
        is_serial = ~shop.machines["unlimited"][runs["machine"]]
        length = np.where(is_serial, runs["length"], last["time"])
        free = (self._shop_time(sheet.runs["free"][runs["previous"]]) + runs["setup"]) * is_serial
        kind = np.where(runs["is_plain"], runs["cause"], sheet.causes["kind"][runs["slot"]])
        is_seen = ~np.isin(kind, (WAITING, PIN, MATERIAL, BACK_TO_BACK)) & ~runs["in_loads"]
        wait = (start - np.maximum(free, self._shop_time(first["arrival"]))) * is_seen
        of_setup = wait * ((runs["setup"] > 0) & (kind != CALENDAR))
        excess = end - np.maximum(start + length, self._shop_time(last["arrival"]) + last["time"]) + wait - of_setup
        excess *= ~runs["in_loads"]
        centre = np.arange(machines)
        centre[runs["machine"]] = shop.options["machine"][shop.steps["first_option"][runs["step"]]]
        own, prior = centre[runs["machine"]], self._engine.state.guide.mean_run
        usual = np.bincount(own, excess, machines) / (np.bincount(own, length, machines) + 1)
        excess, length = np.add.reduceat(excess, heads), np.add.reduceat(length, heads)
        ca = float(os.environ.get("CA", 1.6)); prior *= float(os.environ.get("PR", 1))
        visits["stretch"] = np.maximum(1 + ca * (excess + usual[own[heads]] * prior) / (length + prior), 0.05)
        in_loads = runs["in_loads"][heads]
        visits["stretch"][in_loads] = float(os.environ.get("LS", .8))
        visits["transfer"] += in_loads * last["time"][heads] * float(os.environ.get("LT", 1))
        setups = np.bincount(own, of_setup, machines) / (np.bincount(own, runs["setup"] * is_seen, machines) + 1)
        return np.asarray(np.maximum(1 + ca * setups[centre], 0.05))

    def _links(self, strands: Records, visits: Records) -> Records:
        """Each strand of a supplier before each of its taker, where the plan has them in that order."""
        shop, lasts = self._engine.shop, strands["first_visit"] + strands["visit_count"] - 1
        by_step = np.argsort(visits["step"], kind="stable")
        link, taker = _matches(visits["step"][by_step], shop.links["step"])
        pair, strand = _matches(strands["lot"], shop.links["lot"][link])
        links, given = records(len(pair), LINK), shop.links[link[pair]]
        links["supplier"], links["taker"], links["lag"] = lasts[strand], by_step[taker[pair]], given["lag"]
        supplier, taker = visits[links["supplier"]], visits[links["taker"]]
        return links[supplier["start"] < taker["start"]]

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
        strands["delay_rate"] = (lots["delay_rate"] + (guide.weights - guide.late_rates)[lot] * has_takers) * share * pace
        # A strand that is late at all ends after the break in which it is due.
        pause = np.maximum(np.interp(strands["due"] + 1, self._work, self._clock) - lots["due"] - 1, 0) * (lots["due"] > 0)
        import os
        strands["late_fee"] = lots["late_fee"] * share + float(os.environ.get("PF",.5)) * pause * (lots["tardiness_rate"] * units + lots["delay_rate"] * share)
        rates = lots["earliness_rate"] + lots["tardiness_rate"] + 1e-300
        strands["earliness_rate"] *= strands["waits"]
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
        is_recounted = strands["may_recount"] & (np.diff(strands["lot"], append=NONE) != 0)
        is_recounted &= (new_counts != counts[strands["lot"]])
        lot, new_counts = strands["lot"][is_recounted], new_counts[is_recounted]
        counts[lot], (owner, number) = new_counts, spread(new_counts)
        places, portion = shop.lots["first_sublot"][lot][owner] + number, shop.lots["first_portion"][lot][owner]
        sublots["portion"][places], sublots["size"][places] = (
            portion,
            ruled_sizes(shop, portion, number, new_counts[owner]),
        )
        genes = np.concatenate((self._genome.genes[self._is_bound], genes[np.argsort(visits["start"], kind="stable")]))
        return Genome(genes, sublots, counts)
