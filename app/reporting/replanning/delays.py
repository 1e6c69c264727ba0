"""Why a plan's late lots are late."""

from __future__ import annotations

from typing import Any

from app.limits import Limits
from app.planning.published import Published
from app.planning.translation import Translation
from app.reporting.replanning.floor import Floor
from app.reporting.replanning.holders import Occupancy
from app.reporting.replanning.narrowing import as_chosen, of_lots
from app.reporting.replanning.reasons import reason
from app.reporting.replanning.timeline import Spent, Timeline, Topic
from solver.bounds import earliest_completions

Json = dict[str, Any]

_MOST_AHEAD = 20


def delays(request: Json, plan: Published, limits: Limits) -> Json:
    """In the shape of `app.schemas.replanning.Delays`, with no model for each of what may be 100,000 spans."""
    tardiness = {name: lot.tardiness for name, lot in plan.lots.items()}
    late = sorted(filter(tardiness.__getitem__, tardiness), key=tardiness.__getitem__, reverse=True)
    translation = as_chosen(request, plan, limits)
    floor = Floor(translation, plan)
    # A lot that could be on time on the machines that it has need not be tried on its others.
    doubtful = _late_alone(translation) & set(late) if late else set()
    hopeless = _late_alone(of_lots(request, doubtful, translation)) if doubtful else set()
    occupancy = Occupancy(floor)
    items = [_delay(floor, occupancy, name, name in hopeless) for name in late]
    return {"job_id": floor.plan.job_id, "time_unit": floor.clock.time_unit, "items": items}


def _late_alone(translation: Translation) -> set[str]:
    problem = translation.problem
    ends = zip(translation.request.lots, problem.lots, earliest_completions(problem), strict=True)
    return {given.id for given, lot, end in ends if lot.due is not None and end > lot.due}


def _delay(floor: Floor, occupancy: Occupancy, name: str, late_anyway: bool) -> Json:
    lot, unit = floor.plan.lots[name], floor.clock.unit
    route = max(lot.sublots, key=lambda route: route[-1].end)
    spent = Timeline(floor, occupancy, route).spent
    causes = [_cause(floor, name, topic, each) for topic, each in spent.items()]
    is_due_at_release = (lot.due or 0) <= floor.lot(name).release
    return {
        "lot": name,
        "sublot": route[0].sublot,
        "tardiness": lot.tardiness / unit,
        "late_anyway": late_anyway,
        "reason": reason(lot.tardiness / unit, late_anyway, is_due_at_release, route[0].step + 1, causes, unit),
        "causes": causes,
    }


def _cause(floor: Floor, name: str, topic: Topic, spent: Spent) -> Json:
    request, unit = floor.request, floor.clock.unit
    cause: Json = {"kind": topic.kind, "time": spent.time / unit, "step": topic.step + 1}
    if spent.downtime:
        cause["downtime"] = spent.downtime / unit
    if topic.machine is not None:
        cause["machine"] = topic.machine
    elif topic.resource is not None:
        cause["resource"] = request.resources[topic.resource].id
    elif topic.fixture is not None:
        cause["fixture"] = topic.fixture
    elif topic.lot is not None:
        cause["lot"] = request.lots[topic.lot].id
    ahead = spent.holders.lots(spent.spans) if spent.holders else []
    if ahead and (own := floor.lot_numbers[name]) in ahead:
        ahead.remove(own)
    cause["ahead"], cause["lots_ahead"] = [request.lots[number].id for number in ahead[:_MOST_AHEAD]], len(ahead)
    cause["spans"] = [{"start": start / unit, "end": end / unit} for start, end in spent.spans]
    return cause
