"""Moves that change who gets a person or a material."""

from __future__ import annotations

from solver.kernels.jit import Record, helper
from solver.kernels.rng import below, uniform
from solver.rules.board import NO_RUN
from solver.rules.causes import PERSON
from solver.rules.staffing import bit_of, seats_of
from solver.rules.working_time import end_after
from solver.search.plan.edits import set_bounds, set_crew, shift
from solver.search.plan.runs import is_movable, run_at
from solver.search.plan.state import State

_DRAWS = 6
_FIRST_PLACES = 200


@helper
def try_other_people(state: State, index: int, waiter: int) -> bool:
    """The run prefers somebody else. If another waits for its people, it prefers those that are of no use to that."""
    board, run = state.board, state.board.sheet.runs[index]
    if not run.staffed:
        return False
    crew = _candidates(state, run) & ~_candidates(state, board.sheet.runs[waiter]) if waiter != NO_RUN else 0
    if crew == 0 or uniform(state.rng) < 0.3:
        first, stop = seats_of(state.board, run)
        seat = board.shop.seats[first + below(state.rng, stop - first)]
        crew = bit_of(board.shop.candidates[seat.first_candidate + below(state.rng, seat.candidate_count)])
        crew |= run.staffed & (run.staffed - 1) if uniform(state.rng) < 0.3 else 0
    set_crew(state, index, crew)
    return bool(run.stale)


@helper
def try_to_resume_later(state: State) -> bool:
    """Running sub-lots stand first in the list, so they get their people first. One waits for another run instead."""
    board, index = state.board, state.order[below(state.rng, state.sizes.front)]
    run, floor = board.sheet.runs[index], 0
    if not run.has_seats or board.shop.phases[board.shop.options[run.option].run_phase].seat_count == 0:
        return False
    for place in range(min(state.sizes.front + _FIRST_PLACES, state.sizes.room) * (uniform(state.rng) < 0.8)):
        waiter = board.sheet.runs[state.order[place]]
        slot, cause = board.sheet.slots[waiter.slot], board.sheet.causes[waiter.slot]
        if (
            waiter.has_seats
            and cause.kind == PERSON
            and cause.behind == index
            and (not floor or uniform(state.rng) < 0.5)
        ):
            ready = max(slot.arrival, board.sheet.runs[waiter.previous].free, run.floor)
            floor = end_after(board.shop.calendars, waiter.calendar, ready, waiter.setup + waiter.length)
    set_bounds(state, index, floor, run.cap)
    return bool(run.stale)


@helper
def _candidates(state: State, run: Record) -> int:
    """All who could work on the run."""
    shop, people = state.board.shop, 0
    first, stop = seats_of(state.board, run)
    for number in range(first, stop):
        for each in range(shop.seats[number].candidate_count):
            people |= bit_of(shop.candidates[shop.seats[number].first_candidate + each])
    return people


@helper
def _rival_taker(state: State, index: int) -> int:
    """A run of another lot that gets one of this run's supplies before it, drawn at random; or NO_RUN."""
    board, run, rival = state.board, state.board.sheet.runs[index], NO_RUN
    shop, step = board.shop, board.shop.steps[run.step]
    for _ in range(_DRAWS * (step.take_count > 0)):
        stock = shop.stocks[shop.takes[step.first_take + below(state.rng, step.take_count)].stock]
        other_step = shop.takes[shop.stock_takers[stock.first_taker + below(state.rng, stock.taker_count)]].step
        stage = board.sheet.stages[other_step]
        other = run_at(state, other_step, stage.stop - 1) if stage.waiting < stage.stop else NO_RUN
        if is_movable(state, other) and board.position[other] < board.position[index] and other_step != run.step:
            rival = other
            if uniform(state.rng) < 0.7:
                break
    return rival


@helper
def try_to_give_material(state: State, index: int) -> bool:
    """The run takes the turn of one that got its material first, and that one takes the run's turn."""
    runs, position, rival = state.board.sheet.runs, state.board.position, _rival_taker(state, index)
    if rival == NO_RUN:
        return False
    state.edit[0].passes_suppliers, turn = True, position[index] + 0
    set_bounds(state, index, min(runs[index].floor, runs[rival].start), runs[index].cap)
    shift(state, index, position[rival] - 1, False)
    state.edit[0].passes_suppliers = False
    # The rival now waits, so it must not hold up what stands behind it on its machine, nor stand before its makers.
    shift(state, rival, max(turn, position[rival]), False)
    return True
