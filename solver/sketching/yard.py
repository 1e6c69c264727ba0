"""The records of a search that forms campaigns: a web, and for each run its mates and its machines."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.kernels.jit import Records
from solver.kernels.rng import Rng
from solver.model.plan import Ints
from solver.rules.shop import Shop
from solver.rules.workspace import Indices
from solver.sketching.sketch import Sketch
from solver.sketching.web import Web, new_web

LARGEST_BLOCK = 12
_NEAREST_MATES = 10

KIN = np.dtype(
    [
        ("strand", "i4"),
        (
            "first_mate",
            "i4",
        ),  # the runs that it could share a setup with, itself included; of many, the nearest in time
        ("mate_count", "i4"),
        ("first_choice", "i4"),  # the machines of its step's options
        ("choice_count", "i4"),
        ("choice", "i4"),  # which of them it has
        ("first_option", "i4"),
        ("has_setup", "?"),
        ("is_uniform", "?"),  # it takes the same times, and costs the same, on all of them
    ],
    align=True,
)
MEMBER = np.dtype(
    [
        ("node", "i8"),
        ("choice", "i8"),  # that it does not have at present: first the new one, then the old
        ("holder", "i8"),  # these are what it had before the move: the runs before and after it at its fixture,
        ("waiter", "i8"),
        ("lead", "f8"),  # and its times
        ("end", "f8"),
    ]
)


class Yard(NamedTuple):
    web: Web
    kin: Records
    """By run."""
    mates: Indices
    choices: Indices
    """Steps with the same machines share their entries, which so stay in the processor's cache."""
    fronts: Indices
    """By machine: the last run that the sweep has timed, or its terminal."""
    gains: Records
    """By machine: how much earlier than in the sweep before its work ahead can be, as a negative time."""
    block: Records
    """The runs that are being pulled."""
    old_visits: Records


def new_yard(shop: Shop, sketch: Sketch, order: Ints, rng: Rng) -> Yard:
    visits, kin, steps = sketch.visits, np.zeros(len(order), KIN), shop.steps
    firsts, options = steps["first_option"], shop.options[: steps["option_count"].sum()]
    machines, step = options["machine"], visits["step"]
    # Steps have the same machines in the same order if they have the same hash.
    places = np.arange(len(options)) - np.repeat(firsts, steps["option_count"])
    salts = np.random.default_rng(0).integers(2**62, size=(2, len(shop.machines) + 1))
    _, models, kind = np.unique(np.add.reduceat(salts[0][machines] * salts[1][places], firsts), True, True)
    counts = steps["option_count"][models]
    begins = np.cumsum(counts) - counts
    choices = machines[np.arange(counts.sum()) + np.repeat(firsts[models] - begins, counts)]
    kin["strand"] = np.repeat(np.arange(sketch.strand_count), sketch.strands["visit_count"])
    kin["first_choice"], kin["choice_count"], kin["first_option"] = begins[kind[step]], counts[kind[step]], firsts[step]
    kin["choice"], own = visits["option"] - firsts[step], options[visits["option"]]
    kin["has_setup"] = own["setup_time"] + shop.machines["changeover_slots"][own["machine"]] > 0
    differs = np.zeros(len(options), np.bool_)
    for values in (
        *(options[name] for name in ("unit_time", "fixed_time", "setup_time", "batch_size", "load_share")),
        shop.machines["run_rate"][machines],
        shop.machines["unlimited"][machines],
    ):
        differs[1:] |= values[1:] != values[:-1]
    differs[firsts] = False
    kin["is_uniform"] = ~np.logical_or.reduceat(differs, firsts)[step]
    family = visits["fixture"].astype(np.int64) * len(shop.machines) + np.minimum.reduceat(machines, firsts)[step]
    mates = np.lexsort((visits["start"], family))
    rank = np.argsort(mates)
    kin["first_mate"] = np.maximum(np.searchsorted(family[mates], family), rank - _NEAREST_MATES)
    stops = np.minimum(np.searchsorted(family[mates], family, "right"), rank + _NEAREST_MATES + 1)
    kin["mate_count"] = (stops - kin["first_mate"]) * kin["has_setup"]
    return Yard(
        *(new_web(shop, sketch, order, rng), kin, mates.astype(np.int32), choices.astype(np.int32)),
        *(np.zeros(sketch.machine_count, np.int32), np.zeros(sketch.machine_count), np.zeros(LARGEST_BLOCK, MEMBER)),
        visits.copy(),
    )
