"""What the planner says about the files, beside them."""

from __future__ import annotations

from dataclasses import dataclass, replace

from app.reading.faults import show
from app.reading.sheets.findings import Findings, Place
from app.reading.sheets.numbers import unit_named

TIME_UNITS = ("hour", "minute", "second")


@dataclass(frozen=True, slots=True)
class Upload:
    name: str
    data: bytes


@dataclass(frozen=True, slots=True)
class Options:
    start_at: str | None = None
    time_zone: str | None = None
    time_unit: str | None = None
    """Of durations whose header names none."""
    date_order: str | None = None
    decimal: str | None = None
    column: tuple[str, ...] = ()
    """Each is THEIRS=OURS."""
    is_old_client: bool = False
    """Whether the request will lose the fields that release 0.2 lacks, unless the JSON among the files has some."""

    def checked(self, findings: Findings) -> Options:
        """With its fixed words made regular, and without those that are faulty."""

        def word(option: str, given: str | None, known: tuple[str, ...]) -> str | None:
            if not given:
                return None
            if (found := unit_named(given) or given.strip().lower()) in known:
                return found
            sentence = f"{option} {show(given)} is not known. Use {' or '.join(known)}."
            findings.fault("invalid_option", Place(), sentence, option)
            return None

        return replace(
            self,
            time_unit=word("time_unit", self.time_unit, TIME_UNITS),
            date_order=word("date_order", self.date_order, ("dmy", "mdy")),
            decimal=word("decimal", self.decimal, ("point", "comma")),
        )
