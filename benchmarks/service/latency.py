"""How quickly the API answers while every core searches."""

from __future__ import annotations

import http.client
import random
import socket
import statistics
import time
import uuid
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

from app.jobs import labels
from app.storage.tables import jobs, schedules
from benchmarks.instances import random_streaming_shop
from benchmarks.markdown import table
from benchmarks.service.bench import DATABASES, Bench, long_job, site_on
from tests.support.site import Api, Site

_CALLERS = 10
_FILTERS = {
    "The same, by a name that all have": "/jobs?name=Morning",
    "The oldest, by that name and its metadata": "/jobs?name=Morning&metadata=run:0",
}


def latency(bench: Bench) -> Iterator[str]:
    runs = {database: _measure(bench, database) for database in DATABASES}
    yield table(
        ["Milliseconds", *(f"{database}, {name}" for database in runs for name in ("p50", "p95"))],
        [[call, *(f"{figure:.1f}" for run in runs.values() for figure in run[call])] for call in runs[DATABASES[0]]],
    )


def _measure(bench: Bench, database: str) -> dict[str, tuple[float, float]]:
    count, duration, figures = bench.scaled(10_000), 8 * bench.scale, {}
    with site_on(database) as site, ExitStack() as waiting:
        api = site.serve()
        finished = api.solve(random_streaming_shop(3, 3))["job_id"]
        job_ids = _copy(site, finished, 0, 100)
        running = api.submit(long_job())
        api.searching(running)
        figures["List of 50, 100 jobs stored"] = _load(api, ["/jobs"], 20, duration)
        job_ids += _copy(site, finished, 100, count - 100)
        figures[f"List of 50, {count:,} stored"] = _load(api, ["/jobs"], 20, duration)
        for found, path in _FILTERS.items():
            figures[found] = _load(api, [path], 20, duration)
        paths = [f"/jobs/{job_id}" for job_id in job_ids]
        figures["Status, 100 calls a second"] = _load(api, paths, 100, duration)
        for _ in range(200):
            call = waiting.enter_context(socket.create_connection(_address(api)))
            call.sendall(f"GET /jobs/{running}/schedule?wait=60 HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
        time.sleep(1)
        figures["The same, with 200 calls waiting"] = _load(api, paths, 100, duration)
        if api.job(running)["status"] != "running":
            raise RuntimeError("The search ended before the measurement did.")
    return figures


def _copy(site: Site, job_id: str, first: int, count: int) -> list[str]:
    """More finished jobs like that one, in the tables that these calls read."""
    job_ids = [str(uuid.uuid4()) for _ in range(count)]
    with site.database.write() as connection:
        for source, link, serial in ((jobs, "id", "number"), (schedules, "job_id", "id")) if job_ids else ():
            row = dict(connection.execute(source.select().where(source.c[link] == job_id)).mappings().one())
            del row[serial]
            connection.execute(source.insert(), [row | {link: each} for each in job_ids])
        for number, each in enumerate(job_ids, first):
            labels.save(connection, each, "", "Morning", {"run": str(number), "plant": "north"})
    return job_ids


def _address(api: Api) -> tuple[str, int]:
    return api.http.base_url.host, api.http.base_url.port or 80


def _load(api: Api, paths: Sequence[str], rate: int, duration: float) -> tuple[float, float]:
    """A call's time counts from when it was due, so that a stall is charged to every call that it delays."""
    began = time.perf_counter() + 0.1

    def call(first: int) -> list[float]:
        times, draw = [], random.Random(first)
        with closing(http.client.HTTPConnection(*_address(api))) as connection:
            for number in range(first, round(rate * duration), _CALLERS):
                due = began + number / rate
                time.sleep(max(0.0, due - time.perf_counter()))
                connection.request("GET", draw.choice(paths))
                reply = connection.getresponse()
                if not reply.read() or reply.status != 200:
                    raise RuntimeError(f"A call was answered with {reply.status}.")
                times.append((time.perf_counter() - due) * 1000)
        return times

    with ThreadPoolExecutor(_CALLERS) as pool:
        cuts = statistics.quantiles([each for times in pool.map(call, range(_CALLERS)) for each in times], n=20)
    return cuts[9], cuts[18]
