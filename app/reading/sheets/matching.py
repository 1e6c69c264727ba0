"""Settles what each column is for, by its cells, where its header allows more than one reading."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby, islice
from operator import itemgetter

from app.reading.sheets.cell_kinds import is_amount_of_time, is_number, is_real_date, is_step_number, mostly, sample
from app.reading.sheets.date_columns import are_dates
from app.reading.sheets.date_words import WEEK_IN_HEADER, plain
from app.reading.sheets.dates import is_date, read_time_of_day
from app.reading.sheets.grid import Cell
from app.reading.sheets.headers import CHOSEN, USUAL, WEAK, Match, unit_in
from app.reading.sheets.numbers import read_number
from app.reading.sheets.rates import is_rate
from app.reading.sheets.recognition import Header
from app.reading.sheets.status_words import status_of, yes_or_no
from app.reading.sheets.texts import Bad, as_text
from app.reading.sheets.time_headers import RUN_FIELDS, read_time_header
from app.reading.sheets.words import key_of, vocabulary, words_of

_CYCLE = vocabulary("cycle, cycletime, ct, shot, zyklus, zykluszeit, taktzeit, ciclo, cyclustijd, cyklu")
_MAIN_OR_NOT = vocabulary("alt, alternate, alternative, primary, main, preferred, secondary, backup, std, standard")


def settle(header: Header, cells: Sequence[tuple[Cell, ...]]) -> list[Match | None]:
    """Gives the header's matches, each changed to the field that its cells show, or dropped if they show none."""
    columns = _Columns(header, cells)
    for place, found in enumerate(header.matches):
        if found and (field := columns.field_by_cells(place, found)) != found.column.field:
            columns.change(place, field)
    if not header.erp and not header.kind.telling:
        columns.settle_times()
    return columns.matches


