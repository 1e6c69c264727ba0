"""The operations of a load share a recipe, its room and its times."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from solver.model.validator.subject import Rule, Subject

_ROOM_TOLERANCE = 1e-9


def membership_rules(subject: Subject) -> Iterator[Rule]:
    """Which operations are in a load. The other rules take that for granted."""
    belongs = subject.has_length & (subject.load_share > 0)
    yield belongs & ~subject.in_load, "is in no load, though its machine works in loads"
    yield ~belongs & subject.in_load, "is in a load, though it has no length or its machine does not work in loads"


def load_rules(subject: Subject) -> Iterator[Rule]:
    plan, carrier, running = subject.plan, subject.carrier, subject.operations.is_running
    if plan.load is None:
        return
    apart = (plan.start != plan.start[carrier]) | (plan.end != plan.end[carrier])
    yield apart, "does not start and end with the rest of its load"
    yield ~subject.carries & (plan.setup_time != 0), "has a setup, though it is not the first of its load"
    # A running load is a fact, so its recipes and its room are not judged.
    has_begun = (np.bincount(carrier, running, len(carrier)) > 0)[carrier]
    yield has_begun & ~running, "joins a load that is already running"
    yield ~has_begun & (subject.fixture != subject.fixture[carrier]), "has another fixture than the first of its load"
    room = np.bincount(carrier, subject.operations.quantity * subject.load_share * subject.in_load, len(carrier))
    yield ~has_begun & (room > 1 + _ROOM_TOLERANCE), "is the first of a load that takes more room than there is"
    firsts = np.flatnonzero(subject.in_load & subject.carries)
    firsts = firsts[np.lexsort((plan.start[firsts], plan.machine[firsts]))]
    number = np.arange(len(firsts)) - np.searchsorted(plan.machine[firsts], plan.machine[firsts]) + 1
    misnumbered = subject.flags(firsts[plan.load[firsts] != number])
    yield misnumbered, "is in a load whose number is not its place among its machine's loads"
