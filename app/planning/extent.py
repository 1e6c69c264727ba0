"""Rough measures of a plan's length, to rule out overflow and to choose how far calendars first reach."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from app.planning.calendars import WEEK, Hours
from solver import ANY_FIXTURE, Lot, Problem
from solver.model.materials import demands, dust
from solver.model.splits import max_counts, portions


@dataclass(frozen=True, slots=True)
class Extent:
    """The ends count from `last_wait`, and take the worst setups."""

    last_wait: int
    """The last instant that a lot has reason to wait for."""
    serial: float
    """The end of all operations one after another, at the finest split, on machines that never close."""
    diligent: float
    """The end of a plan in which every sub-lot waits for all other work of each machine that it may use."""
    likely: float
    """The end of the busiest machine's, resource's or person's work, shared with its like, and of the longest lot."""


def _last_wait(problem: Problem) -> int:
    pins = (step.pin.start or 0 for lot in problem.lots for step in lot.route)
    arrivals = (each.arrival for lot in problem.lots for step in lot.route for each in step.arriving)
    dates = (max(lot.release, (lot.due or 0) if lot.earliness_cost else 0) for lot in problem.lots)
    return max(0, *pins, *arrivals, *dates, *_last_deliveries(problem))


def _last_deliveries(problem: Problem) -> Iterator[int]:
    """For each material that must be delivered: when the last of what the plan needs has come."""
    lacking = demands(problem)
    tolerances = list(map(dust, lacking))
    for lot in problem.lots:
        if lot.makes is not None:
            lacking[lot.makes] -= sum(each.quantity for each in portions(lot))
    for material, needed, tolerance in zip(problem.materials, lacking, tolerances, strict=True):
        missing = needed - material.on_hand
        for receipt in material.receipts:
            if missing > tolerance and receipt.quantity:
                missing -= receipt.quantity
                yield receipt.arrival
        if missing > tolerance:
            yield material.lead_time


def extent(problem: Problem, hours: list[Hours]) -> Extent:
    worst_setups: list[dict[int, int]] = [{} for _ in problem.machines]
    for worst_to, machine in zip(worst_setups, problem.machines, strict=True):
        for changeover in machine.changeovers:
            worst_to[changeover.to_fixture] = max(worst_to.get(changeover.to_fixture, 0), changeover.time)
    workloads, shares, serial, longest = [0.0] * len(hours), [0.0] * len(hours), 0.0, 0.0
    skilled_work: dict[int, float] = defaultdict(float)
    recipes: set[tuple[int, int]] = set()
    for lot, count in zip(problem.lots, max_counts(problem).tolist(), strict=True):
        alone = 0.0
        for step in lot.route:
            worst, part = 0.0, 1 / len(step.options)
            for option in step.options:
                setup = option.setup_time
                if listed := worst_setups[option.machine]:
                    setup = max(setup, listed.get(step.fixture, 0), listed.get(ANY_FIXTURE, 0))
                batches = lot.quantity // option.batch_size if option.batch_size else 0
                runs = lot.quantity * option.unit_time + (batches + count) * option.fixed_time
                work = runs + count * (setup + 1)
                worst = work if work > worst else worst
                workloads[option.machine] += work
                if option.load_share:
                    # Each recipe takes a load, and further loads are taken to be a third full.
                    loads = 3 * lot.quantity * option.load_share + ((option.machine, step.fixture) not in recipes)
                    recipes.add((option.machine, step.fixture))
                    runs -= max(count - loads, 0) * option.fixed_time
                    setup = round(setup * min(loads, 1))
                if not problem.machines[option.machine].unlimited:
                    shares[option.machine] += (runs + setup) * part
                for need in option.needs:
                    held = setup * (need.during != "run") + runs * (need.during != "setup")
                    capacity = problem.resources[need.resource].capacity
                    shares[len(problem.machines) + need.resource] += held * part * need.amount / capacity
                for crew in option.skills:
                    held = setup * (crew.during != "run") + runs * (crew.during != "setup")
                    skilled_work[crew.skill] += held * part * crew.amount
            waits = step.transfer_time + sum([link.lag for link in step.after])
            waits += sum([each.remaining_time or 0 for each in step.running])
            alone += worst + waits
        serial, longest = serial + alone, max(longest, alone)
    spans = [each.clock_time(work) for each, work in zip(hours, workloads, strict=True)]
    start = _last_wait(problem)
    diligent = max(_longest_route(lot, hours, spans) for lot in problem.lots)
    first_person = len(hours) - len(problem.people)
    likely = max(each.clock_time(share + longest) for each, share in zip(hours[:first_person], shares, strict=False))
    if skilled_work:
        likely = max(likely, _people_end(problem, hours[first_person:], skilled_work, longest))
    return Extent(start, start + serial, start + diligent, start + likely)


def _people_end(problem: Problem, hours: list[Hours], skilled_work: dict[int, float], longest: float) -> float:
    """Those who have a skill share its work by their hours, and the one who is there most does the longest lot."""
    holders: dict[int, list[int]] = defaultdict(list)
    for index, person in enumerate(problem.people):
        for skill in person.skills & skilled_work.keys():
            holders[skill].append(index)
    presence, shares, mainstays = [each.open_share or 1e-9 for each in hours], [0.0] * len(hours), set()
    for skill, people in holders.items():
        together = sum(presence[index] for index in people)
        for index in people:
            shares[index] += skilled_work[skill] * presence[index] / together
        mainstays.add(max(people, key=presence.__getitem__))
    return max(each.clock_time(shares[index] + longest * (index in mainstays)) for index, each in enumerate(hours))


def _longest_route(lot: Lot, hours: list[Hours], spans: list[float]) -> float:
    visits = Counter([option.machine for step in lot.route for option in step.options])
    returns = sum([count - 1 for machine, count in visits.items() if count > 1 and hours[machine].week])
    return sum(map(spans.__getitem__, visits)) + returns * WEEK + sum([step.transfer_time for step in lot.route])
