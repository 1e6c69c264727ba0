"""The arguments that `import` and `solve` share."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False, rich_help_panel="Reading sheets")


Files = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE...",
        help="CSV, XLSX, XLS or ODS, and at most one JSON. Give - for standard input.",
        show_default=False,
    ),
]
StartAt = Annotated[str | None, _option("TIME", "When the plan starts, such as 2027-03-01T06:00.")]
TimeZone = Annotated[str | None, _option("ZONE", "The plant's zone, such as Europe/Berlin.")]
TimeUnit = Annotated[str | None, _option("hour|minute|second", "For durations whose header names no unit.")]
DateOrder = Annotated[str | None, _option("dmy|mdy", "For dates such as 03/04/2027.")]
Decimal = Annotated[str | None, _option("point|comma", "The decimal mark, for numbers such as 1,200.")]
Columns = Annotated[
    list[str] | None, _option("THEIRS=OURS", "Match a column with one of ours, metadata or ignore. May be repeated.")
]
