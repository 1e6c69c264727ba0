"""Finds the cheapest way through the shop's gaps for some consecutive steps of one lot, by a beam search.

A label is a way up to one step. A lot's first and last sub-lots stand for all of them.
"""

from __future__ import annotations

import math

from solver.kernels.jit import Record, helper, inline
from solver.kernels.rng import uniform
from solver.rules.board import NO_RUN
from solver.rules.due import order_penalty
from solver.rules.shop import NEVER, NONE, PEG
from solver.search.moves.gaps import list_gaps, measure
from solver.search.plan.guide import BEAM
from solver.search.plan.runs import clock_end, clock_start, last_step, run_at, shop_time
from solver.search.plan.state import NOW, State
from solver.search.plan.survey import FAR, add_work, delayed, handed_on, needed_by


@helper
def find_way(state: State, first: int, last: int, enough: float) -> float:
    """The steps have no runs. Gives about what they add, and leaves the way at the first label of the last step."""
    shop, guide, tuning = state.board.shop, state.guide, state.tunings[0]
    lot_index = shop.steps[first].lot
    lot, stage, root = shop.lots[lot_index], state.board.sheet.stages[last], guide.labels[0]
    rest = 0
    for step in range(last, first - 1, -1):
        guide.remaining[step - first] = rest
        measure(state, step, shop.steps[step].first_option, root.gap)
        rest += root.gap.last_time
    first_by, end_by, rate = needed_by(state, last, stage.waiting, stage.stop)
    if last == last_step(lot) and lot.taker_count and rate == 0:
        end_by, rate = min(shop_time(state, guide.dues[lot_index]), FAR), guide.weights[lot_index]
    zone_end = min(shop_time(state, state.edit[0].zone_end), FAR)
    _begin(state, first, root)
    wanted = shop_time(state, lot.early_until) if last == last_step(lot) else 0
    target = end_by if end_by < FAR // 2 else root.end + rest
    lead = (
        rest * tuning.stretch ** uniform(state.rng)
        + guide.mean_run * (last - first + 1) * tuning.lead * uniform(state.rng) ** 2
    )
    if lot.holding_rate and first == lot.first_step and last < last_step(lot):
        enough += lot.holding_rate * lot.quantity * clock_start(state, end_by)
    haste = (guide.weights[lot_index] + shop.makespan_rate) * tuning.haste * tuning.haste_range ** uniform(state.rng)
    for step in range(first, last + 1):
        place = step - first
        supplied_first, supplied_last = _supplied(state, step)
        ready, cheapest = FAR, 0
        for each in range(guide.label_counts[place]):
            label = guide.labels[place * BEAM + each]
            label.first_end, label.end = max(label.first_end, supplied_first), max(label.end, supplied_last)
            ready, cheapest = min(ready, label.first_end), label.first_end if each == 0 else cheapest
        hint = min(target, zone_end) - int(lead * (guide.remaining[place - 1] if place else rest) / max(rest, 1))
        if step == last and wanted:
            hint = wanted - int(guide.mean_run + guide.remaining[place - 1] if place else guide.mean_run + rest)
        if shop.steps[step].old_machines and uniform(state.rng) < 0.7:
            hint = shop_time(state, shop.steps[step].old_start)
        origin = ready if uniform(state.rng) < 0.5 or not state.edit[0].is_lazy else max(cheapest, ready)
        guide.label_counts[place + 1] = 0
        for each in range(list_gaps(state, step, ready, origin, max(hint, cheapest))):
            _extend(state, step, place, guide.gaps[each], step == last, first_by, end_by, rate, zone_end, haste, enough)
        if guide.label_counts[place + 1] == 0:
            return math.inf
        if step < last:
            _hand_on(state, step, place + 1)
    return float(guide.labels[(last - first + 1) * BEAM].cost)


@inline
def _begin(state: State, step: int, root: Record) -> None:
    board, stage = state.board, state.board.sheet.stages[step]
    lot = board.shop.lots[board.shop.steps[step].lot]
    root.first_end = root.end = shop_time(state, state.edit[0].zone_start)
    for sublot in (stage.waiting + 0, stage.stop - 1):
        slot = board.shop.steps[step].slot + sublot
        bringer, arrival = (
            board.sheet.slots[slot - lot.max_count].run,
            shop_time(state, board.sheet.slots[slot].arrival),
        )
        if bringer != NO_RUN:
            room = state.guide.rooms[bringer]
            earliest = room.first_end if sublot == board.sheet.runs[bringer].first else room.end
            arrival = min(arrival, handed_on(state, step - 1, earliest))
        root.end = max(root.end, arrival)
        root.first_end = root.end if sublot == stage.waiting else root.first_end
    if step > lot.first_step:
        root.end = max(root.end, _joining(state, step)[1])
    root.cost, root.busy, root.begin_by, root.start = 0.0, 0, FAR, 0
    state.guide.label_counts[0] = 1


