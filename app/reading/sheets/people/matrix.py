"""Recognises a skills matrix by its cells, since its headers are the plant's own names, and reads its marks."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Protocol

from app.reading.sheets.cell_kinds import is_real_date, mostly
from app.reading.sheets.date_words import WEEKDAYS, plain
from app.reading.sheets.grid import Cell, Grid
from app.reading.sheets.headers import CHOSEN, USUAL, Match
from app.reading.sheets.other_names import VAGUE, find_column, is_named_for
from app.reading.sheets.people.layout import ABSENCES, EXTRA_HOURS, MARK, MATRIX, PEOPLE, SKILL_NEEDS
from app.reading.sheets.recognition import Choices, Header, cells_below, fit_header, rows_near_top, title_of
from app.reading.sheets.status_words import yes_or_no
from app.reading.sheets.texts import as_text, folded
from app.reading.sheets.words import key_of, remembered, vocabulary, words_of

LEARNER, QUALIFIED = 0.5, 99.0
"""The levels of marks that say in words what they mean. A number is its own level."""

_SYMBOLS = {
    **dict.fromkeys("\u2717\u2718\u274c\u25cb\u25ef\u2610", 0.0),
    **dict.fromkeys("\u25d4", LEARNER),
    **dict.fromkeys("\u25d1\u25d0\u25d5\u25cf\u2b24\u2022\u25a0\u2605\u2612\xd7+*", QUALIFIED),
}
_WORDS = {
    **dict.fromkeys(vocabulary("none, untrained, not trained, not qualified, planned, expired, keine"), 0.0),
    **dict.fromkeys(
        vocabulary(
            "i, t, trainee, training, in training, learning, learner, beginner, novice, apprentice, supervised, "
            "in ausbildung, in einarbeitung, anfänger, en formation, débutant, en formación, aprendiz, in formazione, "
            "in opleiding"
        ),
        LEARNER,
    ),
    **dict.fromkeys(
        vocabulary(
            "l, u, q, ok, xx, xxx, qualified, trained, certified, competent, skilled, proficient, independent, "
            "intermediate, advanced, expert, trainer, master, primary, secondary, backup, qualifiziert, selbständig, "
            "experte, qualifié, autonome, cualificado, experto, qualificato, esperto, zelfstandig"
        ),
        QUALIFIED,
    ),
}
_SUMS = vocabulary("total, totals, sum, summe, gesamt, count, anzahl, coverage, average, avg, legend, legende")
_NO_SKILLS = _SUMS | vocabulary(
    "score, target, required, gap, years, age, seniority, rate, wage, cost, fte, hours, capacity, team, dept, "
    "department, grade, no, nr, number, id, notes, note, comment, comments, remarks, bemerkung, key, date, since, "
    "hired, hire, updated, last, percent, of, skills, people, operators, trained, qualified, service, pay, hourly"
)
_OF_OTHER_TABLES = tuple(
    column
    for kind in (PEOPLE, ABSENCES, EXTRA_HOURS, SKILL_NEEDS)
    for column in kind.columns
    if column.content != "name"
)
"""Columns with small numbers or dates that are no marks."""
_PERSON, _, _SKILL = MATRIX.columns[:3]
_SLASH = re.compile(r"[\\/]")
_LONGEST_SHORT_NAME = 3
"""Over marks, Al is a person and Fin a skill, though both also mean "until"."""
_ROWS_TRIED = 3
_SAMPLED_ROWS = 60
_HIGHEST_LEVEL = 10


class KnownNames(Protocol):
    """What the other tables name, folded."""

    @property
    def work(self) -> frozenset[str]:
        """Machines and operations."""

    @property
    def goods(self) -> frozenset[str]:
        """Orders and items."""


@remembered
def level_of_mark(text: str) -> float | None:
    """Gives how well a mark says that the person can do it, with 0 for not at all, or None if it is no mark."""
    text = text.strip("\ufe0f")
    if number := re.fullmatch(r"(?:l|lv|lvl|level|stufe|niveau)? ?(\d\d?)(?:[.,]0+)?(?: ?[-=:] ?\D+)?", text.lower()):
        return float(number[1]) if int(number[1]) <= _HIGHEST_LEVEL else None
    if percent := re.fullmatch(r"(\d{1,3}) ?%|0[.,](25|5|75)0?", text):
        share = int(percent[1] or percent[2].ljust(2, "0"))
        return QUALIFIED if share >= 50 else LEARNER if share else 0.0
    if text.lower() == "(x)":
        return LEARNER
    if (is_yes := yes_or_no(text)) is not None:
        return QUALIFIED if is_yes else 0.0
    return _SYMBOLS.get(text, _WORDS.get(key_of(text)))


def is_no_skill(name: str) -> bool:
    """Whether a row or a column of the matrix only sums up or describes the others."""
    words = words_of(name)
    return "%" in name or not _SUMS.isdisjoint(words) or (bool(words) and _NO_SKILLS.issuperset(words))


def find_matrix(grid: Grid, choices: Choices, known: KnownNames, people: frozenset[str]) -> Header | None:
    """Gives the grid's header if it is a matrix. `people` are those of the other tables, folded."""
    is_named, rows = is_named_for(title_of(grid), MATRIX.words), []
    for index, names in enumerate(rows_near_top(grid)):
        has_corner = bool(names) and (not names[0] or _SLASH.search(names[0])) and (is_named or index == 0)
        if has_corner or any(find_column(choices.ours(name) or name, (_PERSON, _SKILL)) for name in names):
            rows.append((index, names))
    # The header has the most names. A row above it may name groups of skills.
    for index, names in sorted(rows, key=lambda row: -len(set(row[1])))[:_ROWS_TRIED]:
        if found := _as_matrix(grid, fit_header(index, names, MATRIX, None, is_named, choices), known, people):
            return found
    return None


