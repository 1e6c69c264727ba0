"""Recognises a skills matrix by its cells, since its headers are the plant's own names, and reads its marks."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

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
_NO_SKILLS = vocabulary(
    "total, sum, summe, gesamt, count, score, average, avg, coverage, target, required, gap, years, age, seniority, "
    "rate, wage, cost, fte, hours, team, dept, department, grade, no, nr, id, notes, note, comment, comments, "
    "remarks, bemerkung, legend, legende, key, date, since, hired, updated, percent"
)
_OF_OTHER_TABLES = tuple(
    column
    for kind in (PEOPLE, ABSENCES, EXTRA_HOURS, SKILL_NEEDS)
    for column in kind.columns
    if column.content != "name"
)
"""Columns with small numbers or dates that are no marks."""
_SAMPLED_ROWS = 60
_HIGHEST_LEVEL = 10


@remembered
def level_of(text: str) -> float | None:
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
    return "%" in name or (bool(words) and words[0] in _NO_SKILLS and len(words) < 4 and not words[-1].isdigit())


def find_matrix(
    grid: Grid, choices: Choices, work: Callable[[], frozenset[str]], people: frozenset[str]
) -> Header | None:
    """Gives the grid's header if it is a matrix. The other tables' machines, operations and people are folded."""
    is_named = is_named_for(title_of(grid), MATRIX.words)
    for index, names in enumerate(rows_near_top(grid)):
        corner = next((name for name in names[:1] if re.search(r"[\\/]", name) or not name), None)
        has_key = any(find_column(choices.ours(name) or name, MATRIX.columns[:3]) for name in names[:6])
        if len(names) < 2 or not (has_key or (corner is not None and (is_named or index == 0))):
            continue
        fit = fit_header(index, names, MATRIX, None, is_named, choices)
        if found := _as_matrix(grid, fit, work, people):
            return found
    return None


def _as_matrix(grid: Grid, fit: Header, work: Callable[[], frozenset[str]], people: frozenset[str]) -> Header | None:
    names, matches = fit.names, list(fit.matches)
    cells = [cells_below(grid, fit.index, place, _SAMPLED_ROWS) for place in range(len(names))]
    marked = [place for place in range(len(names)) if _is_of_marks(fit, place, cells[place])]
    filled = [place for place in marked if cells[place]]
    if not filled or mostly([names[place] for place in marked], _is_day):
        return None
    marked = [place for place in marked if place > _first_of_names(cells, marked)]
    for place in marked:
        matches[place] = Match(MARK, USUAL)
    keys = [found for found in matches if found and found.column.field in ("person", "skill")]
    machines = work()
    headers = [folded(names[place]) for place in marked]
    are_people, are_machines = (sum(name in known for name in headers) for known in (people, machines))
    if not keys and not (keys := _name_corner(grid, fit, matches, marked, machines, are_people > are_machines)):
        return None
    key = min(keys, key=lambda found: (found.column.field != "person", found.rank))
    is_sure, has_people_down = key.rank < USUAL + VAGUE, key.column.field == "person"
    if not marked or (has_people_down and any(found.column.field == "skill" for found in keys) and len(marked) < 2):
        return None
    if not fit.is_named and not (are_machines if has_people_down else are_people) and not (is_sure and len(filled) > 1):
        return None
    if not has_people_down and not are_people and (people or not (is_sure or _is_about_skills(grid))):
        return None  # It may list machines, with something else across.
    other = "skill" if has_people_down else "person"
    return replace(fit, matches=[None if each and each.column.field == other else each for each in matches])


def _is_about_skills(grid: Grid) -> bool:
    return is_named_for(title_of(grid), "skills, skill, qualification, qualifikation, competence, polyvalence")


def _first_of_names(cells: list[list[Cell]], marked: list[int]) -> int:
    """A running number before the names is no level."""
    return next((place for place, column in enumerate(cells) if column and place not in marked), 0)


def _is_of_marks(fit: Header, place: int, cells: list[Cell]) -> bool:
    name, found = fit.names[place], fit.matches[place]
    if found and found.rank == CHOSEN:
        return found.column is MARK
    if not name or place in fit.set_aside or is_no_skill(name) or find_column(name, _OF_OTHER_TABLES):
        return False
    if found and (found.column.field != "skill" or not cells):
        return False
    return not cells or mostly(
        cells, lambda cell: level_of(as_text(cell)) is not None or (fit.is_named and is_real_date(cell))
    )


def _is_day(name: Cell) -> bool:
    """A roster has marks too, under the days."""
    return plain(as_text(name)) in WEEKDAYS or is_real_date(name)


def _name_corner(
    grid: Grid, fit: Header, matches: list[Match | None], marked: list[int], machines: frozenset[str], is_across: bool
) -> list[Match]:
    """Settles what the first column lists, where its header is empty or such as "Operator / Machine"."""
    if 0 in marked or matches[0] or not (cells := cells_below(grid, fit.index, 0, _SAMPLED_ROWS)):
        return []
    person, _, skill = MATRIX.columns[:3]
    sides = [find_column(side, (person, skill)) for side in re.split(r"[\\/]", fit.names[0])]
    if fit.names[0] and not any(sides):
        return []
    is_across = is_across or mostly(cells, lambda cell: folded(as_text(cell)) in machines)
    if not is_across and sides[0] and not any(folded(fit.names[place]) in machines for place in marked):
        is_across = sides[0][0] is skill
    matches[0] = found = Match(skill if is_across else person, USUAL + (0 if fit.names[0] else VAGUE))
    return [found]
