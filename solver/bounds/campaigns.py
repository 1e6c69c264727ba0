"""Setups, lateness and waiting together, as the load of all work centres forces them: a Lagrangian bound.

A *centre* is a set of machines that alternatives link; a *family* is the steps that can share a setup there.
Time is cut into periods, and each sub-lot's run counts for the period in which it ends. A family pays a setup for each
period that it uses, unless its fixture is still mounted from the one before. Three ties between families are replaced
by prices, so that each family can be planned alone and exactly:

- Up to the end of a period, a centre does no more than its working time.
- At the start of a period, it has no more fixtures mounted than it has machines.
- A part pays for being late or early once. Any one of its steps shows that cost, so each pays a share.

Any prices give a true bound. They are improved for a fixed number of rounds.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from solver.bounds.families import FAMILY, JOB, Book, plan_families
from solver.bounds.relaxation import Floats, Relaxation, components, last_steps, pooled_work
from solver.bounds.setups import Setups
from solver.bounds.tardiness import certain_costs
from solver.kernels.jit import Records
from solver.model.plan import Ints

_ROUNDS = 16
_MOST_PERIODS = 32
_FEWEST_PERIODS = 8
_EFFORT = 5_000_000
"""Steps times the square of the periods, to which the time of a round is in proportion."""
_FIRST_STEP = 2.2
"""The most by which the logarithm of a price changes in the first round."""
_STEP_DECAY = 0.85
_FULL_OVERLOAD = 0.1
"""A load so far from the capacity gets the whole step."""


class _Centres(NamedTuple):
    capacity: Floats
    """By centre and period but the last: the working time up to its end."""
    machines: Floats
    """By centre, as a column."""


def campaign_bound(shop: Relaxation, setups: Setups) -> float:
    """On setups, and on all parts' earliness, tardiness, holding and transfers."""
    rate, due, certain = certain_costs(shop)
    steps = shop.steps
    chosen = np.flatnonzero(~steps["is_unlimited"] & (steps["run_time"] > 0))
    periods = min(math.isqrt(_EFFORT // max(len(chosen), 1)), _MOST_PERIODS, 2 + 2 * len(shop.parts))
    if len(shop.parts) < 2 or not rate[steps["part"][chosen]].any() or len(chosen) * _FEWEST_PERIODS**2 > _EFFORT:
        return 0.0
    centre_of = components(len(shop.machines), shop.options["machine"], steps, chosen)
    family_of = components(len(setups.machine), setups.mount, steps, chosen)
    family = family_of[setups.mount[steps["first_option"][chosen]]]
    order = np.argsort(family, kind="stable")
    jobs = _jobs(shop, chosen[order], rate, due)
    centre_of, families = _families(shop, setups, centre_of, family_of, family[order])
    starts = _period_starts(jobs, np.repeat(families["centre"], families["job_count"]), centre_of, periods)
    members = [np.flatnonzero(centre_of == each) for each in range(centre_of.max() + 1)]
    centres = _Centres(
        np.array([pooled_work(shop, each, starts[1:]) for each in members], np.float64),
        np.array([[len(each)] for each in members], np.float64),
    )
    book = Book.of(jobs, families, starts, len(members))
    return float(certain.sum()) + _ascend(book, centres, np.maximum(shop.parts["cost"] - certain, 0))


def _jobs(shop: Relaxation, chosen: Ints, rate: Floats, due: Ints) -> Records:
    """A part that is through a step early must be held or be early afterwards, whichever is cheaper."""
    steps, jobs = shop.steps[chosen], np.zeros(len(chosen), JOB)
    part = steps["part"]
    parts, is_last = shop.parts[part], chosen == last_steps(shop)[part]
    waiting = np.where(is_last, parts["earliness_rate"], np.minimum(parts["earliness_rate"], parts["holding_rate"]))
    jobs["part"], jobs["work"], jobs["first_end"] = part, steps["even_work"], steps["end"]
    jobs["late_from"], jobs["late_rate"] = due[part] - steps["tail"], rate[part]
    jobs["early_until"], jobs["early_rate"] = parts["early_until"] - steps["long_tail"], waiting * parts["quantity"]
    return jobs


def _families(shop: Relaxation, setups: Setups, centre_of: Ints, family_of: Ints, family: Ints) -> tuple[Ints, Records]:
    """The machines' centres, numbered from 0, and the families of jobs that stand family by family."""
    names, counts = np.unique(family, return_counts=True)
    centre_of = np.where(centre_of < 0, -1, np.searchsorted(np.unique(centre_of[centre_of >= 0]), centre_of))
    families = np.zeros(len(names), FAMILY)
    families["centre"], families["job_count"] = centre_of[setups.machine[names]], counts
    mounts = np.argsort(family_of, kind="stable")
    firsts, time = np.searchsorted(family_of[mounts], names), setups.change_time[mounts]
    families["setup_time"] = np.minimum.reduceat(time, firsts)
    families["setup_price"] = np.minimum.reduceat(time * shop.machines["setup_rate"][setups.machine[mounts]], firsts)
    families["is_mounted"] = np.logical_or.reduceat(setups.is_initial[mounts], firsts)
    return centre_of, families


def _period_starts(jobs: Records, centre: Ints, centre_of: Ints, periods: int) -> Ints:
    """Up to when most work is due, or the busiest centre can be through."""
    busiest = (np.bincount(centre, jobs["work"]) / np.bincount(centre_of[centre_of >= 0])).max()
    last = max(np.quantile(jobs["late_from"][jobs["late_rate"] > 0], 0.95, method="lower"), busiest)
    return np.arange(periods) * (int(last) // (periods - 1) + 1)


def _ascend(book: Book, centres: _Centres, alone: Floats) -> float:
    """`alone` is what each part costs beyond its certain cost in an empty shop. That competes for a share too.

    Prices change by factors, so that no scale need be known.
    """
    jobs, families, part = book.jobs, book.families, book.jobs["part"].copy()
    periods = centres.capacity.shape[1]
    centre = np.repeat(families["centre"], families["job_count"])
    # At first, all work costs about as much as a setup for each family and a little lateness for each part.
    setups = np.bincount(families["centre"], families["setup_price"])
    lateness = np.bincount(centre, jobs["late_rate"] / np.bincount(part)[part]) * book.starts[-1] / 100
    work_price = np.outer((setups + lateness) / (np.bincount(centre, jobs["work"]) + 1), np.ones(periods)) / periods
    mount_price = np.outer(setups / np.bincount(families["centre"]), np.ones(periods)) * 4 / periods
    shares, own_share, best = np.ones(len(jobs)), (alone > 0) + 1e-12, 0.0
    for done in range(_ROUNDS):
        total = np.bincount(part, shares, len(alone)) + own_share
        shares, own_share = shares / total[part], own_share / total
        jobs["share"] = shares
        book.work_prices[:, :-1] = np.cumsum(work_price[:, ::-1], axis=1)[:, ::-1]
        book.mount_prices[:, 1:] = mount_price
        book.work[:] = book.mounted[:] = 0
        gross = plan_families(book) + own_share @ alone
        rent = (work_price * centres.capacity).sum() + (mount_price * centres.machines).sum()
        best = max(best, gross * (1 - 1e-12) - rent)
        step = _FIRST_STEP * _STEP_DECAY**done
        overload = np.cumsum(book.work[:, :-1], axis=1) / np.maximum(centres.capacity, 1) - 1
        work_price *= np.exp(step * np.clip(overload / _FULL_OVERLOAD, -1, 1))
        mount_price *= np.exp(step / 2 * np.clip(book.mounted[:, 1:] / centres.machines - 1, -1, 1))
        worst = alone + 1e-300
        np.maximum.at(worst, part, jobs["cost"])
        shares *= np.exp(step * jobs["cost"] / worst[part])
        own_share *= np.exp(step * alone / worst)
    return float(best)
