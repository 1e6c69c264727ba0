"""The rules that tie a request's fields together. They also run on a request of which only parts could be read."""

from __future__ import annotations

from collections.abc import Sequence

from app.limits import Limits
from app.planning.calendars import shift_hours
from app.planning.problem import run_times
from app.reading.faults import Faults, Path, show
from app.reading.time_rules import TimeRules
from app.schemas.lots import Alternative, Lot, LotDefaults, Step
from app.schemas.request import ScheduleRequest, Weights
from app.schemas.shop import Calendar, Downtime, Machine
from solver import Lot as SolverLot
from solver import Option


def check_rules(request: ScheduleRequest, limits: Limits, faults: Faults) -> None:
    rules = _Rules(request, limits, faults)
    check_weights(request.weights, ("weights",), faults)
    rules.limit(request.solver.time_limit_seconds, "max_time_limit_seconds", ("solver", "time_limit_seconds"))
    for index, calendar in enumerate(request.calendars):
        rules.calendar(calendar, ("calendars", index))
    for index, machine in enumerate(request.machines):
        rules.machine(machine, ("machines", index))
    rules.lot_defaults(request.lot_defaults, ("lot_defaults",))
    for index, lot in enumerate(request.lots):
        rules.lot(lot, ("lots", index))
    rules.times.finish()
    _check_operations(request.lots, limits, faults)


def check_weights(weights: Weights, path: Path, faults: Faults) -> None:
    if not (weights.penalty or weights.setup or weights.makespan or faults.is_broken((*path, "makespan"))):
        sentence = "the weights are all zero, so nothing would be minimised. Raise penalty, setup or makespan."
        faults.add("zero_weights", path, sentence)


def _check_operations(lots: list[Lot], limits: Limits, faults: Faults) -> None:
    operations = [min(lot.sublots or 1, limits.max_sublots) * len(lot.route) for lot in lots]
    if sum(operations) > limits.max_operations:
        index = operations.index(max(operations))
        sentence = (
            f"its sub-lots and steps make {operations[index]:,} of the plan's {sum(operations):,} operations; "
            f"the limit is {limits.max_operations:,} (max_operations). Fix fewer sublots, or send fewer lots."
        )
        faults.add("limit_exceeded", ("lots", index, "sublots" if lots[index].sublots else "route"), sentence)


class _Ids:
    """The ids of one list. An id that could not be read is empty."""

    def __init__(self, kind: str, items: Sequence[Lot | Machine | Calendar], faults: Faults) -> None:
        self._kind, self._faults = kind, faults
        self._places: dict[str, int] = {}
        for index, item in enumerate(items):
            if (first := self._places.setdefault(item.id, index)) != index:
                sentence = f"id {show(item.id)} is also that of {kind} number {first + 1}. Give each {kind} its own id."
                faults.add("duplicate_id", (f"{kind}s", index, "id"), sentence)
        self._all_known = "" not in self._places and not faults.is_broken((f"{kind}s",))

    def check(self, name: str, path: Path) -> None:
        if name not in self._places and self._all_known:
            kind, meant = self._kind, self._faults.nearest(name, self._places)
            mend = f"Did you mean {show(meant)}? If not, add it there." if meant else "Add it there, or correct the id."
            self._faults.add(f"unknown_{kind}", (*path, kind), f"{kind} {show(name)} is not in {kind}s. {mend}")


