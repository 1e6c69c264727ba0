"""The request as it would stand at a later instant, if all went to plan."""

from __future__ import annotations

from typing import Any

from app.planning.clock import Clock
from app.reading.old_clients import has_newer_fields
from app.reporting.replanning.floor import Floor
from app.reporting.replanning.lags import fill_in_releases
from app.reporting.replanning.mounts import fill_in_mounts
from app.reporting.replanning.progress import fill_in_progress
from app.reporting.replanning.stock import fill_in_stock

Json = dict[str, Any]


def request_at(floor: Floor, now: int, is_old_client: bool = False) -> Json:
    """What is left of the plan is among its plans, so planning again need not cost more.

    An old client gets no `arriving` in a request without newer fields. Those sub-lots count as waiting at their step.
    """
    document, clock = floor.request.model_dump(mode="json", exclude_unset=True, exclude_none=True), floor.clock
    resumed, may_be_arriving = floor.resumed(), not is_old_client or has_newer_fields(document)
    running = {run for run in floor.plan.runs if run.start < now < run.end} | {r for r in resumed if r.start >= now}
    fill_in_releases(document, floor, running, now)
    for lot in document["lots"]:
        fill_in_progress(lot, floor, running, now, may_be_arriving)
        _move_lot(lot, clock, now)
    fill_in_stock(document, floor, resumed, now)
    for material in document.get("materials", ()):
        for receipt in material.get("receipts", ()):
            _move(receipt, "arrival", clock, now)
    for kind in ("calendars", "machines", "resources", "people"):
        for owner in document.get(kind, ()):
            _move_spans(owner, clock, now)
    fill_in_mounts(document, floor, resumed, running, now)
    _finish_setups(document, floor, now)

    if floor.request.solver.algorithm == "ga":
        # It cannot start from a plan.
        document["solver"] = {k: v for k, v in document["solver"].items() if k not in ("algorithm", "ga1", "ga2")}
    kept = {key: value for key, value in document.get("previous", {}).items() if key != "elapsed"}
    document["previous"] = kept | {"job_id": floor.plan.job_id}
    if clock.zero is not None:
        document["start_at"] = floor.timestamp(now)
    elif now:
        document["previous"]["elapsed"] = now / clock.unit
    return document


def _move(owner: Json, field: str, clock: Clock, now: int) -> None:
    """A number counts from instant 0, and so must move with it. A timestamp stays."""
    if now and field in owner:
        owner[field] = (clock.milliseconds(owner[field]) - now) / clock.unit


def _move_lot(lot: Json, clock: Clock, now: int) -> None:
    _move(lot, "due", clock, now)
    _move(lot, "release", clock, now)
    scrapped = 0
    for step in lot["route"]:
        scrapped += step.get("scrapped", 0)
        for arriving in step.get("arriving", ()):
            _move(arriving, "arrival", clock, now)
        if (pin := step.get("pin")) is None:
            continue
        if (clock.instant(pin.get("start"), pin.get("start_at")) or 0) < now:
            pin.pop("start", None)
            pin.pop("start_at", None)
        _move(pin, "start", clock, now)
        begun = step.get("done", 0) + sum(each["quantity"] for each in step.get("running", ()))
        if not pin or begun + scrapped == lot["quantity"]:
            del step["pin"]


def _move_spans(owner: Json, clock: Clock, now: int) -> None:
    for field in owner.keys() & {"downtime", "overtime"}:
        ends = [clock.instant(span.get("end"), span.get("end_at"), end_of_day=True) for span in owner[field]]
        owner[field] = [span for span, end in zip(owner[field], ends, strict=True) if end is None or end > now]
        for span in owner[field]:
            _move(span, "start", clock, now)
            _move(span, "end", clock, now)


def _finish_setups(document: Json, floor: Floor, now: int) -> None:
    """A request knows no half-done setup. Its fixture counts as mounted, and its machine is down until it is.

    Whoever gives the rest of that setup their whole attention is away for that time.
    """
    people = {person["id"]: person for person in document.get("people", ())}
    for machine in document["machines"]:
        for run in floor.queues[machine["id"]]:
            if not (run.setup_start < now < run.setup_end and floor.work_left(run, "setup", now)):
                continue
            stints = [each for each in run.staff if not each.is_run and each.end > now]
            _add_downtime(machine, floor, now, now, max((each.end for each in stints), default=run.setup_end))
            for stint in stints:
                if floor.attention(run, stint) == 1:
                    _add_downtime(people[stint.person], floor, now, max(stint.start, now), stint.end)


def _add_downtime(owner: Json, floor: Floor, now: int, start: int, end: int) -> None:
    """The span is given in the plan's instants, and the request begins at `now`."""
    shift = now if floor.clock.zero is None else 0
    span = floor.instant_field("start", start - shift) | floor.instant_field("end", end - shift)
    owner.setdefault("downtime", []).append(span)
