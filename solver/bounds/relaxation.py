"""The shop as the bounds see it: each portion is a lot of its own, a *part*, with the rest of the route.

A running sub-lot's first step has one option, which takes its remaining time. Copies of fixtures, `back_to_back`,
closing for good and the previous plan are left out. What a lot pays as a whole for being late falls on its last part.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.bounds.sizes import sizes_of
from solver.kernels.jit import Records
from solver.model.loads import running_load_times
from solver.model.plan import Ints
from solver.model.problem import Option, Problem
from solver.model.splits import portions
from solver.rules.shop import NEVER, NONE, Shop
from solver.rules.working_time import ALWAYS_OPEN, Calendars

Floats = NDArray[np.float64]

_FROM_LOT = [
    *((name, "i8") for name in ("due", "early_until", "container")),
    *(
        (name, "f8")
        for name in ("earliness_rate", "tardiness_rate", "holding_rate", "delay_rate", "late_fee", "move_price")
    ),
    ("balanced", "?"),
]
PART = np.dtype(
    [
        *((name, "i8") for name in ("quantity", "fewest", "most", "smallest", "largest")),  # as in `Sizes`
        ("lot", "i8"),
        ("first_step", "i8"),
        ("step_count", "i8"),
        ("release", "i8"),
        # What `solver.bounds.lots` finds, each under the split that suits it best.
        ("cost", "f8"),  # earliness, tardiness, holding and transfers
        ("flow_cost", "f8"),  # transfers, and holding while it runs or moves
        ("makespan", "i8"),
        ("both", "f8"),  # the cost and the makespan term under one and the same split
        *_FROM_LOT,
        ("is_ruled", "?"),  # its sizes follow from its count
    ],
    align=True,
)
STEP = np.dtype(
    [
        ("part", "i8"),
        ("source", "i8"),  # the shop's step
        ("first_option", "i8"),
        ("option_count", "i8"),
        ("fixture", "i8"),
        ("transfer_time", "i8"),
        ("floor", "i8"),  # no run starts earlier, for a pin, a supply or a material
        ("last_floor", "i8"),  # nor does the last run start before this instant, for a material
        ("family", "i8"),  # as in `solver.bounds.loads`
        # What `solver.bounds.lots` finds.
        ("arrival", "i8"),  # no sub-lot gets to the step before this instant
        ("head", "i8"),  # nor starts its run before this one
        ("end", "i8"),  # nor ends it before this one
        ("tail", "i8"),  # from the end of a sub-lot's run to its completion
        ("long_tail", "i8"),  # the same for the largest sub-lot
        ("run_time", "i8"),  # of one sub-lot
        # What `solver.bounds.work` finds.
        ("work", "i8"),  # the run time of all sub-lots; in a load, times their share of its room
        ("even_work", "f8"),  # as much of it as every sub-lot bears in proportion to its size
        ("takes_time", "?"),  # for some sub-lot, on whichever machine
        ("may_pause", "?"),
        ("is_running", "?"),
        ("is_unlimited", "?"),  # one of its machines is
        ("in_loads", "?"),  # one of its machines works in loads
    ],
    align=True,
)
_FROM_OPTION = [
    *((name, "i8") for name in ("machine", "batch_size", "setup_time", "calendar")),
    *((name, "f8") for name in ("unit_time", "fixed_time")),
]
OPTION = np.dtype(
    [
        *_FROM_OPTION,
        ("in_loads", "i8"),  # 1 if its machine works in loads
        ("load_share", "f8"),  # as in `Option`; one sub-lot of a running load takes all its room, and the others none
        ("most_units", "i8"),  # in one load; 0 on any other machine
        ("machine_calendar", "i8"),
        # What `solver.bounds.setups` finds.
        ("first_setup", "i8"),  # the least time for mounting its fixture there
        ("mounts_alone", "i8"),  # 1 if no other option can do that
    ]
)


class Relaxation(NamedTuple):
    parts: Records
    steps: Records
    options: Records
    machines: Records
    calendars: Calendars
    makespan_rate: float
    setup_needs_parts: bool


class Stated(NamedTuple):
    """The problem's own options that need resources or people or work in loads, as the shop's records hide that."""

    options: list[Option]
    """Each stands once, however many steps share it."""
    option: Ints
    """The relaxation's options that stand for one of them."""
    place: Ints
    """For each of those, its place in `options`."""


