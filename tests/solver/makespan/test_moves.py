import itertools

import numba
import numpy as np
import pytest

from solver.kernels.linking import KernelCompiler
from solver.kernels.rng import new_rng
from solver.kernels.shop import pack_shop
from solver.makespan.former.balance import balanced_options
from solver.makespan.former.dispatch import Dispatcher
from solver.makespan.former.graph import load, makespan, move
from solver.makespan.former.jobs import Jobs
from solver.makespan.former.moves import list_moves, new_moves
from tests.solver.makespan.former.plain import longest_paths, makespan_shop, sequences_of

# Not `kernel`: its cache would not notice a change to the code under test.
callable_from_python = numba.njit(_nrt=False, pipeline_class=KernelCompiler)


@callable_from_python
def _list_moves(graph, moves, rng):
    return list_moves(graph, moves, makespan(graph), rng)


@callable_from_python
def _move(graph, index, option, slot):
    move(graph, index, option, slot)


def listed_moves(graph, seed):
    moves = new_moves(graph)
    count = _list_moves(graph, moves, new_rng(seed))
    assert count <= len(moves)
    return moves[:count].tolist()


def random_walk(seed, steps):
    """Yields a graph and its moves, and then makes one of them at random. One seed in four has crowded machines."""
    problem = makespan_shop(seed, lots=6, machines=4, steps=5) if seed % 4 else makespan_shop(seed, lots=16, machines=2)
    jobs, random = Jobs(problem, pack_shop(problem)), np.random.default_rng(seed)
    graph = jobs.new_graph()
    options = balanced_options(graph, jobs.quickest_options, random)
    load(graph, Dispatcher(graph, options).order(1.0, 1.0, random), options)
    for step in range(steps):
        moves = listed_moves(graph, step)
        yield graph, moves
        if moves:
            _move(graph, *moves[random.integers(len(moves))][1:])


def moved(graph, index, option, slot):
    copy = type(graph)(*(array.copy() for array in graph))
    _move(copy, index, option, slot)
    return copy


def assert_consistent(graph):
    operations, none = graph.operations[:-1], len(graph.order)
    assert (operations["end"].tolist(), operations["tail"].tolist()) == longest_paths(graph)
    assert graph.order[operations["place"]].tolist() == list(range(none))
    assert graph.sequences[operations["slot"]].tolist() == list(range(none))
    for machine, sequence in enumerate(sequences_of(graph)):
        assert (graph.options["machine"][operations["option"][sequence]] == machine).all()
        assert operations["machine_before"][sequence].tolist() == [none, *sequence][:-1]
        assert operations["machine_after"][sequence].tolist() == [*sequence, none][1:]
    for successor in ("job_after", "machine_after"):
        assert (operations["place"] < graph.operations["place"][operations[successor]]).all()


@pytest.mark.parametrize("seed", range(20))
def test_heads_tails_and_order_stay_true_along_a_walk(seed):
    for graph, _ in random_walk(seed, 40):
        assert_consistent(graph)


def test_no_listed_move_makes_a_cycle():
    changes_machine = []
    for seed in range(24):
        for graph, moves in random_walk(seed, 4):
            for _, index, option, slot in moves:
                assert_consistent(moved(graph, index, option, slot))
                changes_machine.append(option != graph.operations["option"][index])
    assert 100 < sum(changes_machine) < len(changes_machine) - 100


def plain_estimate(graph, index, slot):
    """Time the reordered operations one by one, with the old ends and tails of all others."""
    operations, source = graph.operations, int(graph.operations["slot"][index])
    first, last = sorted((source, slot))
    stretch = [each for each in graph.sequences[first : last + 1].tolist() if each != index]
    stretch.insert(slot - first, index)
    end, longest = operations["end"][graph.sequences[first - 1]], 0
    for operation in operations[stretch]:
        end = max(end, operations["end"][operation["job_before"]] + operation["wait"]) + operation["duration"]
        longest = max(longest, end + operation["lag"] + operations["tail"][operation["job_after"]])
    return max(longest, end + operations["tail"][graph.sequences[last + 1]])


def test_estimates_match_timing_the_moved_operations_one_by_one():
    checked = 0
    for graph, moves in itertools.chain.from_iterable(random_walk(seed, 10) for seed in range(20)):
        for estimate, index, option, slot in moves:
            if option == graph.operations["option"][index]:
                assert estimate == plain_estimate(graph, index, slot)
                checked += 1
    assert checked > 500
