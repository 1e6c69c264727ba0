"""A finished plan, read back from the JSON in which it was published, whether stored or in a user's file."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from operator import attrgetter
from typing import Annotated, Literal, NamedTuple, NotRequired

import numpy as np
from pydantic import AwareDatetime, Field, TypeAdapter, ValidationError
from typing_extensions import TypedDict

from app.collector import collector_paused
from app.errors import LotstreamError
from app.planning.clock import Clock, since_1970
from app.schemas.fields import TimeUnit
from app.schemas.timestamps import Stamp

_Instant = Annotated[float, Field(ge=-1e12, le=1e12)]
_Count = Annotated[int, Field(ge=1, le=10**12)]
_Cost = Annotated[float, Field(ge=0, allow_inf_nan=False)]
_START = attrgetter("start")


class NotAPlan(LotstreamError):
    status, code, title = 422, "not_a_plan", "Not a finished plan"


class Stint(NamedTuple):
    """One person's work on a setup or a run, without a pause."""

    person: str
    skill: str
    is_run: bool
    start: int
    end: int


class Run(NamedTuple):
    """An operation. Sub-lots count from 1, steps from 0, and times are milliseconds from the plan's instant 0."""

    lot: str
    sublot: int
    step: int
    machine: str
    quantity: int
    setup_start: int
    setup_end: int
    start: int
    end: int
    setup_time: int = 0
    """Working time."""
    load: int = 0
    """Its load's number on its machine, from 1. It is 0 for an operation that is in no load."""
    rides: bool = False
    """An earlier operation of its load has the setup."""
    staff: tuple[Stint, ...] = ()
    """By start. All operations of a load have the load's."""

    def is_done(self, now: int) -> bool:
        """Work of no length at this very instant is still to come."""
        return self.end <= now and self.start < now


@dataclass(frozen=True, slots=True)
class PublishedLot:
    quantity: int
    due: int | None
    sublots: list[list[Run]]
    """Each with its operations, step by step."""
    codes: dict[int, str]
    """By step, for the steps that have a code and an operation."""

    @property
    def completion(self) -> int:
        return max(route[-1].end for route in self.sublots)

    @property
    def tardiness(self) -> int:
        return 0 if self.due is None else max(self.completion - self.due, 0)

    def by_step(self) -> dict[int, list[Run]]:
        steps = defaultdict(list)
        for route in self.sublots:
            for run in route:
                steps[run.step].append(run)
        return steps


@dataclass(frozen=True, slots=True)
class Published:
    job_id: str
    zero: int | None
    """Instant 0, in milliseconds since 1970."""
    costs: dict[str, float]
    lots: dict[str, PublishedLot]
    runs: list[Run]
    """By machine, then by start."""


class _Stint(TypedDict):
    person: str
    skill: str
    during: Literal["setup", "run"]
    start: _Instant
    end: _Instant


class _Operation(TypedDict):
    lot: str
    sublot: _Count
    step: _Count
    machine: str
    quantity: _Count
    setup_start: _Instant
    setup_time: NotRequired[_Instant]
    setup_end: NotRequired[_Instant | None]
    start: _Instant
    end: _Instant
    code: NotRequired[str | None]
    load: NotRequired[_Count | None]
    staff: NotRequired[list[_Stint] | None]


class _Lot(TypedDict):
    id: str
    quantity: _Count
    due: NotRequired[_Instant | None]


class _Schedule(TypedDict):
    job_id: str
    time_unit: TimeUnit
    start_at: NotRequired[AwareDatetime | None]
    costs: dict[str, _Cost | None]
    lots: list[_Lot]
    operations: list[_Operation]


_SCHEDULE = TypeAdapter(_Schedule)


@collector_paused()
def read_plan(document: bytes) -> Published:
    schedule = _parse(document)
    clock, start_at = Clock(schedule["time_unit"], "UTC", None), schedule.get("start_at")
    runs = _runs(schedule["operations"], clock)
    routes: dict[str, dict[int, list[Run]]] = defaultdict(lambda: defaultdict(list))
    for run in sorted(runs):
        routes[run.lot][run.sublot].append(run)
    codes: dict[str, dict[int, str]] = defaultdict(dict)
    for operation in schedule["operations"]:
        if code := operation.get("code"):
            codes[operation["lot"]][operation["step"] - 1] = code
    lots = {
        name: PublishedLot(lot["quantity"], clock.instant(lot.get("due"), None), [*routes[name].values()], codes[name])
        for lot in schedule["lots"]
        if (name := lot["id"]) in routes
    }
    zero = None if start_at is None else since_1970(Stamp(start_at, False), clock.zone)
    costs = {name: cost for name, cost in schedule["costs"].items() if cost is not None}
    return Published(schedule["job_id"], zero, costs, lots, runs)


def _parse(document: bytes) -> _Schedule:
    try:
        # Windows' shells save a download in UTF-16, or with a byte order mark.
        is_wide = document.startswith((b"\xff\xfe", b"\xfe\xff"))
        text = document.decode("utf-16", "replace") if is_wide else document.removeprefix(b"\xef\xbb\xbf")
        schedule = _SCHEDULE.validate_json(text)
    except ValidationError as error:
        first = error.errors(include_url=False, include_input=False)[0]
        cause = ": ".join(filter(None, ["".join(f"/{key}" for key in first["loc"]), first["msg"]]))
    else:
        if schedule["costs"].get("objective") is not None:
            return schedule
        cause = "/costs/objective: Field required"
    raise NotAPlan(f"The previous plan is not a finished schedule ({cause}). Give one that lotstream wrote as JSON.")


def _runs(operations: list[_Operation], clock: Clock) -> list[Run]:
    times = [
        (
            each["setup_start"],
            each["start"] if (end := each.get("setup_end")) is None else end,
            each["start"],
            each["end"],
            each.get("setup_time", 0),
        )
        for each in operations
    ]
    milliseconds = np.rint(np.array(times) * clock.unit).astype(np.int64).tolist()
    return [
        Run._make((each["lot"], each["sublot"], each["step"] - 1, each["machine"], each["quantity"], *instants, *rest))
        for each, instants, rest in zip(operations, milliseconds, _loads_and_staff(operations, clock), strict=True)
    ]


def _loads_and_staff(operations: list[_Operation], clock: Clock) -> Iterator[tuple[int, bool, tuple[Stint, ...]]]:
    """Yield the `load`, `rides` and `staff` of each operation."""
    crews: dict[tuple[str, int], tuple[Stint, ...]] = {}
    for each in operations:
        load, entries = each.get("load") or 0, each.get("staff")
        if load and (each["machine"], load) in crews:
            yield load, True, crews[each["machine"], load]
            continue
        staff = tuple(sorted([_stint(entry, clock.unit) for entry in entries], key=_START)) if entries else ()
        if load:
            crews[each["machine"], load] = staff
        yield load, False, staff


def _stint(entry: _Stint, unit: int) -> Stint:
    start, end = round(entry["start"] * unit), round(entry["end"] * unit)
    return Stint(entry["person"], entry["skill"], entry["during"] == "run", start, end)
