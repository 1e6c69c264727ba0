"""Matches a header with the columns that list their own usual names: those about people, materials and loads."""

from __future__ import annotations

import re
from functools import cache

from app.reading.sheets.layout import Column
from app.reading.sheets.words import key_of, remembered, spellings, vocabulary, words_of

VAGUE = 10_000
"""The lowest preference of a name that could mean something else in another table."""

_SHORT = {"quantity": "qty", "qnty": "qty", "number": "no"}
_NUMBERING = vocabulary("no, nr, num, n, nº, id, code, nummer, numéro, número, codice, código, cod, de, del")
_UNITS = vocabulary(
    "kg, g, t, lb, lbs, m, mm, l, pcs, ea, stk, h, hours, days, d, weeks, wks, working, work, calendar, in, tage, "
    "tagen, wochen, jours, días, giorni, dagen, en"
)
_NUMBER_OF_A_PERSON = 1000
"""A person's name is preferred to their number, while an item's number is preferred to its name."""


def find_column(header: str, columns: tuple[Column, ...]) -> tuple[Column, int] | None:
    """Gives the column that the header names, and a preference: of two headers for one field, the lower has it."""
    names = _names(columns)
    whole, plain, unnumbered, uncounted = _keys(header)
    if found := names.get(whole) or names.get(plain):
        return found
    if found := next((names[key] for key in unnumbered if key in names and names[key][0].content == "name"), None):
        return found[0], found[1] + (_NUMBER_OF_A_PERSON if found[0].field == "person" else -1)
    found = names.get(uncounted)
    return found if found and found[0].repeats else None


def is_named_for(title: str, names: str) -> bool:
    """Whether a sheet's or file's name holds one of the names: a short one as a word, and a long one anywhere."""
    words = words_of(re.sub("(?<=[a-z]{2})(?=[A-Z])", " ", title))
    return any(name in words or (len(name) > 5 and name in key_of(title)) for name in _vocabulary(names))


_vocabulary = cache(vocabulary)


@cache
def _names(columns: tuple[Column, ...]) -> dict[str, tuple[Column, int]]:
    names: dict[str, tuple[Column, int]] = {}
    for column in columns:
        for first, phrases in ((2, column.usual), (VAGUE + 2, column.vague)):
            for place, phrase in enumerate(filter(None, phrases.split(","))):
                for spelling in spellings(phrase):
                    names.setdefault(_key(words_of(spelling)), (column, first + 2 * place))
    for column in columns:
        for name in (column.title, column.field):
            names.setdefault(_key(words_of(name)), (column, 1))
    return names


def _key(words: tuple[str, ...] | list[str]) -> str:
    return "".join(_SHORT.get(word, word) for word in words)


@remembered
def _keys(header: str) -> tuple[str, str, tuple[str, str], str]:
    """Gives the header's key as it is, without its unit, without words such as "no.", and without its number."""
    words = [_SHORT.get(word, word) for word in words_of(re.sub(r"[(\[].*", "", header))]
    while len(words) > 1 and words[-1] in _UNITS:
        words.pop()
    bare = _key([word for word in words if word not in _NUMBERING])
    unnumbered = bare, re.sub("(nummer|nr|no|id|num|code)$", "", bare)
    return _key(words_of(header)), _key(words), unnumbered, _key([word for word in words if not word.isdigit()])
