"""From starting to ready, and from a POST to a fetched plan."""

from __future__ import annotations

import json
import statistics
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial

import psutil

from benchmarks.instances import OWN_DATA, Json, random_streaming_shop, streaming_shop
from benchmarks.make_factory import factory, full_factory, plant_factory
from benchmarks.markdown import table
from benchmarks.service.bench import DATABASES, Bench, family, new_site, seconds, site_on
from tests.support.site import Api, Site
from tests.support.waiting import until


def startup(_bench: Bench) -> Iterator[str]:
    shops = [streaming_shop(path.stem) for path in sorted((OWN_DATA / "streaming").glob("3x3-*.json"))]
    with new_site() as site:
        cache = str(site.folder / "kernels")
        first, api = _start(site, cache)
        starts = []
        for _ in range(3):
            api.process.terminate()
            took, api = _start(site, cache)
            starts.append(took)
        trips = [seconds(partial(api.solve, shop)) for shop in shops]
    rows = {"First start, which compiles": [first], "Later starts": starts, "3x3 job, POST to fetched": trips}
    yield table(
        ["Seconds", "Runs", "Median", "Longest"],
        [[name, str(len(runs)), f"{statistics.median(runs):.2f}", f"{max(runs):.2f}"] for name, runs in rows.items()],
    )


def _start(site: Site, cache: str) -> tuple[float, Api]:
    began = time.perf_counter()
    api = site.serve(CACHE_DIR=cache)
    api.await_workers(1)
    return time.perf_counter() - began, api


def large(bench: Bench) -> Iterator[str]:
    orders, search = bench.scaled(2000), {"solver": {"time_limit_seconds": 10 * bench.scale}}
    free: Json = random_streaming_shop(bench.scaled(1000), 20)
    # 25 sub-lots of 1,000 lots on 20 machines are the most operations that a plan may have.
    full = free | {"lots": [lot | {"quantity": max(lot["quantity"], 25), "sublots": 25} for lot in free["lots"]]}
    requests = {"order book": factory(orders, 1), "full order book": full_factory(orders, 1), "most operations": full}
    yield _large_plans({(database, name): each | search for database in DATABASES for name, each in requests.items()})


def plant(bench: Bench) -> Iterator[str]:
    request = plant_factory(bench.scaled(2000), 1) | {"solver": {"time_limit_seconds": 10 * bench.scale}}
    yield _large_plans({("SQLite", "plant"): request})


def _large_plans(requests: dict[tuple[str, str], Json]) -> str:
    runs = {f"{database}, {name}": _end_to_end(database, request) for (database, name), request in requests.items()}
    return table(
        ["Run", "Operations", "Accepted, s", "Fetched, s", "Worker's peak, MB", "Slowest status call, ms"],
        [
            [name, f"{count:,}", f"{accepted:.1f}", f"{fetched:.1f}", f"{peak / 1e6:.0f}", f"{slowest * 1000:.0f}"]
            for name, (count, accepted, fetched, peak, slowest) in runs.items()
        ],
    )


def _end_to_end(database: str, request: Json) -> tuple[int, float, float, int, float]:
    with site_on(database) as site:
        api = site.serve()
        api.await_workers(1)
        worker = psutil.Process(site.sql("SELECT pid FROM workers")[0].pid)
        with _watching(api, api.solve(random_streaming_shop(3, 3))["job_id"], worker) as samples:
            began = time.perf_counter()
            path = f"/jobs/{api.submit(request)}/schedule?wait=60"
            accepted = time.perf_counter() - began
            reply = until(lambda: (answer := api.http.get(path)).status_code != 202 and answer)
            fetched = time.perf_counter() - began
    reply.raise_for_status()
    return len(json.loads(reply.content)["operations"]), accepted, fetched, max(samples.memory), max(samples.calls)


@dataclass(slots=True)
class _Samples:
    memory: list[int] = field(default_factory=list)
    calls: list[float] = field(default_factory=list)


@contextmanager
def _watching(api: Api, job_id: str, worker: psutil.Process) -> Iterator[_Samples]:
    samples, over = _Samples(), threading.Event()

    def watch() -> None:
        while not over.wait(0.1):
            with suppress(psutil.NoSuchProcess):
                samples.memory.append(sum(process.memory_info().rss for process in family(worker)))
            samples.calls.append(seconds(lambda: api.job(job_id)))

    thread = threading.Thread(target=watch)
    thread.start()
    try:
        yield samples
    finally:
        over.set()
        thread.join()
