"""Recognises the tables about people and materials.

They share most of their headers with orders: an item, a quantity, a date. So each grid is first matched with the other
tables, and is taken from them only on evidence: its name, or a column that only such a table has.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property

from app.reading.sheets import headers
from app.reading.sheets.cell_kinds import is_real_date, mostly
from app.reading.sheets.further_columns import Subject, are_crews
from app.reading.sheets.grid import Cell, Grid
from app.reading.sheets.headers import CHOSEN, USUAL, Match
from app.reading.sheets.layout import DOWNTIME, MACHINES, ORDERS, OVERTIME, RESOURCES, ROUTINGS, SHIFTS, Column, Kind
from app.reading.sheets.loads.layout import OF_MACHINES
from app.reading.sheets.materials.layout import COMPONENTS, PURCHASES, STOCK
from app.reading.sheets.measures import read_measure
from app.reading.sheets.names import Json, name_of, objects
from app.reading.sheets.other_names import VAGUE, find_column, is_named_for
from app.reading.sheets.people.layout import ABSENCES, EXTRA_HOURS, MATRIX, PEOPLE, SKILL_NEEDS
from app.reading.sheets.people.matrix import find_matrix, prefer_names
from app.reading.sheets.recognition import Choices, Header, cells_below, fit_header, rows_near_top, title_of
from app.reading.sheets.status_words import yes_or_no
from app.reading.sheets.texts import Bad, as_text, folded
from app.reading.sheets.time_headers import RUN_FIELDS, is_surely_a_time
from app.reading.sheets.words import vocabulary, words_of

_ON_THEIR_OWN = (STOCK, PURCHASES, COMPONENTS, PEOPLE)
_BESIDE_PEOPLE = (ABSENCES, EXTRA_HOURS, SKILL_NEEDS)
_KEYS = (STOCK.columns[0], COMPONENTS.columns[0], PEOPLE.columns[0], *SKILL_NEEDS.columns)
"""Each of these tables has one of these columns."""
_CUSTOMERS = vocabulary("customer, client, kunde, kunden, cliente, klant, klient, kund, sales")
_LOTS = vocabulary("lot, batch, los, lote, lotto, ref, reference, id")
_ITEM_FIELDS = ("material", "item", "component")
_FITS_TRIED = 8
_SAMPLED_ROWS = 200

Found = list[tuple[Grid, Header]]


@dataclass(frozen=True)
class _Context:
    found: Found
    choices: Choices
    machines: frozenset[str]
    is_old_client: bool

    @cached_property
    def routed_items(self) -> frozenset[str]:
        return frozenset(_names_in(self.found, ROUTINGS, "item"))

    @cached_property
    def work(self) -> frozenset[str]:
        """The names of all machines and operations."""
        with_steps = [(grid, header) for grid, header in self.found if not header.missing]
        named = (_names_in(with_steps, kind, field) for kind in (ORDERS, ROUTINGS) for field in ("machine", "name"))
        return self.machines.union(*named)

    @cached_property
    def goods(self) -> frozenset[str]:
        orders = [(grid, header) for grid, header in self.found if _has_orders(header)]
        return self.routed_items.union(*(_names_in(orders, ORDERS, field) for field in ("order", "item")))


def find_further_tables(
    found: Found, shop: Json, machines: frozenset[str], choices: Choices, is_old_client: bool
) -> Found:
    """Gives the grids again, each with the header that it is to be read by. `machines` are the shop's, folded."""
    context = _Context(found, choices, machines, is_old_client)
    first = [(grid, _claim(grid, header, _ON_THEIR_OWN, context) or header) for grid, header in found]
    listed = {folded(name) for person in objects(shop, "people") if (name := name_of(person))}
    people = frozenset((*listed, *_names_in(first, PEOPLE, "person"), *_names_in(first, RESOURCES, "id")))
    for place, (grid, header) in enumerate(found):
        if _may_be_matrix(grid, header) and (matrix := find_matrix(grid, choices, context, people)):
            first[place] = grid, matrix
    if listed or any(header.kind in (PEOPLE, MATRIX) for _, header in first):
        first = _beside_people(first, bool(listed), context)
    first = _with_unnamed_purchases(first, context)
    if objects(shop, "lots") or any(_has_orders(header) for _, header in first):
        return first
    # With no other orders, a table of "purchase orders" holds the customers'.
    has_operations = any(header.lists_operations for _, header in found)
    for place, (grid, plain) in enumerate(found):
        if _has_orders(plain) and (
            has_operations or not first[place][1].is_named or _has_routings(grid, plain, context)
        ):
            first[place] = grid, plain
    return first


