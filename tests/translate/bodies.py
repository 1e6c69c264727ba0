"""Small requests, and the way from a request to its schedule without a server."""

import json

import pytest

import solver
from app.errors import InvalidRequest
from app.exports import schedule_json
from app.limits import Limits
from app.planning.translation import translate
from app.reading.acceptance import accept
from app.reporting.report import build_report, search_summary

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
EVERY_DAY = [*WEEKDAYS, "sat", "sun"]
BERLIN = {"start_at": "2027-01-04T00:00:00", "time_zone": "Europe/Berlin"}


def shop(*, machine=(), lot=(), step=(), **fields):
    """One lot of one step on one machine, each with the given fields."""
    route = [{"machine": "M1", "unit_time": 1, **dict(step)}]
    lots = [{"id": "A", "quantity": 1, "route": route, **dict(lot)}]
    return {"machines": [{"id": "M1", **dict(machine)}], "lots": lots, **fields}


def shop_with_shifts(*hours, days=WEEKDAYS, holidays=(), machine=(), **fields):
    """`shop` in Berlin from a Monday, open for each (start, end)."""
    shifts = [{"days": days, "start": start, "end": end} for start, end in hours]
    calendars = [{"id": "works", "shifts": shifts, "holidays": list(holidays)}]
    return shop(machine={"calendar": "works", **dict(machine)}, **(BERLIN | {"calendars": calendars} | fields))


def as_bytes(request):
    return request if isinstance(request, bytes) else json.dumps(request).encode()


def accepted(request, **limits):
    return accept(as_bytes(request), Limits(**limits))


def translated(request, **limits):
    return translate(accepted(request, **limits).document, Limits(**limits))


def faults_of(request, **limits):
    with pytest.raises(InvalidRequest) as refusal:
        accepted(request, **limits)
    return refusal.value.faults


def places(faults):
    return [(fault.code, fault.pointer) for fault in faults]


def solved(request):
    """The report and the search's summary."""
    translation = translated(request)
    options = translation.options(1)
    result = solver.solve(translation.problem, options)
    return build_report(translation, result.plan), search_summary(options, result)


def document(report, search=None):
    return json.loads(b"".join(schedule_json(report, job_id="job-1", status="succeeded", search=search)))


def schedule_of(request):
    return document(*solved(request))