class _Columns:
    def __init__(self, header: Header, cells: Sequence[tuple[Cell, ...]]) -> None:
        self.matches = list(header.matches)
        self._header, self._cells = header, cells
        self._known = {column.field: column for column in header.kind.columns}
        self._sample = cache(lambda place: sample(cells[place]))

    def change(self, place: int, field: str | None) -> None:
        found = self.matches[place]
        column = self._known.get(field or "")
        if found and field == "due":
            found = replace(found, unit=unit_in(self._header.names[place]))
        self.matches[place] = replace(found, column=column) if found and column else None

    def places(self, *fields: str) -> list[int]:
        return [place for place, found in enumerate(self.matches) if found and found.column.field in fields]

    def field_by_cells(self, place: int, found: Match) -> str | None:
        field = found.column.field
        if f"{field}_at" in self._known:
            filled = self._sample(place)
            return f"{field}_at" if (any(map(is_date, filled)) if found.unit else are_dates(filled)) else field
        if self._header.erp or self._header.kind.telling:
            return field
        if field == "due_time" and found.rank != CHOSEN:
            return self._due_time(place)
        if field in ("due_at", "release_at"):
            return self._order_date(place, found)
        if field in ("step", "name") and {"step", "name"} <= self._known.keys():
            return self._step_or_name(place, found)
        if found.rank == CHOSEN:
            return field
        if field in ("done", "completed", "on_hold", "cancelled"):
            return self._progress(place, found)
        if field == "remaining":
            return self._remaining(place)
        if field == "importance" and self._sample(place) and not mostly(self._sample(place), is_number):
            return "priority"
        if field == "alternatives" and self._marks_alternatives(place):
            return "is_alternative"
        return field if found.rank < USUAL or self._fits(place, found) else None

    def settle_times(self) -> None:
        """Drops or changes the columns whose meaning depends on the table's other times."""
        if not self.places(*RUN_FIELDS) and "rate" in self._known:
            self._rate_in_own_unit()
        per_piece = [place for place in self.places("unit_time", "rate") if self._sample(place)]
        for place in self.places("run_time"):
            found = self.matches[place]
            if per_piece or self.places("total_time"):
                # Beside the one kind of time it is the other, and the two are checked against each other.
                has_both = per_piece and self.places("total_time")
                is_usable = found and found.unit and not has_both
                self.change(place, ("total_time" if per_piece else "unit_time") if is_usable else None)
        for place in self.places("rate"):
            found, time = self.matches[place], read_time_header(self._header.names[place])
            is_sure = (time and time.states_basis) or any(map(is_rate, self._sample(place)))
            if found and found.rank != CHOSEN and not is_sure and len(self.places(*RUN_FIELDS)) > 1:
                self.change(place, None)
        cycles = (words_of(self._header.names[place]) for place in self.places("unit_time"))
        if not any(key_of(word) in _CYCLE for words in cycles for word in words):
            self._drop_guesses("pieces_per_cycle")
        if not self.places("unit_time", "run_time"):
            self._drop_guesses("base_quantity")
        if "order" in self._known and "item" in self._known and not self.places(*RUN_FIELDS):
            self._drop_guesses("machine")
        if self.places("due"):
            self._drop_guesses("due_at")

    def _drop_guesses(self, field: str) -> None:
        for place in self.places(field):
            if (found := self.matches[place]) and found.rank >= USUAL:
                self.matches[place] = None

    def _order_date(self, place: int, found: Match) -> str | None:
        filled, field, name = self._sample(place), found.column.field, self._header.names[place]
        if not filled:
            return field if found.rank < WEAK else None
        dates = [cell for cell in filled if found.rank < USUAL or not is_date(cell) or is_real_date(cell)]
        if are_dates(dates) or WEEK_IN_HEADER.search(plain(name).replace("_", " ")):
            return field
        if found.rank >= USUAL:
            return None
        # Files from research count time from 0, and still say "date".
        return field.removesuffix("_at") if all(map(is_number, filled)) and any(filled) else field

    def _due_time(self, place: int) -> str | None:
        """It is the time of day beside a due date. Alone, it is the due date or the time until then."""
        filled = self._sample(place)
        if self.places("due", "due_at"):
            return "due_time" if mostly(filled, lambda cell: not isinstance(read_time_of_day(cell), Bad)) else None
        return "due_at" if are_dates(filled) else "due" if mostly(filled, is_number) else None

    def _remaining(self, place: int) -> str | None:
        """A balance may be money, which shows if it has fractions or is more than the quantity."""
        filled = self._sample(place)
        if not mostly(filled, is_number) or any(map(_has_fraction, filled)):
            return None
        if not (quantities := self.places("quantity")):
            return "quantity"
        rows = list(islice(zip(self._cells[place], self._cells[quantities[0]], strict=True), 1000))
        pairs = [[read_number(cell, None) for cell in row] for row in rows]
        fits = all(isinstance(left, Bad) or isinstance(whole, Bad) or left <= whole for left, whole in pairs)
        return "remaining" if fits else None

    def _rate_in_own_unit(self) -> None:
        """Beside "Quantity (kg)", a rate may be in kg/h."""
        counted = {word for place in self.places("quantity") for word in words_of(self._header.names[place])}
        for place, name in enumerate(self._header.names):
            time = (
                read_time_header(name) if self.matches[place] is None and place not in self._header.set_aside else None
            )
            if time and time.field == "rate" and time.subject and counted.issuperset(words_of(time.subject)):
                self.matches[place] = Match(self._known["rate"], USUAL, time.unit)

    def _step_or_name(self, place: int, found: Match) -> str | None:
        filled = self._sample(place)
        if found.column.field == "step" and found.rank != CHOSEN and self._is_queue(place):
            return None
        if found.column.field == "step":
            return "name" if filled and not any(map(is_step_number, filled)) else "step"
        # Of "Op" and "Operation" side by side, the one with numbers is the step.
        is_numbered = found.rank != CHOSEN and filled and all(map(is_step_number, filled))
        return "step" if is_numbered and len(self.places("name")) > 1 and not self.places("step") else "name"

    def _is_queue(self, place: int) -> bool:
        """In a list that is sorted by machine, a "Seq" counts the jobs of each machine and not an order's steps."""
        if "seq" not in key_of(self._header.names[place]) or not (machines := self.places("machine")):
            return False
        rows = zip(self._cells[machines[0]], map(as_text, self._cells[place]), strict=True)
        lengths = []
        for _, queue in groupby(rows, key=itemgetter(0)):
            numbers = [number for _, number in queue]
            if numbers != [str(number + 1) for number in range(len(numbers))]:
                return False
            lengths.append(len(numbers))
        return len(lengths) > 1 and min(lengths[:2]) > 1 and len(lengths) == len(set(self._cells[machines[0]]))

    def _progress(self, place: int, found: Match) -> str | None:
        """Done may count the pieces, or say yes or no."""
        filled, field = self._sample(place), found.column.field
        if not filled:
            return field
        if field in ("done", "completed") and mostly(filled, is_number) and not are_dates(filled):
            if field == "completed" and all(as_text(cell) in ("0", "1") for cell in filled):
                return field
            # The pieces that were shipped say nothing about one step.
            is_count = found.rank < USUAL or field == "done" or key_of(self._header.names[place]) != "shipped"
            is_own = found.rank < USUAL and field == "done"
            return "done" if is_count and (is_own or not any(map(_has_fraction, filled))) else None
        if mostly(filled, lambda cell: _is_flag(cell) or status_of(as_text(cell)) or is_real_date(cell)):
            return "completed" if field == "done" else field
        return field if field == "done" and found.rank < USUAL else None

    def _marks_alternatives(self, place: int) -> bool:
        """Whether the column says which rows are alternatives, and does not name their machines."""
        filled = self._sample(place)
        machines = {cell for other in self.places("machine") for cell in self._cells[other]}
        are_marks = all(_is_flag(cell) or key_of(as_text(cell)) in _MAIN_OR_NOT for cell in filled)
        return (
            bool(filled) and are_marks and machines.isdisjoint(filled) and self._header.names[place] != "Alternatives"
        )

    def _fits(self, place: int, found: Match) -> bool:
        """Whether the cells bear out a name that planners use for the field."""
        filled, content, field = self._sample(place), found.column.content, found.column.field
        if not filled:
            return not self._cells[place]
        if field == "rate":
            return mostly(filled, lambda cell: is_amount_of_time(cell) or is_rate(cell))
        if content == "duration":
            return mostly(filled, is_amount_of_time)
        if content in ("count", "number"):
            return mostly(filled, is_number) and not (field == "quantity" and any(map(is_real_date, filled)))
        if field == "status":
            return any(status_of(as_text(cell)) for cell in filled)
        return True


def _has_fraction(cell: Cell) -> bool:
    """Money and shares have, and a count of pieces has not."""
    return re.search(r"[$€£]|[.,](?!0+$)\d\d?$|^0[.,]\d*[1-9]", as_text(cell)) is not None


def _is_flag(cell: Cell) -> bool:
    return yes_or_no(as_text(cell)) is not None
