"""Our own tables and their columns, for reading and for writing."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

Content = Literal[
    "name", "text", "word", "count", "number", "duration", "stamp", "day", "flag", "time", "days", "sizes", "names",
    "needs", "raw", "measure", "share",
]  # fmt: skip


@dataclass(frozen=True, slots=True, eq=False)
class Column:
    """Compared by identity, since tuples of columns are the keys of caches, and hashing their fields is slow."""

    field: str
    content: Content
    heading: str
    """What we write. The field's own name is read too."""
    aliases: str = ""
    """Other names, with commas between them. Those after a bar give way to any other."""
    vague: str = ""
    """Names that count only in a sheet or file that is named for its table."""
    usual: str = ""
    """What planners call it, the surest name first, if it is about people, materials or loads: see `other_names`."""
    repeats: bool = False
    """Whether a table may have several such columns, such as "Skill 1" and "Skill 2"."""

    @property
    def title(self) -> str:
        return self.heading or self.field.replace("_", " ").replace(".", ": ").capitalize()


@dataclass(frozen=True, slots=True, eq=False)
class Kind:
    name: str
    words: str
    """One of which stands in the name of a sheet or file that is named for it."""
    required: tuple[str, ...]
    """Of each entry's fields, one at least."""
    columns: tuple[Column, ...]
    telling: str = ""
    """If it is about people or materials, the fields that show it to be: see `further_tables`."""


def known_as(
    field: str, content: Content, usual: str = "", heading: str = "", vague: str = "", repeats: bool = False
) -> Column:
    return Column(field, content, heading, "", vague, usual, repeats)


def _column(field: str, content: Content, aliases: str = "", heading: str = "", vague: str = "") -> Column:
    return Column(field, content, heading, aliases, vague)


_MACHINE_WORDS = "work center, work centre, workstation"
_ORDER = _column("order", "name", "lot, job, work order, production order, manufacturing order, wo, mo")
_ITEM = _column("item", "name", "product, part, article, sku, item code, part number, part no, item number")
_STEP = _column("step", "name", "step number, step no, sequence, seq, op no, operation number, operation no")
_MACHINE = _column("machine", "name", f"{_MACHINE_WORDS}, machine id, machine name")
_RESOURCE = _column("resource", "name")
_CALENDAR = _column("calendar", "name", "shift pattern")
_UNIT_TIME = _column(
    "unit_time",
    "duration",
    "cycle time, time per piece, time per unit, time per part, piece time, run time per piece, run time per unit",
)
_FIXED_TIME = _column("fixed_time", "duration", "batch time, time per batch")
_SETUP_TIME = _column("setup_time", "duration", "setup")
_BATCH_SIZE = _column("batch_size", "count")
_NEEDS = _column("needs", "needs")

