import numpy as np
import pytest

from solver import GaSettings
from solver.ga.ga1 import Ga1


def new_ga1(least, most, population=20, mutation_rate=0.0):
    return Ga1(np.array(least), np.array(most), GaSettings(10, population, mutation_rate), np.random.default_rng(0))


def test_first_strings_take_every_count_within_the_limits():
    strings = new_ga1([1, 3, 2], [4, 3, 3], population=200).first_generation()
    assert [set(column) for column in strings.T] == [{1, 2, 3, 4}, {3}, {2, 3}]


def test_a_crossover_exchanges_the_stretch_between_any_two_cut_points():
    children = new_ga1([1] * 3, [2] * 3).cross(np.full((200, 3), 1), np.full((200, 3), 2))
    assert (children[:200] + children[200:] == 3).all()
    assert {"".join(map(str, child)) for child in children[:200]} == {"211", "121", "112", "221", "122", "222"}


@pytest.mark.parametrize("population", [2, 3, 20, 21])
def test_the_best_string_stays_and_only_the_top_half_breeds(population):
    strings = np.repeat(np.arange(population, 0, -1)[:, None], 5, axis=1)
    following = new_ga1([1] * 5, [30] * 5, population).next_generation(strings, strings[:, 0].astype(float))
    assert following.shape == strings.shape
    assert following[0].tolist() == [1] * 5
    assert following.max() <= (population + 1) // 2


def test_a_mutation_redraws_one_count_of_a_lot_that_has_a_choice():
    strings = np.ones((4000, 3), np.int64)
    new_ga1([1, 1, 1], [1000, 1, 1000], mutation_rate=0.25).mutate(strings)
    changed = strings != 1
    assert changed.sum(axis=1).max() == 1
    assert changed.mean(axis=0) == pytest.approx([0.125, 0, 0.125], rel=0.15)
