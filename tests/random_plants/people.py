"""Adds people to a random request: shifts and absences, shares of attention, crews, and needs of one named person."""

from tests.random_plants.draw import steps_of
from tests.translate.bodies import EVERY_DAY, WEEKDAYS

_SKILLS = ["setting", "turning", "lifting"]
_SHIFTS = {
    "mornings": [("06:00", "14:00")],
    "evenings": [("14:00", "22:00")],
    "nights": [("22:00", "06:00")],
    "office": [("08:00", "12:00"), ("13:00", "17:00")],
}
_PHASES = [[None], [None], ["both"], ["setup"], ["run"], ["run"], ["setup", "run"]]


def add_people(draw, request):
    rng = draw.rng
    skills, hours = _SKILLS[: rng.randint(1, 3)], rng.choice([0, 0.5, 1])
    request["people"] = [_person(draw, f"P{number}", skills, hours) for number in range(rng.choice([1, 2, 2, 3, 4, 6]))]
    for name, shifts in _SHIFTS.items():
        if any(person.get("calendar") == name for person in request["people"]):
            days = rng.choice([EVERY_DAY, WEEKDAYS])
            shifts = [{"days": days, "start": start, "end": end} for start, end in shifts]
            request["calendars"].append({"id": name, "shifts": shifts})
    holders = [option for _, step in steps_of(request) for option, _ in draw.options(step) if draw.chance(0.25)]
    for holder in holders + [machine for machine in request["machines"] if draw.chance(0.75)]:
        holder["needs"] = holder.get("needs", []) + _needs(draw, request["people"])
    for _, step in steps_of(request):
        step |= {"may_pause": False} if draw.chance(0.1) else {}


def _person(draw, name, skills, hours):
    """`hours` is the chance of each thing that limits when the person is there."""
    rng = draw.rng
    person = {"id": name, "skills": rng.sample(skills, rng.choice([0, *[rng.randint(1, len(skills))] * 9]))}
    if draw.zone and draw.chance(hours):
        person["calendar"] = rng.choice([*_SHIFTS, "mornings", "evenings", "early", "late"])
        person |= {"overtime": [draw.downtime()]} if draw.chance(0.25) else {}
    if draw.chance(hours):
        person["downtime"] = [draw.downtime() for _ in range(rng.randint(1, 4))]
    if draw.tight and draw.chance(0.2):
        person.setdefault("downtime", []).append(draw.instant("start", 0, 200))
    return person


def _needs(draw, people):
    """They never take more people than there are, though those people may never be there together."""
    rng, needs, left = draw.rng, {}, draw.rng.sample(people, len(people))
    for _ in range(rng.choice([1, 1, 1, 2, 2, 3])):
        if not left:
            break
        person = left.pop()
        skill = rng.choice(person["skills"]) if person["skills"] and draw.chance(0.85) else person["id"]
        others = [other for other in left if skill in other["skills"]][: rng.choice([0, 0, 0, 1, 1, 2])]
        left = [other for other in left if other not in others]
        amounts = [1 + len(others)] if others else [None, None, 1, 0.5, 0.5, 0.25, 0.75, 1 / 3, 0.6]
        entries = [{"skill": skill, "during": phase, "amount": rng.choice(amounts)} for phase in rng.choice(_PHASES)]
        needs[skill] = [{field: value for field, value in entry.items() if value} for entry in entries]
    return [entry for entries in needs.values() for entry in entries]