LOT_DEFAULTS = (
    _column("due_window", "duration"),
    _column("earliness_cost", "number"),
    _column("tardiness_cost", "number"),
    _column("transfer_cost", "number"),
    _column("holding_cost", "number"),
    _column("max_sublots", "count"),
    _column("min_sublot_size", "count"),
    _column("max_sublot_size", "count"),
    _column("container_size", "count"),
    _column("split_rule", "word"),
    _column("back_to_back", "flag"),
    _column("delay_cost", "number"),
    _column("late_fee", "number"),
    _column("importance", "number"),
)
ORDER_COLUMNS = (
    replace(
        _ORDER,
        aliases=f"{_ORDER.aliases}, order number, order no, order id, job number, job no, job id, work order number, "
        "work order no, lot id, lot number, lot no | id, reference",
    ),
    _ITEM,
    _column("quantity", "count", "qty, order quantity, order qty | pieces, pcs"),
    _column("due", "duration"),
    _column("due_at", "day", "deadline, due by, due on, date due | delivery date", "Due date"),
    _column("release", "duration"),
    _column("release_at", "stamp", "earliest start", "Release date"),
    _column("fixture", "name"),
    *LOT_DEFAULTS,
    _column("sublots", "count"),
    _column("sublot_sizes", "sizes"),
    _column("in_stock", "count"),
    _column("priority", "name", "prio, urgency"),
)
_ROUTE_COLUMNS = (
    _STEP,
    _column("step_code", "name", "operation code, op code"),
    _column("name", "text", "operation name, step name, op", "Operation"),
    replace(_MACHINE, aliases=f"{_MACHINE.aliases} | resource"),
    _column("alternatives", "names", "alternative, alternative machines, alternative machine"),
    _UNIT_TIME,
    _FIXED_TIME,
    _BATCH_SIZE,
    _SETUP_TIME,
    _column("transfer_time", "duration"),
    _column("may_pause", "flag"),
    _NEEDS,
)
STEP_COLUMNS = (
    *_ROUTE_COLUMNS,
    _column("total_time", "duration"),
    _column("step_fixture", "name"),
    _column("after", "names"),
    _column("done", "count", "quantity done, qty done, done qty, completed qty"),
    _column("scrapped", "count", "quantity scrapped, qty scrapped, scrapped qty, scrap qty, scrap quantity"),
    _column("pin.machine", "name", heading="Pin machine"),
    _column("pin.start", "duration", heading="Pin start"),
    _column("pin.start_at", "stamp", heading="Pin start at"),
)
_OTHER_WAYS = (
    _column("run_time", "duration"),
    _column("rate", "number"),
    _column("pieces_per_cycle", "count"),
    _column("base_quantity", "number"),
    _column("is_alternative", "name"),
)
"""Further ways in which a planner's own sheet gives a step's time and its machines."""
STEP_FIELDS = tuple(column.field for column in (*STEP_COLUMNS, *_OTHER_WAYS))
STATUS_FIELDS = ("status", "step_status", "completed", "on_hold", "cancelled")
_OF_OWN_SHEETS = (
    *_OTHER_WAYS,
    _column("due_time", "time"),
    _column("remaining", "count"),
    *(_column(field, "name") for field in STATUS_FIELDS),
)


def _periods(name: str, word: str, words: str, is_plain: bool, *owners: Column) -> Kind:
    """Downtime and overtime have the same fields, so a plain Start and End mean overtime only under that name."""

    def instant(field: str, side: str, plain: str) -> tuple[Column, Column]:
        dated = f"{field} at, {field} date"
        return (
            Column(field, "duration", f"{word} {side}", f"{name} {field}" + is_plain * f", {plain}", plain),
            Column(f"{field}_at", "stamp", f"{word} {side} date", is_plain * dated, dated),
        )

    periods = (*instant("start", "from", "start, from"), *instant("end", "until", "end, to, until"))
    required = (" ".join(owner.field for owner in owners), "start start_at")
    return Kind(name, words, required, (*owners, *periods))


