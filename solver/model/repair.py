"""The plan before, laid over what is left of each lot: where a search that plans again begins."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from solver.model.plan import STAFF, Outline
from solver.model.previous import OldStint, OldSublot
from solver.model.problem import FOREVER, Lot, Problem, Step
from solver.model.splits import Portion, allowed_counts, free_size_limits, max_counts, passed, portions


class _Sublot(NamedTuple):
    portion: int
    size: int
    model: OldSublot
    """The old sub-lot whose machines and starts it takes."""
    is_heir: bool
    """False for units that the old plan did not have, which only follow their model."""


class _Place(NamedTuple):
    machine: int
    start: int
    frozen: bool
    staff: tuple[OldStint, ...] = ()


def inherit(problem: Problem) -> Outline:
    """A lot that the old plan lacks, or of which nothing is left, has the count 0.

    A running operation starts before all others and is never frozen: its own rule holds it.
    """
    old_lots = problem.previous.sublots if problem.previous else {}
    first = min([0, *(sublot.operations[0].start for sublots in old_lots.values() for sublot in sublots)]) - 1
    counts = np.zeros(len(problem.lots), np.int64)
    sublots: list[tuple[int, int]] = []
    places: list[_Place] = []
    for index, (lot, most) in enumerate(zip(problem.lots, max_counts(problem).tolist(), strict=True)):
        if old := old_lots.get(index):
            left = portions(lot)
            heirs = list(_split(lot, left, old, most))
            counts[index] = len(heirs)
            sublots += [(heir.size, heir.portion) for heir in heirs]
            places += _place(problem, lot, left, heirs, first)
    sizes, portion = np.array(sublots, np.int64).reshape(-1, 2).T.copy()
    machine, start, frozen = np.array([place[:3] for place in places], np.int64).reshape(-1, 3).T.copy()
    staff = [(operation, *stint) for operation, place in enumerate(places) for stint in place.staff]
    people = np.array(staff, STAFF) if staff else None
    return Outline(counts, sizes, portion, machine, start, frozen.astype(np.bool_), people)


def is_allowed(lot: Lot, portion: Portion, sizes: Sequence[int]) -> bool:
    """Whether the portion may be cut into these sizes, taken in any order."""
    count = len(sizes)
    if sum(sizes) != portion.quantity or count not in allowed_counts(lot, portion):
        return False
    if lot.split_rule != "free" or lot.sublot_sizes or portion.is_one_sublot:
        return sorted(sizes) == sorted(_ruled_sizes(lot, portion, count))
    least, most = free_size_limits(lot, portion, count)
    return least <= min(sizes) and max(sizes) <= most and sum(size % lot.container_size > 0 for size in sizes) <= 1


def _ruled_sizes(lot: Lot, portion: Portion, count: int) -> list[int]:
    return list(lot.sublot_sizes) or lot.sizes(count, portion.quantity)


def _split(lot: Lot, left: list[Portion], old: Sequence[OldSublot], most: int) -> Iterator[_Sublot]:
    allowed = [allowed_counts(lot, portion) for portion in left]
    spare = most - sum(counts[0] for counts in allowed)
    last = max(old, key=lambda sublot: sublot.operations[-1].start)
    for index, (portion, counts, forebears) in enumerate(zip(left, allowed, _match(lot, left, old), strict=True)):
        count = min((n for n in counts if n <= counts[0] + spare), key=lambda n: abs(n - len(forebears)))
        spare -= count - counts[0]
        sizes = _nearest_sizes(lot, portion, count, [sublot.quantity for sublot in forebears])
        models = _models(sizes, forebears) if forebears else [last] * count
        yield from (_Sublot(index, size, model, bool(forebears)) for size, model in zip(sizes, models, strict=True))


def _match(lot: Lot, left: list[Portion], old: Sequence[OldSublot]) -> list[list[OldSublot]]:
    """For each portion, the old sub-lots that it consists of, the earliest first."""
    free = sorted(old, key=_standing)
    finished = passed(lot)[-1]
    is_behind = sum(sublot.quantity for sublot in old if _standing(sublot)[0] <= -len(lot.route)) > finished
    matched = _as_planned(left, [] if is_behind else free)
    taken = {id(sublot) for found in matched for sublot in found}
    free = [sublot for sublot in free if id(sublot) not in taken]

    # The floor is ahead or behind, or the quantity has changed. Sub-lots seldom overtake, so the order decides.
    others = [index for index, found in enumerate(matched) if not found]
    surplus = sum(sublot.quantity for sublot in free) - sum(left[index].quantity for index in others)
    while free and 2 * surplus > free[0].quantity and (finished or free[0].operations[-1].end <= 0):
        surplus -= free.pop(0).quantity
    ends = list(accumulate(left[index].quantity for index in others))
    for sublot, end in zip(free, accumulate(sublot.quantity for sublot in free), strict=True):
        if others:
            matched[others[min(bisect_right(ends, end - (sublot.quantity + 1) // 2), len(ends) - 1)]].append(sublot)
    # A portion may be a part of a sub-lot, as when half of one is done.
    old_ends = list(accumulate(sublot.quantity for sublot in free))
    for index, end in zip(others, ends, strict=True):
        if not matched[index] and (place := bisect_right(old_ends, end - left[index].quantity)) < len(free):
            matched[index].append(free[place])
    return matched


def _standing(sublot: OldSublot) -> tuple[int, int]:
    """Sorts by where the old plan has it at instant 0, the furthest first."""
    for operation in sublot.operations:
        if operation.end > 0 or operation.start >= 0:
            return -operation.step, operation.start
    return -operation.step - 1, operation.end


def _as_planned(left: list[Portion], old: list[OldSublot]) -> list[list[OldSublot]]:
    """For each portion, the sub-lots that the old plan has just where the portion is, if they make it up exactly.

    Of a step's sub-lots that are alike, the running ones are taken to be its first, and the arriving ones its last.
    """
    alike: dict[tuple[int, int], list[OldSublot]] = defaultdict(list)
    for sublot in old:
        alike[-_standing(sublot)[0], sublot.quantity].append(sublot)
    matched: list[list[OldSublot]] = [[] for _ in left]
    for portion, found in zip(left, matched, strict=True):
        if running := portion.running:
            there, wanted = alike[portion.first_step, portion.quantity], (portion.first_step, running.machine)
            for place, sublot in enumerate(there):
                if any((each.step, each.machine) == wanted for each in sublot.operations):
                    found.append(there.pop(place))
                    break
    for portion, found in zip(reversed(left), reversed(matched), strict=True):
        if portion.arrival is not None and (there := alike[portion.first_step, portion.quantity]):
            found.append(there.pop())
    rest: dict[int, list[OldSublot]] = defaultdict(list)
    for (step, _), there in alike.items():
        rest[step] += there
    for portion, found in zip(left, matched, strict=True):
        if not portion.is_one_sublot and sum(each.quantity for each in rest[portion.first_step]) == portion.quantity:
            found += sorted(rest[portion.first_step], key=_standing)
    return matched


def _nearest_sizes(lot: Lot, portion: Portion, count: int, old: list[int]) -> list[int]:
    if lot.split_rule == "free" and not lot.sublot_sizes and len(old) == count:
        extra = portion.quantity - sum(old)
        for index in reversed(range(count)):
            sizes = [*old[:index], old[index] + extra, *old[index + 1 :]]
            if is_allowed(lot, portion, sizes):
                return sizes
    return _ruled_sizes(lot, portion, count)


def _models(sizes: list[int], old: list[OldSublot]) -> list[OldSublot]:
    """Among as many as before, the smallest follows the smallest. Otherwise each follows the one that had its units."""
    if len(sizes) == len(old):
        by_size = sorted(old, key=lambda sublot: sublot.quantity)
        ranks = sorted(range(len(sizes)), key=sizes.__getitem__)
        return [model for _, model in sorted(zip(ranks, by_size, strict=True), key=lambda pair: pair[0])]
    ends = list(accumulate(sublot.quantity for sublot in old))
    return [old[bisect_right(ends, before * ends[-1] // sum(sizes))] for before in accumulate(sizes[:-1], initial=0)]


def _place(problem: Problem, lot: Lot, left: list[Portion], sublots: list[_Sublot], first: int) -> list[_Place]:
    """Sub-lot by sub-lot, from its first step on."""
    usable = [_usable_machines(problem, lot, step) for step in range(len(lot.route))]
    freeze = problem.previous.freeze if problem.previous else 0
    places: list[_Place] = []
    by_step: list[list[int]] = [[] for _ in lot.route]
    for sublot in sublots:
        portion, old = left[sublot.portion], {each.step: each for each in sublot.model.operations}
        ready = sublot.model.operations[0].start if sublot.is_heir else 0
        for step in range(portion.first_step, len(lot.route)):
            was = old.get(step)
            staff = was.staff if was and sublot.is_heir else ()
            if portion.running and step == portion.first_step:
                places.append(_Place(portion.running.machine, first, False, staff))
                continue
            by_step[step].append(len(places))
            if was is None:
                places.append(_Place(-1, ready, False))
                continue
            stays = was.end <= usable[step].get(was.machine, -FOREVER)
            start = was.start if sublot.is_heir else max(was.start + 1, ready)
            frozen = stays and sublot.is_heir and freeze > max(start, 0)
            places.append(_Place(was.machine if stays else -1, start, frozen, staff))
            ready = max(was.end, start)
    for step, entries in enumerate(by_step):
        _keep_step_rules(lot, step, entries, places)
    steps = (step for sublot in sublots for step in lot.route[left[sublot.portion].first_step :])
    return [
        _with_valid_staff(problem, step, each) if each.staff else each for step, each in zip(steps, places, strict=True)
    ]


def _with_valid_staff(problem: Problem, step: Step, place: _Place) -> _Place:
    """Unless the old people are still the very crew that the work needs, their stints shrink to a mere preference."""
    skills = next((option.skills for option in step.options if option.machine == place.machine), ())
    for phase, is_run in (("setup", False), ("run", True)):
        heads = {need.skill: math.ceil(need.amount) for need in skills if need.during in (phase, "both")}
        stints = [each for each in place.staff if each.is_run == is_run]
        if stints and not _is_crew(problem, heads, stints):
            return place._replace(staff=tuple(each._replace(end=each.start) for each in place.staff))
    return place


def _is_crew(problem: Problem, heads: dict[int, int], stints: list[OldStint]) -> bool:
    """Whether there are just so many people for each skill whenever anybody works."""
    work, length, reach = dict.fromkeys(heads, 0), 0, 0
    for person, skill, _, start, end in sorted(stints, key=attrgetter("start")):
        if skill not in heads or skill not in problem.people[person].skills:
            return False
        work[skill] += end - start
        length, reach = length + max(end - max(start, reach), 0), max(reach, end)
    return all(work[skill] == count * length for skill, count in heads.items())


def _usable_machines(problem: Problem, lot: Lot, step: int) -> dict[int, int]:
    """Those that the step may go on, each with the instant at which it closes for good."""
    pinned = lot.route[step].pin.machine
    return {
        option.machine: closed[-1][0] if closed and closed[-1][1] >= FOREVER else FOREVER
        for option in lot.route[step].options
        if pinned in (None, option.machine)
        for closed in [problem.machines[option.machine].closed]
    }


def _keep_step_rules(lot: Lot, step: int, entries: list[int], places: list[_Place]) -> None:
    """A pin and `back_to_back` bind a step's sub-lots together, and outrank the freeze.

    `back_to_back` does not bind the sub-lots that go into loads.
    """
    pin = lot.route[step].pin
    if not entries or (pin.machine is None and pin.start is None and not lot.back_to_back):
        return
    leader = min((places[entry] for entry in entries), key=lambda place: place.start)
    shift = 0 if pin.start is None else pin.start - leader.start
    in_loads = {option.machine for option in lot.route[step].options if option.load_share}
    bound = [places[entry] for entry in entries if places[entry].machine not in in_loads]
    common = pin.machine
    if common is None and bound and lot.back_to_back and lot.route[step].may_pause:
        common = min(bound, key=lambda place: place.start).machine
    for entry in entries:
        place = places[entry]
        machine = place.machine if common is None or place.machine in in_loads else common
        if shift or machine != place.machine:
            places[entry] = _Place(machine, place.start + shift, False, place.staff)
