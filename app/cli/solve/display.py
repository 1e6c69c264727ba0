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
from app.reading.sheets.findings import InvalidImport, Place
from app.schemas.imports import ImportSummary, SheetFault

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
        self._warned: set[tuple[str, str]] = set()

    def note(self, text: str, style: str = "") -> None:
        self._notes.print(_harmless(text, style, self._notes))

    def warnings(self, warnings: Iterable[Fault]) -> None:
        """What an import has warned of, with its place in the sheets, is not said again."""
        new = [warning for warning in warnings if (warning.code, warning.pointer) not in self._warned]
        for warning in new:
            self.note(f"Warning: {warning.detail}{_flag(warning)}", "yellow")
        self._warned.update((warning.code, warning.pointer) for warning in new)

    def error(self, error: LotstreamError) -> None:
        if isinstance(error, InvalidImport):
            self.note("Error: the files cannot be imported.", "red")
        else:
            self.note("Error: the request is refused." if error.faults else f"Error: {error.detail}", "red")
        for fault in error.faults:
            has_place = isinstance(fault, SheetFault) and fault.row is not None
            pointer = f"{fault.pointer}: " if fault.pointer and not has_place else ""
            self.note(f"  {pointer}{fault.detail}{_flag(fault)}")

    def understood(self, summary: ImportSummary) -> None:
        for table in summary.tables:
            kind = f"{table.kind}, exported from {table.layout}" if table.layout else table.kind
            self._say(f"{Place(table.file, table.sheet)} ({table.format}): {kind}, {_count(table.rows, 'row')}", "bold")
            columns = table.columns if table.rows else []
            width = min(max((len(column.name) for column in columns), default=0), 40)
            for column in columns:
                self._say(f"  {column.name:{width}}  {column.use or 'unused'}")
        for note in summary.notes:
            self._say(f"Note: {note}")

    def totals(self, summary: ImportSummary) -> None:
        orders, steps = _count(summary.orders, "order"), _count(summary.steps, "step")
        self._say(f"{orders} with {steps}, on {_count(summary.machines, 'machine')}.")

    def _say(self, text: str, style: str = "") -> None:
        self._results.print(_harmless(text, style, self._results), soft_wrap=True)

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
        for name in ("earliness", "tardiness", "holding", "setup", "transfer", "run"):
            if name in outcome.costs:
                table.add_row(name.capitalize(), f"{outcome.costs[name]:,.2f}")
        table.add_row("Total", f"{outcome.costs['total']:,.2f}", style="bold", end_section=True)
        if "change" in outcome.costs:
            table.add_row("Change", f"{outcome.costs['change']:,.2f}")
        table.add_row("Objective", f"{outcome.costs['objective']:,.2f}")
        table.add_row(f"Makespan ({outcome.time_unit}s)", f"{outcome.makespan:,.2f}")
        self._results.print(table)


def _harmless(text: str, style: str, console: Console) -> Text:
    """Names come from a file or a server, so neither markup nor a terminal's escape codes in them may act."""
    printable = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    return Text(printable.encode(console.encoding, "backslashreplace").decode(console.encoding), style)


def _flag(fault: Fault) -> str:
    return f" See --{fault.option.replace('_', '-')}." if isinstance(fault, SheetFault) and fault.option else ""


def _count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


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
