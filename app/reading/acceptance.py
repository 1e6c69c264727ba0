"""Takes a request body or refuses it with every fault. What is taken here does not fail in the worker."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from app.collector import collector_paused
from app.errors import Fault
from app.limits import Limits
from app.planning.translation import without_calendars
from app.reading.advice import advise
from app.reading.advice.waits import SkippedWaits
from app.reading.capacity import check_crew_sizes, check_ga_memory, check_sizes, check_takes, check_worst_case
from app.reading.decoding import decode
from app.reading.faults import Faults, show
from app.reading.feasibility import Outlook, check_feasibility
from app.reading.parsing import read
from app.reading.rules import check_rules, check_weights
from app.reading.spelling import regularise
from app.schemas.fields import TimeUnit
from app.schemas.request import ScheduleRequest, StudyRequest, Weights

CheckWebhook = Callable[[str], str | None]
"""Gives the sentence that refuses a URL, or None."""


@dataclass(frozen=True, slots=True)
class Accepted:
    """What a job's row needs. It holds nothing that is slow to pickle."""

    document: str
    """The request as JSON, with its spellings made regular and no default filled in."""
    warnings: list[Fault]
    name: str | None
    metadata: dict[str, str]
    priority: int
    webhook_url: str | None
    time_unit: TimeUnit
    start_at: str | None
    """With the offset of the request's zone."""
    weights: Weights
    skipped_waits: SkippedWaits | None
    """They give more warnings once the previous plan is at hand."""


@collector_paused()
def accept(body: bytes, limits: Limits, check_webhook: CheckWebhook | None = None) -> Accepted:
    request, faults = _read(body, limits)
    return _accept(request, limits, check_webhook, faults)


@collector_paused()
def check_form(body: bytes, limits: Limits, check_webhook: CheckWebhook | None = None) -> str:
    """The document that `accept` would give, without its warnings and the checks that need the calendars."""
    request, faults = _read(body, limits)
    _check_form(request, limits, check_webhook, faults)
    faults.raise_any()
    return request.model_dump_json(exclude_unset=True)


@collector_paused()
def accept_study(
    body: bytes, limits: Limits, check_webhook: CheckWebhook | None = None
) -> tuple[Accepted, list[Weights]]:
    """The weightings have the request's makespan weight. There are none if the study names none."""
    value, is_plain = decode(body, limits)
    faults = Faults(value)
    check_sizes(value.get("request") if isinstance(value, dict) else None, limits, faults.under("request"))
    study = read(StudyRequest, value, faults, is_plain)
    makespan = study.request.weights.makespan
    weightings = [Weights(penalty=each.penalty, setup=each.setup, makespan=makespan) for each in study.weights]
    for index, (given, kept) in enumerate(zip(study.weights, weightings, strict=True)):
        check_weights(kept, ("weights", index), faults)
        if "makespan" in given.model_fields_set and given.makespan != makespan:
            sentence = (
                f"makespan {show(given.makespan)} is not the request's {show(makespan)}, which all keep. Remove it."
            )
            faults.add("conflicting_fields", ("weights", index, "makespan"), sentence)
    return _accept(study.request, limits, check_webhook, faults.under("request")), weightings


def _read(body: bytes, limits: Limits) -> tuple[ScheduleRequest, Faults]:
    value, is_plain = decode(body, limits)
    faults = Faults(value)
    check_sizes(value, limits, faults)
    return read(ScheduleRequest, value, faults, is_plain), faults


def _check_form(request: ScheduleRequest, limits: Limits, check_webhook: CheckWebhook | None, faults: Faults) -> None:
    """A refused webhook alone does not raise yet, since it hinders no later check."""
    regularise(request)
    check_rules(request, limits, faults)
    is_whole = not faults.found
    if check_webhook and request.webhook_url is not None and (refusal := check_webhook(request.webhook_url)):
        faults.add("webhook_not_allowed", ("webhook_url",), refusal)
    if not is_whole:
        faults.raise_any()


def _accept(request: ScheduleRequest, limits: Limits, check_webhook: CheckWebhook | None, faults: Faults) -> Accepted:
    _check_form(request, limits, check_webhook, faults)
    translation = without_calendars(request, limits)
    check_crew_sizes(translation, faults)
    check_takes(translation, faults)
    check_ga_memory(translation, faults)
    check_worst_case(translation, faults)
    outlook = Outlook.of(translation)
    check_feasibility(outlook, faults)
    faults.raise_any()

    return Accepted(
        document=request.model_dump_json(exclude_unset=True),
        warnings=advise(outlook, Faults(request)),
        name=request.name,
        metadata=request.metadata,
        priority=request.priority,
        webhook_url=request.webhook_url,
        time_unit=request.time_unit,
        start_at=translation.clock.timestamp(0),
        weights=request.weights,
        skipped_waits=SkippedWaits.of(translation),
    )
