"""From a board to a `Plan`."""

from __future__ import annotations

import numpy as np

from solver.model.plan import Plan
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
    return Plan(
        counts,
        sheet.runs["machine"][run].astype(np.int64),
        np.where(setup > 0, state.keys[run], start),
        setup,
        start,
        end,
        np.where(setup > 0, state.guide.rooms["end"][run], start),
        listed,
        portion - lots["first_portion"][lot],
    )