class _Rules:
    def __init__(self, request: ScheduleRequest, limits: Limits, faults: Faults) -> None:
        self._limits, self._faults = limits, faults
        self.times = TimeRules(request, limits, faults)
        self._split_rule = request.lot_defaults.split_rule or "remainder_last"
        self._calendars = _Ids("calendar", request.calendars, faults)
        self._machines = _Ids("machine", request.machines, faults)
        self._machines._places |= {machine.group: 0 for machine in request.machines if machine.group}
        _Ids("lot", request.lots, faults)

    def limit(self, value: float | None, name: str, path: Path) -> bool:
        limit = getattr(self._limits, name)
        if value is None or value <= limit:
            return True
        sentence = f"{path[-1]} {show(value)} is over the limit of {limit:,.0f} ({name}). Give at most that."
        self._faults.add("limit_exceeded", path, sentence)
        return False

    def calendar(self, calendar: Calendar, path: Path) -> None:
        for index, shift in enumerate(calendar.shifts):
            if shift.start and shift.end and len(set(shift_hours(shift))) == 1:
                sentence = f'from {show(shift.start)} to {show(shift.end)} is no time. A day is "00:00" to "24:00".'
                self._faults.add("empty_shift", (*path, "shifts", index, "end"), sentence)

    def machine(self, machine: Machine, path: Path) -> None:
        self.times.amount(machine.setup_time, (*path, "setup_time"))
        if machine.calendar:
            self._calendars.check(machine.calendar, path)
        pairs: dict[tuple[str, str], int] = {}
        for index, changeover in enumerate(machine.changeovers):
            place, (old, new) = (*path, "changeovers", index), (changeover.from_fixture, changeover.to_fixture)
            self.times.amount(changeover.time, (*place, "time"))
            if old and new and (first := pairs.setdefault((old, new), index)) != index:
                sentence = f"from {show(old)} to {show(new)} is also changeover {first + 1}. Keep one of them."
                self._faults.add("duplicate_changeover", place, sentence)
        for index, downtime in enumerate(machine.downtime):
            self._downtime(downtime, (*path, "downtime", index))

    def _downtime(self, downtime: Downtime, path: Path) -> None:
        start = self.times.instant(downtime, "start", path)
        end = self.times.instant(downtime, "end", path, end_of_day=True)
        self._require_one(downtime, "start", "start_at", path)
        if start is not None and end is not None and end < start:
            ends, starts = show(downtime.end_at or downtime.end), show(downtime.start_at or downtime.start)
            sentence = f"it ends at {ends}, before it starts at {starts}. Swap or correct them."
            self._faults.add("ends_before_start", (*path, "end_at" if downtime.end_at else "end"), sentence)

    def _require_one(self, item: Downtime | Step, name: str, other: str, path: Path) -> None:
        if getattr(item, name) is None and getattr(item, other) is None and not self._faults.is_broken((*path, other)):
            self._faults.add("missing_field", (*path, name), f"neither {name} nor {other} is given. Add one of them.")

    def lot_defaults(self, defaults: LotDefaults, path: Path) -> None:
        self.times.amount(defaults.due_window, (*path, "due_window"))
        self.limit(defaults.max_sublots, "max_sublots", (*path, "max_sublots"))

    def lot(self, lot: Lot, path: Path) -> None:
        self.lot_defaults(lot, path)
        self.times.instant(lot, "due", path, end_of_day=True)
        self.times.instant(lot, "release", path)
        quantity = lot.quantity if self.limit(lot.quantity, "max_quantity", (*path, "quantity")) else 0
        largest = quantity
        if lot.sublots and lot.sublots > quantity > 0:
            sentence = f"sublots {show(lot.sublots)} is more than its quantity of {quantity}. Give at most {quantity}."
            self._faults.add("more_sublots_than_units", (*path, "sublots"), sentence)
        elif lot.sublots and self.limit(lot.sublots, "max_sublots", (*path, "sublots")):
            largest = SolverLot(quantity, (), split_rule=lot.split_rule or self._split_rule).sizes(lot.sublots)[-1]
        for index, step in enumerate(lot.route):
            self._step(step, quantity, largest, (*path, "route", index))
        if lot.route and (transfer := lot.route[-1].transfer_time):
            sentence = f"transfer_time {show(transfer)} leads nowhere, as this is the last step. Remove it."
            self._faults.add(
                "transfer_after_last_step", (*path, "route", len(lot.route) - 1, "transfer_time"), sentence
            )

    def _step(self, step: Step, quantity: int, largest: int, path: Path) -> None:
        self._require_one(step, "unit_time", "fixed_time", path)
        if step.transfer_time:
            self.times.amount(step.transfer_time, (*path, "transfer_time"))
        choices: list[tuple[Step | Alternative, Path]] = [(step, path)]
        choices += [(each, (*path, "alternatives", index)) for index, each in enumerate(step.alternatives)]
        machines, in_range = set(), True
        for choice, place in choices:
            self._machines.check(choice.machine, place)
            if choice.machine in machines:
                sentence = f"machine {show(choice.machine)} stands twice in this step. Keep one of them."
                self._faults.add("duplicate_machine", (*place, "machine"), sentence)
            machines.add(choice.machine)
            in_range &= self.times.amount(choice.unit_time, (*place, "unit_time"), quantity or 1)
            in_range &= self.times.amount(choice.fixed_time, (*place, "fixed_time"))
            if choice.setup_time and self.times.amount(choice.setup_time, (*place, "setup_time")) and in_range:
                self._check_setup_has_run(choice, step, largest, place, path)

    def _check_setup_has_run(self, choice: Step | Alternative, step: Step, size: int, place: Path, path: Path) -> None:
        if Option(0, *run_times(choice, step, self.times.clock)).duration(size) or not size:
            return
        unread = any(
            self._faults.is_broken((*at, name)) for at in (place, path) for name in ("unit_time", "fixed_time")
        )
        if not unread and (step.unit_time, step.fixed_time) != (None, None):
            sentence = (
                f"setup_time {show(choice.setup_time)} would never apply, as the run takes no time. "
                "Give the run a time, or move the setup to fixed_time."
            )
            self._faults.add("setup_without_run", (*place, "setup_time"), sentence)
