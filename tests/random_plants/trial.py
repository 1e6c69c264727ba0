"""Takes a request the way that a job takes, and collects all that is wrong with what comes of it."""

import json
import re
import traceback
from dataclasses import dataclass, field

import solver
from app.errors import InvalidPlan, InvalidRequest
from app.exports import schedule_json
from app.planning.previous import with_previous
from app.reporting.report import build_report, search_summary
from benchmarks.desk import Job
from tests.random_plants.mornings import next_morning
from tests.random_plants.plants import BAD_LUCK, random_plant
from tests.random_plants.staffing import Staffing
from tests.translate.bodies import accepted, translated


@dataclass
class Trial:
    """A case has a `request`, and the `previous_request` whose plan that one starts from, as the files in cases/ do."""

    case: dict
    faults: dict[str, str] = field(default_factory=dict)
    """For each kind of fault, which names no lot and no instant, the first that was found."""
    job: Job | None = None

    def note(self, kind, detail):
        self.faults.setdefault(kind, detail)


def trials_of_seed(seed, evaluations=300, checker=None):
    """Of a random plant, and of its next morning if it has a plan."""
    first = Trial({"request": None})
    try:
        request = random_plant(seed, evaluations)
        first = trial_of({"request": request}, checker)
        if first.job is None:
            return [first]
        return [first, trial_of({"previous_request": request, "request": next_morning(first.job, seed)}, checker)]
    except Exception as error:
        first.note(*_described(error))
        return [first]


def trial_of(case, checker=None):
    """`checker` is given a request and its schedule, and returns its objections, a line each."""
    trial, previous = Trial(case), None
    if "previous_request" in case and not (previous := trial_of({"request": case["previous_request"]}).job):
        return trial
    try:
        _plan(trial, previous)
        for line in checker(trial.job.request, trial.job.schedule).splitlines() if checker else ():
            trial.note(f"the checker: {_without_names(line)}", line)
        trial.job.delays()
        trial.job.changes(previous or trial.job)
    except InvalidRequest as refusal:
        for fault in (fault for fault in refusal.faults if fault.code not in BAD_LUCK):
            trial.note(f"refused with {fault.code}", f"{fault.pointer}: {fault.detail}")
    except solver.NoPlan as error:
        if not _may_have_no_plan(case["request"]):
            trial.note(f"no plan: {error.code}", str(error))
    except Exception as error:
        trial.note(*_described(error))
    return trial


def _plan(trial, previous):
    request = trial.case["request"]
    document, translation = accepted(request).document, translated(request)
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
