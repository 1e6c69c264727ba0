"""Cells that hold more than a plain number: an amount with its unit, a share in per cent, or a lead time in weeks."""

from __future__ import annotations

import re
from dataclasses import dataclass

from app.reading.sheets.grid import Cell
from app.reading.sheets.numbers import PIECES, convert, read_duration, read_number, tidy, unit_named
from app.reading.sheets.texts import Assumed, Bad, as_text, assume, folded
from app.reading.sheets.words import key_of, vocabulary, words_of

_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d]{1,12}[23²³]?)\.?")
_DIMENSIONS: dict[str, dict[str, float]] = {
    "mass": {
        "mg": 0.001,
        "g, gr, gram, grams, gramm": 1,
        "kg, kgs, kilo, kilos, kilogram, kilograms, kilogramm": 1000,
        "t, to, tonne, tonnes, tonnen": 1e6,
        "lb, lbs, pound, pounds": 453.59237,
        "oz": 28.349523125,
    },
    "length": {
        "mm": 1,
        "cm": 10,
        "m, mtr, lfm, metre, metres, meter, meters, metro, metros, metri": 1000,
        "km": 1e6,
        "in, inch, inches": 25.4,
        "ft, foot, feet": 304.8,
    },
    "volume": {"ml": 1, "cl": 10, "l, ltr, litre, litres, liter, liters, litro, litros": 1000, "m3": 1e6},
    "area": {"mm2": 1, "cm2": 100, "m2, sqm, qm": 1e6},
    "count": {"u, no, pce, stck": 1, "dozen, dozens, doz": 12},
}
_SIZES = {
    key: (dimension, size)
    for dimension, sizes in _DIMENSIONS.items()
    for names, size in sizes.items()
    for key in vocabulary(names)
}
_WEEKS = vocabulary("w, wk, wks, week, weeks, woche, wochen, semaine, semaines, semana, semanas, settimane, weken")
_WORKING = vocabulary("working, work, business, workdays, wd, at, arbeitstage, werktage, ouvrés, hábiles, lavorativi")


@dataclass(frozen=True, slots=True)
class Measure:
    amount: float
    unit: str | None
    """If the cell or its header names one."""


class Percent(float):
    """A share whose cell has a per cent sign. 50% is 0.5."""

    __slots__ = ()


def read_measure(cell: Cell, mark: str | None, header: str) -> Measure | Bad:
    """Reads such as "2.5 kg", or 2.5 under "Stock (kg)"."""
    found = _WITH_UNIT.fullmatch(as_text(cell)[:60]) if isinstance(cell, str) else None
    amount = read_number(found[1] if found else cell, mark)
    return amount if isinstance(amount, Bad) else Measure(amount, found[2] if found else unit_in_header(header))


def unit_in_header(header: str) -> str | None:
    """Gives kg for "Stock (kg)", "Stock kg" and "Usage (kg/pc)"."""
    found = re.search(r"[(\[](?:in )?(\w+)", header[:200]) or re.search(r"[ _](\w+)$", header[:200])
    found = re.match(r"(\w+) ?(?:/|per |each)", header[:200]) or found
    return found[1] if found and key_of(found[1]) in _SIZES.keys() - {"in", "to", "no"} else None


def dimension_of(unit: str | None) -> str | None:
    return _size(unit)[0] if unit else None


def factor_between(unit: str, wanted: str) -> float | None:
    """Gives how many of `wanted` make one `unit`, or None if they do not measure the same thing."""
    (dimension, size), (other_dimension, other_size) = _size(unit), _size(wanted)
    return tidy(size / other_size) if dimension == other_dimension else None


def _size(unit: str) -> tuple[str, float]:
    if re.fullmatch(PIECES, folded(unit)):
        return "count", 1
    return _SIZES.get(key_of(unit), (key_of(unit).removesuffix("s"), 1))


def read_share(cell: Cell, mark: str | None) -> float | Bad:
    if not (isinstance(cell, str) and cell.endswith("%")):
        return read_number(cell, mark)
    amount = read_number(cell[:-1], mark)
    return amount if isinstance(amount, Bad) else Percent(tidy(amount / 100))


def read_lead_time(cell: Cell, mark: str | None, header: str, unit: str) -> float | Assumed | Bad:
    """Gives clock time in `unit`. Unlike a step's time, it may be in weeks or working days, and is usually in days."""
    found = re.fullmatch(r"([\d.,]+) ?(\D+)", as_text(cell)[:60]) if isinstance(cell, str) else None
    words = words_of(found[2] if found else header)
    if days := 7 if not _WEEKS.isdisjoint(words) else 7 / 5 if not _WORKING.isdisjoint(words) else 0:
        amount = read_number(found[1] if found else cell, mark)
        return amount if isinstance(amount, Bad) else convert(amount * days, "day", unit)
    stated = next(filter(None, map(unit_named, reversed(words_of(header)))), None)
    time = read_duration(cell, mark, stated or "day", unit)
    if stated or isinstance(time, Bad) or not time or isinstance(read_number(cell, mark), Bad):
        return time
    return assume(time, "unit_assumed", cell, 'is taken as days. To say so, head the column "Lead time (days)"')
