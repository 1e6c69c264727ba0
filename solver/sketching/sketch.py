"""What a sketch is made of. Its times are floats, in shop time, and a run's first and last sub-lots stand for all."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.kernels.jit import Record, Records, helper, inline
from solver.rules.lengths import run_time
from solver.rules.setups import setup_time
from solver.rules.shop import NEVER, NONE, Shop

FAR = 1e18
"""Longer than any time in a sketch."""
_PIN_WEIGHT = 10.0
"""A millisecond after a pin costs as much as delaying all strands by so many."""

STRAND = np.dtype(
    [
        ("lot", "i4"),  # a strand is a range of its sub-lots that stay together at every step
        ("first_visit", "i4"),  # its route is `visit_count` entries of `visits` from here
        ("visit_count", "i4"),
        ("may_recount", "?"),  # its lot may be split anew
        ("waits", "?"),  # its last step starts no earlier than is best for it
        ("due", "f8"),
        ("early_until", "f8"),
        ("earliness_rate", "f8"),  # for all its units
        ("tardiness_rate", "f8"),
        ("delay_rate", "f8"),
        ("late_fee", "f8"),
        ("holding_rate", "f8"),
        ("late_share", "f8"),  # of its units, that had best be late if they cannot all end at once
    ],
    align=True,
)
VISIT = np.dtype(
    [
        # One strand's run at one step.
        ("step", "i4"),
        ("option", "i4"),
        ("first", "i4"),  # its sub-lots
        ("stop", "i4"),
        ("units", "i8"),
        ("first_size", "i8"),
        ("last_size", "i8"),
        ("fixture", "i4"),
        ("is_exclusive", "?"),  # there is one copy of that
        ("is_pinned", "?"),  # it must start at its release
        ("release", "f8"),
        ("stretch", "f8"),  # the factor by which the rules that a sketch lacks make it longer
        ("transfer", "f8"),  # from its end to the strand's next visit
        # What follows from that, kept at hand by `measure`.
        ("machine", "i8"),  # NONE where runs do not queue one behind the other
        ("usual_setup", "i8"),
        ("first_time", "f8"),
        ("last_time", "f8"),
        ("length", "f8"),
        ("price", "f8"),  # its run and transfer costs
        # Its timing.
        ("start", "f8"),
        ("end", "f8"),
    ],
    align=True,
)
CHANGEOVER = np.dtype([("key", "i8"), ("time", "i8")])  # NONE where the usual setup applies
LINK = np.dtype(
    [
        ("supplier", "i8"),  # the last visit of a strand
        ("taker", "i8"),
        ("lag", "f8"),  # from the one's end to the other's start
    ]
)
MACHINE = np.dtype(
    [
        ("stretch", "f8"),  # of its setups
        ("setup_rate", "f8"),  # for the stretched time
    ]
)
OPENING = np.dtype([("free", "f8"), ("mounted", "i8")])


class Sketch(NamedTuple):
    strands: Records
    visits: Records
    links: Records
    machines: Records
    openings: Records
    """By machine: from when it is free of the work that cannot move, and with which fixture."""
    changeovers: Records
    """Those that were looked up last, by a hash of their machine and fixtures."""
    changeover_mask: int
    fixture_count: int
    link_count: int
    strand_count: int
    machine_count: int
    mean_run: float
    makespan_rate: float
    usual_rate: float
    """Of a strand's delay."""
    pin_rate: float
    """The price of starting after a pin."""


