"""What a chart shows besides the schedule, in the shape of `app.schemas.floor.Lanes`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import takewhile

from app.exports.records import Record, array, chunks, opened, records, without_gaps
from app.planning.calendars import Hours, closed_spans, opening_hours, without
from app.planning.skills import skill_names
from app.reporting.due_days import due_days
from app.reporting.floor import PHASES, Floor, groups
from app.reporting.loads import Loads
from app.reporting.materials import Materials
from app.reporting.people import Presence
from app.reporting.rows import HoldRow, Report, objects, rows_of
from solver.bounds.clock import Clock
from solver.model.problem import Span


def lanes_json(report: Report, job_id: str) -> Iterator[bytes]:
    return chunks(_pieces(report, job_id))


def _pieces(report: Report, job_id: str) -> Iterator[bytes]:
    request = report.request()
    hours = opening_hours(request, report.clock)
    takes = [
        without_gaps({"lot": lot.id, "step": number, "from_lot": link.lot, "per_unit": link.per_unit, "lag": link.lag})
        for lot in request.lots
        for number, step in enumerate(lot.route, 1)
        for link in step.after
    ]
    yield opened({"job_id": job_id, "time_unit": report.time_unit, "due_days": due_days(request), "takes": takes})
    # Only some requests need the operations, which are many.
    floor = cache(lambda: Floor(report))
    loads = _loads(floor()) if any(machine.load_size for machine in request.machines) else {}
    machines = (
        without_gaps({"id": machine.id, "group": machine.group, "unlimited": machine.unlimited})
        | _exceptions(report, its_hours)
        | ({"load_size": machine.load_size, "loads": loads.get(machine.id, [])} if machine.load_size else {})
        for machine, its_hours in zip(request.machines, hours, strict=False)
    )
    yield from array("machines", machines, 1)
    yield from array("resources", _resources(report, hours[len(request.machines) :][: len(request.resources)]), 1)
    if request.people is not None:
        yield from array("people", _people(floor()), 1)
    if request.materials is not None:
        yield from array("short_runs", _short_runs(floor()), 1024)
    yield b"}"


def _loads(floor: Floor) -> dict[str, list[Record]]:
    loads, found = Loads(floor), defaultdict(list)
    for machine, number, room in rows_of(floor.machine[loads.first], floor.load[loads.first], loads.room):
        found[floor.machines[machine]].append({"load": number, "room": room})
    return found


def _people(floor: Floor) -> Iterator[Record]:
    report, staff, presence = floor.report, floor.staff, Presence(floor)
    columns = {
        "lot": objects(lot.id for lot in floor.request.lots)[floor.lot[staff.operation]],
        "sublot": floor.sublot[staff.operation],
        "step": floor.step[staff.operation],
        "machine": objects(floor.machines)[floor.machine[staff.operation]],
        "skill": objects(skill_names(floor.request))[staff.skill],
        "during": objects(PHASES)[staff.during],
        "amount": staff.amount,
        "start": staff.start,
        "end": staff.end,
    }
    by_person = groups(len(floor.people), staff.owner, staff.start)
    for place, person in enumerate(floor.request.people or ()):
        yield {
            "id": person.id,
            "skills": person.skills,
            "utilisation": float(presence.utilisation[place]),
            "closed": _spans(report, presence.closed[place]),
            **_exceptions(report, presence.hours[place]),
            "assignments": list(
                records(rows_of(*columns.values(), order=by_person[place]), list(columns), floor.clock)
            ),
        }


def _short_runs(floor: Floor) -> Iterator[Record]:
    lots = floor.request.lots
    for shortage in Materials(floor).shortages:
        for lot, sublot, step in rows_of(floor.lot, floor.sublot, floor.step, order=shortage.runs):
            yield {"material": shortage.row.material, "lot": lots[lot].id, "sublot": sublot, "step": step}


def _resources(report: Report, hours: list[Hours]) -> Iterator[Record]:
    holds = defaultdict(list)
    for hold in map(HoldRow._make, report.holds):
        holds[hold.resource].append(hold)
    closings = closed_spans(hours, report.makespan)
    for resource, its_hours, closed in zip(report.request().resources, hours, closings, strict=True):
        worked, held = Clock((closed,)).work_before, holds[resource.id]
        used = sum(hold.amount * (worked(hold.end) - worked(hold.start)) for hold in held)
        yield {
            "id": resource.id,
            "capacity": resource.capacity,
            "utilisation": min(used / resource.capacity / max(worked(report.makespan), 1), 1.0),
            "closed": _spans(report, closed),
            **_exceptions(report, its_hours),
            "holds": list(records((hold[1:] for hold in held), HoldRow._fields[1:], report.clock)),
        }


def _exceptions(report: Report, hours: Hours) -> Record:
    """Where it departs from its shifts."""
    extra: tuple[Span, ...] = ()
    if hours.week and hours.overtime:
        outside_shifts = without(hours.week.closed(report.makespan), hours.downtime)
        extra = without(outside_shifts, without(outside_shifts, hours.overtime))
    return {"downtime": _spans(report, hours.downtime), "overtime": _spans(report, extra)}


def _spans(report: Report, spans: tuple[Span, ...]) -> list[Record]:
    within = takewhile(lambda span: span[0] < report.makespan, spans)
    return list(records(((start, min(end, report.makespan)) for start, end in within), ("start", "end"), report.clock))
