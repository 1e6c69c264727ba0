"""Puts the people of the tables into the request, with their hours and the work that needs them."""

from __future__ import annotations

from app.reading.sheets.names import Directory, Json, Names, append, name_of, objects, steps_of
from app.reading.sheets.orders import Book
from app.reading.sheets.people.hours import read_periods, set_calendars
from app.reading.sheets.people.implied_needs import ImpliedNeeds
from app.reading.sheets.people.layout import MATRIX, OF_WORK, PEOPLE
from app.reading.sheets.people.needs import StatedNeeds, move_to_load_machines
from app.reading.sheets.people.roll import Roll
from app.reading.sheets.people.skills import Skills
from app.reading.sheets.remarks import Remarks
from app.reading.sheets.shop import Periods, Tables
from app.reading.sheets.sizes import Size
from app.reading.sheets.tables import Entry

_UNUSED = (
    "no machine or step needs any of these people, so the table is unused. Name the skills as the machines are named, "
    'or give the machines or the steps a column "Skill".'
)


def read_people(request: Json, book: Book, tables: Tables, periods: Periods, size: Size) -> Periods:
    """Call it once the shop has its calendars and its needs. Gives back the periods that are not a person's."""
    lists = [*tables(PEOPLE), *tables(MATRIX)]
    if not lists and not objects(request, "people"):
        return periods
    remarks, steps = Remarks(), [step for lot in book.lots for step in lot["route"]]
    roll = Roll(request, tables, _known_names(request, steps), size, remarks)
    skills = Skills(roll, size)
    _add_needs(request, book, steps, skills, remarks)
    others = read_periods(request, roll, periods, remarks)
    is_needed = skills.needed or any(each.get("skill") for step in steps_of(request) for each in objects(step, "needs"))
    if lists and not is_needed and not any(table.is_request for table in lists):
        for table in lists:
            table.findings.warn("unused_table", table.grid.place(), _UNUSED)
        return others
    set_calendars(request, roll, tables, remarks)
    for name, person in roll.people.items():
        if isinstance(person, Entry) and name not in roll.away:
            append(request, "people", person)
        elif name in roll.away:
            append(person, "downtime", {"start": 0})
    remarks.give()
    return others


def _add_needs(request: Json, book: Book, steps: list[Entry], skills: Skills, remarks: Remarks) -> None:
    machines, lots = objects(request, "machines"), {lot["id"]: lot for lot in book.lots}
    directory = Directory(machines)
    for step in steps:
        # What a step needs is settled for each of its machines.
        count = max(len(directory.find(each.get("machine", ""))) for each in (step, *step.get("alternatives", ())))
        skills.size.count_entries("max_options", count, step.table.grid)
    routed = [order for order in book.orders if order.id in lots and order.steps_table is not order.table]
    stated = StatedNeeds(request, skills, remarks)
    stated.read(steps, {id(step): (each.table, each.rows[0]) for each in routed for step in lots[each.id]["route"]})
    move_to_load_machines(steps, directory, remarks)
    ImpliedNeeds(machines, skills, stated.crews, remarks).add(steps)
    move_to_load_machines(steps, directory, remarks)


def _known_names(request: Json, steps: list[Entry]) -> Names:
    """Gives the names that a skill may have, by the tables that would need it."""
    machines = objects(request, "machines")
    names = Names(Directory(machines).names.known)
    owners = [each for each in (*machines, *steps) if isinstance(each, Entry)]
    tables = dict.fromkeys(each.table for each in owners)
    columns = (table.by_field.get(each.field) for table in tables for each in OF_WORK[:2])
    stated = (name_of(need, "skill") for each in owners for need in objects(each, "needs"))
    cells = (cell for each in columns if each for cell in each.values if isinstance(cell, str) and "," not in cell)
    for name in dict.fromkeys((*stated, *cells, *(step.get("name") for step in steps))):
        if name and names.resolve(name) not in names.known:
            names.add(name)
    return names
