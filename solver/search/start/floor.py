"""What the dispatcher works with: its rule, and the shop floor that it simulates. Times are in shop time."""

from __future__ import annotations

import mmap
from typing import NamedTuple

import numpy as np

from solver.kernels.jit import Records
from solver.model.plan import Ints
from solver.rules.board import records
from solver.rules.shop import NEVER, NONE, Shop
from solver.rules.working_time import edges
from solver.search.plan.guide import Guide, supply_depths

MOST_STRANDS = 6
_PIN_WEIGHT = 1000.0
"""A lot that must meet a pin, or supplies one that must, is rushed."""

_LOT = np.dtype(
    [
        ("first_strand", "i8"),
        ("strands", "i8"),
        ("unfinished", "i8"),  # of those
    ]
)
_STRAND = np.dtype(
    [
        ("lot", "i8"),
        ("number", "i8"),  # within its lot. A strand is a range of sub-lots that go through the shop together
        ("run", "i8"),  # its next
        ("step", "i8"),  # at which it waits for a machine, or NONE
        ("held_at", "i8"),  # the step at which it waits for its suppliers to finish, or NONE
    ]
)
_TICKET = np.dtype(
    [
        ("strand", "i4"),
        ("step", "i4"),
        ("option", "i8"),
        ("fixture", "i4"),
        ("is_appointment", "i4"),
        ("setup", "i8"),
        ("length", "i8"),
        ("available", "i8"),  # from here on, the run need not pause for parts
        ("worth", "f8"),  # the part of its priority that stays while it waits
        ("latest", "f8"),  # from here on it is urgent
        ("lost_at", "f8"),  # and from here on its lot cannot be on time
        ("fee_worth", "f8"),  # the part of `worth` that goes then
    ]
)
_QUEUE = np.dtype(
    [
        ("first", "i8"),
        ("stop", "i8"),
        ("free", "i8"),
        ("rests", "i8"),  # how often it has found nobody since its last run
        ("claim", "f8"),  # the priority of its choice, by which machines get people; infinite until it has chosen
    ]
)


class Rule(NamedTuple):
    """Times are in units of the mean run."""

    look_ahead: float
    """Slack of this length weighs as much as a factor of e in cost per run time."""
    stretch: float
    """A strand is expected to need this many times as long as it would in an empty shop."""
    idling: float
    """The weight of a machine's idle time."""
    setups: float
    whole_route: float
    """From 0 to 1: a lot's cost is set against its next run, or against all that remain."""
    split_below: float
    """Lots are split if they have less than this many times their run time until they are due."""
    sublots: float
    """Into about so many sub-lots."""
    in_process: float
    """The most lots in the shop at once."""
    bottlenecks: float
    """A step's price is its pressure to this power."""
    queueing: float
    """A lot is expected to wait this long before each later step, times that step's price."""
    overrun: float
    """A run may hold up an appointment by this long."""
    advance: float
    """A last step may be early by this much, times the lot's ratio of tardiness to earliness cost."""
    sticking: float
    """A lot with slack waits for a machine that has its fixture up to so many times the setup that this saves."""
    split_worth: float
    """The share of a lot's cost of delay that is set against the transfers of a finer split."""
    longest_run: float
    """A lot with a longer step is cut into strands, which like machines can take side by side,"""
    strand_below: float
    """if it has less than this many times its run time until it is due."""
    stagger: float
    """From 0 to 1: a lot's strands are expected to run side by side, or one after the other."""
    filling: float
    """A load waits up to this share of its own length for runs that can join it."""


