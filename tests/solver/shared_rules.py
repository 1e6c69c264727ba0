"""Adds materials, people and machines that work in loads to a random factory, so that it still has a plan."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from solver.model.materials import demands
from solver.model.problem import Material, Person, Receipt, SkillNeed, Use
from solver.model.splits import portions
from tests.solver.witness import ever_closes

MATERIAL_RULES = frozenset({"materials", "shortages", "made_materials"})
PEOPLE_RULES = frozenset({"skills", "shifts", "crews"})
SHARED_RULES = MATERIAL_RULES | PEOPLE_RULES | {"loads"}


def people(draw):
    """Each is there for good in the end, so any crew meets."""
    if not draw.features & PEOPLE_RULES:
        return ()
    rng = draw.rng
    return tuple(
        Person(frozenset(rng.sample(range(3), rng.randint(1, 2))), draw.closed() if draw.has("shifts", 0.8) else ())
        for _ in range(rng.randint(1 + ("crews" in draw.features), 3))
    )


def skill_needs(problem, draw):
    """They are read off a crew, so that one can fill them."""
    rng, needs = draw.rng, []
    if not problem.people or rng.random() < 0.15:
        return ()
    for during in rng.choice([["setup"], ["run"], ["both"], ["setup", "run"]]):
        crew = rng.sample(problem.people, 1 + draw.has("crews", 0.6))
        for skill, heads in Counter(rng.choice(sorted(person.skills)) for person in crew).items():
            needs.append(SkillNeed(skill, during, float(heads) if heads > 1 else rng.choice([1.0, 1.0, 0.5, 1 / 3])))
    return tuple(needs)


def with_rooms(problem, furnaces, rng):
    """Gives the options on the machines that work in loads their shares of a load."""
    running = Counter(each.machine for lot in problem.lots for step in lot.route for each in step.running)
    lots = []
    for lot in problem.lots:
        route = []
        for place, step in enumerate(lot.route):
            whole = [each.quantity for each in portions(lot) if each.is_one_sublot and each.first_step <= place]
            least = max(lot.container_size, *lot.sublot_sizes, *whole, -(-lot.quantity // 3))
            rooms = {
                option.machine: rng.choice(
                    [rng.randint(least, max(least, lot.quantity)), 2 * least, 3.5 * lot.quantity]
                )
                for option in step.options
                if option.machine in furnaces
            }
            for each in (each for each in step.running if each.machine in rooms):
                rooms[each.machine] = max(rooms[each.machine], each.quantity * running[each.machine])
            route.append(_with_rooms(problem, lot, step, rooms) if rooms else step)
        lots.append(replace(lot, route=tuple(route)))
    return replace(problem, lots=tuple(lots))


def _with_rooms(problem, lot, step, rooms):
    """Some machine that the step can count on holds the largest sub-lot that the rules allow."""
    limited = {each.machine for each in step.options if each.machine in rooms and (each.unit_time or each.fixed_time)}
    usable = [
        each.machine
        for each in step.options
        if step.pin.machine in (None, each.machine) and not ever_closes(problem.machines[each.machine])
    ]
    if limited.issuperset(usable):
        rooms[usable[0]] = max(*rooms.values(), lot.quantity * (len(limited) < len(step.options)))
    options = [
        replace(each, load_share=1 / rooms[each.machine]) if each.machine in rooms else each for each in step.options
    ]
    return replace(step, options=tuple(options))


def with_materials(problem, order, draw):
    """A lot uses only what those before it in `order` make."""
    if not draw.features & MATERIAL_RULES:
        return problem
    rng, lots, count = draw.rng, list(problem.lots), draw.rng.randint(1, 3)
    pegged = {link.lot for lot in lots for step in lot.route for link in step.after if link.per_unit}
    for index in order[:-1]:
        if index not in pegged and draw.has("made_materials", 0.7):
            lots[index] = replace(lots[index], makes=rng.randrange(count))
    for place, index in enumerate(order):
        usable = sorted(set(range(count)) - {lots[later].makes for later in order[place:]})
        route = [
            replace(step, uses=tuple(Use(m, rng.choice([0.1, 1.0, 1.0, 2.5])) for m in usable if rng.random() < 0.5))
            for step in lots[index].route
        ]
        lots[index] = replace(lots[index], route=tuple(route))
    problem = replace(problem, lots=tuple(lots), materials=(Material(),) * count)
    made = [sum(each.quantity for lot in lots if lot.makes == m for each in portions(lot)) for m in range(count)]
    bought = [max(used - units, 0) for used, units in zip(demands(problem), made, strict=True)]
    return replace(problem, materials=tuple(_material(quantity, draw) for quantity in bought))


def _material(needed, draw):
    rng = draw.rng
    total = needed * (rng.choice([0.0, 0.6]) if draw.has("shortages", 0.7) else rng.choice([1.0, 1.0, 1.5]))
    cuts = [0.0, *sorted(rng.choice([0.0, 0.25, 0.5, 0.75]) * total for _ in range(rng.randint(0, 2))), total]
    on_hand, *later = (end - start for start, end in pairwise(cuts))
    receipts = tuple(Receipt(quantity, draw.time(0, draw.load // 2)) for quantity in later if quantity)
    return Material(on_hand, tuple(sorted(receipts, key=lambda each: each.arrival)), draw.time(0, draw.load))
