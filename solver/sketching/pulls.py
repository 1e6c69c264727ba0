"""The move that forms campaigns: runs that lie ahead of a sweep are pulled to its front, on any of their machines.

It is priced in money: its setups, what its own strands pay for waiting, and the weight of the paths that it changes.
"""

from __future__ import annotations

from solver.kernels.jit import helper, inline
from solver.kernels.rng import below, uniform
from solver.rules.shop import NONE
from solver.sketching.sketch import FAR, later
from solver.sketching.timing import is_ready_now, pass_run, path_onwards, time_run
from solver.sketching.web import DRAWS, Web, hand_fixture_on, link, remeasure, setup_of, soft_max
from solver.sketching.weights import cost_of_longer_paths
from solver.sketching.yard import LARGEST_BLOCK, Yard

_WHOLE_CAMPAIGNS = 0.7
"""The chance that a run takes along its neighbours that have its fixture."""
_FURTHEST_PASSED = 10
"""Runs that are passed on one machine are timed one by one, if they are no more than this."""


@inline
def try_to_pull(yard: Yard, way: int, node: int, first: int, done: int) -> int:
    """Offer the turn of a run to another, or to its campaign. `done` counts the runs that the sweep has timed."""
    web, count = yard.web, _gather(yard, way, node, first)
    sides, runs, status = web.sides, web.runs, web.status[0]
    if count == 0:
        return done
    first, last, own = yard.block[0].node + 0, yard.block[count - 1].node + 0, sides[2 * node + way]
    source, after, before = (
        sides[2 * first + way].previous + 0,
        sides[2 * last + 1 - way].previous + 0,
        own.previous + 0,
    )
    origin, machine = runs[first].machine + 0, runs[node].machine + 0
    if after == node or origin == NONE:
        return done
    closing = setup_of(web, way, source, after)
    saved = sides[2 * first + way].setup + sides[2 * last + 1 - way].setup - closing
    room = status.temperature * web.draws[below(web.rng, DRAWS)] + saved * web.sketch.machines[origin].setup_rate
    is_near = origin == machine and _is_near(web, way, node, first)
    left = sides[2 * source + way].end + (0.0 if runs[source].swept >= status.sweeps else yard.gains[origin])
    old = _old_path(yard, way, node, count, is_near, left)
    for entry in range(count * (origin != machine)):
        room -= _exchange_choice(yard, entry)
    opening, following = setup_of(web, way, before, first), setup_of(web, way, last, node)
    room -= (opening + following - own.setup) * web.sketch.machines[machine].setup_rate
    status.effort += 2 + 2 * count
    if runs[first].machine != NONE and (room > -status.temperature or old > -3 * status.scale):
        takes_fixture = sides[2 * first + way].holder != NONE or sides[2 * first + 1 - way].holder != NONE
        if takes_fixture:
            _take_fixture(yard, way, count)
        if status.values_waiting:
            ready = sides[2 * before + 1].end + opening if way else sides[2 * node + 1].end + following
            room -= _rise_in_waiting(yard, way, count, ready)
        new = _new_path(yard, way, node, count, is_near, left, opening, following, closing)
        for entry in range(count * takes_fixture):
            # The runs that it passes still hold up those that came after it.
            member = yard.block[entry]
            if member.holder != NONE and member.waiter != NONE:
                new = soft_max(status, new, sides[2 * member.holder + way].end + sides[2 * member.waiter + 1 - way].end)
        if cost_of_longer_paths(web, old, new) <= room:
            link(web, way, source, after, closing)
            for entry in range(count):
                each = yard.block[entry].node + 0
                web.visits[each].option = yard.kin[each].first_option + yard.kin[each].choice
                web.visits[each].machine = machine
                link(web, way, before, each, opening * (entry == 0))
                yard.gains[origin] -= sides[2 * each].length * (origin != machine)
                done, before = pass_run(web, way, each, done), each
            link(web, way, last, node, following)
            yard.fronts[machine] = last
            return done
        for entry in range(count - 1, -1, -1):
            member = yard.block[entry]
            sides[2 * member.node + way].lead, sides[2 * member.node + way].end = member.lead, member.end
            if takes_fixture:
                hand_fixture_on(web, way, member.node, member.holder, member.waiter)
        if takes_fixture:
            _retime_holders(yard, way, count)
    for entry in range(count * (origin != machine)):
        _exchange_choice(yard, entry)
    return done


@inline
def _gather(yard: Yard, way: int, node: int, first: int) -> int:
    """List the run, or as much of its campaign as is ready, each with the choice of this node's machine."""
    web, count = yard.web, 0
    sides, runs, fixture = web.sides, web.runs, web.runs[first].fixture
    most = LARGEST_BLOCK if yard.kin[first].mate_count > 1 and uniform(web.rng) < _WHOLE_CAMPAIGNS else 1
    for _ in range(most - 1):
        each = sides[2 * first + way].previous
        if (
            each >= web.visit_count
            or each == node
            or runs[each].fixture != fixture
            or runs[each].swept == web.status[0].sweeps
        ):
            break
        first = each
    while count < most and first < web.visit_count and first != node and runs[first].fixture == fixture:
        choice = _choice_like(yard, first, node) if is_ready_now(web, way, first) else NONE
        if choice == NONE:
            break
        yard.block[count].node, yard.block[count].choice = first, choice
        count, first = count + 1, sides[2 * first + 1 - way].previous
    return count


@inline
def _choice_like(yard: Yard, node: int, like: int) -> int:
    """Which of a run's machines is that of another run; or NONE."""
    kin, other = yard.kin[node], yard.kin[like]
    if kin.first_choice == other.first_choice:
        return int(other.choice)
    for choice in range(kin.choice_count):
        if yard.choices[kin.first_choice + choice] == yard.web.runs[like].machine:
            return choice
    return NONE


