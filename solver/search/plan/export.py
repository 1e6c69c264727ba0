"""From a board to a `Plan`."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from solver.model.plan import STAFF, Ints, Plan
from solver.rules.board import Board
from solver.rules.shop import NONE
from solver.rules.transfers import ends_before
from solver.search.plan.genome import ruled_sizes, spread
from solver.search.plan.state import State


def to_plan(state: State) -> Plan:
    """Each run's setup must have its start in `keys` and its end in its room."""
    shop, sheet = state.board.shop, state.board.sheet
    lots = shop.lots
    counts = sheet.stages["stop"][lots["first_step"]].astype(np.int64)
    lot, number = spread(counts)
    sublots = sheet.sublots[lots["first_sublot"][lot] + number]
    portion, sizes = sublots["portion"], sublots["size"]
    # A plan lists a portion's sizes as its rule gives them, in whatever order they run.
    members = np.bincount(portion, minlength=len(shop.portions))
    listed = np.where(lots["free"][lot], sizes, ruled_sizes(shop, *spread(members), members[portion]))
    number[np.lexsort((listed, portion))] = number[np.lexsort((sizes, portion))]
    begins = shop.portions["place"][portion]
    sublot, place = spread(lots["step_count"][lot] - begins)
    step = (lots["first_step"][lot] + begins)[sublot] + place
    slot = shop.steps["slot"][step] + number[sublot]
    run, start, takes_time = sheet.slots["run"][slot], sheet.slots["start"][slot], sheet.slots["time"][slot] > 0
    end = ends_before(shop.steps[step], sheet.slots["arrival"][slot + lots["max_count"][lot][sublot]])
    setup = sheet.runs["setup"][run] * (takes_time & (start == sheet.runs["start"][run]))
    machine, setup_span = sheet.runs["machine"][run].astype(np.int64), (state.keys[run], state.guide.rooms["end"][run])
    load, carrier = _loads(machine, start, takes_time & sheet.runs["in_loads"][run])
    setups = np.stack((np.zeros_like(start), start, start))
    setups[:, carrier[setup > 0]] = np.stack((setup, *setup_span))[:, setup > 0]
    return Plan(
        *(counts, machine, setups[1], setups[0], start, end, setups[2], listed, portion - lots["first_portion"][lot]),
        load=load if state.sizes.has_loads else None,
        staff=_staff(state.board, slot, carrier) if len(shop.people) else None,
    )


def _loads(machine: Ints, start: Ints, in_loads: NDArray[np.bool_]) -> tuple[Ints, Ints]:
    """By operation: the number of its load, and the operation that has its setup and its staff."""
    load, carrier, members = np.zeros(len(start), np.int64), np.arange(len(start)), np.flatnonzero(in_loads)
    members = members[np.lexsort((start[members], machine[members]))]
    is_first = (np.diff(machine[members], prepend=-1) != 0) | (np.diff(start[members], prepend=-1) != 0)
    number = np.cumsum(is_first)
    carrier[members] = members[is_first][number - 1]
    load[members] = number - number[np.searchsorted(machine[members], machine[members])] + 1
    return load, carrier


def _staff(board: Board, slot: Ints, carrier: Ints) -> NDArray[np.void]:
    """A person's stints on one operation are joined where they touch."""
    shop, entries = board.shop, board.holds.entries[1 : board.holds.entries["run"][0] + 1]
    stints, by_slot = entries[(entries["amount"] > 0) & (entries["seat"] != NONE)], np.argsort(slot)
    staff = np.zeros(len(stints), STAFF)
    staff["operation"] = carrier[by_slot[np.searchsorted(slot[by_slot], stints["slot"])]]
    staff["person"], staff["skill"] = stints["pool"] - shop.first_person, shop.seats["skill"][stints["seat"]]
    staff["is_run"] = np.repeat(shop.phases["is_run"], shop.phases["seat_count"])[stints["seat"]]
    staff["start"], staff["end"] = stints["start"], stints["end"]
    fields = ("is_run", "skill", "person", "operation")
    staff = staff[np.lexsort([staff[field] for field in ("start", *fields)])]
    goes_on = np.zeros(len(staff) + 1, np.bool_)
    goes_on[1:-1] = staff["start"][1:] == staff["end"][:-1]
    for field in fields:
        goes_on[1:-1] &= np.diff(staff[field]) == 0
    joined = staff[~goes_on[:-1]]
    joined["end"] = staff["end"][~goes_on[1:]]
    return joined[np.lexsort((joined["start"], joined["operation"]))]