def _beside_people(first: Found, has_listed_people: bool, context: _Context) -> Found:
    """Finds the tables that refer to people. One of absences may have passed for a list of people until now."""
    others = [
        None if _stays(header) else _claim(grid, plain, _BESIDE_PEOPLE, context)
        for (grid, header), (_, plain) in zip(first, context.found, strict=True)
    ]
    kinds = {header.kind for (_, header), other in zip(first, others, strict=True) if not other}
    if not has_listed_people and kinds.isdisjoint((PEOPLE, MATRIX)):
        return [pair if not other else plain for pair, plain, other in zip(first, context.found, others, strict=True)]
    return [
        (grid, other or _as_people(header, context, MATRIX in kinds))
        for (grid, header), other in zip(first, others, strict=True)
    ]


def _with_unnamed_purchases(found: Found, context: _Context) -> Found:
    """A list of quantities and dates for components that no order or routing makes can only be one of deliveries."""
    if not (components := set(_names_in(found, COMPONENTS, "component"))):
        return found
    made = _names_in([(grid, header) for grid, header in found if header.has_whole_steps], ORDERS, "item")
    bought = components.difference(made, context.routed_items)

    def settled(grid: Grid, plain: Header) -> Header:
        if plain.kind is not ORDERS or not plain.fields.isdisjoint(("machine", *RUN_FIELDS)):
            return plain
        fit = _by_cells(grid, fit_header(plain.index, plain.names, PURCHASES, None, False, context.choices))
        if fit.missing or "arrival_at" not in fit.fields:
            return plain
        return fit if mostly(_column(grid, fit, "material"), lambda cell: folded(as_text(cell)) in bought) else plain

    return [(grid, settled(grid, header)) for grid, header in found]


def subjects_of(found: Found, shop: Json, choices: Choices) -> frozenset[Subject]:
    """Gives which of people, materials and loads the files speak of."""
    kinds = {header.kind.name for _, header in found}
    sizes = (
        cells_below(grid, header.index, place, len(grid.rows))
        for grid, header in found
        for place, name in enumerate(header.names if header.kind is MACHINES else ())
        if find_column(choices.ours(name) or name, OF_MACHINES)
    )
    are_there: dict[Subject, object] = {
        "people": objects(shop, "people") or kinds & {PEOPLE.name, MATRIX.name},
        "materials": objects(shop, "materials") or kinds & {STOCK.name, PURCHASES.name},
        "loads": any(machine.get("load_size") for machine in objects(shop, "machines")) or any(sizes),
    }
    return frozenset(subject for subject, is_there in are_there.items() if is_there)


def _has_orders(header: Header) -> bool:
    return header.kind.name == ORDERS.name and (not header.missing or {"order", "quantity"} <= header.fields)


def _may_be_matrix(grid: Grid, plain: Header) -> bool:
    """A skill may be called Setup or Line, so a matrix can have some of the names of another table's columns."""
    if plain.erp or _has_orders(plain) or plain.lists_operations or plain.has_whole_steps:
        return False
    is_other = plain.is_plausible and not plain.missing and (plain.is_named or plain.kind is not MACHINES)
    if plain.kind is RESOURCES and is_other and "capacity" in plain.fields:
        return False
    return not is_other or is_named_for(title_of(grid), MATRIX.words)


def _stays(header: Header) -> bool:
    """Whether the grid is settled, even if it could also be a table of absences or needs."""
    return header.kind in (STOCK, PURCHASES, COMPONENTS, MATRIX) or _is_sure(header, "skills")


def _as_people(header: Header, context: _Context, has_matrix: bool) -> Header:
    """Beside a table of skills, a list of names with shifts gives those people's hours."""
    is_list = header.kind is RESOURCES and has_matrix and "capacity" not in header.fields and not context.is_old_client
    if not is_list and header.kind is not SHIFTS:
        return header
    fit = fit_header(header.index, header.names, PEOPLE, None, False, context.choices)
    has_hours = _is_sure(fit, "person") and "machine" not in header.fields
    return fit if not fit.missing and (is_list or has_hours) else header


def _names_in(found: Found, kind: Kind, field: str) -> Iterator[str]:
    for grid, header in found:
        for place, match in enumerate(header.matches if header.kind.name == kind.name else ()):
            if match and match.column.field == field:
                yield from (folded(as_text(row[place])) for row in grid.rows[header.index + 1 :] if place < len(row))


