"""The `lotstream solve` command."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer


def solve(
    file: Annotated[Path, typer.Argument(help="A request in JSON, or - for standard input.", show_default=False)],
    server: Annotated[
        str | None,
        typer.Option(metavar="URL", help="Solve on this server, with the key in LOTSTREAM_API_KEY if it needs one."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write the schedule as .json, .csv or .xlsx."),
    ] = None,
) -> None:
    """Solve a request and print its costs. Ctrl-C stops the search and keeps the best plan."""
    # Imported here, so that the other commands and --help need not wait for them.
    from app.cli.solve.display import Display
    from app.cli.solve.files import destination, read_request
    from app.cli.solve.local import solve_here
    from app.cli.solve.remote import solve_on_server
    from app.errors import LotstreamError

    display = Display()
    try:
        body = sys.stdin.buffer.read() if str(file) == "-" else read_request(file)
        with destination(output, file) as target:
            if server is None:
                outcome = solve_here(body, target, display)
            else:
                outcome = solve_on_server(server, body, target, display)
            display.outcome(outcome)
    except LotstreamError as error:
        display.error(error)
        raise typer.Exit(1) from None
    if output:
        display.note(f"Wrote {output}")
