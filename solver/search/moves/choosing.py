"""Which small move to try, and on which run."""

from __future__ import annotations

from solver.kernels.jit import helper, inline
from solver.kernels.rng import below, uniform
from solver.rules.board import NO_RUN
from solver.rules.causes import MATERIAL, PERSON
from solver.rules.shop import NEVER
from solver.search.moves.caps import try_cap
from solver.search.moves.counting import (
    CAP,
    CHANGE_MACHINE,
    CHANGE_PEOPLE,
    CUT,
    FILL_LOAD,
    GIVE_MATERIAL,
    HOP,
    JOIN,
    MOVE_LOAD,
    PASS,
    PULL,
    REGROUP,
    RESPLIT,
    SPLIT_LOAD,
    TRADE,
)
from solver.search.moves.critical import pick_queued, pull_path, trace
from solver.search.moves.hops import (
    any_direction,
    hop,
    pass_by,
    try_cut,
    try_join_fixture,
    try_other_machine,
    try_trade,
)
from solver.search.moves.loads import try_to_fill, try_to_move_load, try_to_split
from solver.search.moves.sharing import try_other_people, try_to_give_material
from solver.search.moves.splits import try_fuse, try_move_boundary, try_resplit
from solver.search.plan.edits import set_bounds
from solver.search.plan.runs import EARLIER, LATER, is_movable, is_run, last_step, run_at
from solver.search.plan.state import NOW, State
from solver.search.plan.timing import last_to_finish

_DRAWS = 12


@inline
def chooses(state: State, move: int, chance: float) -> bool:
    """Draw whether to try this kind of move. It is counted as that kind, unless another is chosen after it."""
    is_chosen = uniform(state.rng) < chance
    state.edit[0].move = move if is_chosen else state.edit[0].move
    return is_chosen


@helper
def any_run(state: State) -> int:
    """NO_RUN if none is found that may move."""
    edit, tuning = state.edit[0], state.tunings[0]
    places, is_near = edit.last_place - edit.first_place + 1, edit.is_lazy and not edit.is_aimed
    edit.cursor = (edit.cursor + is_near) % places
    for _ in range(_DRAWS):
        place = edit.first_place + below(state.rng, places)
        if is_near and places > tuning.neighbourhood:
            place = edit.first_place + (edit.cursor + below(state.rng, int(tuning.neighbourhood))) % places
        if state.totals[NOW].length * 4 < state.sizes.room:
            while place < edit.last_place and state.order[place] == NO_RUN:
                place += 1
        is_settled = is_near and state.board.sheet.runs[state.order[place]].setup == 0
        if is_movable(state, state.order[place]) and not (is_settled and uniform(state.rng) < tuning.choosiness):
            return int(state.order[place])
    return NO_RUN


@helper
def costly_run(state: State) -> int:
    """One that breaks a rule; else a run of a last step, most often one that pays a penalty or sets the makespan."""
    sheet, totals = state.board.sheet, state.totals[NOW]
    if totals.violation:
        first = below(state.rng, state.sizes.room)
        state.edit[0].effort += totals.length >> 4
        for each in range(first, first + state.sizes.room):
            if sheet.runs[state.order[each % state.sizes.room]].violation:
                return int(state.order[each % state.sizes.room])
    if uniform(state.rng) * totals.cost < totals.makespan * state.board.shop.makespan_rate:
        index = last_to_finish(state)
        while is_run(state, index) and sheet.runs[sheet.runs[index].previous].finish == sheet.runs[index].finish:
            index = sheet.runs[index].previous
        return index
    chosen, weight, found = NO_RUN, 0.0, 0
    for _ in range(_DRAWS):
        step = last_step(state.board.shop.lots[sheet.runs[any_run(state)].lot])
        index = run_at(state, step, below(state.rng, sheet.stages[step].stop)) if sheet.stages[step].stop else NO_RUN
        weight += sheet.runs[index].penalty
        if uniform(state.rng) * weight <= sheet.runs[index].penalty:
            chosen = index
        found += sheet.runs[index].penalty > 0
        if found >= state.tunings[0].rivals:
            break
    return chosen