def new_sketch(
    shop: Shop,
    strands: Records,
    visits: Records,
    links: Records,
    stretches: Records,
    openings: Records,
    mean_run: float,
    makespan_rate: float,
) -> Sketch:
    fixtures = int(max(shop.steps["fixture"].max(), openings["mounted"].max())) + 1
    pairs = min((fixtures + 1) ** 2 * len(openings), 4 * len(shop.changeovers))
    changeovers = np.zeros(1 << pairs.bit_length(), CHANGEOVER)
    changeovers["key"] = -NEVER
    rates = strands["tardiness_rate"] + strands["delay_rate"] + strands["late_fee"] / mean_run
    usual_rate = float(rates.sum() / max(len(rates), 1) + makespan_rate) or 1e-9
    machines = np.zeros(len(openings), MACHINE)
    machines["stretch"], machines["setup_rate"] = stretches, shop.machines["setup_rate"] / stretches
    return Sketch(
        *(
            strands,
            visits,
            links,
            machines,
            openings,
            changeovers,
            len(changeovers) - 1,
            fixtures,
            len(links),
            len(strands),
            len(openings),
        ),
        *(mean_run, makespan_rate, usual_rate, _PIN_WEIGHT * len(strands) * usual_rate),
    )


@inline
def later(one: float, other: float) -> float:
    """The later of two instants, without the test for NaN that numba's `max` makes."""
    return one if one > other else other


@inline
def sooner(one: float, other: float) -> float:
    return one if one < other else other


@inline
def setup_between(shop: Shop, sketch: Sketch, machine: int, mounted: int, fixture: int, usual: int) -> float:
    """As the core has it. Changeovers are looked up so often that it pays to remember them in a table."""
    own = shop.machines[machine]
    if own.changeover_slots == 0:
        return float(usual * (mounted != fixture) * sketch.machines[machine].stretch)
    key = (mounted * sketch.fixture_count + fixture) * sketch.machine_count + machine
    known = sketch.changeovers[key & sketch.changeover_mask]
    if known.key != key:
        known.key, known.time = key, setup_time(shop.changeovers, own, mounted, fixture, NONE)
    return float((usual if known.time == NONE else known.time) * sketch.machines[machine].stretch)


@helper
def measure(shop: Shop, visit: Record) -> None:
    """Fill in what follows from the visit's option and sub-lots."""
    option, count = shop.options[visit.option], visit.stop - visit.first
    machine, lot = shop.machines[option.machine], shop.lots[shop.steps[visit.step].lot]
    visit.first_time, visit.last_time = run_time(option, visit.first_size), run_time(option, visit.last_size)
    visit.length = (count - 1) * visit.first_time + visit.last_time
    visit.length += (visit.units - (count - 1) * visit.first_size - visit.last_size) * option.unit_time
    is_last = visit.step == lot.first_step + lot.step_count - 1
    visit.price = visit.length * machine.run_rate + count * lot.move_price * (not is_last)
    visit.machine, visit.usual_setup = option.machine, option.setup_time
    stretch = visit.stretch + 0.0
    if option.load_share:
        stretch *= visit.units * option.load_share * max(visit.first_time, visit.last_time) / (visit.length + 1e-9)
    visit.first_time, visit.last_time = visit.first_time * stretch, visit.last_time * stretch
    visit.length *= stretch
    if machine.unlimited or visit.length == 0:
        visit.machine, visit.length = NONE, max(visit.first_time, visit.last_time)


@inline
def best_start(strand: Record, visit: Record) -> float:
    """When the strand's last visit had best start: as many of its units are early as the rates make cheapest."""
    return float(strand.early_until - visit.length + (visit.length - visit.first_time) * strand.late_share)


@inline
def penalty(strand: Record, count: int, first_end: float, end: float) -> float:
    """What the strand pays for being early or late, if so many sub-lots end evenly from one time to the other."""
    cost = 0.0
    if end > strand.due:
        cost += _mean_above_zero(count, first_end - strand.due, end - strand.due) * strand.tardiness_rate
        cost += (end - strand.due) * strand.delay_rate + strand.late_fee
    if first_end < strand.early_until:
        early = _mean_above_zero(count, strand.early_until - end, strand.early_until - first_end)
        cost += early * strand.earliness_rate
    return cost


@inline
def _mean_above_zero(count: int, low: float, high: float) -> float:
    """Of so many evenly spaced values, with the negative ones counted as 0."""
    if low >= 0 or count == 1:
        return (low + high) / 2
    spacing = (high - low) / (count - 1)
    above = int(high / spacing) + 1
    return above * (high - spacing * (above - 1) / 2) / count