@inline
def _hand_on(state: State, step: int, place: int) -> None:
    """From here on, the labels' ends are arrivals at the next step."""
    stages = state.board.sheet.stages
    joined_first, joined_last = _joining(state, step + 1)
    for each in range(state.guide.label_counts[place]):
        label = state.guide.labels[place * BEAM + each]
        label.first_end, label.end = handed_on(state, step, label.first_end), handed_on(state, step, label.end)
        if stages[step + 1].waiting < stages[step].first:
            label.first_end, label.end = joined_first, max(label.end, joined_last)


@helper
def _joining(state: State, step: int) -> tuple[int, int]:
    """When the first and the last of the sub-lots that enter the plan at this step are there; 0 without any."""
    sheet, slot = state.board.sheet, state.board.shop.steps[step].slot
    first, stop = sheet.stages[step].waiting, sheet.stages[step - 1].first
    if first >= stop:
        return 0, 0
    return shop_time(state, sheet.slots[slot + first].arrival), shop_time(state, sheet.slots[slot + stop - 1].arrival)


@helper
def _supplied(state: State, step_index: int) -> tuple[int, int]:
    """About when the step's first and last sub-lots can have their supplies, and are past its pin."""
    shop, step = state.board.shop, state.board.shop.steps[step_index]
    first = last = shop_time(state, step.pinned_start) if step.pinned_start != NONE else 0
    if step.take_count > step.link_count:
        first = last = max(first, shop_time(state, state.guide.supplied[step_index]))
    for each in range(step.first_link, step.first_link + step.link_count):
        link = shop.links[each]
        supplier = shop.lots[link.lot]
        count = state.board.sheet.stages[last_step(supplier)].stop
        if count and (link.per_unit <= PEG or supplier.stock < link.per_unit * shop.lots[step.lot].quantity):
            end = delayed(state, state.guide.rooms[run_at(state, last_step(supplier), count - 1)].end, link.lag)
            last = max(last, end)
            if link.per_unit != NONE and state.board.sheet.stages[step_index].stop > 1:
                end = delayed(state, state.guide.rooms[run_at(state, last_step(supplier), 0)].first_end, link.lag)
            first = max(first, end)
    return first, last


@inline
def _extend(
    state: State,
    step_index: int,
    place: int,
    gap: Record,
    is_last: bool,
    first_by: int,
    end_by: int,
    rate: float,
    zone_end: int,
    haste: float,
    enough: float,
) -> None:
    """Offer the best way into this gap."""
    shop, guide = state.board.shop, state.guide
    step, calendar = shop.steps[step_index], shop.options[gap.option].calendar
    lot, new = shop.lots[step.lot], guide.labels[BEAM - 1]
    is_serial, new.score = not shop.machines[shop.options[gap.option].machine].unlimited, math.inf
    in_loads = shop.options[gap.option].load_share > 0
    for each in range(guide.label_counts[place]):
        label = guide.labels[place * BEAM + each]
        start, cost = max(gap.opens, label.end if in_loads else label.first_end), label.cost + gap.cost
        if cost >= min(new.score, enough) or (start + gap.length * is_serial - gap.closes) * gap.rate + cost > enough:
            continue
        first_end = end = add_work(state, calendar, step.may_pause, start, gap.first_time)
        if gap.length > gap.first_time:
            end = add_work(state, calendar, True, first_end, (gap.length - gap.first_time) * is_serial)
            end = max(end, add_work(state, calendar, step.may_pause, label.end, gap.last_time))
            if step.back_to_back and is_serial:
                start, first_end = max(start, end - gap.length), max(first_end, end - gap.length + gap.first_time)
        if end > zone_end:
            continue
        cost += max(end - gap.closes, 0) * gap.rate
        latest = max(gap.closes - (end - start), start)
        if step.pinned_start != NONE:
            cost += (start - shop_time(state, step.pinned_start)) * state.edit[0].violation_price
            latest = start
        if step.old_machines and shop.options[gap.option].is_old:
            is_off = clock_start(state, start) > step.old_start + shop.tolerance
            cost += shop.change_cost * (is_off or clock_start(state, latest) < step.old_start - shop.tolerance)
        begin_by = min(label.begin_by, latest - label.busy)
        if is_last:
            cost += _closing_cost(state, step_index, gap, first_end, end, first_by, end_by, rate)
            if lot.holding_rate:
                cost += _holding_cost(state, step_index, place, begin_by, label.busy + gap.first_time, first_end, gap)
            score = cost + end * haste * 0.01
        else:
            score = cost + max(end + guide.remaining[place] - end_by, 0) * rate * 0.5 + end * haste
            score += max(start - label.busy - begin_by, 0) * lot.holding_rate * lot.quantity
        if score < new.score and cost < enough:
            new.parent, new.start, new.first_end, new.end = each, start, first_end, end
            new.busy, new.begin_by, new.cost, new.score = label.busy + gap.first_time, begin_by, cost, score
    if new.score < math.inf:
        new.gap = gap
        _offer(state, place + 1, new)


