"""What the command shows: the result on standard output, and all else on standard error."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from app.errors import Fault, LotstreamError

ShowProgress = Callable[[str, float, float | None], None]
"""Takes what is going on, the fraction done and the best objective."""


@dataclass(frozen=True, slots=True)
class Outcome:
    costs: Mapping[str, float]
    makespan: float
    time_unit: str
    stopped_early: bool


class Display:
    def __init__(self) -> None:
        self._results = Console()
        self._notes = Console(stderr=True, soft_wrap=True)

    def note(self, text: str, style: str = "") -> None:
        """Ids come from a file or a server, so neither markup nor a terminal's escape codes in them may act."""
        self._notes.print(Text("".join(c if c.isprintable() else ascii(c)[1:-1] for c in text), style))

    def warnings(self, warnings: Iterable[Fault]) -> None:
        for warning in warnings:
            self.note(f"Warning: {warning.detail}", "yellow")

    def error(self, error: LotstreamError) -> None:
        self.note("Error: the request is refused." if error.faults else f"Error: {error.detail}", "red")
        for fault in error.faults:
            self.note(f"  {fault.pointer}: {fault.detail}" if fault.pointer else f"  {fault.detail}")

    @contextmanager
    def progress(self) -> Iterator[ShowProgress]:
        columns = (TextColumn("{task.description}"), BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
        best = TextColumn("{task.fields[best]}")
        self.note("Solving. Ctrl-C stops the search and keeps the best plan.", "dim")
        with Progress(*columns, best, console=self._notes, transient=True, disable=not self._notes.is_terminal) as bar:
            task = bar.add_task("Starting", total=1.0, best="")

            def show(state: str, fraction: float, objective: float | None) -> None:
                text = "" if objective is None else f"best objective {objective:,.2f}"
                bar.update(task, description=state, completed=fraction, best=text)

            yield show

    def outcome(self, outcome: Outcome) -> None:
        if outcome.stopped_early:
            self.note("Stopped early; this is the best plan so far.", "yellow")
        table = Table("Cost")
        table.add_column("Amount", justify="right")
        for name in ("earliness", "tardiness", "setup", "transfer"):
            table.add_row(name.capitalize(), f"{outcome.costs[name]:,.2f}")
        table.add_row("Total", f"{outcome.costs['total']:,.2f}", style="bold", end_section=True)
        table.add_row("Objective", f"{outcome.costs['objective']:,.2f}")
        table.add_row(f"Makespan ({outcome.time_unit}s)", f"{outcome.makespan:,.2f}")
        self._results.print(table)


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event. A second one ends the command as usual."""
    stop = threading.Event()

    def interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        stop.set()

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)
