from collections import Counter

import pytest

from app.errors import InvalidRequest
from tests.random_plants.plants import drawn_plant
from tests.random_plants.shrinking import shrunk
from tests.random_plants.trial import trials_of_seed
from tests.translate.bodies import accepted


@pytest.mark.parametrize("first", range(0, 60, 20))
def test_a_plant_and_its_next_morning_get_sound_plans(first):
    """`python -m benchmarks.random_plants` tries more seeds, and makes a failing one small."""
    trials = [(seed, trial) for seed in range(first, first + 20) for trial in trials_of_seed(seed)]
    assert [(seed, trial.faults) for seed, trial in trials if trial.fails] == []
    assert sum(bool(trial.faults) for _, trial in trials) <= 6
    assert sum(trial.job is not None for _, trial in trials) >= 45


def test_most_drawn_plants_are_accepted():
    refusals = Counter()
    for seed in range(100):
        try:
            accepted(drawn_plant(seed))
        except InvalidRequest as refusal:
            refusals[refusal.faults[0].code] += 1
    assert refusals.total() < 50, refusals


def test_shrinking_leaves_only_what_the_fault_needs():
    def has_a_large_lot(case):
        return any(lot.get("quantity", 0) >= 2 for lot in case["request"]["lots"])

    request = shrunk({"request": drawn_plant(3)}, has_a_large_lot)["request"]
    assert [{**lot, "id": "A"} for lot in request.pop("lots")] == [{"id": "A", "quantity": 2, "route": []}]
    assert request == {"machines": []}