@helper
def _offer(state: State, place: int, new: Record) -> None:
    """Keep the best few by score, best first, of those that no other beats in both cost and time."""
    labels, first, count, kept = state.guide.labels, place * BEAM, state.guide.label_counts[place], 0
    for each in range(first, first + count):
        if labels[each].score <= new.score and labels[each].end <= new.end:
            return
    for each in range(first, first + count):
        if labels[each].score < new.score or labels[each].end < new.end:
            if first + kept != each:
                labels[first + kept] = labels[each]
            kept += 1
    # The last ends earliest, so it stays when the beam is full.
    if kept == state.tunings[0].beam:
        if new.score > labels[first + kept - 2].score and new.end > labels[first + kept - 1].end:
            return
        if new.end > labels[first + kept - 1].end:
            labels[first + kept - 2] = labels[first + kept - 1]
        kept -= 1
    each = first + kept
    while each > first and labels[each - 1].score > new.score:
        labels[each] = labels[each - 1]
        each -= 1
    labels[each] = new
    state.guide.label_counts[place] = kept + 1


@helper
def _closing_cost(
    state: State, step: int, gap: Record, first_end: int, end: int, first_by: int, end_by: int, rate: float
) -> float:
    shop = state.board.shop
    lot = shop.lots[shop.steps[step].lot]
    if step != last_step(lot):
        return float(max(first_end - first_by, end - end_by, 0) * rate)
    cost = max(end - end_by, 0) * rate * (lot.taker_count > 0)
    # It waits until as much is early as the rates make best, if the gap lets it.
    spread = gap.length - gap.first_time
    early_rate = lot.earliness_rate * lot.quantity
    late_share = early_rate / (early_rate + state.guide.late_rates[shop.steps[step].lot] + 1e-300)
    wanted = shop_time(state, lot.early_until) + int(spread * late_share)
    if lot.early_until and min(wanted, gap.closes) > first_end + spread:
        end = max(end, min(max(wanted, min(shop_time(state, lot.due), wanted + spread)), gap.closes))
        first_end = min(max(wanted, min(shop_time(state, lot.due), wanted + spread)), gap.closes) - spread
    first, last = clock_end(state, first_end), clock_end(state, end)
    cost += max(last - state.totals[NOW].makespan, 0) * shop.makespan_rate
    late = _mean_above_zero(first - lot.due, last - lot.due) if lot.due != NEVER else 0.0
    early = _mean_above_zero(lot.early_until - last, lot.early_until - first)
    quantity = lot.quantity * state.edit[0].share
    cost += order_penalty(lot, last) * state.edit[0].share
    return float(cost + quantity * (late * lot.tardiness_rate + early * lot.earliness_rate))


@inline
def _mean_above_zero(low: int, high: int) -> float:
    if low >= 0:
        return (low + high) / 2
    return float(high) * high / (2 * (high - low)) if high > 0 else 0.0


@helper
def _holding_cost(state: State, step: int, place: int, begin_by: int, busy: int, first_end: int, gap: Record) -> float:
    """As the core counts it: the last step pays up to its end, and the first gets back its start."""
    lot = state.board.shop.lots[state.board.shop.steps[step].lot]
    stage, cost = state.board.sheet.stages[step], 0
    if step == last_step(lot):
        end = max(first_end, min(shop_time(state, lot.early_until), gap.closes - gap.length + gap.first_time))
        cost = clock_end(state, end)
    else:
        end = max(first_end, shop_time(state, state.board.sheet.runs[run_at(state, step + 1, stage.waiting)].start))
    if step - place == lot.first_step:
        cost -= clock_start(state, min(begin_by, end - busy))
    return float(cost * lot.holding_rate * lot.quantity * state.edit[0].share)
