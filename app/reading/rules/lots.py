"""The rules for lots and their routes."""

from __future__ import annotations

from app.planning.problem import first_given, run_times
from app.reading.faults import Path, show
from app.reading.rules.context import Context
from app.reading.rules.loads import Loads
from app.reading.rules.people import check_needs
from app.reading.rules.splits import Split, check_operations, check_split
from app.schemas.fields import MOST_RATE
from app.schemas.lots import Alternative, Lot, LotDefaults, Step
from solver import Option


def check_lots(context: Context) -> None:
    _check_shared_fields(context, context.request.lot_defaults, ("lot_defaults",))
    loads = Loads(context)
    splits = [_check_lot(context, lot, index, loads) for index, lot in enumerate(context.request.lots)]
    check_operations(context, splits)
    _check_options(context)


def _check_shared_fields(context: Context, defaults: LotDefaults, path: Path) -> None:
    context.times.amount(defaults.due_window, (*path, "due_window"))
    context.limit(defaults.max_sublots, "max_sublots", (*path, "max_sublots"))


def _check_lot(context: Context, lot: Lot, index: int, loads: Loads) -> Split:
    path = ("lots", index)
    _check_shared_fields(context, lot, path)
    context.times.instant(lot, "due", path, end_of_day=True)
    context.times.instant(lot, "release", path)
    context.limit(lot.quantity, "max_quantity", (*path, "quantity"))
    context.limit(lot.in_stock, "max_quantity", (*path, "in_stock"))
    _check_importance(context, lot, path)
    _check_codes(context, lot, path)
    quantity, split = context.quantity(index) or 0, check_split(context, index, loads.check_lot(index))
    for place, step in enumerate(lot.route):
        _check_step(context, step, quantity, split.largest, (*path, "route", place))
    if lot.route and (transfer := lot.route[-1].transfer_time):
        sentence = f"transfer_time {show(transfer)} leads nowhere, as this is the last step. Remove it."
        context.faults.add("transfer_after_last_step", (*path, "route", len(lot.route) - 1, "transfer_time"), sentence)
    return split


def _check_importance(context: Context, lot: Lot, path: Path) -> None:
    """A cost times its importance is a rate like any other, and has the same limit."""
    defaults = context.request.lot_defaults
    if (importance := first_given(lot.importance, defaults.importance, 1.0)) <= 1:
        return
    for name in ("tardiness_cost", "delay_cost", "late_fee"):
        if importance * (cost := first_given(getattr(lot, name), getattr(defaults, name), 0.0)) > MOST_RATE:
            sentence = f"importance {show(importance)} times {name} {show(cost)} is over {MOST_RATE:,.0f}. Lower one."
            context.faults.add("out_of_range", (*path, "importance" if lot.importance else name), sentence)
            return


def _check_codes(context: Context, lot: Lot, path: Path) -> None:
    places: dict[str, int] = {}
    for place, step in enumerate(lot.route):
        if step.code and (first := places.setdefault(step.code, place)) != place:
            sentence = f"code {show(step.code)} is also that of step {first + 1}. Give each step of a route its own."
            context.faults.add("duplicate_code", (*path, "route", place, "code"), sentence)


def _check_step(context: Context, step: Step, quantity: int, largest: int, path: Path) -> None:
    times = context.times
    context.require_one(step, "unit_time", "fixed_time", path)
    if step.transfer_time:
        times.amount(step.transfer_time, (*path, "transfer_time"))
    if _is_plainly_sound(context, step, quantity):
        return
    choices: list[tuple[Step | Alternative, Path]] = [(step, path)]
    choices += [(each, (*path, "alternatives", index)) for index, each in enumerate(step.alternatives)]
    machines, in_range = set(), True
    for choice, place in choices:
        context.machines.check(choice.machine, place)
        if choice.machine in machines:
            sentence = f"machine {show(choice.machine)} stands twice in this step. Keep one of them."
            context.faults.add("duplicate_machine", (*place, "machine"), sentence)
        machines.add(choice.machine)
        if choice.needs:
            check_needs(context, choice.needs, place)
        if choice.unit_time:
            in_range &= times.amount(choice.unit_time, (*place, "unit_time"), quantity or 1)
        if choice.fixed_time:
            in_range &= times.amount(choice.fixed_time, (*place, "fixed_time"))
        if choice.setup_time and times.amount(choice.setup_time, (*place, "setup_time")) and in_range:
            _check_setup_has_run(context, choice, step, largest, place, path)


def _is_plainly_sound(context: Context, step: Step, quantity: int) -> bool:
    """A quick look at all its machines together, as a shop may have a hundred thousand alternatives."""
    choices: list[Step | Alternative] = [step, *step.alternatives]
    names = {choice.machine for choice in choices}
    if len(names) < len(choices) or not context.machines.has_all(names) or any(choice.needs for choice in choices):
        return False
    for unit_time, fixed_time, setup_time in {(each.unit_time, each.fixed_time, each.setup_time) for each in choices}:
        unit_time, fixed_time = first_given(unit_time, step.unit_time, 0), first_given(fixed_time, step.fixed_time, 0)
        if not context.times.is_within(unit_time * (quantity or 1) + fixed_time + (setup_time or 0)):
            return False
        if setup_time and (unit_time + fixed_time) * context.times.clock.unit < 1:
            return False
    return True


def _check_setup_has_run(
    context: Context, choice: Step | Alternative, step: Step, size: int, place: Path, path: Path
) -> None:
    unit_time, fixed_time = run_times(choice, step, context.times.clock)
    if unit_time + fixed_time >= 1 or not size:
        return
    if Option(0, unit_time, fixed_time, batch_size=choice.batch_size or step.batch_size).duration(size):
        return
    unread = any(context.faults.is_broken((*at, name)) for at in (place, path) for name in ("unit_time", "fixed_time"))
    if not unread and (step.unit_time, step.fixed_time) != (None, None):
        sentence = (
            f"setup_time {show(choice.setup_time)} would never apply, as the run takes no time. "
            "Give the run a time, or move the setup to fixed_time."
        )
        context.faults.add("setup_without_run", (*place, "setup_time"), sentence)


def _check_options(context: Context) -> None:
    """A group's name is a few bytes that can stand for every machine."""
    if not (sizes := {name: len(members) for name, members in context.names.groups.items()}):
        return
    steps = [step for lot in context.request.lots for step in lot.route]
    count = sum(sizes.get(step.machine, 1) for step in steps)
    count += sum(sizes.get(other.machine, 1) for step in steps for other in step.alternatives)
    if count > (limit := context.limits.max_options):
        sentence = (
            f"The steps have {count:,} machines to choose from in all; the limit is {limit:,} (max_options). "
            "Make the groups smaller, or send fewer lots."
        )
        context.faults.add("limit_exceeded", ("lots",), sentence)
