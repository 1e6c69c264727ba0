"""How the dispatcher splits lots, and how soon and how dearly each strand needs its next machine."""

from __future__ import annotations

import math

from solver.kernels.jit import Record, helper, inline
from solver.rules.lengths import sublot_size
from solver.rules.shop import NEVER, NONE
from solver.rules.transfers import arrival_after
from solver.search.plan.runs import last_step, shop_time
from solver.search.plan.splitting import adopt_split, count_of, nearest_count, write_portion
from solver.search.plan.state import NOW, State
from solver.search.start.floor import MOST_STRANDS, Floor, Rule


@inline
def split_lots(state: State, floor: Floor, rule: Rule) -> int:
    """Give each lot its sub-lots and strands. Gives the number of runs to come."""
    shop, stages, strands, runs = state.board.shop, state.board.sheet.stages, 0, 0
    spare = (state.totals[NOW].spare - state.sizes.steps) * 2 // 3
    for entry in range(state.sizes.lots):
        lot_index = floor.by_urgency[entry]
        lot, flow, longest, steps, may_part = shop.lots[lot_index], 0.0, 0.0, 0, True
        for step in range(lot.first_step, last_step(lot) + 1):
            may_part &= not shop.steps[step].back_to_back and shop.steps[step].pinned_start == NONE
            if stages[step].waiting < stages[step].stop:
                time = _unsplit_time(state, step)
                flow, longest, steps = flow + time, max(longest, time), steps + 1
        slack, count = _due(state, floor, lot_index) - shop_time(state, lot.release), min(steps, 1)
        if steps and lot.portion_count == 1:
            may_part = may_part and slack < rule.strand_below * flow and shop.portions[lot.first_portion].option == NONE
            wanted = int(min(longest / (rule.longest_run * floor.mean_run) + 1, MOST_STRANDS)) if may_part else 1
            if slack < rule.split_below * flow:
                _split(state, rule, lot_index, flow - longest, wanted)
            count = min(wanted, count_of(state, lot), 1 + max(spare, 0) // steps)
            spare -= (count - 1) * steps
        own = floor.lots[lot_index]
        own.first_strand, own.strands, own.unfinished = strands, count, count
        for number in range(count):
            strand = floor.strands[strands + number]
            strand.lot, strand.number, strand.step, strand.held_at = lot_index, number, NONE, NONE
        strands, runs = strands + count, runs + count * steps
    return runs


@inline
def _split(state: State, rule: Rule, lot_index: int, overlap: float, least: int) -> None:
    """Sub-lots can save up to `overlap` of the lot's time in the shop."""
    shop, lot = state.board.shop, state.board.shop.lots[lot_index]
    portion, wanted = shop.portions[lot.first_portion], rule.sublots
    if portion.count_count > 1:
        if lot.move_price and lot.step_count > 1:
            rate = state.guide.weights[lot_index] * rule.split_worth + shop.makespan_rate
            wanted = min(wanted, math.sqrt(rate * overlap / (lot.move_price * (lot.step_count - 1))) + 0.5)
        count, largest = 0, NEVER
        for more in range(lot.min_count, nearest_count(state, portion, max(int(wanted), least)) + 1):
            if sublot_size(lot, portion.quantity, more, more - 1) < largest:
                count, largest = more, sublot_size(lot, portion.quantity, more, more - 1)
        count = nearest_count(state, portion, count)
        write_portion(state, lot, lot.first_portion, count, 0)
        adopt_split(state, lot_index, count)


@inline
def rate(state: State, floor: Floor, rule: Rule, strand: Record, run: Record) -> tuple[float, float, float]:
    """The part of the strand's priority that stays while it waits with this run; from when it is urgent; and lost."""
    strands, sublots = floor.lots[run.lot].strands, run.stop - run.first
    tail, later, longest, claim, prices, price = 0.0, 0.0, 0.0, 0.0, 0.0, 0.0
    for step in range(last_step(state.board.shop.lots[run.lot]), run.step - 1, -1):
        time, prices, price = _unsplit_time(state, step), prices + price, floor.prices[step]
        tail += (time + max(time - later, 0.0) * (sublots - 1)) / (sublots * strands)
        later, longest, claim = time, max(longest, time), claim + price * time
    time = rule.whole_route * claim + (1 - rule.whole_route) * later * price
    lead = rule.stretch * tail + rule.queueing * prices * floor.mean_run
    lead += rule.stagger * longest * (strands - 1 - strand.number) / strands
    due = _due(state, floor, run.lot)
    return math.log(floor.weights[run.lot] / (time / floor.mean_run + 0.01)), due - lead, due - tail


@helper
def _due(state: State, floor: Floor, lot: int) -> int:
    """In shop time. A date that has passed stays negative."""
    due = int(floor.dues[lot])
    return shop_time(state, due) if due > 0 else due


@helper
def _unsplit_time(state: State, step_index: int) -> float:
    shop, step = state.board.shop, state.board.shop.steps[step_index]
    option = shop.options[step.first_option]
    return float(option.fixed_time + option.unit_time * shop.lots[step.lot].quantity + arrival_after(step, 0))
