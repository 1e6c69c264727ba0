"""Learns from the core's times what the rules that a sketch lacks add to its runs and setups."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records
from solver.model.plan import Ints
from solver.rules.causes import BACK_TO_BACK, CALENDAR, FIXTURE, MATERIAL, PIN, WAITING
from solver.rules.working_time import edges
from solver.search.engine import Engine

_KNOWN_WAITS = (WAITING, PIN, MATERIAL, BACK_TO_BACK, FIXTURE)
"""A sketch has these itself, or they delay nothing else."""
_MENDING_EFFORT = 16_000
"""For each step. With this much, due dates get a margin of one usual deviation of a lot's end; with less, more."""
_LEAST_CARE, _MOST_CARE = 0.3, 2.0
_LOAD_STRETCH = 0.8
"""A run in loads takes its machine for this much of its share of their time. All of that time passes after it."""


def calibrate(
    engine: Engine, visits: Records, runs: Records, heads: Ints, effort: float
) -> tuple[NDArray[np.float64], float]:
    """Give the visits their stretches. Gives those of the machines' setups, and a margin to keep before due dates.

    `runs` are the engine's, visit by visit, and `heads` the first of each. Like machines are taken together, and a long
    run speaks for itself.
    """
    shop, count, mean_run = engine.shop, len(engine.shop.machines), engine.state.guide.mean_run
    lengths, of_runs, of_setups = _excesses(engine, runs)
    care = min(max(_MENDING_EFFORT * len(shop.steps) / effort, _LEAST_CARE), _MOST_CARE)
    centres = np.arange(count)
    centres[runs["machine"]] = shop.options["machine"][shop.steps["first_option"][runs["step"]]]
    centre = centres[runs["machine"]]
    usual = np.bincount(centre, of_runs, count) / (np.bincount(centre, lengths, count) + 1)
    excess = np.add.reduceat(of_runs, heads) + usual[centre[heads]] * mean_run
    excess /= np.add.reduceat(lengths, heads) + mean_run
    visits["stretch"] = np.maximum(1 + excess + np.maximum(excess, 0) * care / 4, 0.05)
    in_loads = runs["in_loads"][heads]
    visits["stretch"][in_loads] = _LOAD_STRETCH
    visits["transfer"] += in_loads * engine.state.board.sheet.slots["time"][runs["slot"][heads]]
    setups = np.bincount(centre, of_setups, count) / (np.bincount(centre, runs["setup"], count) + 1)
    deviation = np.sqrt(((of_runs + of_setups) ** 2).sum() / len(shop.lots))
    return np.maximum(1 + setups[centres] * (1 + care / 4), 0.05), float(care * deviation)


def _excesses(engine: Engine, runs: Records) -> tuple[NDArray[np.float64], ...]:
    """By run, in shop time: its length, and how much longer it and its setup took than they would in a sketch."""
    shop, sheet = engine.shop, engine.state.board.sheet
    first, last = sheet.slots[runs["slot"]], sheet.slots[runs["slot"] + runs["stop"] - runs["first"] - 1]
    instants = (runs["start"], runs["end"], sheet.runs["free"][runs["previous"]], first["arrival"], last["arrival"])
    clock, work = edges(shop.calendars, engine.state.guide.calendar)
    start, end, free, arrival, last_arrival = (np.interp(each, clock, work) for each in instants)
    is_serial = ~shop.machines["unlimited"][runs["machine"]]
    length = np.where(is_serial, runs["length"], last["time"]).astype(np.float64)
    kind = np.where(runs["is_plain"], runs["cause"], sheet.causes["kind"][runs["slot"]])
    wait = (start - np.maximum((free + runs["setup"]) * is_serial, arrival)) * ~np.isin(kind, _KNOWN_WAITS)
    of_setup = wait * ((runs["setup"] > 0) & (kind != CALENDAR))
    of_run = end - np.maximum(start + length, last_arrival + last["time"]) + wait - of_setup
    return length, of_run * ~runs["in_loads"], of_setup * ~runs["in_loads"]
