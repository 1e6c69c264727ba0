import random

import pytest

from solver import Lot, Machine, Need, Option, Problem, Resource, Step
from solver.rules.board import begin_round, new_board
from solver.rules.packing import pack_shop
from solver.rules.shop import NONE
from solver.rules.skylines import raise_skyline, too_high_until
from tests.solver.kernels.calling import from_python


@pytest.mark.parametrize("seed", range(5))
def test_a_skyline_agrees_with_the_load_at_each_instant(seed):
    rng, step = random.Random(seed), Step((Option(0, 1.0, needs=(Need(0), Need(1))),), 0)
    problem = Problem((Machine(),), (Lot(30, (step,), max_count=30),), resources=(Resource(9.0), Resource(9.0)))
    board, loads, held = new_board(pack_shop(problem), 1, 1, 2), [[0] * 100, [0] * 100], []
    from_python(begin_round)(board)
    for _ in range(150):
        if held and rng.random() < 0.3:
            pool, thirds, start, end = held.pop(rng.randrange(len(held)))
            thirds = -thirds
        else:
            held.append((rng.randrange(2), rng.choice([1, 3]), start := rng.randrange(80), start + rng.randint(1, 15)))
            pool, thirds, start, end = held[-1]
        from_python(raise_skyline)(board, 0, pool, thirds / 3, start, end)
        load, most = loads[pool], rng.randrange(10)
        load[start:end] = [each + thirds for each in load[start:end]]
        start, end = sorted(rng.sample(range(100), 2))
        until = max((instant for instant in range(start, end) if load[instant] > most), default=NONE)
        while until != NONE and load[until] > most:
            until += 1
        assert from_python(too_high_until)(board, pool, most / 3 + 1e-9, start, end) == until
