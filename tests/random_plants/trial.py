"""Takes a request the way that a job takes, and collects all that is wrong with what comes of it."""

import json
import re
import traceback
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache

import solver
from app.errors import InvalidPlan, InvalidRequest
from app.exports import schedule_json
from app.limits import Limits
from app.planning.previous import with_previous
from app.planning.translation import translate
from app.reporting.report import build_report, search_summary
from benchmarks.desk import Job
from tests.random_plants.mornings import an_instant, next_morning
from tests.random_plants.plants import BAD_LUCK, random_plant
from tests.random_plants.staffing import Staffing
from tests.translate.bodies import accepted

OF_THE_CHECKER = "the checker: "
"""Begins each kind of fault that the checker finds."""
_BLEMISHES = ("a needless handover", "with no news, the rest of a plan costs more")
"""These kinds of fault should be rare, but the search does not promise to avoid them."""


@dataclass
class Trial:
    """A case has a `request`, and may have the `previous_request` whose plan it starts from, as those in cases/ do.

    With `at` in place of `request`, it is what is left of the previous plan at that millisecond, with no news. That is
    all frozen if the case has `frozen`.
    """

    case: dict
    faults: dict[str, str] = field(default_factory=dict)
    """For each kind of fault, which names no lot and no instant, the first that was found."""
    job: Job | None = None

    @property
    def fails(self):
        return any(not kind.startswith(_BLEMISHES) for kind in self.faults)

    def note(self, kind, detail):
        self.faults.setdefault(kind, detail)


def trials_of_seed(seed, evaluations=300, checker=None):
    """Of a random plant, and of its next morning, with and without news, if it has a plan."""
    first = Trial({"request": None})
    try:
        request = random_plant(seed, evaluations)
        first = trial_of({"request": request}, checker)
        if first.job is None:
            return [first]
        sequels = ({"request": next_morning(first.job, seed)}, {"at": an_instant(first.job, seed), "frozen": seed % 2})
        return [first, *(trial_of({"previous_request": request} | each, checker) for each in sequels)]
    except Exception as error:
        first.note(*_described(error))
        return [first]


def trial_of(case, checker=None):
    """`checker` is given a request and its schedule, and returns its objections, a line each."""
    trial, previous = Trial(case), None
    if "previous_request" in case and not (previous := _job_of(json.dumps(case["previous_request"]))):
        return trial
    try:
        _plan(trial, _rest(previous, case) if "at" in case else case["request"], previous)
        if "at" in case:
            _compare(trial, previous)
        for line in checker(trial.job.request, trial.job.schedule).splitlines() if checker else ():
            trial.note(f"{OF_THE_CHECKER}{_without_names(line)}", line)
        trial.job.delays()
        trial.job.changes(previous or trial.job)
    except InvalidRequest as refusal:
        for fault in (fault for fault in refusal.faults if fault.code not in BAD_LUCK or "at" in case):
            trial.note(f"refused with {fault.code}", f"{fault.pointer}: {fault.detail}")
    except solver.NoPlan as error:
        if "at" in case or not _may_have_no_plan(case["request"]):
            trial.note(f"no plan: {error.code}", str(error))
    except Exception as error:
        trial.note(*_described(error))
    return trial


@lru_cache(1)
def _job_of(request):
    return trial_of({"request": json.loads(request)}).job


def _plan(trial, request, previous):
    document = accepted(request).document
    translation = translate(document, Limits())
    if previous:
        translation = with_previous(translation, previous.published())
    options = translation.options(1)
    result = solver.solve(translation.problem, options)
    report, search = build_report(translation, result.plan), search_summary(options, result)
    trial.job = Job(document, b"".join(schedule_json(report, job_id="job-1", status="succeeded", search=search)))
    objective = trial.job.schedule["costs"]["objective"]
    if result.lower_bound > objective * (1 + 1e-9) + 1e-4:
        trial.note("the lower bound is above the objective", f"{result.lower_bound} against {objective}")
    if abs(result.history[-1].objective - objective) > objective * 1e-6 + 1e-4:
        trial.note("the search misjudges its plan's cost", f"{result.history[-1].objective} against {objective}")
    if len(result.plan.end):
        staffing = Staffing(translation.with_calendars(int(result.plan.end.max()) + 1).problem, result.plan)
        for kind, detail in (*staffing.waits(), *staffing.handovers()):
            trial.note(kind, detail)


def _rest(job, case):
    request = job.request_at(case["at"])
    request["previous"] |= {"freeze": job.schedule["makespan"] + 1} if case.get("frozen") else {}
    return request


def _compare(trial, previous):
    """What is left of a plan is still a plan, and the search starts from it. So no more need be paid than it leaves."""
    old, new = previous.schedule["costs"]["objective"], trial.job.schedule["costs"]["objective"]
    if new > old * (1 + 1e-9) + 1e-4:
        trial.note("with no news, the rest of a plan costs more than all of it did", f"{new} against {old}")
    if trial.case.get("frozen"):
        for lot, step, *_ in _places(previous, trial.case["at"]) - _places(trial.job, 0):
            trial.note("with no news, a frozen operation moves", f"lot {lot}, step {step + 1}")


def _places(job, now):
    runs = (run for run in job.published().runs if run.start >= now)
    return Counter((run.lot, run.step, run.machine, run.quantity, run.start - now) for run in runs)


def _may_have_no_plan(request):
    """Only a pinned start, a closing for good or work that fits into overtime alone excuses a job that fails."""
    if any({"start", "start_at"} & step.get("pin", {}).keys() for lot in request["lots"] for step in lot["route"]):
        return True
    owners = [each for kind in ("machines", "resources", "people") for each in request.get(kind, [])]
    if any(not {"end", "end_at"} & span.keys() for owner in owners for span in owner.get("downtime", [])):
        return True
    try:
        accepted(
            json.loads(
                json.dumps(request), object_hook=lambda each: each | {"overtime": []} if "overtime" in each else each
            )
        )
    except InvalidRequest:
        return True
    return False


def _described(error):
    if isinstance(error, InvalidPlan):
        return f"the validator: {_without_names(str(error).split('; ')[0])}", str(error)
    if isinstance(error, InvalidRequest):
        return f"refused with {error.faults[0].code}", f"{error.faults[0].pointer}: {error.faults[0].detail}"
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__} in {place.name}", "".join(traceback.format_exception(error, limit=-4))


def _without_names(sentence):
    """Its last clause without ids and numbers, so that faults of one kind read alike."""
    return re.sub(
        r"\S*\d\S*|\b(red|blue|green|setting|turning|lifting)\b", "_", sentence.rsplit(": ", 1)[-1].rstrip(".")
    )