class Floor(NamedTuple):
    lots: Records
    strands: Records
    queues: Records
    tickets: Records
    """A strand waits at every machine that its step allows. Tickets of steps that have begun are dropped when met."""
    wakes: Ints
    """By machine: when it next chooses, in shop time."""
    starting: Ints
    """The strands whose runs start together."""
    by_urgency: Ints
    """Suppliers stand before their takers."""
    weights: Records
    """Each lot's cost of delay, as a share of the mean."""
    fee_worths: Records
    """The logarithm of the factor by which a lot's late fee raises that."""
    dues: Records
    """On the clock."""
    pressures: Records
    """By step: the load of its machines, as a share of the busiest machine's."""
    prices: Records
    """By step: its pressure, to the rule's power."""
    mean_run: float
    mean_setup: float


def new_floor(shop: Shop, guide: Guide) -> Floor:
    lots, steps = shop.lots, shop.steps
    own = shop.options[steps.first_option]
    times = own.fixed_time + own.unit_time * lots.quantity[steps.lot]
    most = np.minimum(lots.max_count, MOST_STRANDS)
    flow = np.add.reduceat(times, lots.first_step)
    load = np.bincount(own.machine, times).max()
    weights = guide.weights + shop.makespan_rate / len(lots)
    fees = lots.late_fee / guide.mean_run / (weights.mean() or 1)
    weights = weights / (weights.mean() or 1) + 1e-3
    dues = np.where(guide.dues < NEVER, guide.dues, lots.release + 2 * load + flow).astype(np.float64)
    if shop.makespan_rate:
        dues = np.minimum(dues, lots.release + max(load, flow.max()))
    depths, takers = supply_depths(shop), steps.lot[shop.links.step]
    is_pinned = np.bincount(steps.lot, steps.pinned_start != NONE, len(lots)) > 0
    clock, work = edges(shop.calendars, guide.calendar)
    urgency = np.maximum(np.interp(dues, clock, work) - 1.5 * flow, np.interp(lots.release, clock, work))
    for supplier, taker in np.column_stack((shop.links.lot, takers))[np.argsort(-depths[takers])].tolist():
        urgency[supplier] = min(urgency[supplier], urgency[taker])
        is_pinned[supplier] |= is_pinned[taker]
    weights[is_pinned], dues[is_pinned], urgency[is_pinned] = _PIN_WEIGHT, 0.0, 0.0
    setups = np.concatenate((shop.options.setup_time, shop.changeovers.time[shop.changeovers.pair >= 0]))
    queues = records(len(shop.machines), _QUEUE)
    offered = np.repeat(most[steps.lot], steps.option_count)
    places = np.bincount(shop.options.machine[: len(offered)], offered, len(queues)).astype(np.int64)
    queues["first"] = np.cumsum(places) - places
    return Floor(
        records(len(lots), _LOT),
        records(int(most.sum()), _STRAND),
        queues,
        _sparse_tickets(int(places.sum())),
        np.zeros(len(queues), np.int64),
        np.zeros(int(most.sum()), np.int64),
        np.lexsort((depths, urgency)),
        weights,
        np.where(is_pinned, 0.0, np.log(weights / np.maximum(weights - fees, 1e-3))),
        dues,
        _pressures(shop),
        np.ones(len(steps)),
        float(times.mean()) or 1.0,
        float(setups.mean()) or 1.0,
    )


def _sparse_tickets(count: int) -> Records:
    """Each queue uses only the start of its room. numpy would ask for huge pages, which would then all take memory."""
    return np.frombuffer(mmap.mmap(-1, max(count, 1) * _TICKET.itemsize), _TICKET)


def _pressures(shop: Shop) -> Records:
    """A step's work is taken to be shared evenly among its machines."""
    steps, options = shop.steps, shop.options[: shop.steps.option_count.sum()]
    step = np.repeat(np.arange(len(steps)), steps.option_count)
    share = 1 / steps.option_count[step]
    times = options.fixed_time + options.unit_time * shop.lots.quantity[steps.lot[step]]
    filled = options.load_share * shop.lots.quantity[steps.lot[step]]
    work = times * share * np.where(filled > 0, filled, 1)
    loads = np.bincount(options.machine, work)
    return np.bincount(step, share * loads[options.machine] / (loads.max() or 1))