def relax(problem: Problem, shop: Shop) -> tuple[Relaxation, Stated]:
    """The counts are the problem's: the shop may have fewer, but a bound must hold for all."""
    sizes = [
        (*sizes_of(lot, portion)[:5], index, lot.split_rule != "free" and not lot.sublot_sizes)
        for index, lot in enumerate(problem.lots)
        for portion in portions(lot)
    ]
    parts, entries = np.zeros(len(sizes), PART), shop.portions
    for name, column in zip((*(PART.names or ())[:6], "is_ruled"), zip(*sizes, strict=True), strict=True):
        parts[name] = column
    lots, is_running = shop.lots[parts["lot"]], entries["option"] != NONE
    for name, _ in _FROM_LOT:
        parts[name] = lots[name]
    parts["release"] = entries["arrival"]
    for name in ("delay_rate", "late_fee"):
        parts[name] *= np.diff(parts["lot"], append=NONE) != 0
    parts["step_count"] = lots["step_count"] - entries["place"]
    parts["first_step"] = np.cumsum(parts["step_count"]) - parts["step_count"]
    resumed = parts["first_step"][is_running]
    sources = ranges(lots["first_step"] + entries["place"], parts["step_count"])
    steps, options = _routes(shop, sources, resumed, entries[is_running])
    steps["part"] = np.repeat(np.arange(len(parts)), parts["step_count"])
    whole = Relaxation(parts, steps, options, shop.machines, shop.calendars, shop.makespan_rate, shop.setup_needs_parts)
    stated = _stated(problem, whole)
    _fill_loads(problem, whole, stated)
    return whole, stated


def _routes(shop: Shop, sources: Ints, resumed: Ints, running: Records) -> tuple[Records, Records]:
    steps, own = np.zeros(len(sources), STEP), shop.steps[sources]
    for name in ("first_option", "option_count", "fixture", "transfer_time", "may_pause"):
        steps[name] = own[name]
    steps["source"], steps["floor"] = sources, np.maximum(own["pinned_start"], 0)
    for name, value in (("first_option", running["option"]), ("option_count", 1), ("is_running", 1), ("floor", 0)):
        steps[name][resumed] = value
    steps["may_pause"][resumed] = True
    sources = ranges(steps["first_option"], steps["option_count"])
    steps["first_option"] = np.cumsum(steps["option_count"]) - steps["option_count"]
    options = np.zeros(len(sources), OPTION)
    for name, _ in _FROM_OPTION:
        options[name] = shop.options[name][sources]
    options["machine_calendar"] = shop.machines["calendar"][options["machine"]]
    for name, value in (("unit_time", 0), ("batch_size", 0), ("fixed_time", running["remaining"])):
        options[name][steps["first_option"][resumed]] = value
    steps["is_unlimited"] = np.logical_or.reduceat(
        shop.machines["unlimited"][options["machine"]], steps["first_option"]
    )
    return steps, options


def _stated(problem: Problem, shop: Relaxation) -> Stated:
    tuples = [step.options for lot in problem.lots for step in lot.route]
    distinct, width = {id(each): each for each in tuples}, len(problem.machines)
    found = {
        number * width + option.machine: option
        for number, options in enumerate(distinct.values())
        for option in options
        if option.needs or option.skills or option.load_share
    }
    if not found:
        return Stated([], np.zeros(0, np.int64), np.zeros(0, np.int64))
    numbers = {key: number for number, key in enumerate(distinct)}
    number = np.array([numbers[id(each)] for each in tuples])[shop.steps["source"]]
    wanted = np.repeat(number, shop.steps["option_count"]) * width + shop.options["machine"]
    keys = np.array(sorted(found))
    place = np.minimum(keys.searchsorted(wanted), len(keys) - 1)
    option = np.flatnonzero(keys[place] == wanted)
    return Stated([found[key] for key in keys.tolist()], option, place[option])


