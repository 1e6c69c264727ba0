"""A schedule in the graph's terms, and the ways from one split to another, and to and from the core."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from solver.makespan.graph import Graph, Indices, load
from solver.makespan.jobs import Jobs
from solver.makespan.setting import Setting
from solver.model.plan import Ints, Outline, Plan


@dataclass(frozen=True, slots=True, eq=False)
class Draft:
    """It is never changed. `sizes` has an entry a job; `option` and `start` have one an operation."""

    jobs: Jobs
    sizes: Ints
    option: Indices
    start: Ints
    """It orders the operations. Until the draft is timed, it need not be possible."""
    makespan: int = 0
    """0 until it is timed."""

    @property
    def value(self) -> float:
        """What the search lowers."""
        return self.makespan + self.jobs.price

    def graph(self) -> Graph:
        graph = self.jobs.new_graph(self.sizes)
        load(graph, np.argsort(self.start, kind="stable").astype(np.uint32), self.option)
        return graph

    def as_in(self, graph: Graph) -> Draft:
        """Timed, by its own `graph`."""
        end, duration = (graph.operations[name][:-1] for name in ("end", "duration"))
        return Draft(self.jobs, self.sizes, self.option, end - duration, int(end.max(initial=0)))

    def resplit(self, jobs: Jobs, sizes: Ints) -> Draft:
        """Each new sub-lot goes where its middle unit went, so the parts of an old one stay together."""
        return self._taken(jobs, sizes, np.searchsorted(2 * np.cumsum(self.sizes), 2 * np.cumsum(sizes) - sizes), 0)

    def in_order(self) -> Draft:
        """With each portion's sub-lots numbered by time, so that like schedules look alike."""
        jobs = self.jobs
        if len(jobs.portion) == len(jobs.counts):
            return self
        source = np.lexsort((np.bincount(jobs.job, self.start), jobs.portion))
        return self._taken(jobs, self.sizes[source], source, self.makespan)

    def outline(self, usual_sizes: Ints) -> Outline:
        """A lot that is not free gets its sub-lots in the order of `usual_sizes`."""
        draft, jobs, setting = self.in_order(), self.jobs, self.jobs.setting
        lots, lot = setting.shop.lots, setting.lot[jobs.portion]
        sizes, source = np.where(lots["free"][lot], draft.sizes, usual_sizes), np.empty_like(usual_sizes)
        source[np.lexsort((sizes, jobs.portion))] = np.lexsort((draft.sizes, jobs.portion))
        draft = draft._taken(jobs, sizes, source, 0)
        return Outline(
            np.bincount(lot, minlength=len(lots)),
            sizes,
            np.asarray(jobs.portion - lots["first_portion"][lot]),
            np.asarray(setting.shop.options["machine"][draft.option]),
            setting.clock.instants(draft.start),
            np.zeros(len(draft.start), np.bool_),
        )

    def _taken(self, jobs: Jobs, sizes: Ints, source: Ints, makespan: int) -> Draft:
        """Each of the `jobs` does as its `source` here does."""
        operation = self.jobs.first[source][jobs.job] + jobs.place
        return Draft(jobs, sizes, self.option[operation], self.start[operation], makespan)


def jobs_of(setting: Setting, plan: Plan) -> Jobs:
    lot = np.repeat(np.arange(len(plan.counts)), plan.counts)
    portion = setting.shop.lots["first_portion"][lot] + (0 if plan.portion is None else plan.portion)
    return Jobs(setting, np.bincount(portion, minlength=len(setting.lot)))


def draft_of(jobs: Jobs, sizes: Ints, plan: Plan) -> Draft:
    facts, machines = jobs.facts[:-1], np.asarray(jobs.setting.shop.options["machine"])
    option = facts["first_option"].copy()
    for _ in range(int(facts["option_count"].max(initial=1)) - 1):
        option += machines[option] != plan.machine
    return Draft(jobs, sizes, option, jobs.setting.clock.time(plan.start))