@inline
def _exchange_choice(yard: Yard, entry: int) -> float:
    """A run of the block takes the choice that is listed with it, and lists its own. Gives the rise in its price."""
    web, node = yard.web, yard.block[entry].node
    kin = yard.kin[node]
    kin.choice, yard.block[entry].choice = yard.block[entry].choice, kin.choice
    if kin.is_uniform:
        web.runs[node].machine = yard.choices[kin.first_choice + kin.choice]
        return 0.0
    price, web.visits[node].option = web.visits[node].price + 0.0, kin.first_option + kin.choice
    remeasure(web, node)
    return float(web.visits[node].price - price)


@helper
def _take_fixture(yard: Yard, way: int, count: int) -> None:
    """The block gets the only copy of its fixture before all runs that the sweep has yet to time."""
    web = yard.web
    for entry in range(count):
        node = yard.block[entry].node
        holder, waiter = web.sides[2 * node + way].holder + 0, web.sides[2 * node + 1 - way].holder + 0
        yard.block[entry].holder, yard.block[entry].waiter = holder, waiter
        while (
            holder != NONE
            and web.runs[holder].swept != web.status[0].sweeps
            and not (entry and holder == yard.block[entry - 1].node)
        ):
            holder, waiter = web.sides[2 * holder + way].holder + 0, holder
        hand_fixture_on(web, way, node, holder, waiter)
    _retime_holders(yard, way, count)


@helper
def _retime_holders(yard: Yard, way: int, count: int) -> None:
    """What lies ahead of the runs that had the fixture before the block depends on whether the block still follows."""
    web = yard.web
    for entry in range(count - 1, -1, -1):
        node = yard.block[entry].holder + 0
        while (
            node != NONE
            and web.runs[node].swept != web.status[0].sweeps
            and not (entry and node == yard.block[entry - 1].node)
        ):
            own = web.sides[2 * node + 1 - way]
            own.lead, own.end = time_run(web, 1 - way, node, web.sides[2 * own.previous + 1 - way].end + own.setup)
            node = web.sides[2 * node + way].holder + 0


@inline
def _rise_in_waiting(yard: Yard, way: int, count: int, ready: float) -> float:
    """In what the block's own strands pay for being held and early. Backwards, its machine is `ready` then."""
    web, rise = yard.web, 0.0
    for entry in range(count):
        node = yard.block[entry if way else count - 1 - entry].node
        ready, old = time_run(web, 1, node, ready)[1], web.sides[2 * node + 1].end
        strand = web.sketch.strands[yard.kin[node].strand]
        if strand.holding_rate:
            way_in, begins = 0.0, web.sides[2 * strand.first_visit + 1].end if node > strand.first_visit else -FAR
            for each in range(strand.first_visit, node):
                way_in += web.sides[2 * each].first_time + web.sides[2 * each + 2].transfer
            rise += strand.holding_rate * (later(ready + way_in, begins) - later(old + way_in, begins))
        if node == strand.first_visit + strand.visit_count - 1:
            rise += (strand.earliness_rate - strand.holding_rate) * (ready - old)
    return rise


@inline
def _old_path(yard: Yard, way: int, node: int, count: int, is_near: bool, left: float) -> float:
    """The longest of the paths that the move changes. The run before the block ends at `left`.

    If the block `is_near` on this run's machine, the runs in between are timed too.
    """
    web, first, last = yard.web, yard.block[0].node, yard.block[count - 1].node
    sides, status, own = web.sides, web.status[0], web.sides[2 * node + way]
    free = sides[2 * own.previous + way].end + 0.0
    path = -FAR if is_near else free + own.setup + sides[2 * node + 1 - way].end
    node, free = node if is_near else first, free if is_near else left
    while True:
        lead, free = time_run(web, way, node, free + sides[2 * node + way].setup)
        path, status.effort = soft_max(status, path, path_onwards(web, way, node, lead, free)), status.effort + is_near
        ahead = sides[2 * node + 1 - way]
        if node == last:
            return soft_max(status, path, free + ahead.setup + sides[2 * ahead.previous + 1 - way].end)
        node = ahead.previous


@inline
def _new_path(
    yard: Yard,
    way: int,
    node: int,
    count: int,
    is_near: bool,
    left: float,
    opening: float,
    following: float,
    closing: float,
) -> float:
    """The same after the move, with these setups before the block, after it, and where it was. It times the block."""
    web, first, last = yard.web, yard.block[0].node, yard.block[count - 1].node
    sides, status, path = web.sides, web.status[0], -FAR
    free = sides[2 * sides[2 * node + way].previous + way].end + opening
    for entry in range(count):
        member = yard.block[entry]
        own = sides[2 * member.node + way]
        member.lead, member.end = own.lead, own.end
        own.lead, own.end = time_run(web, way, member.node, free)
        path, free = soft_max(status, path, path_onwards(web, way, member.node, own.lead, own.end)), own.end
    status.effort += 2 * count
    if not is_near:
        path = soft_max(status, path, free + following + sides[2 * node + 1 - way].end)
    while is_near and node != first:
        lead, left = time_run(web, way, node, free + following)
        path = soft_max(status, path, path_onwards(web, way, node, lead, left))
        free, following, node = left, sides[2 * node + 1 - way].setup, sides[2 * node + 1 - way].previous
    return soft_max(status, path, left + closing + sides[2 * sides[2 * last + 1 - way].previous + 1 - way].end)


@inline
def _is_near(web: Web, way: int, node: int, other: int) -> bool:
    for _ in range(_FURTHEST_PASSED):
        node = web.sides[2 * node + 1 - way].previous
        if node == other:
            return True
    return False
