"""Usage: python plan.py [URL]. The key, if the service needs one, is read from LOTSTREAM_API_KEY."""

import os
import sys
from pathlib import Path

from lotstream_client import AuthenticatedClient
from lotstream_client.api.jobs import submit_job
from lotstream_client.api.schedules import get_schedule, get_schedule_csv
from lotstream_client.models import Job, Lot, Machine, Problem, Schedule, ScheduleRequest, Step

client = AuthenticatedClient(
    base_url=sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8000",
    token=os.environ.get("LOTSTREAM_API_KEY", "none"),
    raise_on_unexpected_status=True,
)


def shop(second_machine: str) -> ScheduleRequest:
    route = [Step(machine="saw", unit_time=0.5), Step(machine=second_machine, unit_time=1)]
    return ScheduleRequest(
        machines=[Machine(id="saw", hourly_cost=40, setup_time=0.5), Machine(id="mill", hourly_cost=90, setup_time=1)],
        lots=[Lot(id="WO-17", quantity=24, due=30, tardiness_cost=8, route=route)],
    )


def plan(request: ScheduleRequest) -> None:
    job = submit_job.sync(client=client, body=request)
    if isinstance(job, Problem):
        print(f"refused with {job.status}")
        for fault in job.errors or []:
            print(f"{fault.pointer}: {fault.detail}")
        return
    assert isinstance(job, Job)
    # 202 means "not yet": only 200 is a finished plan.
    while (answer := get_schedule.sync_detailed(job.id, client=client, wait=30)).status_code == 202:
        pass
    if not isinstance(answer.parsed, Schedule) or not answer.parsed.costs:
        raise SystemExit(f"no plan: {answer.parsed}")
    Path("plan.csv").write_bytes(get_schedule_csv.sync_detailed(job.id, client=client).content)
    print(f"total cost {answer.parsed.costs.total:.2f}")


plan(shop("mill"))
plan(shop("mil"))
