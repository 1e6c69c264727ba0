"""Looks for the dispatch rule that suits a shop, by varying the best ones so far."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from solver.search.engine import Engine
from solver.search.plan.state import GAIN
from solver.search.start.floor import Rule

_LOWEST = Rule(0.2, 0.1, 0.5, 0.03, 0.01, 0.3, 2.0, 1.0, 0.2, 0.03, 0.01, 0.002, 0.2, 0.02, 0.7, 0.5, 0.1, 0.02)
_FIRST = Rule(1.1, 0.7, 8.0, 0.3, 0.06, 25.0, 12.0, 14.0, 8.0, 0.27, 0.05, 0.015, 4.0, 0.7, 7.5, 16.0, 0.9, 0.3)
_HIGHEST = Rule(300.0, 6.0, 200.0, 50.0, 1.0, 60.0, 60.0, 100.0, 25.0, 10.0, 5.0, 10.0, 40.0, 3.0, 20.0, 40.0, 1.5, 2.0)
"""`in_process` is for each machine here."""
_JOB_SHOP = Rule(3.0, 0.8, 6.0, 1.0, 0.2, 15.0, 40.0, 30.0, 3.0, 0.15, 0.2, 0.005, 1.0, 2.0, 15.0, 3.0, 1.0, 0.3)
_OTHERS = (
    _JOB_SHOP._replace(look_ahead=6.0, stretch=1.5, idling=2.0, whole_route=0.9),  # for an overloaded job shop
    _JOB_SHOP._replace(look_ahead=30.0, stretch=1.5, idling=25.0, setups=15.0, split_below=0.5),  # a slack one
    _JOB_SHOP,
    _FIRST._replace(look_ahead=0.7, setups=3.0, sticking=15.0, split_worth=0.35, longest_run=5.0, stagger=0.6),
    _JOB_SHOP._replace(look_ahead=13.0, idling=50.0, setups=12.0, split_below=2.0, queueing=3.5, overrun=0.04),
)
_CAUTIOUS = _FIRST._replace(look_ahead=3.0, bottlenecks=2.0, overrun=0.5, advance=0.2)
_MANY_STEPS = 10_000
"""A shop with more has time for few rules, so it begins with one that is seldom far off."""
_LEADERS = 8
_QUEUE_EFFORT = 5_000_000
"""A dispatch looks at about so many waiting lots at most."""


class Starts:
    def __init__(self, engine: Engine, random: np.random.Generator) -> None:
        self._engine, self._random = engine, random
        self._leaders: list[tuple[float, NDArray[np.float64]]] = []
        """The promises and logarithms of the best rules since the last restart, best first."""
        self._record, self._record_objective = np.log(_FIRST), math.inf
        self._untried = list(_OTHERS)
        self._lowest, self._highest = np.log(_LOWEST), np.log(_HIGHEST)

    def first(self) -> None:
        self._dispatch(np.log(_CAUTIOUS if self._engine.state.sizes.steps > _MANY_STEPS else _FIRST))

    def restart(self) -> None:
        """Begin again, from a rule some way off the best of all."""
        self._leaders.clear()
        self._dispatch(self._record + self._random.normal(0, 0.12, len(_FIRST)) * (self._highest - self._lowest))

    def vary(self) -> None:
        """A rule's objective is partly luck, so several good ones breed, as in differential evolution."""
        if self._untried:
            self._dispatch(np.log(self._untried.pop()))
            return
        random, rules = self._random, [rule for _, rule in self._leaders]
        base = rules[int(len(rules) * random.random() ** 2)]
        one, other = random.integers(len(rules), size=2)
        steps = random.normal(0, 0.03 * 10 ** random.random(), len(_FIRST)) * (random.random(len(_FIRST)) < 0.4)
        self._dispatch(base + 0.6 * (rules[one] - rules[other]) + steps * (self._highest - self._lowest))

    def _dispatch(self, logarithms: NDArray[np.float64]) -> None:
        logarithms, sizes = np.clip(logarithms, self._lowest, self._highest), self._engine.state.sizes
        rule = Rule(*np.exp(logarithms).tolist())
        in_process = min(rule.in_process, 2 + _QUEUE_EFFORT / sizes.steps) * sizes.machines
        self._engine.dispatch(rule._replace(in_process=in_process))
        objective = self._engine.promise()
        self._leaders.insert(sum(each < objective * GAIN for each, _ in self._leaders), (objective, logarithms))
        del self._leaders[_LEADERS:]
        if objective < self._record_objective * GAIN:
            self._record, self._record_objective = logarithms, objective
