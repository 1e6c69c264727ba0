"""Reads the people that machines and steps are said to need, in their own columns or in the table of needs."""

from __future__ import annotations

import re

from app.reading.faults import show
from app.reading.sheets.names import Directory, Json, Names, append, name_of, objects
from app.reading.sheets.people.layout import OF_WORK
from app.reading.sheets.people.skills import Skills, phases_of, skill_needs
from app.reading.sheets.remarks import Remarks
from app.reading.sheets.tables import Entry, Table
from app.reading.sheets.texts import Exact
from app.reading.sheets.values import read_needs
from app.reading.sheets.words import key_of, vocabulary

_FIELDS = tuple(column.field for column in OF_WORK)
_OR = re.compile(r"/| (?:or|oder|ou|o|of) ")
_ANYBODY = vocabulary("any, anyone, anybody, all, yes, y, x, alle, jeder, ja, tous, oui, cualquiera, tutti")
_NOBODY = vocabulary("none, nobody, no, n, auto, automatic, unattended, unmanned, keine, keiner, nein, aucun, ninguno")
_PHASES = {
    **dict.fromkeys(vocabulary("setup, setups, setting, setup only, changeover, rüsten, réglage"), "setup"),
    **dict.fromkeys(vocabulary("run, runs, running, run only, production, lauf, fertigung"), "run"),
    **dict.fromkeys(vocabulary("both, all, always, setup and run, setup run, beides, immer"), "both"),
}


