"""Plan random plants that mix all rules, each with its next morning, and list the seeds at which something is wrong.

Every plan goes before the validator and the given checker: a Python script that takes a request's and a schedule's
path, and exits with 0 if it agrees. docs/benchmarks.md lists what else counts as a fault.
"""

from __future__ import annotations

import argparse
import json
import re
import signal
import sys
from collections import Counter
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

import solver
from benchmarks.bench import fresh_process
from benchmarks.checker import objections
from benchmarks.markdown import table
from benchmarks.runner import Json
from tests.random_plants.plants import random_plant
from tests.random_plants.shrinking import shrunk
from tests.random_plants.trial import OF_THE_CHECKER, Trial, trial_of, trials_of_seed

_PATIENCE = 20
"""Seconds of processor time for one seed or case."""
_DIED = "the process crashes or hangs"
_MOST_SEEDS_SHOWN = 12


class _Judge:
    """Makes the trials in another process, so that a kernel that crashes or never ends is a fault like any other."""

    def __init__(self, checker: Path, evaluations: int) -> None:
        self._checker, self._evaluations, self._process = partial(objections, checker), evaluations, fresh_process()

    def of_seed(self, seed: int) -> list[Any]:
        trials = self._survived(partial(trials_of_seed, seed, self._evaluations, self._checker))
        return trials or [Trial({"request": random_plant(seed, self._evaluations)}, {_DIED: "in either of its plans"})]

    def of_case(self, case: Json, with_checker: bool = True) -> Any:
        checker = self._checker if with_checker else None
        return self._survived(partial(trial_of, case, checker)) or Trial(case, {_DIED: ""})

    def finds(self, kind: str, case: Json) -> bool:
        return kind in self.of_case(case, kind.startswith(OF_THE_CHECKER)).faults

    def close(self) -> None:
        self._process.shutdown()

    def _survived(self, task: Callable[[], Any]) -> Any:
        try:
            return self._process.submit(_with_patience, task).result()
        except BrokenProcessPool:
            self._process = fresh_process()
            return None


def _with_patience(task: Callable[[], Any]) -> Any:
    """The timer's signal ends the process."""
    solver.warm_up()
    signal.setitimer(signal.ITIMER_PROF, _PATIENCE)
    try:
        return task()
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def main(arguments: list[str] | None = None) -> int:
    given = _parse(arguments)
    with closing(_Judge(given.checker, given.evaluations)) as judge:
        if given.cases:
            trials = [(str(path), judge.of_case(json.loads(path.read_bytes()))) for path in given.cases]
        else:
            seeds = given.seeds or range(given.first, given.first + given.count)
            trials = [(str(seed), trial) for seed in seeds for trial in judge.of_seed(seed)]
        print(_summary([trial for _, trial in trials]), flush=True)
        for kind, _ in Counter(kind for _, trial in trials for kind in trial.faults).most_common():
            _show(kind, [(name, trial) for name, trial in trials if kind in trial.faults], judge, given.shrink)
    return int(any(trial.fails for _, trial in trials))


def _summary(trials: list[Any]) -> str:
    rows = []
    for title, is_second in (("First plans", False), ("Second plans", True)):
        chosen = [each for each in trials if ("previous_request" in each.case) == is_second]
        flags = [(bool(each.job), each.fails, bool(each.faults) and not each.fails) for each in chosen]
        rows.append([title, str(len(chosen)), *(str(sum(each[column] for each in flags)) for column in range(3))])
    return table(["", "Requests", "Schedules", "Failed", "With a blemish"], rows)


def _show(kind: str, found: list[tuple[str, Any]], judge: _Judge, folder: Path | None) -> None:
    """With a folder, the smallest case of the kind is made smaller still, and written there."""
    names = ", ".join(dict.fromkeys(name for name, _ in found[:_MOST_SEEDS_SHOWN]))
    name, trial = min(found, key=lambda each: len(json.dumps(each[1].case)))
    print(f"\n{len(found)} x {kind}\n  at {names}\n  {name}: {trial.faults[kind]}", flush=True)
    if folder and all(each is not None for each in trial.case.values()) and judge.finds(kind, trial.case):
        case = shrunk(trial.case, partial(judge.finds, kind))
        folder.mkdir(parents=True, exist_ok=True)
        path = folder / f"{'-'.join(re.findall('[a-z]+', kind.lower()))[:100]}.json"
        path.write_text(json.dumps(case))
        print(f"  {path}: {judge.of_case(case).faults.get(kind)}\n  {json.dumps(case)}", flush=True)


def _parse(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks.random_plants", description=__doc__)
    add = parser.add_argument
    add("checker", type=Path)
    add("--count", type=int, default=400, help="of seeds")
    add("--first", type=int, default=0, help="the seed to count from")
    add("--seeds", type=int, nargs="+", help="just these seeds")
    add("--cases", type=Path, nargs="+", default=[], metavar="FILE", help="no seeds, but cases such as --shrink writes")
    add("--evaluations", type=int, default=300, help="of each search")
    add("--shrink", type=Path, metavar="FOLDER", help="write a small case for each kind of fault into this folder")
    given = parser.parse_args(arguments)
    if not given.checker.is_file():
        parser.error(f"there is no checker at {given.checker}")
    return given


if __name__ == "__main__":
    sys.exit(main())
