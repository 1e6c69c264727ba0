import numpy as np
import pytest

from solver.kernels.rng import below, new_rng, uniform
from tests.solver.kernels.calling import from_python


def splitmix64(state):
    while True:
        bits = state = (state + 0x9E3779B97F4A7C15) % 2**64
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
        yield bits ^ bits >> 31


def test_it_is_splitmix64():
    rng = new_rng(1)
    expected = splitmix64(int(rng[0]))
    assert [from_python(uniform)(rng) for _ in range(100)] == [(next(expected) >> 11) / 2**53 for _ in range(100)]


def test_each_seed_and_stream_has_its_own_state():
    streams = [(seed, stream) for seed in (0, 1, -1, 2**53) for stream in range(50)]
    states = [int(new_rng(*each)[0]) for each in streams]
    assert len(set(states)) == len(streams)
    assert states == [int(new_rng(*each)[0]) for each in streams]


@pytest.mark.parametrize("bound", [1, 2, 7])
def test_all_numbers_below_the_bound_are_drawn_alike(bound):
    rng = new_rng(bound)
    counts = np.bincount([from_python(below)(rng, bound) for _ in range(2000 * bound)])
    assert counts == pytest.approx([2000] * bound, rel=0.1)