def _claim(grid: Grid, plain: Header, kinds: tuple[Kind, ...], context: _Context) -> Header | None:
    """Gives the header by which the grid is one of these kinds, if it is."""
    if plain.erp or plain.has_whole_steps or plain.lists_operations:
        return None
    title, fits = title_of(grid), []
    named = [kind for kind in kinds if is_named_for(title, kind.words)]
    keys = (*_KEYS, *(column for kind in named for column in kind.columns))
    is_table = plain.is_plausible and not plain.missing
    if is_table and not named and not any(find_column(name, _telling_columns(kinds)) for name in plain.names):
        return None
    for index, names in [(plain.index, plain.names)] if is_table and not named else enumerate(rows_near_top(grid)):
        if any(find_column(context.choices.ours(name) or name, keys) for name in names):
            fits += [fit_header(index, names, kind, None, kind in named, context.choices) for kind in kinds]
    fits = [_by_cells(grid, fit) for fit in sorted(fits, key=_score, reverse=True)[:_FITS_TRIED]]
    if whole := [fit for fit in fits if not fit.missing and _outranks(grid, fit, plain, context)]:
        return max(whole, key=_score)
    # A file that is named for such a table gets that table's fault, and not those of a table of orders.
    lacking = [fit for fit in fits if fit.is_named and fit.fields and fit.missing and fit.kind is not SKILL_NEEDS]
    is_nothing_else = grid.sheet is None and bool(plain.missing) and not plain.is_named and not _has_orders(plain)
    return max(lacking, key=_score) if lacking and is_nothing_else else None


@cache
def _telling_columns(kinds: tuple[Kind, ...]) -> tuple[Column, ...]:
    columns = (each for kind in kinds for each in kind.columns if each.field in kind.telling.split())
    return tuple(replace(column, vague="") for column in columns)


def _score(fit: Header) -> float:
    return len(fit.fields) + 2 * fit.is_named + 0.5 * sum(_is_sure(fit, field) for field in fit.kind.telling.split())


def _is_sure(header: Header, field: str) -> bool:
    return any(each and each.column.field == field and each.rank < USUAL + VAGUE for each in header.matches)


def _by_cells(grid: Grid, fit: Header) -> Header:
    """Drops the columns whose cells do not bear out their names, and settles which item is the component."""
    if fit.missing and not (fit.kind is COMPONENTS and fit.fields):
        return fit
    matches = [
        found and _borne_out(found, name, cells_below(grid, fit.index, place, _SAMPLED_ROWS), fit)
        for place, (name, found) in enumerate(zip(fit.names, fit.matches, strict=True))
    ]
    _drop_line_numbers(grid, fit, matches)
    if fit.kind is COMPONENTS:
        _find_component(matches)
    return prefer_names(grid, replace(fit, matches=matches))


def _drop_line_numbers(grid: Grid, fit: Header, matches: list[Match | None]) -> None:
    """Beside the materials themselves, "Item" only numbers the lines."""
    places = [place for place, each in enumerate(matches) if each and each.column.field in _ITEM_FIELDS]
    needed = 2 if fit.kind is COMPONENTS and fit.fields.isdisjoint(("order", "level")) else 1
    for place in (place for place in places if len(places) > needed and words_of(fit.names[place])[:1] == ("item",)):
        cells = cells_below(grid, fit.index, place, _SAMPLED_ROWS)
        if (
            (found := matches[place])
            and found.rank != CHOSEN
            and all(re.fullmatch(r"0*\d{1,3}", as_text(cell)) for cell in cells)
        ):
            matches[place] = None
            return


def _borne_out(found: Match, name: str, cells: list[Cell], fit: Header) -> Match | None:
    column = found.column
    if column.content == "duration" and "day" in fit.fields:
        # Beside a date, From and Until are times of day.
        return replace(found, column=replace(column, content="time"), unit=None)
    if found.rank == CHOSEN or not cells:
        return found
    if column.content == "measure" and not mostly(cells, _is_measure):
        if column.field != "received":
            return None
        is_flag = mostly(cells, lambda cell: yes_or_no(as_text(cell)) is not None or is_real_date(cell))
        return headers.match_usual("closed", fit.kind.columns) if is_flag else found
    is_other = (column.content == "time" and mostly(cells, is_real_date)) or (
        column.field == "person" and are_crews(name, cells)
    )
    return None if is_other else found


def _is_measure(cell: Cell) -> bool:
    return not isinstance(read_measure(cell, ".", ""), Bad)


def _find_component(matches: list[Match | None]) -> None:
    """Beside a Parent, the Item is the component. Beside a Component, the Material is the parent."""
    ranked = sorted(((found.rank, place, found) for place, found in enumerate(matches) if found))
    items, components, owners = (
        [(place, found) for _, place, found in ranked if found.column.field in fields]
        for fields in (("item",), ("component",), ("order", "level"))
    )
    columns = {column.field: column for column in COMPONENTS.columns}
    if not components and len(items) > (not owners):
        place, found = items[min(len(items) - 1, 1)]
        matches[place] = replace(found, column=columns["component"], rank=USUAL + VAGUE)
    elif len(components) > 1 and not items and components[-1][1].rank >= USUAL + VAGUE > components[0][1].rank:
        place, found = components[-1]
        matches[place] = replace(found, column=columns["item"])


