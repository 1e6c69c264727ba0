"""Gives machines and steps the people that the tables imply: by a skill of their name, or by a number of people."""

from __future__ import annotations

from app.reading.sheets.alternatives import stem_of
from app.reading.sheets.findings import show_some
from app.reading.sheets.names import Directory, Json, append, name_of, objects
from app.reading.sheets.people.skills import Skills, phases_of, skill_needs
from app.reading.sheets.remarks import Remarks
from app.reading.sheets.tables import Entry
from app.reading.sheets.texts import folded

_FOR_MACHINES = (
    "each of {} is taken to need one of its people, for the whole of its setups and runs. To say otherwise, give the "
    'machines a column "Crew" or "During".'
)
_FOR_OPERATIONS = (
    "the operation {} is taken to need a person with that skill, for the whole of its setups and runs. To say "
    'otherwise, give the steps a column "Skill", "Crew" or "During".'
)
_TIMES = ("unit_time", "fixed_time", "batch_size", "setup_time")


class ImpliedNeeds:
    def __init__(self, machines: list[Json], skills: Skills, crews: dict[int, Entry], remarks: Remarks) -> None:
        """`crews` has the cells that say how many people a machine or step needs, by its `id()`."""
        self._machines, self._directory = machines, Directory(machines)
        self._skills, self._crews, self._remarks = skills, crews, remarks
        origins = skills.roll.origins.items()
        self._free = {folded(name): name for name, (table, *_) in origins if not table.is_request}
        self._for_steps: dict[int, list[Entry]] = {}
        """The needs of the machines on which some steps name their own people. They go to the other steps there."""

    def add(self, steps: list[Entry]) -> None:
        choices = [each for step in steps for each in (step, *step.get("alternatives", ()))]
        stating = (step for step in steps if any(skill_needs(step, phase) for phase in ("setup", "run")))
        names = {each.get("machine", "") for step in stating for each in (step, *step.get("alternatives", ()))}
        names |= {each.get("machine", "") for each in choices if skill_needs(each, "run")}
        self._add_to_machines({id(machine) for name in names for machine in self._directory.find(name)})
        by_operation = {key: skill for key, skill in self._free.items() if self._skills.holders[skill]}
        for step in steps:
            if skill := by_operation.get(folded(step.get("name", ""))):
                self._add_to_operation(step, skill)
            if self._for_steps or self._crews:
                self._complete(step)

    def _add_to_machines(self, with_own_steps: set[int]) -> None:
        """A skill that is named for a machine, for its group or for its kind is what that machine needs."""
        stated = {name_of(need, "skill") for machine in self._machines for need in objects(machine, "needs")}
        implied, without = [], []
        for machine in (machine for machine in self._machines if not skill_needs(machine, "run")):
            name, cells = name_of(machine) or "", self._crews.get(id(machine))
            keys = dict.fromkeys((folded(name), folded(name_of(machine, "group") or ""), stem_of(name)))
            skills = [self._free[key] for key in keys if key in self._free]
            if any(need["skill"] in skills for need in skill_needs(machine, "setup")):
                continue
            if holders := [person for skill in skills for person in self._skills.holders[skill]]:
                origin = cells or self._origin(skills[0])
                skill = self._skills.give(skills[0] if len(skills) == 1 else name, holders, origin)
                implied.append(skills[0])
                if not cells:
                    self._remark("needs_assumed", skills[0], _FOR_MACHINES, name)
            elif cells and cells.get("crew"):
                origin, skill = cells, self._skills.anyone(cells)
                if self._free:
                    sentence = 'no skill is named for {}, so any of the people will do there. If not, add its "Skill".'
                    self._remarks.add("needs_assumed", cells.table, cells.row, "crew", sentence, name)
            else:
                if skills and not cells:
                    sentence = "nobody has {}, so that is planned to run with no one. If it cannot, give it downtime."
                    self._remark("nobody_marked", skills[0], sentence, name)
                without += [] if skills or cells or skill_needs(machine, "setup") else [name]
                continue
            during = "run" if skill_needs(machine, "setup") else origin.get("during")
            needs = self._skills.needs(skill, during, origin.get("crew"), origin, "crew")
            if id(machine) in with_own_steps and not machine.get("load_size"):
                self._for_steps[id(machine)] = needs
            else:
                self._skills.add(machine, needs)
        if implied and without and not stated - {None}:
            table = self._skills.roll.origins[implied[0]][0]
            sentence = f"it does not name {show_some(without)}, so no person is needed there unless a step says so."
            table.findings.warn("machines_without_people", table.grid.place(), sentence)

    def _add_to_operation(self, step: Entry, skill: str) -> None:
        """A skill that is named for an operation is what that operation needs, unless its machine needs somebody."""
        members = self._directory.find(step.get("machine", ""))
        is_staffed = any(skill_needs(each, "run") or id(each) in self._for_steps for each in members)
        if is_staffed or skill_needs(step, "run") or any(need["skill"] == skill for need in skill_needs(step, "setup")):
            return
        cells = self._crews.pop(id(step), None) or self._origin(skill)
        during = "run" if any(skill_needs(each, "setup") for each in (step, *members)) else cells.get("during")
        self._skills.add(step, self._skills.needs(skill, during, cells.get("crew"), cells, "crew"))
        if not cells:
            self._remark("needs_assumed", skill, _FOR_OPERATIONS, skill)

    def _complete(self, step: Entry) -> None:
        """Gives the step, on each of its machines, its crew or the people whom that machine usually needs.

        Where the machines of a group differ in that, each becomes an alternative with needs of its own.
        """
        choices: list[Entry] = [step, *step.get("alternatives", ())]
        named, stated = {choice.get("machine") for choice in choices}, list(step.get("needs", ()))
        added: list[tuple[Entry, list[Entry]]] = []
        for choice in choices:
            cells = self._crews.get(id(choice)) or self._crews.get(id(step))
            own = {"needs": choice.get("needs", stated)}
            members = self._directory.find(choice.get("machine", ""))
            wanted = [self._wanted(machine, own, cells) for machine in members]
            if all(each == wanted[0] for each in wanted):
                added.append((choice, wanted[0] if wanted else []))
                continue
            added.append((choice, []))
            self._skills.size.count_entries("max_json_objects", 3 * len(members), step.table.grid)
            for machine, needs in zip(members, wanted, strict=True):
                if machine["id"] not in named:
                    other = Entry(choice.table, choice.row, choice.renamed)
                    fields = (*_TIMES, "needs") if choice is not step else ("setup_time",)
                    other.update({name: choice[name] for name in fields if name in choice}, machine=machine["id"])
                    append(step, "alternatives", other)
                    added.append((other, needs))
        for choice, needs in added:
            # An alternative that has no needs of its own takes the step's.
            if needs != added[0][1] or (needs and (choice is step or "needs" in choice)):
                choice["needs"] = list(choice.get("needs", stated))
                self._skills.add(choice, needs)

    def _wanted(self, machine: Json, own: Json, cells: Entry | None) -> list[Entry]:
        """Gives what a step needs on this machine beyond its `own` needs and those that it inherits."""
        usual = self._for_steps.get(id(machine), [])
        if skill_needs(own, "run"):
            return []
        has_setter = bool(skill_needs(own, "setup"))
        if cells is None or cells.keys().isdisjoint(("crew", "during")) or (has_setter and "crew" not in cells):
            runs = [need for need in usual if "run" in phases_of(need)]
            return [_during_runs(need) for need in runs] if has_setter else usual
        inherited = skill_needs({"needs": usual}, "run") or skill_needs(machine, "run")
        if len(inherited) > 1:
            sentence = '{} needs several skills, so this cell is unused. Name the skill beside it, under "Skill".'
            self._remarks.add("unused_crew", cells.table, cells.row, "crew", sentence, machine["id"])
            return []
        if not inherited:
            skill = cells.get("crew") and self._skills.anyone(cells)
            return self._skills.needs(skill, cells.get("during"), cells["crew"], cells, "crew") if skill else usual
        [need] = inherited
        if cells.get("crew") == need.get("amount", 1) and "during" not in cells and not usual:
            return []
        is_for_runs = has_setter or any(each["skill"] != need["skill"] for each in skill_needs(machine, "setup"))
        during = "run" if is_for_runs and cells.get("crew") != 0 else cells.get("during")
        return self._skills.needs(need["skill"], during, cells.get("crew", need.get("amount")), cells, "crew")

    def _origin(self, skill: str) -> Entry:
        table, row, field = self._skills.roll.origins[skill]
        return Entry(table, row, {"crew": field})

    def _remark(self, code: str, skill: str, sentence: str, name: str) -> None:
        table, _, field = self._skills.roll.origins[skill]
        self._remarks.add(code, table, None, field, sentence, name)


def _during_runs(need: Entry) -> Entry:
    copy = Entry(need.table, need.row, need.renamed)
    copy.update(need, during="run")
    return copy
