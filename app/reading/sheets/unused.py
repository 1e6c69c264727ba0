"""Warns of the columns that are not used but look as if they would change the plan, and of no others."""

from __future__ import annotations

import re

from app.reading.faults import show
from app.reading.sheets.cell_kinds import is_amount_of_time, is_number, is_real_date, mostly, sample
from app.reading.sheets.date_words import AT_ONCE, NOT_YET_KNOWN, says
from app.reading.sheets.dates import lacks_year
from app.reading.sheets.grid import Cell
from app.reading.sheets.layout import MACHINES, ORDERS, ROUTINGS, STATUS_FIELDS, STEP_FIELDS
from app.reading.sheets.people.layout import MATRIX, PEOPLE
from app.reading.sheets.people.matrix import is_no_skill, level_of_mark
from app.reading.sheets.priorities import level_of
from app.reading.sheets.rates import is_rate
from app.reading.sheets.status_words import status_of, yes_or_no
from app.reading.sheets.steps_across import may_be_machine
from app.reading.sheets.tables import Sourced, Table
from app.reading.sheets.texts import as_text
from app.reading.sheets.time_headers import is_surely_a_time
from app.reading.sheets.usual_names import usual_meaning
from app.reading.sheets.weeks import is_week
from app.reading.sheets.words import key_of, vocabulary, words_of

_CELLS_JUDGED = 20

# What a column looks like if its header has one of the words, and what to do about it.
_SIGNS = {
    "dates": (
        "kw, cw, week, date, dates, due, deadline, eta, etd, datum, termin, fecha, échéance, délai, scadenza, prazo",
        'If it is the due date or the earliest start, name it "Due date" or "Release date"',
    ),
    "times": (
        "leadtime, duration, zeit, dauer, temps, durée, tiempo, tempo, tijd, czas, spm, takt",
        'If it is a step\'s time, name it "Unit time", "Total time", "Setup time" or "Transfer time", with its unit',
    ),
    "a machine's times": ("", 'If so, head it with the shop\'s name for the machine and a unit, as in "Saw (min/pc)"'),
    "a unit other than pieces": ("", "Check that the quantity and the time for each piece count the same thing"),
    "one of several materials": ("", 'Give each a row of its own, under "Material"'),
    "a limit on what can be used": ("", "Work it into the other columns, or delete the rows that do not count"),
    "an absence": ("", 'Give absences a table of their own, with "Name", "From" and "Until"'),
    "a skill": ("", 'List the skills under "Skills", or name the sheet or file "Skills matrix"'),
    "a status": ("status, statut, estado, stato, hold", 'To leave out what is done or on hold, name it "Status"'),
    "a priority": (
        "priority, prio, urgency, urgent, rush, expedite, rank, priorität, priorité, prioridad, priorità, prioriteit",
        'To use it, name it "Priority"',
    ),
    "progress": (
        "rejected, rejects, ausschuss, rebut, scarti, afkeur, remaining, balance, bal, outstanding, complete, "
        "completed, done, progress, shipped, wip, left, rest, restmenge, reste, restante, residua, fortschritt, "
        "avancement",
        'Give the pieces that have passed a step under "Done", or only those still to make under "Quantity"',
    ),
    "a factor on the work": (
        "efficiency, eff, oee, utilisation, utilization, availability, yield, scrap, cavities, cavity, overlap, "
        "capacity, crew, operators, manning, shifts, nutzungsgrad, leistungsgrad, kapazität, rendement, trs",
        "Work it into the times, the quantities or the shop",
    ),
    "the people that the work needs": (
        "skill, skills, qualification, qualifikation",
        'To use it, add a table of people with their skills, and name it "Skill"',
    ),
    "a link between orders": (
        "predecessor, predecessors, successor, depends, dependency, dependencies, parent, prerequisite, precedence, "
        "feeds, vorgänger, nachfolger, prédécesseur",
        'To make a step wait for other orders, name them under "After"',
    ),
}
_WORDS = {kind: vocabulary(words) for kind, (words, _) in _SIGNS.items()}
_KIND_OF_FIELD = {
    **dict.fromkeys(("due_at", "release_at"), "dates"),
    **dict.fromkeys(("step_status", "on_hold", "cancelled"), "a status"),
    **dict.fromkeys(("done", "completed", "remaining"), "progress"),
    **dict.fromkeys(("pieces_per_cycle", "base_quantity"), "a factor on the work"),
    "priority": "a priority",
}
_LOAD = "a capacity"
_OF_LOADS = vocabulary("capacity, load, charge, kapazität, capacité, capacidad, capacità, capaciteit")
_MATERIALS = vocabulary("material, component, komponente, matière, composant, componente")
_ABSENCES = vocabulary("absent, absence, away, leave, holiday, holidays, vacation, sick, urlaub, abwesend, congé")
_LIMITS = vocabulary(
    "safety, reserved, allocated, committed, blocked, quarantine, inspection, expiry, expires, expiration, valid, "
    "effective, alternative, alternate, substitute, phantom, yield, efficiency, fte, hours, conversion, factor, "
    "sicherheitsbestand, reserviert, gesperrt, gültig, sécurité, réservé, reservado, seguridad, impegnato, gereserveerd"
)
"""In a table about materials or people, a column with one of these words in its header would change the plan."""
_REMARKS = vocabulary(
    "note, notes, comment, comments, remark, remarks, info, bemerkung, bemerkungen, kommentar, hinweis, notiz, "
    "remarque, remarques, commentaire, commentaires, observaciones, notas, opmerking, opmerkingen, uwagi, obs"
)
_UNITS = vocabulary("uom, um, unit, units, unit of measure, qty unit, me, einheit, mengeneinheit, unité, unidad, unità")
_NOT_PIECES = vocabulary(
    "kg, g, t, ton, tons, tonne, lb, lbs, m, mtr, ft, m2, l, ltr, gal, k, thousand, tsd, mille, 100, 1000, dozen, doz, "
    "box, boxes, case, cases, pack, pallet, pallets, roll, rolls"
)
_NAMES = vocabulary("customer, client, kunde, cliente, klant, klient, supplier, name, description, colour, color")
_TELLING_REMARK = re.compile(
    r"\b(on hold|hold|cancell?ed|urgent|urgente|rush|asap|expedite|do not (start|run|make)|wait(ing)? for|awaiting|"
    r"not before|dringend|eilig|eilt|storniert|gesperrt|annulé|bloqué|spoed)\b",
    re.IGNORECASE,
)


