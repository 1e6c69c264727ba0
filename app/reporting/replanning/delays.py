"""Why a plan's late lots are late."""

from __future__ import annotations

from typing import Any

from app.reporting.replanning.floor import Floor
from app.reporting.replanning.holders import Occupancy
from app.reporting.replanning.reasons import reason
from app.reporting.replanning.timeline import Spent, Timeline, Topic
from solver.bounds import earliest_completions

Json = dict[str, Any]

_MOST_AHEAD = 20


def delays(floor: Floor) -> Json:
    """In the shape of `app.schemas.replanning.Delays`, with no model for each of what may be 100,000 spans."""
    tardiness = {name: lot.tardiness for name, lot in floor.plan.lots.items()}
    late = sorted(filter(tardiness.__getitem__, tardiness), key=tardiness.__getitem__, reverse=True)
    earliest, occupancy = earliest_completions(floor.problem) if late else [], Occupancy(floor)
    items = [_delay(floor, occupancy, name, int(earliest[floor.lot_numbers[name]])) for name in late]
    return {"job_id": floor.plan.job_id, "time_unit": floor.clock.time_unit, "items": items}


def _delay(floor: Floor, occupancy: Occupancy, name: str, earliest: int) -> Json:
    lot, unit = floor.plan.lots[name], floor.clock.unit
    route = max(lot.sublots, key=lambda route: route[-1].end)
    spent = Timeline(floor, occupancy, route).spent
    causes = [_cause(floor, name, topic, each) for topic, each in spent.items() if each.time]
    late_anyway = earliest > (lot.due or 0)
    return {
        "lot": name,
        "sublot": route[0].sublot,
        "tardiness": lot.tardiness / unit,
        "late_anyway": late_anyway,
        "reason": reason(lot.tardiness / unit, late_anyway, (lot.due or 0) <= floor.lot(name).release, causes, unit),
        "causes": causes,
    }


def _cause(floor: Floor, name: str, topic: Topic, spent: Spent) -> Json:
    request, unit = floor.request, floor.clock.unit
    ahead = spent.holders.lots(spent.spans) if spent.holders else []
    if (own := floor.lot_numbers[name]) in ahead:
        ahead.remove(own)
    concerns = {
        "machine": topic.machine,
        "resource": None if topic.resource is None else request.resources[topic.resource].id,
        "fixture": topic.fixture,
        "lot": None if topic.lot is None else request.lots[topic.lot].id,
    }
    return {
        "kind": topic.kind,
        "time": spent.time / unit,
        "step": topic.step + 1,
        **{key: value for key, value in concerns.items() if value is not None},
        "ahead": [request.lots[number].id for number in ahead[:_MOST_AHEAD]],
        "lots_ahead": len(ahead),
        "spans": [{"start": start / unit, "end": end / unit} for start, end in spent.spans],
    }
