"""Plans each family alone at given prices, for `solver.bounds.campaigns`: the periods in which it is mounted.

A job's cost falls up to its best period and rises after that, or is lowered until it does. So it takes the nearest
mounted period on either side, and the best set of periods is a shortest path.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.bounds.relaxation import Floats
from solver.kernels.jit import Record, Records, helper, kernel
from solver.kernels.reference import refer
from solver.model.plan import Ints

_BARRED = 1e200

JOB = np.dtype(
    [
        ("part", "i8"),
        ("work", "f8"),  # of all the part's sub-lots at one step
        ("first_end", "i8"),
        ("late_from", "i8"),  # a run that ends later makes its units late
        ("late_rate", "f8"),
        ("early_until", "i8"),
        ("early_rate", "f8"),
        ("share", "f8"),  # of those two costs that it pays
        ("best", "i8"),  # the period in which it would cost least
        ("cost", "f8"),  # those two in full, in the period that it took
    ]
)
FAMILY = np.dtype(
    [("centre", "i8"), ("job_count", "i8"), ("setup_time", "f8"), ("setup_price", "f8"), ("is_mounted", "i8")]
)


class Book(NamedTuple):
    jobs: Records
    """Family by family."""
    families: Records
    starts: Ints
    """By period. The last never ends."""
    work_prices: Floats
    """By centre and period, as are the next three."""
    mount_prices: Floats
    work: Floats
    """What the families' plans use, as is `mounted`."""
    mounted: Floats
    costs: Floats
    """Scratch: a row for each job of one family, in which period p is entry p + 1 and both ends are barred."""
    arcs: Floats
    """Scratch: for two such entries, what the jobs between them pay. Row 0 and the last column stand for no period."""
    paths: Floats
    came_from: Ints

    @classmethod
    def of(cls, jobs: Records, families: Records, starts: Ints, centres: int) -> Book:
        width = len(starts) + 2
        costs = np.full(families["job_count"].max() * width, _BARRED)
        scratch = (costs, np.empty(width * width), np.empty(width), np.empty(width, np.int64))
        work_prices, mount_prices, work, mounted = np.zeros((4, centres, len(starts)))
        return cls(jobs, families, starts, work_prices, mount_prices, work, mounted, *scratch)


@kernel
def plan_families(whole: Book) -> float:
    """Their cost at the book's prices."""
    book, periods, total, first = refer(whole), len(whole.starts), 0.0, 0
    width = periods + 2
    for index in range(len(whole.families)):
        family = book.families[index]
        work_prices, mount_prices = whole.work_prices[family.centre], whole.mount_prices[family.centre]
        for entry in range(width * width):
            book.arcs[entry] = 0.0
        for job in range(family.job_count):
            _add_job(book, book.jobs[first + job], job * width, periods, work_prices)
        _find_path(book, family, periods, work_prices, mount_prices)
        total += book.paths[width - 1]
        work, after = whole.work[family.centre], width - 1
        while after:
            before = book.came_from[after]
            is_kept = before < 0
            before = after - 1 if is_kept else before
            if is_kept:
                whole.mounted[family.centre, after - 1] += 1
            elif after <= periods:
                work[after - 1] += family.setup_time
            for job in range(family.job_count):
                entry = book.jobs[first + job]
                if before <= entry.best < after:
                    goes_back = book.costs[job * width + before] < book.costs[job * width + after]
                    period = (before if goes_back else after) - 1
                    work[period] += entry.work
                    entry.cost = _timing_cost(book, entry, period, periods)
            after = before
        first += family.job_count
    return total


@helper
def _timing_cost(book: Book, job: Record, period: int, periods: int) -> float:
    late = max(book.starts[period] - job.late_from, 0)
    early = max(job.early_until - book.starts[period + 1], 0) if period + 1 < periods else 0
    return float(late * job.late_rate + early * job.early_rate)


@helper
def _add_job(book: Book, job: Record, row: int, periods: int, work_prices: Floats) -> None:
    costs, best, first = book.costs, 0, 0
    for period in range(periods):
        cost = job.share * _timing_cost(book, job, period, periods) + job.work * work_prices[period]
        if period + 1 < periods and book.starts[period + 1] < job.first_end:
            cost, first = _BARRED, period + 1
        costs[row + period + 1] = cost
        best = period if cost < costs[row + best + 1] else best
    for entry in range(row + first + 1, row + best + 1):
        costs[entry] = min(costs[entry], costs[entry - 1])
    for back in range(periods - best - 1):
        costs[row + periods - back] = min(costs[row + periods - back], costs[row + periods - back + 1])
    job.best, width = best, periods + 2
    for before in range(best + 1):
        cost, arcs = costs[row + before], before * width
        for after in range(best + 1, width):
            other = costs[row + after]
            book.arcs[arcs + after] += other if other < cost else cost


@helper
def _find_path(book: Book, family: Record, periods: int, work_prices: Floats, mount_prices: Floats) -> None:
    """`came_from` is -1 where the fixture stays mounted from the period before."""
    paths, width = book.paths, periods + 2
    paths[0] = 0.0
    for after in range(1, width):
        least, source = paths[0] + book.arcs[after], 0
        for before in range(1, after):
            cost = paths[before] + book.arcs[before * width + after]
            if cost < least:
                least, source = cost, before
        if after <= periods:
            least += family.setup_price + family.setup_time * work_prices[after - 1]
            kept = paths[after - 1] + book.arcs[(after - 1) * width + after] + mount_prices[after - 1]
            if kept < least and (after > 1 or family.is_mounted):
                least, source = kept, -1
        paths[after], book.came_from[after] = least, source
