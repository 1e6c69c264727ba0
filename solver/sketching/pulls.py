"""The move that forms campaigns: runs that lie ahead of a sweep are pulled to its front, on any machine that they may use.

It is priced in money: its setups, what its own strands pay for waiting, and the weight of the paths that it changes.
"""

from __future__ import annotations

from solver.kernels.jit import helper, inline
from solver.kernels.rng import below, uniform
from solver.rules.shop import NONE
from solver.sketching.sketch import FAR, later
from solver.sketching.timing import is_ready_now, pass_run, path_onwards, time_run
from solver.sketching.web import DRAWS, Web, link, remeasure, setup_of, soft_max
from solver.sketching.weights import cost_of_longer_paths
from solver.sketching.yard import LARGEST_BLOCK, Yard

_FURTHEST_PASSED = 10


@inline
def try_to_pull(yard: Yard, way: int, node: int, first: int, done: int) -> int:
    """Offer the turn of a run to another, or to its campaign. `done` counts the runs that the sweep has timed."""
    web = yard.web
    sides, runs = web.sides, web.runs
    count = _gather(yard, way, node, first)
    if count == 0:
        return done
    first, last, own = yard.block[0], yard.block[count - 1], sides[2 * node + way]
    source, after, before = sides[2 * first + way].previous + 0, sides[2 * last + 1 - way].previous + 0, own.previous + 0
    origin, machine = runs[first].machine + 0, runs[node].machine + 0
    if after == node or origin == NONE:
        return done
    closing = setup_of(web, way, source, after)
    saved = closing - sides[2 * first + way].setup - sides[2 * last + 1 - way].setup
    room = web.status[0].temperature * web.draws[below(web.rng, DRAWS)] - saved * web.sketch.machines[origin].setup_rate
    left = sides[2 * source + way].end + (0.0 if runs[source].swept == web.status[0].sweeps or source >= web.visit_count else yard.gains[origin])
    old, free = -FAR, left + sides[2 * first + way].setup
    for entry in range(count):
        lead, free = time_run(web, way, yard.block[entry], free)
        old = soft_max(web.status[0], old, path_onwards(web, way, yard.block[entry], lead, free))
    old = soft_max(web.status[0], old, free + sides[2 * last + 1 - way].setup + sides[2 * after + 1 - way].end)
    for entry in range(count * (origin != machine)):
        room -= _exchange_choice(yard, entry)
    opening, following = setup_of(web, way, before, first), setup_of(web, way, last, node)
    room -= (opening + following - own.setup) * web.sketch.machines[machine].setup_rate
    web.status[0].effort += 2 + count
    is_worth_it = runs[first].machine != NONE and (room > -web.status[0].temperature or old > -3 * web.status[0].scale)
    if is_worth_it:
        if web.status[0].values_waiting:
            room -= _rise_in_waiting(yard, way, count, sides[2 * (before if way else node) + 1].end + (opening if way else following))
        is_worth_it = _rise_in_lateness(yard, way, node, count, origin == machine, old, left, opening, following, closing) <= room
    if not is_worth_it:
        for entry in range(count * (origin != machine)):
            _exchange_choice(yard, entry)
        return done
    link(web, way, source, after, closing)
    for entry in range(count):
        each = yard.block[entry]
        web.visits[each].option, web.visits[each].machine = yard.kin[each].first_option + yard.kin[each].choice, machine
        link(web, way, before, each, opening * (entry == 0))
        side = sides[2 * each + way]
        yard.gains[origin] -= side.length * (origin != machine)
        side.lead, side.end = time_run(web, way, each, sides[2 * before + way].end + side.setup)
        done, before = pass_run(web, way, each, done), each
    link(web, way, last, node, following)
    yard.fronts[machine] = last
    return done


