"""Measure the service. Tables go to standard output."""

from __future__ import annotations

import argparse
from pathlib import Path

import solver
from benchmarks.markdown import with_section
from benchmarks.service import answers, bodies, faults, idle, latency, limits, speed
from benchmarks.service.bench import Bench

SUITES = {
    suite.__name__: suite
    for suite in (
        speed.startup,
        speed.large,
        speed.plant,
        idle.idle,
        limits.strain,
        limits.stuck,
        latency.latency,
        bodies.bodies,
        faults.takeover,
        faults.soak,
        answers.answers,
    )
}
_PAGE = Path(__file__).parents[2] / "docs" / "service-benchmarks.md"


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.service", description=__doc__)
    parser.add_argument("suites", nargs="+", choices=SUITES)
    parser.add_argument("--write", action="store_true", help="put the tables into docs/service-benchmarks.md too")
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies counts and sizes, for a quick trial")
    parser.add_argument("--data", type=Path, help="answers: the folder of the public instances")
    parser.add_argument("--checker", type=Path, help="answers: a script that takes REQUEST SCHEDULE and exits 0 or 1")
    given = parser.parse_args()
    solver.warm_up()
    for name in given.suites:
        for text in SUITES[name](Bench(given.scale, given.data, given.checker)):
            print(text, end="\n\n", flush=True)
            if given.write:
                _PAGE.write_text(with_section(_PAGE.read_text("utf-8"), name, text), "utf-8")


if __name__ == "__main__":
    main()
