"""The `lotstream solve` command."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from app.cli.sheet_options import Columns, DateOrder, Decimal, Files, StartAt, TimeUnit, TimeZone


def solve(
    files: Files,
    server: Annotated[
        str | None,
        typer.Option(metavar="URL", help="Solve on this server, with the key in LOTSTREAM_API_KEY if it needs one."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write the schedule as .json, .csv or .xlsx."),
    ] = None,
    previous: Annotated[
        Path | None,
        typer.Option(metavar="PLAN.json", help="Start from this plan, and keep close to it."),
    ] = None,
    start_at: StartAt = None,
    time_zone: TimeZone = None,
    time_unit: TimeUnit = None,
    date_order: DateOrder = None,
    decimal: Decimal = None,
    column: Columns = None,
) -> None:
    """Solve a request or spreadsheets, and print the costs. Ctrl-C stops the search and keeps the best plan."""
    # Imported here, so that the other commands and --help need not wait for them.
    from app.cli.service import read_settings
    from app.cli.solve.display import Display
    from app.cli.solve.files import destination, read_file, read_files
    from app.cli.solve.local import solve_here
    from app.cli.solve.remote import solve_on_server
    from app.cli.solve.request import after, request_body
    from app.errors import LotstreamError
    from app.limits import Limits
    from app.planning.published import read_plan
    from app.reading.sheets.options import Options

    display, limits = Display(), read_settings().limits if server is None else Limits()
    options = Options(start_at, time_zone, time_unit, date_order, decimal, tuple(column or ()))
    try:
        body = request_body(read_files(files, limits if server is None else None), options, limits, display)
        old = None if previous is None else read_plan(read_file(previous))
        body = body if old is None else after(body, old, limits)
        with destination(output, files, "schedule", (".json", ".csv", ".xlsx")) as target:
            if server is None:
                outcome = solve_here(body, old, target, display)
            else:
                outcome = solve_on_server(server, body, target, display)
            display.outcome(outcome)
    except LotstreamError as error:
        display.error(error)
        raise typer.Exit(1) from None
    if output:
        display.note(f"Wrote {output}")