def _fill_loads(problem: Problem, shop: Relaxation, stated: Stated) -> None:
    """A running load lasts as long as its longest sub-lot, and is as good as full, since it takes nothing more."""
    steps, options = shop.steps, shop.options
    if not any(each.load_share for each in stated.options):
        return
    options["load_share"][stated.option] = np.array([each.load_share for each in stated.options])[stated.place]
    most_units = [min(each.most_units or 0, NEVER // len(options)) for each in stated.options]
    options["most_units"][stated.option] = np.array(most_units)[stated.place]
    options["in_loads"] = options["load_share"] > 0
    steps["in_loads"] = np.logical_or.reduceat(options["in_loads"], steps["first_option"])
    times, counted = running_load_times(problem), set[int]()
    for step in steps[steps["is_running"] & steps["in_loads"]]:
        option = options[step["first_option"]]
        if option["fixed_time"]:
            machine = int(option["machine"])
            option["fixed_time"] = times[machine]
            option["load_share"] = (machine not in counted) / shop.parts["quantity"][step["part"]]
            counted.add(machine)


def ranges(firsts: Ints, counts: Ints) -> Ints:
    """So many numbers from each first on, one range after the other."""
    return np.asarray(np.arange(counts.sum()) + np.repeat(firsts - (np.cumsum(counts) - counts), counts), np.int64)


def components(count: int, node: Ints, steps: Records, chosen: Ints) -> Ints:
    """For each node, the lowest that the chosen steps link it with; -1 if they do not use it. `node` is by option."""
    sizes = steps["option_count"][chosen]
    is_chosen = np.zeros(len(steps), np.bool_)
    is_chosen[chosen] = True
    node, firsts = node[np.repeat(is_chosen, steps["option_count"])], np.cumsum(sizes) - sizes
    label = np.arange(count)
    while True:
        own = label[node]
        lowest = np.repeat(np.minimum.reduceat(own, firsts), sizes)
        if (own == lowest).all():
            return np.where(np.bincount(node, minlength=count) > 0, label, -1)
        np.minimum.at(label, own, lowest)
        while (label[label] != label).any():
            label = label[label]


def last_steps(shop: Relaxation) -> Ints:
    return np.asarray(shop.parts["first_step"] + shop.parts["step_count"] - 1)


def pooled_work(shop: Relaxation, machines: Ints, instants: Ints) -> Ints:
    """The working time of the machines together, from instant 0 to each of the instants."""
    work, instants = np.zeros(len(instants), np.int64), np.maximum(instants, 0)
    calendars, counts = np.unique(shop.machines["calendar"][machines], return_counts=True)
    for calendar, count in zip(calendars.tolist(), counts.tolist(), strict=True):
        work += count * _converted(shop.calendars, calendar, instants, "", "work_")
    return work


def end_instants(shop: Relaxation, machine: int, work: Ints) -> Ints:
    return _converted(shop.calendars, int(shop.machines["calendar"][machine]), work - 1, "work_", "") + 1


def _converted(calendars: Calendars, calendar: int, times: Ints, source: str, target: str) -> Ints:
    """Between the clock and working time, whose fields in a span begin with `source` and `target`."""
    if calendar == ALWAYS_OPEN:
        return times
    lasts = calendars.grids["last_span"]
    spans = calendars.spans[lasts[calendar - 1] + 1 if calendar else 0 : lasts[calendar] + 1]
    index = np.searchsorted(spans[source + "end"], times, "right")
    return np.asarray(spans[target + "start"][index] + np.maximum(times - spans[source + "start"][index], 0))
