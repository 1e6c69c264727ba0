"""Measure the service. Tables go to standard output."""

from __future__ import annotations

import argparse
from pathlib import Path

import solver
from benchmarks.service import answers, faults, latency, speed
from benchmarks.service.bench import Bench

SUITES = {
    suite.__name__: suite
    for suite in (speed.startup, speed.large, latency.latency, faults.takeover, faults.soak, answers.answers)
}


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.service", description=__doc__)
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies counts and sizes, for a quick trial")
    parser.add_argument("--data", type=Path, help="answers: the folder of the public instances")
    parser.add_argument("--checker", type=Path, help="answers: a script that takes REQUEST SCHEDULE and exits 0 or 1")
    given = parser.parse_args()
    solver.warm_up()
    print(*SUITES[given.suite](Bench(given.scale, given.data, given.checker)), sep="\n\n")


if __name__ == "__main__":
    main()
