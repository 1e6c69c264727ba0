"""The figures of finished runs. In a file they outlast the command, so that no run has to be made twice."""

from __future__ import annotations

import csv
import math
from dataclasses import asdict, dataclass, fields
from pathlib import Path


@dataclass(frozen=True, slots=True)
class Order:
    instance: str
    solver: str
    """An algorithm or a peer."""
    code: str
    """Of the checkout that made the run."""
    seconds: float
    threads: int
    seed: int


@dataclass(frozen=True, slots=True)
class Run:
    checkout: str
    objective: float
    """Infinite without a plan."""
    bound: float = math.nan
    first_plan: float = math.nan
    took: float = math.nan
    evaluations: float = math.nan
    megabytes: float = math.nan


class Runs:
    def __init__(self, file: Path | None = None) -> None:
        self._file = file
        self.known: dict[Order, Run] = {}
        if file and file.exists():
            with file.open(newline="") as lines:
                for instance, solver, code, seconds, threads, seed, checkout, *figures in list(csv.reader(lines))[1:]:
                    order = Order(instance, solver, code, float(seconds), int(threads), int(seed))
                    self.known[order] = Run(checkout, *map(float, figures))

    def add(self, order: Order, run: Run) -> None:
        self.known[order] = run
        if self._file:
            with self._file.open("a", newline="") as lines:
                writer = csv.DictWriter(
                    lines, [each.name for each in (*fields(Order), *fields(Run))], lineterminator="\n"
                )
                if lines.tell() == 0:
                    writer.writeheader()
                writer.writerow(asdict(order) | asdict(run))
