"""Gives machines and steps the people that they need: as a column states it, or as the names of the skills imply."""

from __future__ import annotations

from collections import defaultdict

from app.reading.faults import show
from app.reading.sheets.alternatives import stem_of
from app.reading.sheets.findings import show_some
from app.reading.sheets.names import Directory, Json, Names, append, name_of, objects
from app.reading.sheets.people.layout import OF_WORK
from app.reading.sheets.people.roll import Roll
from app.reading.sheets.remarks import Remarks
from app.reading.sheets.sizes import Size
from app.reading.sheets.tables import Entry, Table
from app.reading.sheets.texts import Exact, folded
from app.reading.sheets.values import read_needs
from app.reading.sheets.words import key_of, vocabulary

_FIELDS = tuple(column.field for column in OF_WORK)
_ANYONE = "anyone"
"""The skill that all people get, if some work needs people but no skill."""
_ANYBODY = vocabulary("any, anyone, anybody, all, yes, y, x, alle, jeder, ja, tous, oui, cualquiera, tutti")
_NOBODY = vocabulary("none, nobody, no, n, auto, automatic, unattended, unmanned, keine, keiner, nein, aucun, ninguno")
_PHASES = {
    **dict.fromkeys(vocabulary("setup, setups, setting, setup only, changeover, rüsten, réglage"), "setup"),
    **dict.fromkeys(vocabulary("run, runs, running, run only, production, lauf, fertigung"), "run"),
    **dict.fromkeys(vocabulary("both, all, always, setup and run, setup run, beides, immer"), "both"),
}