ORDERS = Kind(
    "Orders",
    "order lots jobs",
    ("order", "quantity", "machine item"),
    (*ORDER_COLUMNS, *STEP_COLUMNS, *_OF_OWN_SHEETS),
)
ROUTINGS = Kind(
    "Routings",
    "rout arbeitspl gamme",
    ("item", "machine"),
    (_ITEM, *_ROUTE_COLUMNS, *_OTHER_WAYS, _column("step_fixture", "name", heading="Fixture")),
)
MACHINES = Kind(
    "Machines",
    "machine workcent workstation maschine",
    ("id",),
    (
        _column("id", "name", f"{_MACHINE.aliases} | name", "Machine"),
        _column("group", "name", "machine group, workstation type"),
        _CALENDAR,
        _SETUP_TIME,
        _column("hourly_cost", "number", "setup cost"),
        _column("run_cost", "number"),
        _column("initial_fixture", "name", "mounted fixture, mounted"),
        _column("unlimited", "flag"),
        _NEEDS,
    ),
)
SHIFTS = Kind(
    "Shifts",
    "shift calendar",
    ("days", "start", "end"),
    (
        replace(_CALENDAR, aliases=f"{_CALENDAR.aliases} | id"),
        _MACHINE,
        _column("days", "days", "day, weekdays, weekday"),
        _column("start", "time", "from, start time"),
        _column("end", "time", "to, until, end time"),
    ),
)
HOLIDAYS = Kind(
    "Holidays",
    "holiday",
    ("holiday",),
    (_CALENDAR, _column("holiday", "day", "holidays, holiday date | date", vague="day")),
)
DOWNTIME = _periods("Downtime", "Down", "down maintenance", True, _MACHINE, _RESOURCE)
OVERTIME = _periods("Overtime", "Overtime", "overtime", False, _MACHINE, _RESOURCE, _CALENDAR)
CHANGEOVERS = Kind(
    "Changeovers",
    "changeover",
    ("machine", "from_fixture to_fixture", "time"),
    (
        _MACHINE,
        _column("from_fixture", "name", "from"),
        _column("to_fixture", "name", "to"),
        _column("time", "duration", "changeover time, changeover, setup time, setup"),
    ),
)
RESOURCES = Kind(
    "Resources",
    "resource people",
    ("id",),
    (_column("id", "name", "| name", "Resource"), _column("capacity", "number"), _CALENDAR),
)
FIXTURES = Kind(
    "Fixtures", "fixture", ("id", "copies"), (_column("id", "name", "| name", "Fixture"), _column("copies", "count"))
)
NEEDS = Kind(
    "Needs",
    "need",
    ("resource", "machine order item"),
    (_ORDER, _ITEM, _STEP, _MACHINE, _RESOURCE, _column("during", "word"), _column("amount", "number")),
)
ALTERNATIVES = Kind(
    "Alternatives",
    "alternative",
    ("order item", "step", "alternative"),
    (
        _ORDER,
        _ITEM,
        _STEP,
        _column("alternative", "name", "alternative machine", vague=f"machine, {_MACHINE_WORDS}"),
        _UNIT_TIME,
        _FIXED_TIME,
        _BATCH_SIZE,
        _SETUP_TIME,
        _NEEDS,
        _column("unit_size", "number"),
    ),
)
ASSEMBLIES = Kind(
    "Assemblies",
    "assembl after",
    ("order", "step", "takes_from"),
    (
        _column("order", "name", "job, work order"),
        _STEP,
        _column("takes_from", "name", "after", vague="lot"),
        _column("per_unit", "number"),
        _column("lag", "duration"),
    ),
)
RUNNING = Kind(
    "Running",
    "running",
    ("order", "step", "running"),
    (
        _ORDER,
        _STEP,
        _MACHINE,
        _column("running", "count", "running quantity, quantity running", vague="quantity, qty"),
        _column("remaining_time", "duration"),
    ),
)
ARRIVING = Kind(
    "Arriving",
    "arriv",
    ("order", "step", "arriving"),
    (
        _ORDER,
        _STEP,
        _column("arriving", "count", "arriving quantity, quantity arriving", vague="quantity, qty"),
        _column("arrival", "duration"),
        _column("arrival_at", "stamp", heading="Arrival date"),
    ),
)
METADATA = Kind(
    "Metadata", "metadata", ("key", "value"), (_ORDER, _STEP, _column("key", "text"), _column("value", "text"))
)
SETTINGS = Kind(
    "Settings",
    "setting",
    ("setting", "value"),
    (_column("setting", "text", vague="name, field, key, option"), _column("value", "raw")),
)
KINDS = (
    ORDERS, ROUTINGS, MACHINES, SHIFTS, HOLIDAYS, DOWNTIME, OVERTIME, CHANGEOVERS, RESOURCES, FIXTURES, NEEDS,
    ALTERNATIVES, ASSEMBLIES, RUNNING, ARRIVING, METADATA, SETTINGS,
)  # fmt: skip
"""Of two that fit a header equally well, the earlier is taken."""

SETTING_ROWS = (
    _column("name", "text"),
    _column("start_at", "stamp", "start"),
    _column("time_zone", "word"),
    _column("time_unit", "word"),
    _column("setup_needs_parts", "flag"),
    _column("priority", "count"),
    _column("webhook_url", "text"),
    *(_column(f"weights.{name}", "number") for name in ("penalty", "setup", "makespan")),
    *(replace(each, field=f"lot_defaults.{each.field}", aliases=each.field) for each in LOT_DEFAULTS),
    _column("solver.algorithm", "word", "algorithm"),
    _column("solver.time_limit_seconds", "number", "time limit seconds"),
    *(_column(f"solver.{name}", "count", name) for name in ("max_evaluations", "threads", "seed")),
    *(_column(f"solver.ga{level}.{name}", "count") for level in (1, 2) for name in ("generations", "population")),
    *(_column(f"solver.ga{level}.mutation_rate", "number") for level in (1, 2)),
    _column("previous.job_id", "text"),
    _column("previous.freeze", "duration", "freeze"),
    _column("previous.change_cost", "number", "change cost"),
    _column("previous.tolerance", "duration"),
    _column("previous.elapsed", "duration"),
)
"""A point in a field leads into an object."""
