"""The rules that tie a request's fields together. They also run on a request of which only parts could be read."""

from __future__ import annotations

from app.limits import Limits
from app.reading.faults import Faults, Path
from app.reading.rules.context import Context
from app.reading.rules.ga import check_ga_scope
from app.reading.rules.lots import check_lots
from app.reading.rules.materials import check_materials
from app.reading.rules.people import check_people_limits
from app.reading.rules.progress import check_progress
from app.reading.rules.shop import check_shop
from app.reading.rules.supply import check_supply
from app.schemas.request import ScheduleRequest, Weights


def check_rules(request: ScheduleRequest, limits: Limits, faults: Faults) -> None:
    context = Context(request, limits, faults)
    check_weights(request.weights, ("weights",), faults)
    context.limit(request.solver.time_limit_seconds, "max_time_limit_seconds", ("solver", "time_limit_seconds"))
    check_shop(context)
    check_people_limits(context)
    check_materials(context)
    check_lots(context)
    check_progress(context)
    check_supply(context)
    if request.previous:
        for name in ("freeze", "tolerance", "elapsed"):
            context.times.amount(getattr(request.previous, name), ("previous", name))
    if request.solver.algorithm == "ga":
        check_ga_scope(request, faults)
    context.times.finish()


def check_weights(weights: Weights, path: Path, faults: Faults) -> None:
    if not (weights.penalty or weights.setup or weights.makespan or faults.is_broken((*path, "makespan"))):
        sentence = "the weights are all zero, so nothing would be minimised. Raise penalty, setup or makespan."
        faults.add("zero_weights", path, sentence)