@helper
def try_to_help(state: State, index: int) -> bool:
    """A move aimed at what makes this run early or late."""
    runs, rng, tuning = state.board.sheet.runs, state.rng, state.tunings[0]
    run = runs[index]
    if not is_movable(state, index):
        return False
    if run.cap != NEVER and run.waits and not state.edit[0].is_lazy and chooses(state, CAP, 0.8):
        if uniform(rng) < 0.3:
            return try_cap(state, index)
        set_bounds(state, index, run.floor, NEVER)
        if uniform(rng) < 0.5 and is_run(state, run.next):
            return hop(state, run.next, EARLIER)
        return hop(state, index, LATER) or True
    if chooses(state, CAP, 0.04) and try_cap(state, index):
        return True
    length = trace(state, index)
    if chooses(state, PULL, tuning.pulling) and pull_path(state, length):
        return True
    entry = below(rng, length)
    any_on_path = state.path[entry]
    if not runs[any_on_path].is_plain and _try_to_share(state, entry, length):
        return True
    if state.path_kinds[length - 1] == MATERIAL and chooses(state, GIVE_MATERIAL, tuning.giving):
        return try_to_give_material(state, state.path[length - 1])
    if chooses(state, CHANGE_MACHINE, tuning.changing_machine) and try_other_machine(state, any_on_path):
        return True
    entry = pick_queued(state, length)
    if chooses(state, RESPLIT, 1.0 if entry < 0 else tuning.resplitting_on_path):
        return try_resplit(state, any_on_path)
    direction = any_direction(state)
    mover, other = state.path[entry + (direction == LATER)], state.path[entry + (direction == EARLIER)]
    if state.board.shop.lots[runs[mover].lot].max_count > 1 and chooses(state, CUT, tuning.cutting):
        return try_cut(state, mover, direction)
    state.edit[0].move = HOP if runs[mover].machine == runs[other].machine else PASS
    if state.edit[0].move == HOP:
        return hop(state, mover, direction)
    pass_by(state, mover, other, False)
    return True


@helper
def _try_to_share(state: State, entry: int, length: int) -> bool:
    """A move for this entry of the path that changes who gets a load, a person or a material."""
    index, kind, tuning = state.path[entry], state.path_kinds[entry], state.tunings[0]
    if kind == MATERIAL and chooses(state, GIVE_MATERIAL, tuning.giving):
        return try_to_give_material(state, index)
    if kind == PERSON and entry + 1 < length and chooses(state, CHANGE_PEOPLE, tuning.restaffing):
        return try_other_people(state, state.path[entry + 1], index)
    return _try_loads(state, index)


@helper
def _try_loads(state: State, index: int) -> bool:
    if not state.board.sheet.runs[index].in_loads or not chooses(state, FILL_LOAD, state.tunings[0].loading):
        return False
    if chooses(state, SPLIT_LOAD, 0.25):
        return try_to_split(state, index)
    return try_to_move_load(state, index) if chooses(state, MOVE_LOAD, 0.3) else try_to_fill(state, index)


@inline
def try_any(state: State, index: int) -> bool:
    """A move that is not aimed. It lets setups fall, and makes room that aimed moves can use."""
    run, rng, tuning = state.board.sheet.runs[index], state.rng, state.tunings[0]
    may_split, stage = state.board.shop.lots[run.lot].max_count > 1, state.board.sheet.stages[run.step]
    if _try_loads(state, index):
        return True
    if run.staffed and chooses(state, CHANGE_PEOPLE, tuning.restaffing):
        return try_other_people(state, index, NO_RUN)
    if run.stop - run.first < stage.stop - stage.waiting and chooses(state, REGROUP, tuning.regrouping):
        return try_fuse(state, index) if uniform(rng) < 0.7 else try_move_boundary(state, index)
    if may_split and chooses(state, RESPLIT, tuning.resplitting):
        return try_resplit(state, index)
    if run.setup and chooses(state, JOIN, tuning.joining) and try_join_fixture(state, index):
        return True
    if chooses(state, CHANGE_MACHINE, tuning.changing_machine) and try_other_machine(state, index):
        return True
    if may_split and chooses(state, CUT, 0.2 * tuning.cutting):
        return try_cut(state, index, any_direction(state))
    if chooses(state, TRADE, tuning.trading):
        return try_trade(state, index)
    if not run.is_plain and chooses(state, PASS, 0.3):
        other = any_run(state)
        if other != NO_RUN and not state.edit[0].is_lazy:
            pass_by(state, index, other, False)
            return True
    state.edit[0].move = HOP
    return hop(state, index, any_direction(state))
