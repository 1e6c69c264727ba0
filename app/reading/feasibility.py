"""Refuses what no plan can do, even in an empty shop: work that fits nowhere, pins, and work beyond the horizon."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from app.planning.calendars import WEEK
from app.planning.translation import Translation
from app.reading.faults import Faults, Path, show
from app.reading.misfits import describe_crew, explain
from app.reading.rules.times import horizon
from solver import FOREVER, Step
from solver.bounds import earliest_machine_ends, earliest_steps
from solver.bounds.crews import crew_of, least_skilled_work
from solver.bounds.fitting import Fitting, Misfit, usable_options
from solver.bounds.screening import without_easy_lots
from solver.bounds.sizes import sizes_of
from solver.model.materials import shortages
from solver.model.splits import portions


@dataclass(frozen=True, slots=True)
class Outlook:
    """The solver's bounds, on calendars that reach far enough for them where that is affordable."""

    translation: Translation
    fitting: Fitting
    misfits: list[Misfit]
    steps: list[list[tuple[int, int]]]
    """By lot and step: no first run starts earlier, and no last run ends earlier. Both are 0 in an easy lot."""
    machine_ends: dict[int, int]
    """Empty where the load is plainly within the horizon."""

    @classmethod
    def of(cls, translation: Translation) -> Outlook:
        near = cls._until(translation, translation.first_reach())
        reach = near.translation.calendars_end
        far = translation.affordable(horizon(translation.clock, translation.limits)[0] + WEEK)
        if reach is not None and reach < far and (near.misfits or near.end > reach):
            return cls._until(translation, far)
        return near

    @classmethod
    def _until(cls, translation: Translation, until: int) -> Outlook:
        translation = translation.with_calendars(until)
        problem, fitting = translation.problem, Fitting(translation.problem)
        most = int(min(horizon(translation.clock, translation.limits)[0], until))
        doubtful = without_easy_lots(problem, most)
        is_roomy = translation.extent.likely <= most and not any(each.closes_for_good for each in translation.hours)
        steps = earliest_steps(doubtful)
        return cls(
            translation,
            fitting,
            Fitting(doubtful).misfits(steps),
            steps,
            {} if is_roomy else earliest_machine_ends(problem),
        )

    @property
    def completions(self) -> list[int]:
        return [steps[-1][1] for steps in self.steps]

    @property
    def end(self) -> int:
        return max(0, *self.completions, *self.machine_ends.values(), self.translation.extent.last_wait)


def check_feasibility(outlook: Outlook, faults: Faults) -> None:
    """Each check would repeat the faults of those before it."""
    for check in (_check_misfits, _check_closing, _check_pins, _check_horizon, _check_manpower):
        known = len(faults.found)
        check(outlook, faults)
        if len(faults.found) > known:
            return


def _check_misfits(outlook: Outlook, faults: Faults) -> None:
    translation = outlook.translation
    short = shortages(translation.problem) if outlook.misfits else {}
    for misfit in outlook.misfits:
        route = translation.problem.lots[misfit.lot].route
        step = route[misfit.step]
        is_too_late = outlook.steps[misfit.lot][misfit.step][0] > 0 and outlook.fitting.is_ever_open(misfit.option)
        if not (reason := explain(misfit, translation, outlook.fitting.crews, is_too_late)):
            continue
        others = " Its other machines are no better." * (len(usable_options(step)) > 1)
        path: Path = ("lots", misfit.lot, "route", misfit.step)
        if step.pin.machine is not None and len(step.options) > 1 and not step.running:
            faults.add("pin_cannot_hold", (*path, "pin", "machine"), f"{reason.cause}. Pin it to another machine.")
        else:
            note = _shortage_note(translation, route[: misfit.step + 1], short) if is_too_late else ""
            faults.add("never_fits", path, f"{reason.cause}.{others} {reason.remedy}{note}")


