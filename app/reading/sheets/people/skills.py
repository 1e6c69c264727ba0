"""Who has which skill, and the making of a need for one."""

from __future__ import annotations

from collections import defaultdict

from app.reading.sheets.names import Json, append, objects
from app.reading.sheets.people.roll import Roll
from app.reading.sheets.sizes import Size
from app.reading.sheets.tables import Entry

_ANYONE = "anyone"
"""The skill that all people get, if some work needs people but no skill."""


class Skills:
    def __init__(self, roll: Roll, size: Size) -> None:
        self.roll, self.size = roll, size
        self.holders: dict[str, dict[str, None]] = defaultdict(dict)
        """For each skill, the people who have it and are there."""
        for name, person in roll.people.items():
            for skill in skills if isinstance(skills := person.get("skills"), list) and name not in roll.away else ():
                self.holders[str(skill)][name] = None
        self.needed: set[str] = set()
        self._has_anyone = False

    def find(self, name: str) -> str | None:
        """Gives the skill, or the person's id, that the name is a spelling of."""
        skill = self.roll.skills.resolve(name)
        return skill if skill in self.roll.skills.known else self.roll.find(name)

    def give(self, skill: str, people: list[str], origin: Entry) -> str:
        """Gives these people one more skill, so that any one of them can fill a need for it."""
        self.roll.skills.add(skill)
        for name in (name for name in people if name not in self.holders[skill] and name not in self.roll.away):
            self.size.count_entries("max_body_bytes", len(skill) + 3, origin.table.grid)
            self.holders[skill][name] = None
            append(self.roll.people[name], "skills", skill)
        return skill

    def anyone(self, origin: Entry) -> str:
        if not self._has_anyone:
            self._has_anyone = bool(self.give(_ANYONE, list(self.roll.people), origin))
        return _ANYONE

    def needs(self, skill: str, during: str | None, crew: float | None, cells: Entry, field: str) -> list[Entry]:
        """A crew of 0 is needed only for the setup. A share of a person holds for the run, as a setup takes all."""
        phases = [(during, crew)]
        if crew == 0:
            phases = [] if during == "run" else [("setup", None)]
        elif crew is not None and 0 < crew < 1 and during is None:
            phases = [("setup", None), ("run", crew)]
        named, counted = (cells.renamed.get(each, each) for each in (field, "crew"))
        needs = []
        for phase, amount in phases:
            needs.append(need := Entry(cells.table, cells.row, {"": named, "skill": named, "amount": counted}))
            need.update({"skill": skill} | ({"during": phase} if phase else {}))
            need.update({"amount": amount} if amount not in (None, 1) else {})
        self.needed.add(skill)
        return needs

    def add(self, owner: Json, needs: list[Entry]) -> None:
        for need in needs:
            self.size.count_entries("max_body_bytes", len(need.get("skill", "")) + 12, need.table.grid)
            append(owner, "needs", need)


def phases_of(need: Json) -> set[str]:
    return {"setup", "run"} if need.get("during", "both") == "both" else {str(need["during"])}


def skill_needs(owner: Json, phase: str) -> list[Json]:
    return [need for need in objects(owner, "needs") if need.get("skill") and phase in phases_of(need)]
