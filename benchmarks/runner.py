"""One measured run of a checkout's solver.

As a script, it serves the checkout in the current folder, which may be an older one: so it imports nothing of this
package, and uses only what `solver` has always offered. It reads an order from each line, and answers with a line.
"""

from __future__ import annotations

import importlib
import json
import os
import re
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

Json = dict[str, Any]


def problem_of(request: Json) -> Any:
    """By the way that a request takes in the service."""
    limits, body = importlib.import_module("app.limits").Limits(), json.dumps(request).encode()
    is_old = (Path(importlib.import_module("app").__path__[0]) / "translate" / "__init__.py").exists()
    reading, planning = ("app.translate",) * 2 if is_old else ("app.reading.acceptance", "app.planning.translation")
    accepted = importlib.import_module(reading).accept(body, limits)
    return importlib.import_module(planning).translate(accepted.document, limits).problem


def checked_objective(problem: Any, plan: Any) -> float:
    import solver

    if faults := solver.validate(problem, plan):
        raise RuntimeError(f"an invalid plan: {'; '.join(faults)}")
    return solver.breakdown(problem, plan).costs.objective


def measure(request: Json, settings: Json, on_result: Callable[[Any, Any], None] | None = None) -> Json:
    """The fields of a `Run`. `settings` are those of `Options`, with `ga2` as a list."""
    import solver

    problem, reported = problem_of(request), list[float]()
    if "ga2" in settings:
        settings = settings | {"ga2": solver.GaSettings(*settings["ga2"])}
    options = solver.Options(**settings)
    solver.warm_up()
    began = time.monotonic()
    result = solver.solve(problem, options, on_progress=lambda _: reported.append(time.monotonic() - began))
    seconds = time.monotonic() - began
    figures = {"objective": checked_objective(problem, result.plan), "bound": result.lower_bound}
    if on_result:
        on_result(options, result)
    figures |= {"first_plan": min(reported, default=seconds), "took": seconds, "evaluations": result.evaluations}
    return figures | {"megabytes": peak_megabytes()}


def peak_megabytes() -> float:
    """Linux only. `getrusage` will not do: its peak includes that of the parent process."""
    status = Path("/proc/self/status")
    return int(re.findall(r"VmHWM:\s*(\d+) kB", status.read_text())[0]) * 1024 / 1e6 if status.exists() else 0.0


def _serve() -> None:
    sys.path[0] = os.getcwd()
    refusal = importlib.import_module("app.errors").InvalidRequest
    for line in sys.stdin:
        try:
            print(json.dumps(measure(*json.loads(line))), flush=True)
        except refusal:
            print("null", flush=True)


if __name__ == "__main__":
    _serve()