class Needs:
    def __init__(self, request: Json, roll: Roll, size: Size, remarks: Remarks) -> None:
        self._roll, self._size, self._remarks = roll, size, remarks
        self._machines = objects(request, "machines")
        self._directory = Directory(self._machines)
        self._resources = Names(map(name_of, objects(request, "resources")))
        self._holders: dict[str, dict[str, None]] = defaultdict(dict)
        for name, person in roll.people.items():
            for skill in person.get("skills") or () if name not in roll.away else ():
                self._holders[str(skill)][name] = None
        self._crews: dict[int, Entry] = {}
        """For each machine or step whose row gives a number of people but no skill, that row's cells."""
        self.needed: set[str] = set()

    def read(self, steps: list[Entry], order_rows: dict[int, tuple[Table, int]]) -> None:
        """`order_rows` has the order's first row, for each step that comes from another table."""
        choices = [each for step in steps for each in (step, *step.get("alternatives", ()))]
        for owner in (*self._machines, *choices):
            for need in objects(owner, "needs"):
                self._settle(need)
        for machine in (machine for machine in self._machines if isinstance(machine, Entry)):
            self._read_row(machine, machine.table, machine.row)
        for step in steps:
            if not self._read_row(step, step.table, step.row) and id(step) in order_rows:
                self._read_row(step, *order_rows[id(step)])
            for other in step.get("alternatives", ()):
                if other.table.grid is step.table.grid and other.row != step.row:
                    self._read_row(other, other.table, other.row)
        self._imply_for_machines()
        self._imply_for_steps(steps)
        for choice in choices:
            self._give_crew(choice)
        for step in steps:
            self._move_to_load_machines(step)

    def _settle(self, need: Json) -> None:
        """A name under "Needs" is a resource if there is one, and otherwise a skill or a person."""
        if isinstance(need, Entry):
            name = need.get("resource")
            if name and self._resources.resolve(name) not in self._resources.known and self._skill(name):
                need["skill"], need.renamed["skill"] = need.pop("resource"), need.renamed.get("resource", "resource")
            if "skill" in need:
                need["skill"] = self._skill(need["skill"]) or need["skill"]
            if "during" in need:
                need["during"] = _PHASES.get(key_of(need["during"]), need["during"])
        if (skill := name_of(need, "skill")) is not None:
            self.needed.add(skill)

    def _skill(self, name: str) -> str | None:
        skill = self._roll.skills.resolve(name)
        return skill if skill in self._roll.skills.known else self._roll.find(name)

    def _read_row(self, owner: Entry, table: Table, row: int) -> bool:
        """Gives whether the row says anything about people."""
        if table.by_field.keys().isdisjoint(_FIELDS) or not (cells := table.entry(row, _FIELDS)):
            return False
        if cells.get("machines_per_person", 0) > 0 and "crew" not in cells:
            cells["crew"], cells.renamed["crew"] = 1 / cells["machines_per_person"], "machines_per_person"
        if "setup_skill" in cells and self._add_named(owner, cells, "setup_skill", "setup", None):
            cells.setdefault("during", "run")
        during = _PHASES.get(key_of(cells.get("during", "")), cells.get("during"))
        cells.update({"during": during} if during else {})
        field = "operator" if "operator" in cells else "skill"
        if key_of(cells.get(field, "")) in _NOBODY and not self._skill(cells[field]):
            cells["crew"] = 0
        if cells.get("crew") == 0 and "skill" in cells and during is None and self._skill(cells["skill"]):
            self._add_named(owner, cells, "skill", "setup", None)  # It runs unattended, once it is set up.
        is_named = field in cells and cells.get("crew") != 0
        if not (is_named and self._add_named(owner, cells, field, during, cells.get("crew"))):
            self._crews[id(owner)] = cells
        return True

    def _add_named(self, owner: Entry, cells: Entry, field: str, during: str | None, amount: float | None) -> bool:
        """Several skills in one cell are all needed. Of several people in one cell, any one will do."""
        text = cells[field]
        if not self._skill(text) and key_of(text) in _ANYBODY:
            listed = [{"resource": self._pool(_ANYONE, list(self._roll.people), cells)}]
        else:
            listed = [{"resource": text}] if isinstance(text, Exact) or self._skill(text) else read_needs(text)
        names = [name for each in listed for name in each["resource"].replace(" or ", "/").split("/")]
        people = [self._roll.find(name.strip()) for name in names]
        if len(people) > 1 and all(people):
            ids = list(dict.fromkeys(filter(None, people)))
            cells.table.findings.note(cells.table.place(None, field), "of several people in one cell, any one will do.")
            listed = [{"resource": self._pool(" or ".join(ids)[:200], ids, cells)}]
        is_added = False
        for each in listed:
            name = self._skill(each["resource"]) or each["resource"]
            if field == "operator" and (not self._skill(name) or name in self._roll.away):
                sentence = "{} is not among the people who are there, so this cell is unused."
                self._remarks.add("unknown_person", cells.table, cells.row, field, sentence, name)
            elif key_of(name) not in _NOBODY or self._skill(name):
                phase = each.get("during", during)
                self._add(owner, cells, field, name, phase, None if "during" in each and phase == "setup" else amount)
                is_added = True
        return is_added

    def _pool(self, skill: str, people: list[str], origin: Entry) -> str:
        """Gives these people one more skill."""
        self._roll.skills.add(skill)
        for name in (name for name in people if name not in self._holders[skill] and name not in self._roll.away):
            self._size.count_bytes(len(skill) + 3, origin.table.grid)
            self._holders[skill][name] = None
            append(self._roll.people[name], "skills", skill)
        return skill

    def _add(self, owner: Json, cells: Entry, field: str, skill: str, during: str | None, amount: float | None) -> None:
        """A share of a person holds for the run, since a setup takes a whole one."""
        is_share = amount is not None and 0 < amount < 1 and during is None
        named, counted = (cells.renamed.get(each, each) for each in (field, "crew"))
        for phase, own in (("setup", None), ("run", amount)) if is_share else ((during, amount),):
            need = Entry(cells.table, cells.row, {"": named, "skill": named, "amount": counted})
            need.update({"skill": skill} | ({"during": phase} if phase else {}))
            need.update({"amount": own} if own not in (None, 1) else {})
            self._size.count_bytes(len(skill) + 12, cells.table.grid)
            append(owner, "needs", need)
        self.needed.add(skill)

    def _imply_for_machines(self) -> None:
        """A skill that is named for a machine, and that no need names, is what that machine needs."""
        free = self._free_skills()
        implied, without = [], []
        for machine in self._machines:
            name, cells = name_of(machine) or "", self._crews.get(id(machine))
            keys = (folded(name), folded(name_of(machine, "group") or ""), stem_of(name))
            skills = [free[key] for key in dict.fromkeys(keys) if key in free]
            phases = {need.get("during", "both") for need in objects(machine, "needs") if need.get("skill")}
            if phases - {"setup"}:
                continue
            holders = [person for skill in skills for person in self._holders[skill]]
            if holders:
                cells = cells or self._origin(skills[0])
                skill = self._pool(skills[0] if len(skills) == 1 else name, holders, cells)
                during = "setup" if cells.get("crew") == 0 else cells.get("during", "run" if phases else None)
                if not (phases and during == "setup"):
                    self._add(machine, cells, "crew", skill, during, cells.get("crew") or None)
                implied.append((name, skills[0], id(machine) in self._crews))
            elif cells and cells.get("crew"):
                skill = self._pool(_ANYONE, list(self._roll.people), cells)
                self._add(machine, cells, "crew", skill, cells.get("during"), cells["crew"])
            elif skills:
                sentence = "nobody has {}, so that is planned to run with no one. If it cannot run, give it downtime."
                self._remark("nobody_marked", skills[0], sentence, name)
            elif not phases and not cells:
                without.append(name)
        for name, skill, _ in (each for each in implied if not each[2]):
            sentence = (
                "each of {} is taken to need one of its people, for the whole of its setups and runs. To say "
                'otherwise, give the machines a column "Crew" or "During".'
            )
            self._remark("needs_assumed", skill, sentence, name)
        if implied and without:
            table = self._roll.origins[implied[0][1]][0]
            sentence = f"it does not name {show_some(without)}, so no person is needed there unless a step says so."
            table.findings.warn("machines_without_people", table.grid.place(), sentence)

    def _imply_for_steps(self, steps: list[Entry]) -> None:
        """A skill that is named for an operation, and that no need names, is what that operation needs."""
        free = self._free_skills()
        for step in steps if free else ():
            skill = free.get(folded(step.get("name", "")))
            if not skill or not self._holders[skill] or _run_skills(step) or self._inherited(step) != []:
                continue
            cells = self._crews.pop(id(step), None) or self._origin(skill)
            during = "setup" if cells.get("crew") == 0 else cells.get("during")
            self._add(step, cells, "crew", skill, during, cells.get("crew") or None)
            if "crew" not in cells:
                sentence = (
                    "the operation {} is taken to need a person with that skill, for the whole of its setups and "
                    'runs. To say otherwise, give the steps a column "Skill", "Crew" or "During".'
                )
                self._remark("needs_assumed", skill, sentence, skill)

    def _free_skills(self) -> dict[str, str]:
        """Gives the skills that no need names, by their folded names."""
        skills = (skill for skill, (table, *_) in self._roll.origins.items() if not table.is_request)
        return {folded(skill): skill for skill in skills if skill not in self.needed}

    def _origin(self, skill: str) -> Entry:
        table, row, field = self._roll.origins[skill]
        return Entry(table, row, {"crew": field})

    def _remark(self, code: str, skill: str, sentence: str, name: str) -> None:
        table, _, field = self._roll.origins[skill]
        self._remarks.add(code, table, None, field, sentence, name)

    def _inherited(self, choice: Json) -> list[Json] | None:
        """Gives the skills that the runs need on the choice's machines, or None if those differ in that."""
        found = [_run_skills(machine) for machine in self._directory.find(choice.get("machine", ""))] or [[]]
        names = {tuple(need["skill"] for need in needs) for needs in found}
        return found[0] if len(names) == 1 else None

    def _give_crew(self, choice: Entry) -> None:
        """A step's number of people, with no skill beside it, counts those whom its machine needs."""
        if (cells := self._crews.get(id(choice))) is None or (crew := cells.get("crew")) is None:
            return
        inherited = self._inherited(choice)
        if inherited == [] and crew:
            skill = self._pool(_ANYONE, list(self._roll.people), cells)
            self._add(choice, cells, "crew", skill, cells.get("during"), crew)
        elif inherited and len(inherited) == 1 and "alternatives" not in choice:
            if crew != inherited[0].get("amount", 1) or "during" in cells:
                during = cells.get("during", inherited[0].get("during")) if crew else "setup"
                self._add(choice, cells, "crew", inherited[0]["skill"], during, crew or None)
        elif inherited != [] and crew != 1:
            sentence = (
                "the machines of the step on {} do not all need one and the same skill, so this number is unused. "
                'Name the skill beside it, under "Skill".'
            )
            self._remarks.add("unused_crew", cells.table, cells.row, "crew", sentence, choice.get("machine", ""))

    def _move_to_load_machines(self, step: Entry) -> None:
        """All steps in a load share its people, so only the machine can need them."""
        for choice in (step, *step.get("alternatives", ())):
            machines = self._directory.find(choice.get("machine", "")) if choice.get("needs") else []
            if not machines or choice.table.is_request or not all(each.get("load_size") for each in machines):
                continue
            for need in [need for need in choice["needs"] if "skill" in need]:
                choice["needs"].remove(need)
                for machine in machines:
                    own = [each for each in objects(machine, "needs") if each.get("skill") == need["skill"]]
                    if not any(_phases(each) & _phases(need) for each in own):
                        append(machine, "needs", need)
                sentence = f"{{}} works in loads, so each load there needs {show(need['skill'])}, whatever is in it."
                field = need.renamed.get("skill", "skill")
                self._remarks.add("needs_assumed", need.table, need.row, field, sentence, choice["machine"])
            if not choice["needs"]:
                del choice["needs"]


def _phases(need: Json) -> set[str]:
    return {"setup", "run"} if need.get("during", "both") == "both" else {need["during"]}


def _run_skills(owner: Json) -> list[Json]:
    return [need for need in objects(owner, "needs") if need.get("skill") and need.get("during") != "setup"]