def _check_closing(outlook: Outlook, faults: Faults) -> None:
    """A step that only waits for one that never ends is not blamed."""
    lots = outlook.translation.problem.lots
    if max(outlook.completions) < FOREVER:
        for machine in (machine for machine, end in outlook.machine_ends.items() if end >= FOREVER):
            _blame_last_user(outlook.translation, machine, faults)
        return
    short = shortages(outlook.translation.problem)
    never_made = {lot.makes for lot, end in zip(lots, outlook.completions, strict=True) if end >= FOREVER}
    for index, steps in enumerate(outlook.steps):
        number = next((number for number, (_, end) in enumerate(steps) if end >= FOREVER), None)
        route = lots[index].route
        if number is None or any(use.material in never_made for use in route[number].uses):
            continue
        if all(outlook.steps[link.lot][-1][1] < FOREVER for link in route[number].after):
            leave = ", or its people leave," * any(option.skills for option in route[number].options)
            sentence = (
                f"what it needs closes for good{leave} before its work can be done, even in an empty shop. "
                "Shorten the downtime, or give the step another machine."
            ) + _shortage_note(outlook.translation, route[: number + 1], short)
            pin = outlook.translation.request.lots[index].route[number].pin
            if pin and route[number].pin.start is not None:
                field = "start_at" if pin.start_at else "start"
                faults.add("pin_cannot_hold", ("lots", index, "route", number, "pin", field), sentence)
            else:
                faults.add("never_fits", ("lots", index, "route", number), sentence)


def _shortage_note(translation: Translation, steps: Sequence[Step], short: dict[int, float]) -> str:
    """A refused request gets no warnings, so a shortage that may be the true cause is named in the fault."""
    materials = translation.problem.materials
    if not (lacking := [use.material for step in steps for use in step.uses if use.material in short]):
        return ""
    last = max(lacking, key=lambda each: materials[each].lead_time)
    name, until = (translation.request.materials or ())[last].id, translation.clock.describe(materials[last].lead_time)
    return f" Material {show(name)}, which the lot uses, is short until {until}."


def _blame_last_user(translation: Translation, machine: int, faults: Faults) -> None:
    users = [
        ("lots", index, "route", number)
        for index, lot in enumerate(translation.problem.lots)
        for first in [min((each.first_step + bool(each.running) for each in portions(lot)), default=len(lot.route))]
        for number in range(first, len(lot.route))
        for machines in [[option.machine for option in usable_options(lot.route[number])]]
        if min(machines) == machine and all(translation.hours[each].closes_for_good for each in machines)
    ]
    sentence = (
        f"machine {show(translation.request.machines[machine].id)} closes for good before this step and the others "
        "that need it can be done. Shorten its downtime, or give steps another machine."
    )
    faults.add("never_fits", users[-1] if users else ("machines", machine), sentence)


def _check_horizon(outlook: Outlook, faults: Faults) -> None:
    translation, completions = outlook.translation, outlook.completions
    most, limit = horizon(translation.clock, translation.limits)
    mend = "Check time_unit, the quantities and times, and when the machines are open."
    for index, end in enumerate(completions):
        if end > most:
            sentence = f"even alone in the shop it ends beyond {limit}. {_crew_note(outlook, index, most) or mend}"
            faults.add("beyond_horizon", ("lots", index), sentence)
    for index, end in outlook.machine_ends.items() if max(completions) <= most else ():
        if end > most:
            faults.add("beyond_horizon", ("machines", index), f"its work ends beyond {limit}. {mend}")
    if (reach := translation.calendars_end) is not None and reach < (end := outlook.end) <= most:
        sentence = (
            f"The plan lasts until {translation.clock.describe(end)} or longer, and by then its "
            f"{'machines and people' if translation.problem.people else 'machines'} have more than "
            f"{translation.limits.max_closed_spans:,} shifts (max_closed_spans). Join shifts, or send fewer lots."
        )
        faults.add("limit_exceeded", ("calendars",), sentence)


