"""From lists of people and skills matrices to the people, each with their skills. One may stand in several tables."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator

from app.reading.sheets.cell_kinds import is_real_date
from app.reading.sheets.names import Json, Names, name_of, objects
from app.reading.sheets.people.layout import MARK, MATRIX, PEOPLE
from app.reading.sheets.people.matrix import LEARNER, QUALIFIED, is_no_skill, level_of_mark
from app.reading.sheets.remarks import Remarks
from app.reading.sheets.shop import Tables
from app.reading.sheets.sizes import Size
from app.reading.sheets.status_words import yes_or_no
from app.reading.sheets.tables import Entry, Table
from app.reading.sheets.texts import Exact, as_text, folded, is_nothing
from app.reading.sheets.words import key_of, vocabulary

_SEPARATORS = re.compile(r"[,;|\n]")
_JOINED = re.compile(r"[/+&]|\s(?:and|und|et|y|e|en)\s")
_WITH_LEVEL = re.compile(r"(.+?) ?(?:\((.+)\)|[:=] ?(.+))")
_EXPLAINED = re.compile(r"\S{1,3} ?= ?\w")
_ALL = vocabulary("all, any, everything, all machines, alle, alles, tous, toutes, todas, todos, tutte, tutti")
_LEGEND = vocabulary("legend, key, legende, légende, leyenda, legenda")
_AWAY = vocabulary(
    "inactive, left, leaver, terminated, retired, resigned, absent, away, off, sick, on leave, leave, holiday, "
    "vacation, inaktiv, ausgeschieden, krank, urlaub, inactif, malade, congé, inactivo, baja, inattivo, ziek"
)


class Roll:
    def __init__(self, request: Json, tables: Tables, known: Names, size: Size, remarks: Remarks) -> None:
        """`known` has the names of machines, groups and operations, whose spelling a skill takes."""
        self._known, self._size, self._remarks = known, size, remarks
        self.people: dict[str, Json] = {name: each for each in objects(request, "people") if (name := name_of(each))}
        self._names = Names(self.people)
        self._aliases: dict[str, set[str]] = defaultdict(set)
        self.skills = Names(each for person in self.people.values() for each in _skills_of(person))
        """All that a table names, even if nobody has them."""
        self.origins: dict[str, tuple[Table, int, str]] = {}
        """For each skill from a table, the first row and the field that name it."""
        self.rows: dict[str, list[tuple[Table, int]]] = defaultdict(list)
        self.away: set[str] = set()
        self._levels: dict[str, dict[str, tuple[float, Table, int]]] = defaultdict(dict)
        """For each skill, the level of each who has it, and the row that says so."""
        self._can_do_all: dict[str, tuple[Table, int]] = {}
        for table in tables(PEOPLE):
            self._read_list(table)
        for table in tables(MATRIX):
            self._read_matrix(table)
        for name, (table, row) in self._can_do_all.items():
            for skill in self.origins:
                self._add(name, skill, QUALIFIED, table, row)
        self._give_skills()

    def find(self, name: str) -> str | None:
        """Gives the id of the person who has this name or number."""
        if (found := self._names.resolve(name)) in self.people:
            return found
        ids = () if isinstance(name, Exact) else self._aliases.get(_alias(name), ())
        return next(iter(ids)) if len(ids) == 1 else None

    def _read_list(self, table: Table) -> None:
        columns = table.columns("skills")
        # After a machine, the cell under "Operators" lists all who can run it.
        is_listed = bool(columns) and table.sourced.index(columns[0]) < table.sourced.index(table.by_field["person"])
        is_listed &= key_of(table.by_field["person"].header).endswith(("s", "people", "staff", "who"))
        for name, row in self._listed_people(table) if is_listed else self._people_in(table):
            level = table.peek(row, "level")
            for cell in (column.values[row] for column in columns if isinstance(column.values[row], str)):
                for skill, own in self._listed(cell, table.is_request):
                    if key_of(skill) in _ALL and not table.is_request:
                        self._can_do_all[name] = table, row
                    else:
                        self._mark(name, self._skill(skill, table, row, "skills"), own or level or "x", table, row)

    def _listed_people(self, table: Table) -> Iterator[tuple[str, int]]:
        for row in range(len(table)):
            cell = table.entry(row, ("person",)).get("person", "")
            for text in filter(None, map(str.strip, [cell] if self.find(cell) else re.split(r"[,;/|\n]", cell))):
                yield self.find(text) or self._person(text, table, row), row

    def _listed(self, cell: str, is_request: bool) -> Iterator[tuple[str, str | None]]:
        """Reads such as "Turning (3), Milling / Drilling". A name that the shop has is never split."""
        if isinstance(cell, Exact) or (self._is_known(cell) and not is_request):
            yield cell, None
            return
        if is_request:
            yield from ((name, None) for name in filter(None, map(str.strip, _SEPARATORS.split(cell))))
            return
        stem = ""
        for part in filter(None, map(str.strip, _SEPARATORS.split(cell))):
            for name in [part] if self._is_known(part) else filter(None, map(str.strip, _JOINED.split(part))):
                found = None if self._is_known(name) else _WITH_LEVEL.fullmatch(name[:250])
                level = found and (found[2] or found[3])
                if not found or level_of_mark(level or "") is None:
                    found, level = None, None
                skill = found[1] if found else name
                # The 2 of "Lathe 1, 2" is Lathe 2.
                yield stem + skill if skill.isdigit() and self._is_known(stem + skill) else skill, level
                stem = stem if skill.isdigit() else skill.rstrip("0123456789")

    def _is_known(self, name: str) -> bool:
        return self._known.resolve(name) in self._known.known

    def _read_matrix(self, table: Table) -> None:
        columns = table.columns(MARK.field)
        if "person" in table.by_field:
            skills = [self._skill(each.header, table, 0, "") for each in columns] if len(table) else []
            for name, row in self._people_in(table):
                for skill, column in zip(skills, columns, strict=True):
                    self._mark(name, skill, column.values[row], table, row)
            return
        table.findings.note(table.grid.place(), "each row is a skill, and each column a person.")
        names = [self._person(each.header, table, 0) for each in columns] if len(table) else []
        for row in _rows_above_legend(table):
            if isinstance(text := table.peek(row, "skill"), str) and not is_no_skill(text):
                skill = self._skill(text, table, row, "skill")
                for name, column in zip(names, columns, strict=True):
                    self._mark(name, skill, column.values[row], table, row)

    def _people_in(self, table: Table) -> Iterator[tuple[str, int]]:
        """Gives each row's person. In a list, a row that names none belongs with the row above."""
        others, is_matrix = table.columns("person")[1:], table.kind is MATRIX
        numbers: dict[str, list[str]] = {}
        name = None
        for row in _rows_above_legend(table) if is_matrix else range(len(table)):
            entry = table.entry(row, ("person", "first_name", "status"))
            own = [text for each in others if isinstance(text := each.values[row], str)]
            text = full_name(entry) or next(iter(own), None)
            if text is not None and is_matrix and is_no_skill(text):
                continue
            if text is not None:
                if own and numbers.setdefault(folded(text), own) != own:
                    text = f"{text} ({own[0]})"  # Two people of one name have different numbers.
                    name = self._person(text, table, row)
                else:
                    name = self._person(next(filter(None, map(self.find, (text, *own))), text), table, row)
                for alias in (text, *own, entry.get("person", text)):
                    self._aliases[_alias(alias)].add(name)
            elif is_matrix or name is None:
                if any(level_of_mark(as_text(each.cells[row])) for each in table.columns(MARK.field, "level")):
                    self._remarks.add("unknown_person", table, row, "person", "these rows name nobody: {}.")
                continue
            if yes_or_no(status := entry.get("status", "")) is False or key_of(status) in _AWAY:
                self.away.add(name)
                self._remarks.add("person_left_out", table, row, "status", "by this column, {} is not there.", name)
            self.rows[name].append((table, row))
            yield name, row

    def _person(self, text: str, table: Table, row: int) -> str:
        name = self.find(text) if table.kind is MATRIX else self._names.resolve(text)
        if name is not None and name in self.people:
            return name
        self._size.count_entries("max_people", 1, table.grid)
        if table.kind is MATRIX and any(each.kind is PEOPLE for rows in self.rows.values() for each, _ in rows[:1]):
            sentence = "the list of people lacks {}, who is taken as somebody else. If not, spell the name alike."
            self._remarks.add("unknown_person", table, row, "person", sentence, text)
        self.people[text] = person = Entry(table, row, {"id": "person"})
        person["id"] = text
        self._names.add(text)
        self._aliases[_alias(text)].add(text)
        return text

    def _skill(self, text: str, table: Table, row: int, field: str) -> str:
        name = self.skills.resolve(text)
        if name not in self.skills.known:
            self._size.count_entries("max_skills", 1, table.grid)
            self.skills.add(name := text if table.is_request else self._known.resolve(text))
        self.origins.setdefault(name, (table, row, field))
        return name

    def _mark(self, name: str, skill: str, mark: object, table: Table, row: int) -> None:
        if not isinstance(mark, str) or is_nothing(mark):
            return
        if (level := level_of_mark(mark)) is None and is_real_date(mark):
            sentence = "a date is taken to say that the person is qualified, even if it is past. See the rows of {}."
            self._remarks.add("level_assumed", table, row, "", sentence, name)
            level = QUALIFIED
        elif level is None:
            sentence = "these are no marks that we know, and count as no: {}. Write x, yes or a level."
            self._remarks.add("unknown_level", table, row, "level", sentence, as_text(mark))
        if level:
            self._add(name, skill, level, table, row)

    def _add(self, name: str, skill: str, level: float, table: Table, row: int) -> None:
        self._size.count_entries("max_body_bytes", len(skill) + 3, table.grid)
        if level > self._levels[skill].get(name, (0,))[0]:
            self._levels[skill][name] = level, table, row
            if isinstance(self.people[name].setdefault("skills", []), list):
                self.people[name]["skills"].append(skill)

    def _give_skills(self) -> None:
        """Takes a skill from those who only learn it. In a table with higher levels, level 1 is a learner's."""
        marks = [mark for levels in self._levels.values() for mark in levels.values()]
        graded = {table for level, table, _ in marks if 1 < level < QUALIFIED}
        for table in graded:
            table.findings.note(table.grid.place(), "from level 2 on, a person can do the work alone.")
        learners = set()
        for skill, levels in self._levels.items():
            there = {name: mark for name, mark in levels.items() if name not in self.away}
            learning = {name: mark for name, mark in there.items() if mark[0] <= (1 if mark[1] in graded else LEARNER)}
            for name, (_, table, row) in learning.items():
                if len(learning) == len(there):
                    sentence = "only learners have {}, so they are taken to do that work alone."
                    self._remarks.add("level_assumed", table, row, "level", sentence, skill)
                else:
                    learners.add((name, skill))
                    sentence = (
                        "level 1 of several, or a mark for training, is taken to mean that the person cannot do the "
                        "work alone yet. So these get no such work: {}. To let them, write x."
                    )
                    self._remarks.add("level_assumed", table, row, "level", sentence, f"{name}: {skill}")
        for name, person in self.people.items():
            if name in self.rows or isinstance(person, Entry):
                skills = [each for each in _skills_of(person) if (name, each) not in learners]
                person.update({"skills": list(dict.fromkeys(skills))} if "skills" in person else {})


def full_name(entry: Entry) -> str | None:
    names = [entry[field] for field in ("first_name", "person") if field in entry]
    return names[0] if len(names) == 1 else " ".join(names) or None


def _skills_of(person: Json) -> list[str]:
    skills = person.get("skills")
    return [each for each in skills if isinstance(each, str)] if isinstance(skills, list) else []


def _alias(name: str) -> str:
    """The same for "Anna Berg" and "Berg, Anna"."""
    return " ".join(sorted(folded(name).replace(",", " ").split()))


def _rows_above_legend(table: Table) -> Iterator[int]:
    """Gives a matrix's rows without those that explain its marks, as "1 = in training" does."""
    for row in range(len(table)):
        cells = [as_text(each.cells[row]) for each in table.sourced if each.cells[row] != ""]
        if cells and key_of(cells[0]) in _LEGEND and all(level_of_mark(cell) is None or "=" in cell for cell in cells):
            table.findings.note(table.place(row), "the rows from here on are left out, as they explain the marks.")
            return
        if not any(_EXPLAINED.match(cell) for cell in cells[:2]):
            yield row
