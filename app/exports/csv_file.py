"""The operations as CSV that a spreadsheet opens as it is."""

from __future__ import annotations

import codecs
import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.exports.columns import batches, column_names
from app.exports.metadata import headings, own_columns
from app.planning.clock import Clock
from app.reporting.floor import Floor
from app.reporting.materials import Materials
from app.reporting.people import crews
from app.reporting.rows import OperationRow, Report, has_setup_end, objects
from solver.model.plan import Ints

CSV_TYPE = "text/csv; charset=utf-8"

_TEXTS = ("lot", "name", "machine", "fixture", "code", "setup_staff", "run_staff", "short_of")
_FORMULA_STARTS = ("=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20")


def schedule_csv(report: Report) -> Iterator[bytes]:
    clock, request = report.clock, report.request()
    fields = OperationRow._fields
    names = column_names(fields[: fields.index("setup_end")], clock)
    # What only some requests have comes last, so that every other column keeps its place.
    names += column_names(["setup_end"], clock) if has_setup_end(request) else []
    names += ["code"] if any(step.code for lot in request.lots for step in lot.route) else []
    names += ["load"] if any(machine.load_size for machine in request.machines) else []
    lists, first = _lists_of_names(report), 0
    names += lists
    own = own_columns(request)
    own_texts = [[_as_text(text) for text in column.texts] for column in own]
    lots = {lot.id: index for index, lot in enumerate(request.lots)}
    first_steps = [0, *accumulate(len(lot.route) for lot in request.lots)]
    # Excel reads UTF-8 as such only after a byte-order mark.
    yield codecs.BOM_UTF8 + _lines([[*names, *map(_as_text, headings(own, names))]])
    for columns in batches(report.operations, fields, clock, _local_times):
        rows = slice(first, first := first + len(columns["lot"]))
        columns |= {name: texts[rows].tolist() for name, texts in lists.items()}
        lot = [lots[name] for name in columns["lot"]] if own else []
        places = {"lot": lot, "step": [first_steps[i] + k - 1 for i, k in zip(lot, columns["step"], strict=False)]}
        more = [[texts[place] for place in places[column.of]] for column, texts in zip(own, own_texts, strict=True)]
        for name in columns.keys() & _TEXTS:
            harmless = {text: _as_text(text) for text in set(columns[name])}
            columns[name] = [harmless[text] for text in columns[name]]
        yield _lines(zip(*(columns[name] for name in names), *more, strict=True))


def _lists_of_names(report: Report) -> dict[str, NDArray[np.object_]]:
    """The columns that say who works on each operation, and which missing materials it counts on."""
    request, found = report.request(), dict[str, NDArray[np.object_]]()
    if request.people is None and request.materials is None:
        return found
    floor = Floor(report)
    for phase in ("setup", "run") if request.people is not None else ():
        people, places = crews(floor, phase)
        found[f"{phase}_staff"] = objects(map("; ".join, people))[places]
    if request.materials is not None:
        short_of = Materials(floor).short_of
        found["short_of"] = objects("; ".join(short_of.get(row, ())) for row in range(len(floor.end)))
    return found


def _lines(rows: Iterable[Sequence[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


def _as_text(text: str | None) -> str | None:
    """An apostrophe keeps a spreadsheet from running the cell as a formula."""
    if text and (text.lstrip().startswith(_FORMULA_STARTS) or text[0] in "\t\r\n"):
        return f"'{text}"
    return text


def _local_times(clock: Clock, instants: Ints) -> list[str]:
    """To the second, with a space and no offset: spreadsheets take no other ISO 8601 for a date and time."""
    seconds = (clock.wall_clock(instants) + np.timedelta64(500, "ms")).astype("datetime64[s]")
    return [text.replace("T", " ") for text in np.datetime_as_string(seconds).tolist()]
