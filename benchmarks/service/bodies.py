"""The API's memory while many large bodies arrive at once."""

from __future__ import annotations

import json
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import psutil

from benchmarks.instances import random_streaming_shop
from benchmarks.markdown import table
from benchmarks.service.bench import Bench, new_site

_CALLS = 16


def bodies(bench: Bench) -> Iterator[str]:
    body = json.dumps(random_streaming_shop(bench.scaled(1000), 20)).encode().ljust(bench.scaled(30_000_000))
    budgets = {"The default": {}, "Room for all": {"MAX_BYTES_IN_FLIGHT": 2**30}}
    yield table(
        ["Bytes in flight", "API's peak, MB", "Answered 200", "Answered 503"],
        [[name, *_measure(body, settings)] for name, settings in budgets.items()],
    )


def _measure(body: bytes, settings: dict[str, int]) -> list[str]:
    with new_site() as site, ThreadPoolExecutor(_CALLS) as pool:
        api = site.serve("--no-worker", **settings)
        process, peak = psutil.Process(api.process.popen.pid), 0
        calls = [pool.submit(api.http.post, "/validate", content=body) for _ in range(_CALLS)]
        while not all(call.done() for call in calls):
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.01)
    statuses = Counter(call.result().status_code for call in calls)
    return [f"{peak / 1e6:.0f}", str(statuses[200]), str(statuses[503])]
