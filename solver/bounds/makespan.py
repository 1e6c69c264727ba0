"""A lower bound on the makespan, from the work of each machine and of each pool of alternatives."""

from __future__ import annotations

import heapq
from bisect import bisect_left

import numpy as np
from numpy.typing import NDArray

from solver.bounds.edge_finding import first_unrefuted
from solver.bounds.loads import empty_room
from solver.bounds.materials import purchases
from solver.bounds.pools import Pool
from solver.bounds.relaxation import Relaxation, end_instants, pooled_work
from solver.bounds.setups import Setups
from solver.kernels.jit import Records
from solver.model.plan import Ints
from solver.model.problem import Problem
from solver.rules.shop import NEVER, Shop

_EFFORT = 60_000
"""Steps to look at, in the busiest pools."""
_EFFORT_PER_POOL = 100


def makespan_bound(
    shop: Relaxation,
    setups: Setups,
    certain: NDArray[np.bool_],
    pools: list[Pool],
    known: int,
    grid: int,
) -> int:
    """`certain` are the mounts that every plan uses; `known` is a bound to improve on; `grid` is from `grid_of`."""
    needs, mount_head = shop.steps, np.zeros(len(certain), np.int64)
    if shop.setup_needs_parts:
        mount_head[:] = NEVER
        np.minimum.at(mount_head, setups.mount, np.repeat(needs["arrival"], shop.steps["option_count"]))
    effort = _EFFORT
    for pool in pools:
        if effort < 0:
            break
        effort -= len(pool.steps) + _EFFORT_PER_POOL
        if len(pool.machines) > 1:
            setup_time = int(setups.least_time[certain & np.isin(setups.machine, pool.machines)].sum())
            known = _pool_bound(shop, pool, needs[pool.steps], setup_time, known)
        else:
            known = _machine_bound(shop, pool, _jobs(shop, pool, setups, certain, mount_head), known)
    return first_unrefuted(shop, pools, -(-known // grid) * grid, grid)


def _jobs(shop: Relaxation, pool: Pool, setups: Setups, certain: NDArray[np.bool_], mount_head: Ints) -> Ints:
    """Rows of heads, lengths and tails, for one machine's steps, setups and empty room. Heads are working time."""
    steps, mount = shop.steps[pool.steps], setups.mount[shop.steps["first_option"][pool.steps]]
    heads = np.maximum(pooled_work(shop, pool.machines, steps["head"]), setups.least_time[mount])
    longest_first = np.argsort(-steps["tail"])
    mounts, places = np.unique(mount[longest_first], return_index=True)
    empty = empty_room(shop, pool.steps)
    empty[0] = pooled_work(shop, pool.machines, empty[0])
    jobs = np.hstack(
        (
            (heads, steps["work"], steps["tail"]),
            (
                pooled_work(shop, pool.machines, mount_head[mounts]),
                setups.least_time[mounts] * certain[mounts],
                steps["tail"][longest_first[places]],
            ),
            empty,
        )
    )
    return np.asarray(jobs[:, jobs[1] > 0])


def _machine_bound(shop: Relaxation, pool: Pool, jobs: Ints, known: int) -> int:
    machine, (heads, lengths, tails) = int(pool.machines[0]), jobs
    if end_instants(shop, machine, heads.max(keepdims=True) + lengths.sum())[0] + tails.max() <= known:
        return known
    return max(known, int((end_instants(shop, machine, _jackson_ends(jobs)) + tails).max()))


def _jackson_ends(jobs: Ints) -> Ints:
    """Jackson's preemptive schedule, which no other beats: always work on the job with the longest tail."""
    heads, left, tails = jobs.tolist()
    order = np.argsort(jobs[0]).tolist()
    ends, now = [0] * len(order), 0
    waiting: list[tuple[int, int]] = []
    for job, following in zip(order, [*(heads[job] for job in order[1:]), NEVER], strict=True):
        now = max(now, heads[job])
        heapq.heappush(waiting, (-tails[job], job))
        while waiting and now < following:
            urgent = waiting[0][1]
            done = min(left[urgent], following - now)
            now, left[urgent] = now + done, left[urgent] - done
            if not left[urgent]:
                ends[heapq.heappop(waiting)[1]] = now
    return np.array(ends, np.int64)


def _pool_bound(shop: Relaxation, pool: Pool, steps: Records, setup_time: int, known: int) -> int:
    """The runs must fit between the least head and the least tail; with the setups, between instant 0 and that tail."""
    work, tail = int(steps["work"].sum() + empty_room(shop, pool.steps)[1].sum()), int(steps["tail"].min())
    needed = work + max(int(pooled_work(shop, pool.machines, steps["head"].min(keepdims=True))[0]), setup_time)

    def fits(makespan: int) -> bool:
        return bool(pooled_work(shop, pool.machines, np.array([makespan - tail]))[0] >= needed)

    if fits(known):
        return known
    enough = 2 * known + 1
    while not fits(enough):
        enough *= 2
    return bisect_left(range(enough), True, known, key=fits)


def grid_of(problem: Problem, shop: Shop) -> int:
    """Every time in the problem is a multiple of this, and so is the shortest makespan.

    That does not hold with people, who may leave work at any instant: two of them do three runs of 1 h in 1.5 h.
    """
    run_times = np.concatenate((shop.options["unit_time"], shop.options["fixed_time"]))
    if problem.people or (run_times % 1).any():
        return 1
    times = (
        run_times.astype(np.int64),
        shop.options["setup_time"],
        shop.changeovers["time"],
        shop.steps["transfer_time"],
        shop.portions["arrival"],
        np.maximum(shop.steps["pinned_start"], 0),
        shop.portions["remaining"],
        shop.links["lag"],
        np.array([instant for each in purchases(problem) for instant, quantity in each if quantity], np.int64),
        shop.calendars.spans["start"],
        shop.calendars.spans["work_start"],
    )
    return max(int(np.gcd.reduce(np.concatenate(times))), 1)
