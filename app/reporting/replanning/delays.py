"""Why a plan's late lots are late."""

from __future__ import annotations

from typing import Any

from app.limits import Limits
from app.planning.published import Published
from app.planning.translation import Translation
from app.reporting.replanning.closings import Closings
from app.reporting.replanning.floor import Floor
from app.reporting.replanning.holders import Ahead
from app.reporting.replanning.narrowing import as_chosen, of_lots
from app.reporting.replanning.reasons import reason
from app.reporting.replanning.replaying import Replay
from app.reporting.replanning.timeline import Spent, Timeline, Topic, followed
from solver.bounds import earliest_completions

Json = dict[str, Any]

_MOST_AHEAD = 20


def delays(request: Json, plan: Published, limits: Limits) -> Json:
    """In the shape of `app.schemas.replanning.Delays`, with no model for each of what may be 100,000 spans."""
    tardiness = {name: lot.tardiness for name, lot in plan.lots.items()}
    late = sorted(filter(tardiness.__getitem__, tardiness), key=tardiness.__getitem__, reverse=True)
    translation = as_chosen(request, plan, limits)
    # A lot that could be on time on the machines that it has need not be tried on its others.
    doubtful = _late_alone(translation) & set(late) if late else set()
    hopeless = _late_alone(of_lots(request, doubtful, translation)) if doubtful else set()
    found = _Delays(Floor(translation, plan), late) if late else None
    items = [found.of(name, name in hopeless) for name in late] if found else []
    return {"job_id": plan.job_id, "time_unit": translation.clock.time_unit, "items": items}


def _late_alone(translation: Translation) -> set[str]:
    problem = translation.problem
    ends = zip(translation.request.lots, problem.lots, earliest_completions(problem), strict=True)
    return {given.id for given, lot, end in ends if lot.due is not None and end > lot.due}


class _Delays:
    def __init__(self, floor: Floor, late: list[str]) -> None:
        self._floor, self._skills = floor, list(floor.skill_numbers)
        lasts = {name: max(floor.plan.lots[name].sublots, key=lambda route: route[-1].end) for name in late}
        self._followed = {name: followed(floor, route) for name, route in lasts.items()}
        self._replay = Replay(floor, (run for steps in self._followed.values() for runs in steps for run in runs))
        self._closings, self._ahead = Closings(floor), Ahead(floor, self._replay)

    def of(self, name: str, late_anyway: bool) -> Json:
        floor, steps = self._floor, self._followed[name]
        lot, unit, first = floor.plan.lots[name], floor.clock.unit, steps[0][-1]
        spent = Timeline(floor, self._replay, self._closings, steps).spent
        causes = [self._cause(name, topic, each) for topic, each in spent.items()]
        is_due_at_release = (lot.due or 0) <= floor.lot(name).release
        return {
            "lot": name,
            "sublot": first.sublot,
            "tardiness": lot.tardiness / unit,
            "late_anyway": late_anyway,
            "reason": reason(lot.tardiness / unit, late_anyway, is_due_at_release, first.step + 1, causes, unit),
            "causes": causes,
        }

    def _cause(self, name: str, topic: Topic, spent: Spent) -> Json:
        lots, unit = self._floor.request.lots, self._floor.clock.unit
        cause: Json = {"kind": topic.kind, "time": spent.time / unit, "step": topic.step + 1}
        if spent.downtime:
            cause["downtime"] = spent.downtime / unit
        cause |= self._names(name, topic)
        ahead = self._ahead.lots(topic.kind, topic.subject, spent.spans)
        if ahead and (own := self._floor.lot_numbers[name]) in ahead:
            ahead.remove(own)
        cause["ahead"], cause["lots_ahead"] = [lots[number].id for number in ahead[:_MOST_AHEAD]], len(ahead)
        cause["spans"] = [{"start": start / unit, "end": end / unit} for start, end in spent.spans]
        return cause

    def _names(self, name: str, topic: Topic) -> Json:
        request, subject = self._floor.request, topic.subject
        match topic.closed or topic.kind:
            case "machine" | "setup" | "run":
                return {"machine": request.machines[subject].id}
            case "resource":
                return {"resource": request.resources[subject].id}
            case "fixture":
                lot = request.lots[self._floor.lot_numbers[name]]
                return {"fixture": lot.route[topic.step].fixture or lot.fixture}
            case "lot":
                return {"lot": request.lots[subject].id}
            case "material":
                return {"material": (request.materials or [])[subject].id}
            case "person":
                return {"skill": self._skills[subject]} | ({"person": topic.person} if topic.person else {})
            case "load":
                return {"machine": self._replay.runs[subject].machine, "load": self._replay.runs[subject].load}
        return {}
