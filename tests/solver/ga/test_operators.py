from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

from solver.ga import operators
from solver.ga.strings import Splits
from solver.kernels.rng import new_rng
from solver.rules.packing import pack_shop
from tests.solver.kernels.calling import from_python
from tests.solver.shops import random_shop


def jox(gene_sublot, preserved, parent, donor):
    child, spare = np.empty((2, len(parent)), np.uint32)
    arrays = (np.array(gene_sublot, "u4"), np.array(preserved, "u1"), np.array(parent, "u4"), np.array(donor, "u4"))
    from_python(operators.jox)(*arrays, child, spare)
    return child.tolist()


def finest_split(seed):
    problem = random_shop(seed)
    splits = Splits(problem, pack_shop(problem))
    return splits.split(splits.most)


def shuffled(split, rng):
    string = np.zeros(len(split.gene_sublot), np.uint32)
    from_python(operators.shuffle)(split, string, rng)
    return string


def wheel_of(values):
    wheel = np.empty(len(values))
    from_python(operators.fill_wheel)(np.array(values, float), wheel)
    return wheel


def test_jox_gives_the_children_of_the_papers_figure_4():
    names = ["J11", "J12", "J13", "J21", "J22"]
    preserved = [name in ("J13", "J21") for name in names]
    one, two = ([names.index(name) for name in text.split()] for text in ("J12 J22 J13 J21 J11", "J22 J11 J21 J12 J13"))
    children = [" ".join(names[gene] for gene in jox(range(5), preserved, *pair)) for pair in ((one, two), (two, one))]
    assert children == ["J22 J11 J13 J21 J12", "J12 J22 J21 J11 J13"]


def test_jox_crosses_each_machines_list_by_itself():
    for seed in range(50):
        split, rng = finest_split(seed), new_rng(seed)
        parent, donor = shuffled(split, rng).tolist(), shuffled(split, rng).tolist()
        preserved = np.random.default_rng(seed).integers(2, size=split.counts.sum())
        stays, expected = preserved[split.gene_sublot], []
        for first, end in pairwise(split.list_edges):
            others = (gene for gene in donor[first:end] if not stays[gene])
            expected += [gene if stays[gene] else next(others) for gene in parent[first:end]]
        assert jox(split.gene_sublot, preserved, parent, donor) == expected


def test_a_random_string_lists_each_sublot_once_on_each_machine_that_it_may_visit():
    for seed in range(50):
        problem, split = random_shop(seed), finest_split(seed)
        sublots = [lot for lot in problem.lots for _ in range(lot.max_count)]
        visited = [{option.machine for step in lot.route for option in step.options} for lot in sublots]
        listed = split.gene_sublot[shuffled(split, new_rng(seed))]
        for machine, (first, end) in enumerate(pairwise(split.list_edges)):
            assert sorted(listed[first:end]) == [index for index, each in enumerate(visited) if machine in each]


def test_all_orders_are_drawn_alike():
    problem = random_shop(0, lots=3, machines=1, features=())
    split, rng = Splits(problem, pack_shop(problem)).split(np.ones(3, np.int64)), new_rng(0)
    drawn = Counter(tuple(shuffled(split, rng)) for _ in range(6000))
    assert list(drawn.values()) == pytest.approx([1000] * 6, rel=0.12)


def test_a_mutation_exchanges_two_sublots_of_one_machine():
    exchanges = 0
    for seed in range(50):
        split, rng = finest_split(seed), new_rng(seed)
        before = shuffled(split, rng)
        after = before.copy()
        from_python(operators.swap_two)(split, after, rng)
        if len(places := np.flatnonzero(before != after)):
            assert after[places].tolist() == before[places[::-1]].tolist()
            assert len(places) == 2 * len(set(np.searchsorted(split.list_edges, places, "right"))) == 2
            exchanges += 1
    assert exchanges > 45  # A machine with one sub-lot has nothing to exchange.


def test_fitness_is_the_papers_equation_10():
    """MAX + MIN is 70 and the average is 30."""
    assert np.diff(wheel_of([10, 20, 60]), prepend=0) == pytest.approx([60 / 30, 50 / 30, 10 / 30])


@pytest.mark.parametrize(
    ("values", "shares"),
    [([10, 20, 60], [6 / 12, 5 / 12, 1 / 12]), ([0, 0, 0], [1 / 3] * 3), ([5, 0, 5], [0, 1, 0])],
)
def test_the_wheel_draws_in_proportion_to_fitness(values, shares):
    wheel, rng = wheel_of(values), new_rng(1)
    drawn = np.bincount([from_python(operators.spin)(wheel, rng) for _ in range(10_000)], minlength=3)
    assert drawn / 10_000 == pytest.approx(shares, rel=0.1)