@inline
def _gather(yard: Yard, way: int, node: int, first: int) -> int:
    """List the run, or as much of its campaign as is ready, with the choices that would take them to this node's machine."""
    web, count = yard.web, 0
    sides, runs, fixture = web.sides, web.runs, web.runs[first].fixture
    most = LARGEST_BLOCK if yard.kin[first].mate_count > 1 and uniform(web.rng) < yard.p[11] else 1
    for _ in range(most - 1):
        each = sides[2 * first + way].previous
        if each >= web.visit_count or each == node or runs[each].fixture != fixture or runs[each].swept == web.status[0].sweeps:
            break
        first = each
    while count < most and first < web.visit_count and first != node and runs[first].fixture == fixture:
        choice = _choice_like(yard, first, node) if is_ready_now(web, way, first) else NONE
        if choice == NONE:
            break
        yard.block[count], yard.old_choices[count] = first, choice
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
    web, node = yard.web, yard.block[entry]
    kin = yard.kin[node]
    kin.choice, yard.old_choices[entry] = yard.old_choices[entry], kin.choice
    if kin.is_uniform:
        web.runs[node].machine = yard.choices[kin.first_choice + kin.choice]
        return 0.0
    price, web.visits[node].option = web.visits[node].price + 0.0, kin.first_option + kin.choice
    remeasure(web, node)
    return float(web.visits[node].price - price)


@inline
def _rise_in_waiting(yard: Yard, way: int, count: int, ready: float) -> float:
    """In what the block's own strands pay for being held and early. Backwards, its machine is `ready` then."""
    web, rise = yard.web, 0.0
    for entry in range(count):
        node = yard.block[entry if way else count - 1 - entry]
        ready, old = time_run(web, 1, node, ready)[1], web.sides[2 * node + 1].end
        strand = web.sketch.strands[yard.kin[node].strand]
        if strand.holding_rate:
            way_in, begins = 0.0, web.sides[2 * strand.first_visit + 1].end if node > strand.first_visit else -FAR
            for each in range(strand.first_visit, node):
                way_in += web.sides[2 * each].first_time + web.sides[2 * each + 2].transfer
            rise += strand.holding_rate * yard.p[6] * (later(ready + way_in, begins) - later(old + way_in, begins)) * (1 - yard.p[8])
            rise += strand.holding_rate * yard.p[6] * (ready - old) * yard.p[8]
        if node == strand.first_visit + strand.visit_count - 1:
            rise += (strand.earliness_rate * yard.p[9] - strand.holding_rate) * (ready - old)
    return rise


@inline
def _rise_in_lateness(
    yard: Yard, way: int, node: int, count: int, is_own: bool, old: float, left: float, opening: float, following: float, closing: float
) -> float:
    """`old` is the longest path through the block where it is. It `is_own` if that is on this node's machine."""
    web, first, last = yard.web, yard.block[0], yard.block[count - 1]
    sides, status, before = web.sides, web.status[0], web.sides[2 * node + way].previous
    source, rest = sides[2 * first + way].previous, closing + sides[2 * sides[2 * last + 1 - way].previous + 1 - way].end
    new, free = -FAR, sides[2 * before + way].end + opening
    for entry in range(count):
        lead, free = time_run(web, way, yard.block[entry], free)
        new = soft_max(status, new, path_onwards(web, way, yard.block[entry], lead, free))
    status.effort += 2 * count
    if is_own and _is_near(web, way, node, first):
        free, old, was_free = free + following, -FAR, sides[2 * before + way].end + 0.0
        while node != first:
            lead, was_free = time_run(web, way, node, was_free + sides[2 * node + way].setup)
            old = soft_max(status, old, path_onwards(web, way, node, lead, was_free))
            lead, free = time_run(web, way, node, free)
            new = soft_max(status, new, path_onwards(web, way, node, lead, free))
            free += sides[2 * node + 1 - way].setup * (node != source)
            node, status.effort = sides[2 * node + 1 - way].previous, status.effort + 2
        for entry in range(count):
            lead, was_free = time_run(web, way, yard.block[entry], was_free + sides[2 * yard.block[entry] + way].setup)
            old = soft_max(status, old, path_onwards(web, way, yard.block[entry], lead, was_free))
        old = soft_max(status, old, was_free + sides[2 * last + 1 - way].setup + rest - closing)
        return cost_of_longer_paths(web, old, soft_max(status, new, free + rest), yard.p[3]) * yard.p[2]
    tail = sides[2 * node + 1 - way].end
    old = soft_max(status, old, sides[2 * before + way].end + sides[2 * node + way].setup + tail)
    new = soft_max(status, soft_max(status, new, free + following + tail), left + rest)
    return cost_of_longer_paths(web, old, new, yard.p[3]) * yard.p[2]


@inline
def _is_near(web: Web, way: int, node: int, other: int) -> bool:
    for _ in range(_FURTHEST_PASSED):
        node = web.sides[2 * node + 1 - way].previous
        if node == other:
            return True
    return False