def tell_of_unused_columns(table: Table) -> None:
    for each in table.sourced:
        if not each.header or each.column or each.is_set_aside or (table.erp and table.erp.has_judged(each.header)):
            continue
        fate = "is only kept as metadata" if each.key else "is unused"
        place, filled = table.grid.place(table.header_row, each.header), sample(each.cells)
        kind = _looks_like(table, each, filled[:_CELLS_JUDGED]) if filled else None
        if each.suggestion and not (kind and each.suggestion.field in table.by_field) and _is_missed(table, each):
            table.findings.warn("unknown_column", place, f"it {fate}. {_how_to_use(table, each)}", "column")
        elif kind:
            sentence = f"it looks like {kind}, but {fate}. {_mend(table, each, kind)}"
            table.findings.warn("unused_column", place, sentence, "column")
        elif filled and not _REMARKS.isdisjoint(words_of(each.header)):
            _warn_of_remarks(table, each)
        elif filled and not each.key and not table.erp:
            table.findings.note(table.grid.place(None, each.header), "it is unused.")


def _is_missed(table: Table, each: Sourced) -> bool:
    """Beside the Machine, a "Machine 2" may matter, but a "Machine name" or a "Part description" does not."""
    assert each.suggestion
    if each.suggestion.field in ("rate", "description", "day", *STATUS_FIELDS) or not _REMARKS.isdisjoint(
        words_of(each.header)
    ):
        return False
    if each.suggestion.field in ("order", "item", "quantity", "name", "step", "id", "machine", "person", "material"):
        return each.suggestion.field not in table.by_field or any(map(str.isdigit, words_of(each.header)))
    return True


def _how_to_use(table: Table, each: Sourced) -> str:
    assert each.suggestion
    if other := table.by_field.get(each.suggestion.field):
        return f"The {each.suggestion.title} is taken from {show(other.header)}."
    if table.kind is ORDERS and each.suggestion.field in STEP_FIELDS and _takes_routings(table):
        return "The steps are those of the item's routing."
    title = {"due": "Due date", "release": "Release date"}.get(each.suggestion.field, each.suggestion.title)
    return f"If it means {show(title)}, rename it or match it by hand."


def _takes_routings(table: Table) -> bool:
    return "item" in table.by_field and "machine" not in table.by_field and not table.across


def _mend(table: Table, each: Sourced, kind: str) -> str:
    if table.kind.telling:
        return _SIGNS[kind][1] + "."
    if table.kind is MACHINES and kind != "the people that the work needs":
        loads = ' If it is the room in one load, as of a furnace, name it "Load size".' * (kind == _LOAD)
        return f"A machine is closed by Shifts and Downtime, and its speed is in the steps' times.{loads}"
    usual = usual_meaning(each.header)
    if usual and (other := table.by_field.get(usual.field)) and other.column:
        return f"The {other.column.title} is taken from {show(other.header)}."
    return f"{_SIGNS[kind][1]}, or match it by hand."


