"""Each run and setup gets its working time, while its machine and its resources are open and its people work on it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from solver.model.validator.subject import Rule, Subject


def run_rules(subject: Subject) -> Iterator[Rule]:
    plan, runs = subject.plan, subject.has_length
    staffed, carrier = runs & subject.needs_people("run"), subject.carrier
    worked = np.where(staffed, subject.staffed_time[1, carrier], subject.worked_at_end - subject.worked_at_start)
    unbroken = ~subject.may_pause & ~subject.operations.is_running
    yield ~runs & ((plan.setup_time != 0) | (plan.start != plan.end)), "has no length, yet takes time"
    yield runs & (worked != subject.run_time), "does not get the working time that its run needs"
    yield runs & ~subject.open_at_start, "starts while its machine is closed, or a resource that it needs"
    yield runs & ~subject.open_at_end, "ends while its machine is closed, or a resource that it needs"
    yield staffed & ~subject.is_staffed_at("run", "start", plan.start)[carrier], "starts before anybody works on it"
    yield staffed & ~subject.is_staffed_at("run", "end", plan.end)[carrier], "ends after the last work on it"
    yield runs & unbroken & (plan.end - plan.start > worked), "pauses, though its step may not"
    if subject.problem.calendars_end is not None:
        yield plan.end > subject.problem.calendars_end, "ends beyond the time for which the calendars are known"


def setup_rules(subject: Subject) -> Iterator[Rule]:
    plan, setup_end, work = subject.plan, subject.setup_end, subject.work
    instants = np.stack((plan.setup_start, plan.setup_start + 1, setup_end - 1, setup_end))
    start, after_start, before_end, end = work.open_time("setup", instants)
    has_setup, apart = plan.setup_time != 0, setup_end != plan.start
    unattended = work.each([not option.needs and not option.skills for option in work.options]) > 0
    staffed = has_setup & subject.needs_people("setup")
    worked = np.where(staffed, subject.staffed_time[0], end - start)
    yield ~has_setup & ((plan.setup_start != plan.start) | apart), "has no setup, yet its setup is not at its start"
    yield has_setup & subject.unlimited, "has a setup on an unlimited machine"
    yield has_setup & (after_start == start), "starts its setup while its machine is closed, or a resource"
    yield has_setup & (worked != plan.setup_time), "is not set up in the working time before its run"
    yield has_setup & (setup_end > plan.start), "starts before its setup ends"
    yield has_setup & apart & (before_end == end), "ends its setup while its machine is closed, or a resource"
    yield has_setup & apart & unattended, "needs no resource or person, yet its setup does not end at its start"
    yield staffed & ~subject.is_staffed_at("setup", "start", plan.setup_start), "starts its setup without its people"
    yield staffed & apart & ~subject.is_staffed_at("setup", "end", setup_end), "ends its setup after the work on it"
