"""The `lotstream` command. Each subcommand imports what it needs when it runs, so that `--help` is quick."""

from __future__ import annotations

from typing import Annotated

import typer

from app.cli.importing import import_sheets
from app.cli.service import migrate, serve, worker
from app.cli.solve import solve

cli = typer.Typer(
    help="Splits lots and schedules them at the lowest earliness, tardiness and setup cost.",
    no_args_is_help=True,
    add_completion=False,
    # A rich traceback can show local variables, and with them keys and passwords.
    pretty_exceptions_enable=False,
)
for command in (serve, worker, migrate, solve):
    cli.command()(command)
cli.command("import")(import_sheets)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        from app.versions import describe_versions

        typer.echo(describe_versions())
        raise typer.Exit


@cli.callback()
def _options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version, and that of the zone rules.")
    ] = False,
) -> None:
    pass


def main() -> None:
    cli(prog_name="lotstream")