def _looks_like(table: Table, each: Sourced, filled: list[Cell]) -> str | None:
    words = {key_of(word) for word in words_of(re.sub("(?<=[a-z])(?=[A-Z])", " ", each.header[:200]))}
    if table.kind.telling:
        if table.kind in (PEOPLE, MATRIX) and not words.isdisjoint(_ABSENCES):
            return "an absence"
        if table.kind is PEOPLE and "skills" not in table.by_field and not is_no_skill(each.header):
            return "a skill" if all(level_of_mark(as_text(cell)) is not None for cell in filled) else None
        return "a limit on what can be used" if not words.isdisjoint(_LIMITS) and not table.erp else None
    if table.kind.name not in (ORDERS.name, ROUTINGS.name, MACHINES.name):
        return None
    if table.kind is MACHINES and not words.isdisjoint(_OF_LOADS) and mostly(filled, is_number):
        return _LOAD
    is_numbered_material = words & _MATERIALS and any(map(str.isdigit, words)) and not table.erp
    if is_numbered_material and any(column.field == "component" for column in table.further):
        return "one of several materials"
    if kind := _kind_by_cells(filled, is_of_names=not words.isdisjoint(_NAMES)):
        return kind
    if key_of(each.header) in _UNITS and any(key_of(as_text(cell)) in _NOT_PIECES for cell in filled):
        return "a unit other than pieces"
    if table.across and table.across[0].machine and mostly(filled, is_number) and may_be_machine(each.header, None):
        return "a machine's times"
    has_figures = mostly(filled, lambda cell: re.match(r"\W{0,2}\d", as_text(cell)) or _is_surely_a_date(cell))
    has_flags = all(yes_or_no(as_text(cell)) is not None for cell in filled)
    usual = usual_meaning(each.header)
    if has_figures and is_surely_a_time(each.header):
        return "times"
    kinds = [kind for kind, signs in _WORDS.items() if not words.isdisjoint(signs)]
    kinds += [_KIND_OF_FIELD[usual.field]] if usual and usual.field in _KIND_OF_FIELD else []
    kinds += ["dates"] if re.search("(datum|termin)$", key_of(each.header)) else []
    # "Finish" may hold "zinc", and "Delivery" a carrier's name.
    in_words = ("a status", "a priority", "the people that the work needs", "a link between orders")
    if not words.isdisjoint(("due", "deadline", "date")) and any(len(as_text(cell)) > 2 for cell in filled):
        return "dates"
    return next((kind for kind in kinds if has_figures or has_flags or kind in in_words), None)


def _kind_by_cells(filled: list[Cell], is_of_names: bool) -> str | None:
    stated = [cell for cell in filled if not says(NOT_YET_KNOWN, cell) and not says(AT_ONCE, cell)]
    if mostly(stated, _is_surely_a_date):
        return "dates"
    if mostly(filled, _is_time):
        return "times"
    texts = [as_text(cell) for cell in filled]
    words = [text for text in texts if len(text) > 2 and yes_or_no(text) is None and "%" not in text]
    if is_of_names or 2 * len(words) < len(texts):
        return None
    statuses = [status for text in words if (status := status_of(text))]
    if 2 * len(statuses) > len(words) and set(statuses) != {"open"}:
        return "a status"
    levels = [level for text in words if (level := level_of(text)) is not None]
    return "a priority" if 2 * len(levels) > len(words) and any(levels) else None


def _is_surely_a_date(cell: Cell) -> bool:
    """A size of "3/4" and a drawing "S-12" are none."""
    if is_number(cell):
        return False
    has_word = re.search(r"[^\W\d]{2}", as_text(cell)) is not None
    return (is_real_date(cell) and (has_word or not lacks_year(cell))) or (has_word and is_week(cell))


def _is_time(cell: Cell) -> bool:
    """A size of "3 m" and a grade of "4H" are none."""
    is_short = re.fullmatch(r"[\d.,]+ ?(m|[A-Z])", as_text(cell))
    return is_rate(cell) or (is_amount_of_time(cell) and not is_number(cell) and not is_short)


def _warn_of_remarks(table: Table, each: Sourced) -> None:
    telling = {cell for cell in set(each.cells) if isinstance(cell, str) and _TELLING_REMARK.search(cell[:500])}
    if rows := [row for row, cell in enumerate(each.cells) if cell in telling]:
        sentence = (
            f"{show(as_text(each.cells[rows[0]]))} is only a remark, and does not change the plan. "
            'To change it, use a column "Status", "Priority" or "Release date".'
        )
        table.warn_of_cells(each.header, "unused_remark", sentence, rows)
