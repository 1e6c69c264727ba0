"""Measure the solver against its targets and its peers. Tables go to standard output, progress to standard error."""

from __future__ import annotations

import argparse
import importlib.util
from collections.abc import Callable, Iterator
from pathlib import Path

import solver
from benchmarks import quality, speed
from benchmarks.bench import OURS, PEERS, Bench

Suite = Callable[[Bench], Iterator[str]]

OWN_SUITES: tuple[Suite, ...] = (quality.streaming, speed.scale, speed.calendars, speed.schedules, speed.decoder)
PUBLIC_SUITES: tuple[Suite, ...] = (
    quality.optima,
    quality.makespan,
    quality.tardiness,
    quality.flexible,
    quality.plant,
    quality.paper,
)
SUITES = {suite.__name__: suite for suite in (*OWN_SUITES, *PUBLIC_SUITES)}


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--data", type=Path, help="the folder of the public instances; see docs/benchmarks.md")
    parser.add_argument("--suites", nargs="+", choices=SUITES, help="default: all that have their data")
    parser.add_argument("--solvers", nargs="+", choices=[*OURS, *PEERS], default=[*OURS, *PEERS])
    parser.add_argument("--seeds", nargs="+", type=int, default=[0], help="objectives are means over these")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--time-factor", type=float, default=1.0, help="multiplies every time limit")
    given = parser.parse_args(arguments)
    suites = [SUITES[name] for name in given.suites or (SUITES if given.data else ())] or list(OWN_SUITES)
    if any(suite in PUBLIC_SUITES for suite in suites) and not (given.data and given.data.is_dir()):
        parser.error("these suites need --data, the folder of the public instances")
    if any(peer in given.solvers for peer in PEERS) and not importlib.util.find_spec("pyjobshop"):
        parser.error("the peers need `pip install -e '.[benchmarks]'`; or leave them out with --solvers ga auto")
    bench = Bench(given.data, tuple(given.solvers), tuple(given.seeds), given.threads, given.time_factor)
    solver.warm_up()
    for suite in suites:
        print(f"## {suite.__name__}", *suite(bench), sep="\n\n", end="\n\n", flush=True)


if __name__ == "__main__":
    main()