def prefer_names(grid: Grid, fit: Header) -> Header:
    """Of several columns for the person, makes the one with names the first, and not the one with numbers."""
    found = [
        (each.rank, place, each) for place, each in enumerate(fit.matches) if each and each.column.field == "person"
    ]
    matches = list(fit.matches)
    for _, place, match in sorted(found) if len(found) > 1 and min(found)[0] != CHOSEN else ():
        cells = cells_below(grid, fit.index, place, _SAMPLED_ROWS)
        if mostly(cells, lambda cell: not re.search(r"\d", as_text(cell))):
            matches[place] = replace(match, rank=min(found)[0] - 1)
            break
    return replace(fit, matches=matches)


def _as_matrix(grid: Grid, fit: Header, known: KnownNames, people: frozenset[str]) -> Header | None:
    names, matches = fit.names, list(fit.matches)
    cells = [cells_below(grid, fit.index, place, _SAMPLED_ROWS) for place in range(len(names))]
    marked = {place for place in range(len(names)) if _is_of_marks(fit, place, cells[place])}
    first = next((place for place, column in enumerate(cells) if column and place not in marked), 0)
    across = {place: folded(names[place]) for place in marked if place > first or not _counts_rows(cells[place])}
    filled = sum(bool(cells[place]) for place in across)
    if not filled or mostly(list(across.values()), _is_day):
        return None
    down = [folded(as_text(cell)) for cell in cells[first]]
    if not matches[first] and 2 * sum(name in known.goods or name in across.values() for name in down) > len(down):
        return None  # It says which machine can make an item, or how long a changeover takes.
    machines = known.work
    are_people, are_machines = (sum(name in each for name in across.values()) for each in (people, machines))
    lists_machines = mostly(cells[first], lambda cell: folded(as_text(cell)) in machines)
    for place in across:
        matches[place] = Match(MARK, USUAL)
    if not any(found and found.column in (_PERSON, _SKILL) for found in matches):
        matches[first] = _corner(names[first], are_people > are_machines or lists_machines, bool(are_machines))
    keys = [found for found in matches if found and found.column in (_PERSON, _SKILL)]
    if (key := min(keys, key=lambda found: (found.column is not _PERSON, found.rank), default=None)) is None:
        return None
    is_sure = key.rank < USUAL + VAGUE
    if key.column is _PERSON:
        is_list = len(across) < 2 and any(found.column is _SKILL for found in keys)
        is_matrix = not is_list and (fit.is_named or are_machines or (is_sure and filled > 1))
    else:
        # A list of machines may have something else across than people.
        is_said = (
            is_sure or is_named_for(title_of(grid), f"who, {PEOPLE.words}") or (lists_machines and not names[first])
        )
        is_matrix = are_people or (is_said and not people)
    other = _SKILL if key.column is _PERSON else _PERSON
    kept = [None if each and each.column is other else each for each in matches]
    return prefer_names(grid, replace(fit, matches=kept)) if is_matrix else None


def _is_of_marks(fit: Header, place: int, cells: list[Cell]) -> bool:
    name, found = fit.names[place], fit.matches[place]
    if found and found.rank == CHOSEN:
        return found.column is MARK
    if found and found.column is _PERSON and any(each and each.column is _PERSON for each in fit.matches[:place]):
        # After the names, "Operator" over marks is a skill, and "Employee no" over small numbers is not.
        return not is_no_skill(words_of(name)[-1]) and all(level_of_mark(as_text(cell)) is not None for cell in cells)
    if not name or place in fit.set_aside or is_no_skill(name) or (found and (found.column is not _SKILL or not cells)):
        return False
    are_marks = not cells or mostly(cells, lambda cell: level_of_mark(as_text(cell)) is not None)
    if find_column(name, _OF_OTHER_TABLES):
        return bool(cells) and are_marks and len(name) <= _LONGEST_SHORT_NAME
    return are_marks or (fit.is_named and mostly(cells, is_real_date))


def _counts_rows(cells: list[Cell]) -> bool:
    """A running number before the names is no level."""
    return [as_text(cell) for cell in cells[:3]] == [str(number + 1) for number in range(len(cells[:3]))]


def _is_day(name: Cell) -> bool:
    """A roster has marks too, under the days."""
    return plain(as_text(name)) in WEEKDAYS or is_real_date(name)


def _corner(name: str, has_skills_down: bool, has_skills_across: bool) -> Match | None:
    """Settles what the first column lists, where its header is empty or such as "Operator / Machine"."""
    sides = [find_column(side, (_PERSON, _SKILL)) for side in _SLASH.split(name)]
    if name and not any(sides):
        return None
    if sides[0] and not has_skills_down and not has_skills_across:
        has_skills_down = sides[0][0] is _SKILL
    return Match(_SKILL if has_skills_down else _PERSON, USUAL + (0 if name else VAGUE))
