import itertools

import numba
import numpy as np
import pytest

from solver.kernels.linking import KernelCompiler
from solver.kernels.rng import new_rng
from solver.makespan.counts import Counts
from solver.makespan.drafts import Draft
from solver.makespan.graph import makespan, move
from solver.makespan.jobs import Jobs
from solver.makespan.moves import critical_path, list_moves, new_moves
from solver.makespan.resizing import try_resizing
from solver.makespan.setting import Setting
from solver.rules.packing import pack_shop
from tests.solver.makespan.plain import arcs_of, longest_paths, makespan_shop, sequences_of

LIST, MOVE, RESIZE = range(3)
TIMED_IN_FULL = {"calendars", "resource_calendars", "closed_for_good", "setup_needs_parts"}
"""The twin of the longest paths does not know these."""


# Not `kernel`: its cache would not notice a change to the code under test.
@numba.njit(_nrt=False, pipeline_class=KernelCompiler)
def _do(action, graph, moves, path, rng, index, option, slot):
    if action == MOVE:
        move(graph, index, option, slot)
        return 0
    length = critical_path(graph, path, makespan(graph), rng)
    if action == RESIZE:
        return int(try_resizing(graph, path, length, makespan(graph), rng))
    return list_moves(graph, moves, path, length, rng)


def do(action, graph, seed=0, *chosen):
    moves, path = new_moves(graph), np.zeros(len(graph.order) + 1, np.uint32)
    count = _do(action, graph, moves, path, new_rng(seed), *(chosen or (0, 0, 0)))
    assert count <= len(moves)
    return moves[:count][["estimate", "operation", "option", "slot"]].tolist() if action == LIST else count


def random_walk(seed, steps, without=TIMED_IN_FULL, **shape):
    """Yields a draft, its graph and its moves, and then makes one at random. One seed in four has crowded machines."""
    shape |= {"lots": 5, "machines": 4} if seed % 4 else {"lots": 10, "machines": 2}
    problem, random = makespan_shop(seed, without=without, **shape), np.random.default_rng(seed)
    setting = Setting(problem, pack_shop(problem))
    counts = Counts(problem, setting)
    jobs = Jobs(setting, counts.levels[-1])
    draft = Draft(
        jobs, counts.all_sizes(jobs.counts), jobs.facts["first_option"][:-1].copy(), random.permutation(len(jobs.job))
    )
    graph = draft.graph()
    for step in range(steps):
        moves = do(LIST, graph, step)
        yield draft, graph, moves
        if moves:
            do(MOVE, graph, 0, *moves[random.integers(len(moves))][1:])


def moved(graph, *chosen):
    copy = graph._replace(
        **{name: getattr(graph, name).copy() for name in ("operations", "facts", "lanes", "sequences", "order")}
    )
    do(MOVE, copy, 0, *chosen)
    return copy


def assert_consistent(graph):
    operations, none = graph.operations[:-1], len(graph.order)
    assert (operations["end"].tolist(), operations["tail"].tolist()) == longest_paths(graph)
    assert graph.order[operations["place"]].tolist() == list(range(none))
    assert graph.sequences[operations["slot"]].tolist() == list(range(none))
    for lane, sequence in enumerate(sequences_of(graph)):
        assert (graph.facts["lane"][sequence] == lane).all()
        assert operations["machine_before"][sequence].tolist() == [none, *sequence][:-1]
        assert operations["machine_after"][sequence].tolist() == [*sequence, none][1:]
    assert all(operations["place"][one] < operations["place"][other] for one, other, _ in arcs_of(graph))


@pytest.mark.parametrize("seed", range(20))
def test_heads_tails_and_order_stay_true_along_a_walk(seed):
    for _, graph, _ in random_walk(seed, 25):
        assert_consistent(graph)


def test_a_walk_under_all_rules_has_the_times_of_a_graph_loaded_anew():
    for seed in range(60):
        for draft, graph, _ in random_walk(seed, 15, without=()):
            operations = graph.operations[:-1]
            anew = (
                Draft(draft.jobs, draft.sizes, operations["option"].copy(), operations["place"]).graph().operations[:-1]
            )
            assert operations[["end", "tail"]].tolist() == anew[["end", "tail"]].tolist(), seed


def test_no_listed_move_makes_a_cycle():
    changes_machine = []
    for seed in range(24):
        for _, graph, moves in random_walk(seed, 2, rules={"after_lots", "after_units", "unlimited"}):
            for _, index, option, slot in moves[:: 1 + len(moves) // 20]:
                assert_consistent(moved(graph, index, option, slot))
                changes_machine.append(option != graph.operations["option"][index])
    assert 50 < sum(changes_machine) < len(changes_machine) - 50


def test_a_trade_of_units_lengthens_nothing_and_a_refused_one_leaves_no_trace():
    traded = []
    for seed in range(20):
        for step, (_, graph, _) in enumerate(random_walk(seed, 1, rules={"free_sizes", "containers"})):
            for attempt in range(15):
                before = graph.operations[["end", "tail"]].copy(), graph.facts["size"].copy()
                traded.append(do(RESIZE, graph, step + attempt))
                assert_consistent(graph)
                assert graph.operations["end"].max() <= before[0]["end"].max()
                assert graph.facts["size"].sum() == before[1].sum()
                assert traded[-1] == (graph.facts["size"] != before[1]).any()
    assert 10 < sum(traded) < len(traded) - 10


def plain_estimate(graph, index, slot):
    """Time the reordered operations one by one, with the old ends and tails of all others."""
    old, new = graph.operations, moved(graph, index, int(graph.operations["option"][index]), slot)
    first, last = sorted((int(old["slot"][index]), slot))
    end, longest, gap = old["end"][new.sequences[first - 1]], 0, new.operations["gap"]
    for each in new.sequences[first : last + 1]:
        end = max(end + gap[each], old["end"][old["job_before"][each]] + old["wait"][each]) + old["duration"][each]
        longest = max(longest, end + old["lag"][each] + old["tail"][old["job_after"][each]])
    return max(longest, end + gap[new.sequences[last + 1]] + old["tail"][new.sequences[last + 1]])


def test_estimates_match_timing_the_moved_operations_one_by_one():
    checked = 0
    for _, graph, moves in itertools.chain.from_iterable(random_walk(seed, 3) for seed in range(20)):
        for estimate, index, option, slot in moves[:: 1 + len(moves) // 30]:
            if option == graph.operations["option"][index]:
                assert estimate == plain_estimate(graph, index, slot)
                checked += 1
    assert checked > 300
