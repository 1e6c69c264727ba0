"""The commands that run the service. Their settings are LOTSTREAM_* variables."""

from __future__ import annotations

import json
import logging
import signal
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from app import logs
from app.loopback import is_loopback

if TYPE_CHECKING:
    from app.settings import Settings

log = logging.getLogger("lotstream")

_WORKER_START_SECONDS = 20.0


def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port; 0 takes a free one.")] = 8000,
    no_worker: Annotated[bool, typer.Option("--no-worker", help="Leave solving to `lotstream worker`.")] = False,
    no_auth: Annotated[bool, typer.Option("--no-auth", help="Let other machines in without a key.")] = False,
) -> None:
    """Serve the API and the page, with a worker beside them."""
    from app.worker.supervisor import Supervisor

    settings = _settings()
    settings.no_auth |= no_auth
    if not (settings.clients or settings.no_auth or is_loopback(host)):
        _refuse(
            f"Without keys, anyone who can reach {host or 'this machine'} could read and erase every job. "
            "Set LOTSTREAM_API_KEYS=erp:KEY, or pass --no-auth."
        )
    # Uvicorn shuts down on these, and then raises them again: that must not count as a failure.
    for signal_number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(signal_number, lambda *_: _exit())
    with _listen(host, port) as listener, Supervisor(settings, enabled=not no_worker) as supervisor:
        # Imported once the worker is on its way, so that the two load side by side.
        from app.api import create_app
        from app.api.server import Server
        from app.versions import describe_versions

        log.info("This is %s", describe_versions())
        app = create_app(settings)
        with _database_errors(settings):
            app.state.context.open()
        if app.state.context.migrated.is_set():
            supervisor.await_start(_WORKER_START_SECONDS)
        address = _address(host, listener.getsockname()[1])
        Server(app, lambda: typer.echo(_greeting(address, settings)), supervisor.stop).run([listener])


def worker() -> None:
    """Solve queued jobs, one at a time. Start as many as you like, on any machine."""
    from app.worker.process import run

    run(_settings())


def migrate() -> None:
    """Bring the database up to date."""
    from app.jobs.service import Service

    settings = _settings()
    with _database_errors(settings):
        Service(settings).migrate()
    typer.echo(f"The database {_database_name(settings)} is up to date.")


def _settings() -> Settings:
    settings = read_settings()
    logs.configure(settings.log_level, settings.secrets)
    for warning in settings.warnings:
        log.warning(warning)
    return settings


def read_settings() -> Settings:
    from pydantic import ValidationError

    from app.settings import Settings

    try:
        settings = Settings()
        _ = settings.limits
    except ValidationError as error:
        lines = (
            "".join(f"LOTSTREAM_{str(name).upper()}: " for name in fault["loc"][:1])
            + fault["msg"].removeprefix("Value error, ")
            for fault in error.errors()
        )
        _refuse("\n".join(lines))
    return settings


@contextmanager
def _database_errors(settings: Settings) -> Iterator[None]:
    from sqlalchemy.exc import DBAPIError

    from app.storage.inspection import UnusableDatabase
    from app.storage.outages import cause

    try:
        yield
    except (DBAPIError, UnusableDatabase) as error:
        _refuse(f"Cannot use the database {_database_name(settings)}: {cause(error)}", code=1)


def _database_name(settings: Settings) -> str:
    url = settings.database
    return f"{url.database} at {url.host}" if url.host else str(url.database)


def _listen(host: str, port: int) -> socket.socket:
    try:
        choices = socket.getaddrinfo(host or None, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
        family, _, _, _, address = min(choices, key=lambda choice: choice[0] != socket.AF_INET)
        listener = socket.create_server(address, family=family, backlog=2048)
    except OSError as error:
        _refuse(f"Cannot listen on {host} port {port}: {error.strerror}. Choose another with --host or --port.", code=1)
    # Connections inherit this. Without it, an answer's body waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _address(host: str, port: int) -> str:
    host = {"": "127.0.0.1", "0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _greeting(address: str, settings: Settings) -> str:
    from app.schemas.request import EXAMPLE

    curl = 'curl -H "Authorization: Bearer $KEY"' if settings.clients else "curl"
    example = json.dumps(EXAMPLE, separators=(",", ":"))
    return (
        f"\nlotstream is at {address}  (the page; the API's reference is at {address}/docs)\n\n"
        f"Post a small shop:\n  {curl} {address}/jobs -H 'Content-Type: application/json' -d '{example}'\n\n"
        f"Then, with the id in its answer:\n  {curl} '{address}/jobs/ID/schedule?wait=60'\n"
    )


def _exit() -> NoReturn:
    raise SystemExit(0)


def _refuse(message: str, code: int = 2) -> NoReturn:
    typer.echo(message, err=True)
    raise typer.Exit(code)
