"""A delay in one sentence."""

from __future__ import annotations

from typing import Any

from solver import HOUR

Cause = dict[str, Any]

_OWN_WORK = ("run", "setup", "transfer")
_NAMED_AHEAD = 2
_TELLING_SHARE = 0.2
"""Of the tardiness. A shorter wait or downtime is named only for want of another cause."""


def reason(
    tardiness: float, late_anyway: bool, due_at_release: bool, first_step: int, causes: list[Cause], unit: int
) -> str:
    """Times are in units of so many milliseconds. The sub-lot enters the plan at `first_step`, counted from 1."""
    wait = max((each for each in causes if each["kind"] not in (*_OWN_WORK, "closed")), key=_time, default=None)
    closed = [each for each in causes if each["kind"] == "closed"]
    work, lost = sum(each["time"] for each in causes if each["kind"] in _OWN_WORK), sum(map(_time, closed))
    down = max(closed, key=lambda each: each.get("downtime", 0), default={})
    telling = []
    if down.get("downtime", 0) >= _TELLING_SHARE * tardiness:
        telling.append(f"{down['machine']} was down for {_duration(down['downtime'] * unit)}")
    if wait and (wait["time"] >= _TELLING_SHARE * tardiness or not (late_anyway or telling)):
        telling.insert(0, _wait(wait, _duration(wait["time"] * unit)))
    away = max((each for each in closed if "skill" in each), key=_time, default=None)
    if away and away["time"] >= _TELLING_SHARE * tardiness:
        telling.append(_closing(away, _duration(away["time"] * unit)))
    if (on_its_way := sum(each["time"] for each in causes if each["step"] < first_step)) >= _TELLING_SHARE * tardiness:
        telling.insert(0, f"was on its way to step {first_step} for {_duration(on_its_way * unit)}")
    if telling:
        why = "; ".join(telling)
    elif due_at_release:
        why = "it was due before it could begin"
    elif lost > work:
        longest = max(closed, key=_time)
        why = _closing(longest, _duration(longest["time"] * unit))
    else:
        why = f"its own work takes {_duration(work * unit)}"
    anyway = "; it would be late even with the shop to itself" if late_anyway else ""
    return f"{_duration(tardiness * unit)} late: {why}{anyway}"


def _time(cause: Cause) -> float:
    return float(cause["time"])


def _closing(cause: Cause, time: str) -> str:
    if "skill" not in cause:
        return f"{cause.get('resource') or cause['machine']} was closed for {time}"
    if cause.get("person") == cause["skill"]:
        return f"{cause['person']} was away for {time}"
    return f"too few people for {cause['skill']} were there for {time}" + (
        f", until {cause['person']} came" if "person" in cause else ""
    )


def _wait(cause: Cause, time: str) -> str:
    match kind := cause["kind"]:
        case "lot":
            return f"waited {time} for parts from {cause['lot']}"
        case "pin":
            return f"waited {time} for the pinned start of step {cause['step']}"
        case "back_to_back":
            return f"waited {time} to run step {cause['step']} back to back"
        case "idle":
            return f"was held {time} before step {cause['step']}, with nothing in its way"
    names, more = cause["ahead"][:_NAMED_AHEAD], cause["lots_ahead"] - _NAMED_AHEAD
    others = f"{', '.join(names)} and {more} more" if more > 0 else " and ".join(names)
    if kind == "load":
        return f"waited {time} for load {cause['load']} of {cause['machine']} to fill" + f" with {others}" * bool(
            others
        )
    subject = cause.get(kind) or cause["skill"]
    if kind == "person" and subject != cause["skill"]:
        subject = f"{subject} ({cause['skill']})"
    return f"waited {time} for {subject}" + f", behind {others}" * bool(others)


def _duration(milliseconds: float) -> str:
    for size, name in ((HOUR, "h"), (60_000, "min"), (1000, "s")):
        if (amount := milliseconds / size) >= 1:
            return f"{round(amount, 0 if amount >= 10 else 1):,.10g} {name}"
    return f"{milliseconds:.0f} ms"
