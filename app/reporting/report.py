"""From a plan's arrays to tables in the request's own names."""

from __future__ import annotations

from itertools import takewhile

import numpy as np

from app.errors import InvalidPlan
from app.planning.skills import skill_names
from app.planning.translation import Translation
from app.reporting.holds import holds
from app.reporting.money import Costs, rounded_costs, shares
from app.reporting.rows import LazyRows, Report, Rows, as_json, has_setup_end, objects, rounded_quantity, rows_of
from app.reporting.search import search_summary
from app.reporting.staff import attention
from solver import Breakdown, Plan, breakdown, validate
from solver.model.materials import shortages
from solver.model.plan import Ints

__all__ = ["build_report", "checked", "search_summary"]


def checked(translation: Translation, plan: Plan) -> tuple[Translation, Breakdown]:
    """The translation with calendars that cover the plan, and the plan's costs. Raises `InvalidPlan`."""
    makespan = int(plan.end.max(initial=0))
    if translation.calendars_end is not None and makespan > translation.calendars_end:
        translation = translation.with_calendars(makespan + 1)
    if faults := validate(translation.problem, plan):
        raise InvalidPlan(f"The search returned a plan that breaks the rules: {'; '.join(faults)}.")
    return translation, breakdown(translation.problem, plan)


def build_report(translation: Translation, plan: Plan) -> Report:
    """Only of a plan that the validator passes. Rows are made as they are read, and can be read again."""
    translation, results = checked(translation, plan)
    clock, costs = translation.clock, rounded_costs(translation.request, results)
    return Report(
        time_unit=clock.time_unit,
        time_zone=clock.time_zone,
        start_at=clock.zero,
        makespan=results.makespan,
        costs=costs,
        request=lambda: translation.request,
        lots=LazyRows(lambda: _lots(translation, plan, results, costs)),
        sublots=LazyRows(lambda: _sublots(translation, results)),
        operations=LazyRows(lambda: _operations(translation, plan, results)),
        machines=LazyRows(lambda: _machines(translation, results, costs)),
        closed=LazyRows(lambda: _closed(translation, results.makespan)),
        holds=LazyRows(lambda: _holds(translation, plan, results)),
        staff=LazyRows(lambda: _staff(translation, plan, results)),
        shortages=LazyRows(lambda: _shortages(translation)),
    )


def _lots(translation: Translation, plan: Plan, results: Breakdown, costs: Costs) -> Rows:
    lots, outcome = translation.problem.lots, results.lots
    return rows_of(
        objects(lot.id for lot in translation.request.lots),
        objects(lot.quantity for lot in lots),
        objects(lot.due for lot in lots),
        outcome.completion,
        shares(outcome.earliness_cost, costs.earliness, costs.total),
        shares(outcome.tardiness_cost, costs.tardiness, costs.total),
        shares(outcome.transfer_cost, costs.transfer, costs.total),
        objects(lot.release for lot in lots),
        objects(lot.due_window for lot in lots),
        None if costs.holding is None else shares(outcome.holding_cost, costs.holding, costs.total),
        objects(as_json(lot.metadata) for lot in translation.request.lots),
        order=np.flatnonzero(plan.counts),
    )


def _sublots(translation: Translation, results: Breakdown) -> Rows:
    ids, each = objects(lot.id for lot in translation.request.lots), results.sublots
    first_step = (each.first_step + 1).astype(object)
    first_step[each.first_step == 0] = None
    return rows_of(
        ids[each.lot], each.sublot + 1, each.quantity, each.completion, each.earliness, each.tardiness, first_step
    )


def _operations(translation: Translation, plan: Plan, results: Breakdown) -> Rows:
    lots, each = translation.request.lots, results.operations
    step = each.shop_step
    setup_end = plan.start if plan.setup_end is None else plan.setup_end
    return rows_of(
        objects(lot.id for lot in lots)[each.lot],
        each.sublot + 1,
        each.step + 1,
        objects(given.name for lot in lots for given in lot.route)[step],
        objects(machine.id for machine in translation.request.machines)[plan.machine],
        objects(given.fixture or lot.fixture for lot in lots for given in lot.route)[step],
        each.quantity,
        plan.setup_start,
        plan.setup_time,
        plan.start,
        plan.end,
        setup_end if has_setup_end(translation.request) else None,
        objects(as_json(given.metadata) for lot in lots for given in lot.route)[step],
        objects(given.code for lot in lots for given in lot.route)[step],
        None if plan.load is None else np.where(plan.load > 0, plan.load.astype(object), np.array(None)),
        order=_by_machine(plan),
    )


def _by_machine(plan: Plan) -> Ints:
    """The order of the operations. The sort is stable, so the one that carries a load's setup stays its first."""
    return np.lexsort((plan.end, plan.start, plan.machine))


def _machines(translation: Translation, results: Breakdown, costs: Costs) -> Rows:
    ids, each = objects(machine.id for machine in translation.request.machines), results.machines
    setup_cost = shares(each.setup_cost, costs.setup, costs.total)
    return rows_of(ids, each.run_time, each.setup_time, each.setups, setup_cost, each.utilisation)


def _closed(translation: Translation, makespan: int) -> Rows:
    for given, machine in zip(translation.request.machines, translation.problem.machines, strict=True):
        for start, end in takewhile(lambda span: span[0] < makespan, machine.closed):
            yield given.id, start, min(end, makespan)


def _holds(translation: Translation, plan: Plan, results: Breakdown) -> Rows:
    if not translation.problem.resources:
        return ()
    request, each = translation.request, results.operations
    held = holds(translation.problem, plan, each)
    return rows_of(
        objects(resource.id for resource in request.resources)[held.resource],
        objects(lot.id for lot in request.lots)[each.lot[held.operation]],
        each.sublot[held.operation] + 1,
        each.step[held.operation] + 1,
        objects(machine.id for machine in request.machines)[plan.machine[held.operation]],
        objects(("setup", "run"))[held.is_run],
        held.amount,
        held.start,
        held.end,
        order=np.lexsort((held.end, held.start, held.resource)),
    )


def _staff(translation: Translation, plan: Plan, results: Breakdown) -> Rows:
    if plan.staff is None or not len(plan.staff):
        return ()
    request, each, staff = translation.request, results.operations, plan.staff
    operation, position = staff["operation"], np.argsort(_by_machine(plan))
    return rows_of(
        objects(person.id for person in request.people or ())[staff["person"]],
        objects(skill_names(request))[staff["skill"]],
        objects(lot.id for lot in request.lots)[each.lot[operation]],
        each.sublot[operation] + 1,
        each.step[operation] + 1,
        objects(machine.id for machine in request.machines)[plan.machine[operation]],
        objects(("setup", "run"))[staff["is_run"]],
        attention(translation.problem, each, plan.machine, staff),
        staff["start"],
        staff["end"],
        order=np.lexsort((staff["person"], staff["start"], position[operation])),
    )


def _shortages(translation: Translation) -> Rows:
    problem, materials = translation.problem, translation.request.materials or []
    return [
        (materials[index].id, rounded_quantity(missing), problem.materials[index].lead_time)
        for index, missing in shortages(problem).items()
    ]
