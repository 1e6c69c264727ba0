"""What becomes of jobs when workers and the database fail, at the default settings."""

from __future__ import annotations

import random
import signal
import threading
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from benchmarks.instances import Json, random_streaming_shop
from benchmarks.markdown import table
from benchmarks.service.answers import is_valid
from benchmarks.service.bench import Bench, long_job, new_site, seconds, site_on
from tests.support.postgres import Postgres
from tests.support.site import Api, Process, Site
from tests.support.waiting import until

_KILL_SECONDS = 4.0
_SUBMIT_SECONDS = 0.1
_SPELL_SECONDS = 3.0
_BETWEEN_SPELLS_SECONDS = 20.0


def takeover(_bench: Bench) -> Iterator[str]:
    faults = {
        "SIGTERM": signal.SIGTERM,
        "Killed, on the same machine": signal.SIGKILL,
        "Silent, as a lost machine is": signal.SIGSTOP,
    }
    with site_on("PostgreSQL") as site:
        api = site.serve("--no-worker")
        site.worker()
        runs = {name: _interrupt(site, api, fault) for name, fault in faults.items()}
    yield table(
        ["Worker", "Seconds until another has the job", "Attempt"],
        [[name, f"{took:.1f}", str(attempt)] for name, (took, attempt) in runs.items()],
    )


def _interrupt(site: Site, api: Api, signal_number: int) -> tuple[float, int]:
    """Of two workers, the one that has the job gets the signal."""
    site.worker()
    api.await_workers(2)
    job_id = api.submit(long_job())
    api.searching(job_id)
    victim = site.holder(job_id)
    victim.send_signal(signal_number)
    took = seconds(lambda: until(lambda: site.holder(job_id).pid != victim.pid))
    attempt = api.job(job_id)["attempts"]
    api.http.delete(f"/jobs/{job_id}")
    return took, attempt


def soak(bench: Bench) -> Iterator[str]:
    options = {"solver": {"time_limit_seconds": 0.1}}
    requests = [random_streaming_shop(4, 4, seed) | options for seed in range(bench.scaled(2000))]
    with Postgres(durable=True) as postgres, new_site(postgres.new_database()) as site, ThreadPoolExecutor() as pool:
        workers, api, over = [site.worker() for _ in range(3)], site.serve("--no-worker"), threading.Event()
        api.await_workers(3)
        began, killing = time.monotonic(), pool.submit(_kill_workers, site, workers, over)
        try:
            spells = pool.submit(_upset, postgres, site.url, len(requests) * _SUBMIT_SECONDS / 2, over)
            job_ids, refusals = _submit_all(api, requests)
            until(lambda: "lotstream_queue_depth 0.0" in api.http.get("/metrics").text, len(requests) + 60, pause=1)
        finally:
            over.set()
        read_only, crashes = spells.result()
        jobs = [api.ended(job_id) for job_id in job_ids]
        took, planned = time.monotonic() - began, [job["id"] for job in jobs if job["status"] == "succeeded"]
        valid = sum(is_valid(api.get(f"/jobs/{each}/request"), api.schedule(each)) for each in planned)
        stored, endings, plans = site.sql(
            "SELECT (SELECT count(*) FROM jobs), (SELECT sum(jobs) FROM tallies), (SELECT count(*) FROM schedules)"
        )[0]
    attempts = Counter(job["attempts"] for job in jobs)
    figures = {
        "Seconds": f"{took:.0f}",
        "Workers killed": killing.result(),
        "Read-only spells, database crashes": f"{read_only}, {crashes}",
        "Submissions answered 503, and repeated": refusals,
        "Jobs accepted, stored": f"{len(set(job_ids))}, {stored}",
        "Endings recorded": endings,
        "Succeeded, failed": f"{len(planned)}, {len(jobs) - len(planned)}",
        "Ended in attempt 1, 2, 3": ", ".join(str(attempts[number]) for number in (1, 2, 3)),
        "Plans stored, valid": f"{plans}, {valid}",
    }
    yield table(["Soak", "Count"], [[name, str(figure)] for name, figure in figures.items()])
    if not (len(requests) == len(set(job_ids)) == stored == endings and len(planned) == plans == valid):
        raise SystemExit("A job was lost or ended twice, or a stored plan is not valid.")


def _kill_workers(site: Site, workers: list[Process], over: threading.Event) -> int:
    draw, count = random.Random(0), 0
    while not over.wait(_KILL_SECONDS):
        place = draw.randrange(len(workers))
        workers[place].kill()
        workers[place], count = site.worker(), count + 1
    return count


def _upset(postgres: Postgres, url: str, crash_after: float, over: threading.Event) -> tuple[int, int]:
    """Makes the database read-only again and again, and crashes it once. Gives the two counts."""
    crash_at, spells, crashes = time.monotonic() + crash_after, 0, 0
    while not over.wait(_BETWEEN_SPELLS_SECONDS):
        if not crashes and time.monotonic() > crash_at:
            postgres.stop()
            time.sleep(_SPELL_SECONDS)
            postgres.start()
            crashes += 1
        else:
            with postgres.read_only(url):
                time.sleep(_SPELL_SECONDS)
            spells += 1
    return spells, crashes


def _submit_all(api: Api, requests: list[Json]) -> tuple[list[str], int]:
    """As an ERP should: it repeats a call with the same key until it is accepted."""
    job_ids, refusals = [], 0
    for number, request in enumerate(requests):
        key = {"Idempotency-Key": str(number)}
        while (reply := api.http.post("/jobs", json=request, headers=key)).status_code in (429, 503):
            refusals += reply.status_code == 503
            time.sleep(int(reply.headers["retry-after"]))
        job_ids.append(reply.json()["id"])
        time.sleep(_SUBMIT_SECONDS)
    return job_ids, refusals