class StatedNeeds:
    def __init__(self, request: Json, skills: Skills, remarks: Remarks) -> None:
        self._skills, self._remarks = skills, remarks
        self._machines = objects(request, "machines")
        self._directory = Directory(self._machines)
        self._resources = Names(map(name_of, objects(request, "resources")))
        self.crews: dict[int, Entry] = {}
        """For each machine, step or alternative whose row says how many people or when, but not who: those cells."""

    def read(self, steps: list[Entry], order_rows: dict[int, tuple[Table, int]]) -> None:
        """`order_rows` has the order's first row, for each step that comes from another table."""
        for owner in (*self._machines, *(each for step in steps for each in (step, *step.get("alternatives", ())))):
            for need in objects(owner, "needs"):
                self._settle(need)
        for machine in (machine for machine in self._machines if isinstance(machine, Entry)):
            self._read_row(machine, machine.table, machine.row)
        for step in steps:
            if not self._read_row(step, step.table, step.row) and id(step) in order_rows:
                self._read_row(step, *order_rows[id(step)])
            if "operator" in step.table.by_field and skill_needs(step, "run"):
                self._warn_of_second_person(step)
            for other in step.get("alternatives", ()):
                if other.table.grid is step.table.grid and other.row != step.row:
                    self._read_row(other, other.table, other.row)

    def _warn_of_second_person(self, step: Entry) -> None:
        is_staffed = any(skill_needs(machine, "run") for machine in self._directory.find(step.get("machine", "")))
        if is_staffed and step.table.peek(step.row, "operator"):
            sentence = (
                "{} is said to need somebody already, so the step's operator is a second person. If not, take the "
                "need off the machine, and give it to the steps that name no operator."
            )
            self._remarks.add("needs_assumed", step.table, step.row, "operator", sentence, step["machine"])

    def _settle(self, need: Json) -> None:
        """A name under "Needs" is a resource if there is one, and otherwise a skill or a person."""
        if isinstance(need, Entry):
            name = need.get("resource")
            if name and self._resources.resolve(name) not in self._resources.known and self._skills.find(name):
                need["skill"], need.renamed["skill"] = need.pop("resource"), need.renamed.get("resource", "resource")
            if "skill" in need:
                need["skill"] = self._skills.find(need["skill"]) or need["skill"]
            if "during" in need:
                need["during"] = _PHASES.get(key_of(need["during"]), need["during"])
        if (skill := name_of(need, "skill")) is not None:
            self._skills.needed.add(skill)

    def _read_row(self, owner: Entry, table: Table, row: int) -> bool:
        """Gives whether the row says anything about people."""
        if table.by_field.keys().isdisjoint(_FIELDS) or not (cells := table.entry(row, _FIELDS)):
            return False
        if cells.get("machines_per_person", 0) > 0 and "crew" not in cells:
            cells["crew"], cells.renamed["crew"] = 1 / cells["machines_per_person"], "machines_per_person"
        if "during" in cells:
            cells["during"] = _PHASES.get(key_of(cells["during"]), cells["during"])
        if "setup_skill" in cells and self._add_named(owner, cells, "setup_skill", "setup", None):
            cells["during"] = "run"
        for field in (field for field in ("operator", "skill") if field in cells):
            if key_of(cells[field]) in _NOBODY and not self._skills.find(cells[field]):
                cells["crew"] = 0
            elif self._add_named(owner, cells, field, cells.get("during"), cells.get("crew")):
                return True
        self.crews[id(owner)] = cells
        return True

    def _add_named(self, owner: Entry, cells: Entry, field: str, during: str | None, crew: float | None) -> bool:
        """Gives whether the cell names anybody. An operator who is not among the people may be an old entry."""
        skills, is_added = self._skills, False
        names_people = field != "skill" and "skill" not in key_of(cells.table.by_field[field].header)
        for name, phase in self._listed(cells, field):
            if names_people and (skills.find(name) is None or name in skills.roll.away):
                sentence = "{} is not among the people who are there, so this cell is unused."
                self._remarks.add("unknown_person", cells.table, cells.row, field, sentence, name)
            elif key_of(name) not in _NOBODY or skills.find(name):
                own = None if phase == "setup" else crew
                if own and own > 1 and name in skills.roll.people and not skills.holders[name]:
                    # One person who is named beside a larger crew is one of it.
                    skills.add(owner, skills.needs(skills.anyone(cells), phase or during, own - 1, cells, field))
                    own = None
                skills.add(owner, skills.needs(name, phase or during, own, cells, field))
                is_added = True
        return is_added

    def _listed(self, cells: Entry, field: str) -> list[tuple[str, str | None]]:
        """Gives the cell's skills, which are all needed, each with its phase. Of several people, any one will do."""
        skills, text = self._skills, cells[field]
        if isinstance(text, Exact) or skills.find(text):
            return [(skills.find(text) or text, None)]
        if key_of(text) in _ANYBODY:
            return [(skills.anyone(cells), None)]
        listed = [(each["resource"], each.get("during")) for each in read_needs(text)]
        people = [skills.roll.find(name.strip()) for names, _ in listed for name in _OR.split(names)]
        if len(people) > 1 and all(people):
            ids = list(dict.fromkeys(filter(None, people)))
            cells.table.findings.note(cells.table.place(None, field), "of several people in one cell, any one will do.")
            return [(skills.give(" or ".join(ids)[:200], ids, cells), None)]
        return [(skills.find(name) or name, phase) for name, phase in listed]


def move_to_load_machines(steps: list[Entry], machines: Directory, remarks: Remarks) -> None:
    """All steps in a load share its people, so only the machine can need them."""
    choices = ((step, each) for step in steps for each in (step, *step.get("alternatives", ())) if each.get("needs"))
    for step, choice in choices:
        members = machines.find(choice.get("machine", ""))
        if not members or choice.table.is_request or not all(each.get("load_size") for each in members):
            continue
        for need in (need for need in choice["needs"] if "skill" in need):
            if need.renamed.get("skill") == "operator":
                sentence = "{} works in loads that orders share, so the operator of one order is not kept to."
                remarks.add("unused_crew", need.table, need.row, "operator", sentence, choice["machine"])
                continue
            for machine in members:
                own = (each for each in objects(machine, "needs") if each.get("skill") == need["skill"])
                if not any(phases_of(each) & phases_of(need) for each in own):
                    append(machine, "needs", need)
            sentence = f"{{}} works in loads, so each load there needs {show(need['skill'])}, whatever is in it."
            field = need.renamed.get("skill", "skill")
            remarks.add("needs_assumed", need.table, need.row, field, sentence, choice["machine"])
        for other in step.get("alternatives", ()) if choice is step else ():
            other.setdefault("needs", list(step["needs"]))
        choice["needs"] = [need for need in choice["needs"] if "skill" not in need]
        if choice is step and not step["needs"]:
            del step["needs"]
