"""Tiny requests, and a quick way to plan them."""

from benchmarks import desk

CLOCK = {"start_at": "2027-03-01T06:00", "time_zone": "Europe/Berlin"}
DAYS = {"id": "days", "shifts": [{"days": ["mon", "tue", "wed", "thu", "fri"], "start": "06:00", "end": "14:00"}]}


def plan(request, previous=None, evaluations=400):
    return desk.plan(request, previous, max_evaluations=evaluations, threads=1)


def step(machine, hours, **fields):
    return {"machine": machine, "unit_time": hours} | fields


def lot(name, *route, **fields):
    return {"id": name, "quantity": 1, "route": list(route)} | fields


def shop(*lots, machines=({"id": "saw"}, {"id": "mill"}), **fields):
    return {"machines": list(machines), "lots": list(lots)} | fields


def starts(job):
    """Of each lot's steps."""
    firsts = {}
    for each in sorted(job.schedule["operations"], key=lambda each: each["start"]):
        firsts.setdefault((each["lot"], each["step"]), each["start"])
    return firsts