def _crew_note(outlook: Outlook, index: int, most: float) -> str | None:
    """If the lot's first step that ends too late needs people who are not always there, that is the likely cause."""
    number = next(number for number, (_, end) in enumerate(outlook.steps[index]) if end > most)
    for option in usable_options(outlook.translation.problem.lots[index].route[number]):
        if outlook.fitting.crews.absent(option, "run"):
            crew = describe_crew(crew_of(option, "run"), outlook.translation)
            return f"Step {number + 1} needs {crew}. Check its times, and when they and its machine are there together."
    return None


def _check_manpower(outlook: Outlook, faults: Faults) -> None:
    """All steps together may ask more of the people with a skill than they can give, though each alone does not."""
    translation = outlook.translation
    most, limit = horizon(translation.clock, translation.limits)
    leaves = [each.closes_for_good for each in translation.people_hours]
    if not leaves or (translation.extent.likely <= most and not any(leaves)):
        return
    crews, lasting = outlook.fitting.crews, translation.clock.lasting
    for skill, (work, last) in least_skilled_work(translation.problem).items():
        people = crews.holders(skill)
        if work <= (room := crews.time_there(people, int(most))):
            continue
        cause = (
            f"this step and the others that need the skill {show(translation.skills[skill])} take at least "
            f"{lasting(work)} of people's time, but those who have it are there for only {lasting(room)}"
        )
        path = ("lots", last[0], "route", last[1])
        if all(leaves[person] for person in people):
            faults.add("never_fits", path, f"{cause} more. End their downtime, or give more people the skill.")
        else:
            faults.add("beyond_horizon", path, f"{cause} within {limit}. Check time_unit, the times and their hours.")


def _check_pins(outlook: Outlook, faults: Faults) -> None:
    translation = outlook.translation
    for index, (given, lot) in enumerate(zip(translation.request.lots, translation.problem.lots, strict=True)):
        for number, step in enumerate(lot.route):
            if (start := step.pin.start) is None or not (pin := given.route[number].pin):
                continue
            if cause := _why_pin_fails(outlook, index, number, start):
                sentence = f"it is pinned to start at {translation.clock.describe(start)}, but {cause}. Move the pin."
                path = ("lots", index, "route", number, "pin", "start_at" if pin.start_at else "start")
                faults.add("pin_cannot_hold", path, sentence)


def _why_pin_fails(outlook: Outlook, index: int, number: int, start: int) -> str | None:
    lot, describe = outlook.translation.problem.lots[index], outlook.translation.clock.describe
    bound = [each for each in portions(lot) if each.first_step + bool(each.running) <= number]
    if not bound:
        return None
    if start < 0:
        return f"the plan begins at {describe(0)}"
    if start < lot.release and not any(each.first_step or each.running for each in bound):
        return f"the lot is released at {describe(lot.release, start)}"
    if start < (arrival := min(each.arrival or 0 for each in bound)):
        return f"its first sub-lot is on its way until {describe(arrival, start)}"
    step, smallest = lot.route[number], min(sizes_of(lot, each).smallest for each in bound)
    if not outlook.fitting.can_start(step, smallest, start):
        closing = "is closed then" if step.may_pause else "is not open from then to the end of a run that may not pause"
        if outlook.fitting.can_start(_without_people(step), smallest, start):
            crews = (crew_of(option, "run") for option in usable_options(step))
            crew = describe_crew(next(filter(None, crews)), outlook.translation)
            when = "then" if step.may_pause else "from then to the end of a run that may not pause"
            return f"its run needs {crew}, and too few are there {when}"
        return f"its machine, or a resource that it needs, {closing}"
    if start < (free := outlook.fitting.free_from(step, smallest)):
        return f"its machine is busy with a running sub-lot until {describe(free, start)}"
    if start < (earliest := outlook.steps[index][number][0]):
        what = "setup, parts and materials" if step.uses else "setup and parts"
        return f"its {what} are not ready before {describe(earliest, start)}, even in an empty shop"
    return None


def _without_people(step: Step) -> Step:
    return replace(step, options=tuple(replace(option, skills=()) for option in step.options))