def _outranks(grid: Grid, fit: Header, plain: Header, context: _Context) -> bool:
    """Whether there is evidence enough to take the grid from the kind that it would be otherwise."""
    kind, telling = fit.kind, [field for field in fit.kind.telling.split() if _is_sure(fit, field)]
    others = [name for name, found in zip(fit.names, fit.matches, strict=True) if name and not found]
    is_other_table = plain.is_plausible and not plain.missing
    # A list of just an order or item, a material and a quantity can be nothing else.
    is_bare = kind is COMPONENTS and not others and not is_other_table
    if not (fit.is_named or telling or is_bare) or (len(fit.fields) < 2 and (others or not fit.is_named)):
        return False
    if kind in _BESIDE_PEOPLE:
        return _outranks_beside_people(fit, plain, is_other_table)
    if kind is PEOPLE:
        return _outranks_as_people(fit, plain, is_other_table, context)
    if is_other_table and plain.kind not in (ORDERS, ROUTINGS) and (plain.is_named or not fit.is_named):
        return False
    has_times = sum(is_surely_a_time(name) or folded(name) in context.machines for name in others) > fit.is_named
    if has_times or (plain.kind is ROUTINGS and plain.is_named):
        return False
    if kind is COMPONENTS and not fit.is_named and fit.fields.isdisjoint(("per_unit", "component_quantity", "total")):
        return False
    return not _has_orders(plain) or _outranks_orders(grid, fit, plain, context)


def _outranks_orders(grid: Grid, fit: Header, plain: Header, context: _Context) -> bool:
    """The grid has an order and a quantity too, and no steps."""
    if any(not _CUSTOMERS.isdisjoint(words_of(name)) for name in (*fit.names, title_of(grid))):
        return False
    if fit.kind is PURCHASES:
        is_said = fit.is_named or not fit.fields.isdisjoint(("supplier", "purchase"))
        return is_said and (not _has_routings(grid, plain, context) or (fit.is_named and "supplier" in fit.fields))
    if fit.kind is STOCK:
        # Stock may be listed by lot. Under the same name, a list of jobs is work for stock.
        orders = (
            name for name, each in zip(plain.names, plain.matches, strict=True) if each and each.column.field == "order"
        )
        are_lots = all(not _LOTS.isdisjoint(words_of(name)) for name in orders)
        return fit.is_named and not plain.is_named and (are_lots or _is_sure(fit, "on_hand"))
    has_dates, has_two_quantities = plain.fields & {"due", "due_at"}, {"per_unit", "component_quantity"} <= fit.fields
    if fit.is_named:
        return not (plain.is_named or has_dates) or bool(plain.missing) or _is_sure(fit, "component")
    return not has_dates and not has_two_quantities and (bool(plain.missing) or _is_sure(fit, "component"))


def _has_routings(grid: Grid, plain: Header, context: _Context) -> bool:
    items = _column(grid, plain, "item") if "item" in plain.fields else []
    return mostly(items, lambda cell: folded(as_text(cell)) in context.routed_items)


def _column(grid: Grid, fit: Header, field: str) -> list[Cell]:
    _, place = min((each.rank, place) for place, each in enumerate(fit.matches) if each and each.column.field == field)
    return cells_below(grid, fit.index, place, _SAMPLED_ROWS)


def _outranks_as_people(fit: Header, plain: Header, is_other_table: bool, context: _Context) -> bool:
    has_skills = _is_sure(fit, "skills")
    if plain.kind is RESOURCES and is_other_table:
        # A list of names and calendars in a sheet named People is a list of resources, unless it gives skills.
        return has_skills and "capacity" not in plain.fields and not context.is_old_client
    if plain.kind is MACHINES and is_other_table and (plain.is_named or not fit.is_named):
        return False
    if _has_orders(plain) or not plain.fields.isdisjoint((*RUN_FIELDS, "order", "item")):
        return fit.is_named and has_skills and not _has_orders(plain)
    if is_other_table and plain.kind is not MACHINES:
        return has_skills or (plain.kind is SHIFTS and fit.is_named and not plain.is_named)
    return fit.is_named or has_skills or not fit.fields.isdisjoint(("calendar", "skills"))


def _outranks_beside_people(fit: Header, plain: Header, is_other_table: bool) -> bool:
    if fit.kind is SKILL_NEEDS:
        is_list_of_machines = plain.kind is MACHINES and (plain.is_named or len(plain.fields) > 1)
        return fit.is_named or not (is_list_of_machines or _has_orders(plain) or plain.fields & {*RUN_FIELDS})
    if _has_orders(plain) or (plain.kind is SHIFTS and is_other_table and not fit.is_named):
        return False
    says_overtime = plain.kind is OVERTIME or any("overtime" in headers.key_of(name) for name in fit.names)
    if fit.kind is EXTRA_HOURS:
        return fit.is_named or says_overtime
    return fit.is_named or (not says_overtime and (plain.kind is DOWNTIME or len(fit.fields) > 2))
