"""Settings, read from `LOTSTREAM_*` environment variables. Each field of `Limits` is one too."""

from __future__ import annotations

import functools
import os
import re
from typing import Annotated, Any, Literal, Self, get_type_hints

import sqlalchemy as sa
from pydantic import Field, SecretStr, create_model, field_validator, model_validator
from pydantic_settings import BaseSettings, SettingsConfigDict
from standardwebhooks.webhooks import EmptyWebhookSecretError, Webhook

from app.limits import Limits

_DRIVERS = {"sqlite": "sqlite", "postgresql": "postgresql+psycopg", "postgres": "postgresql+psycopg"}


class _Environment(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="LOTSTREAM_", env_ignore_empty=True, hide_input_in_errors=True)


def _read_limits() -> Limits:
    positive = Field(gt=0, allow_inf_nan=False)
    fields: dict[str, Any] = {
        name: (Annotated[kind, positive], getattr(Limits(), name)) for name, kind in get_type_hints(Limits).items()
    }
    return Limits(**create_model("Limits", __base__=_Environment, **fields)().model_dump())


def _usable_cores() -> int:
    """Those that the process may run on, within its container's CPU quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    try:
        with open("/sys/fs/cgroup/cpu.max") as file:
            quota, period = map(int, file.read().split())
        cores = min(cores, -(-quota // period))
    except (OSError, ValueError):
        pass
    return min(cores, 64)


class Settings(_Environment):
    database_url: SecretStr = SecretStr("sqlite:///lotstream.db")
    threads: Annotated[int, Field(ge=1, le=64)] = Field(default_factory=_usable_cores)
    retention_days: Annotated[float, Field(gt=0, le=36_500)] | None = None
    api_keys: SecretStr = SecretStr("")
    no_auth: bool = False
    webhook_hosts: str = ""
    webhook_secret: SecretStr = SecretStr("")
    webhook_retry_seconds: Annotated[float, Field(gt=0, le=3600)] = 2.0
    heartbeat_seconds: Annotated[float, Field(ge=0.1, le=3600)] = 5.0
    log_level: Literal["DEBUG", "INFO", "WARNING", "ERROR"] = "INFO"

    @functools.cached_property
    def limits(self) -> Limits:
        return _read_limits()

    @functools.cached_property
    def database(self) -> sa.URL:
        return _database(self.database_url.get_secret_value())

    @functools.cached_property
    def clients(self) -> dict[str, str]:
        """The name of the client that each key belongs to."""
        return _clients(self.api_keys.get_secret_value())

    @functools.cached_property
    def allowed_webhook_hosts(self) -> frozenset[str]:
        return frozenset(_entries(self.webhook_hosts.lower()))

    @property
    def secrets(self) -> list[str]:
        """What no log may show."""
        password = self.database.password or self.database.query.get("password", "")
        return [*self.clients, str(password), self.webhook_secret.get_secret_value().removeprefix("whsec_")]

    @field_validator("log_level", mode="before")
    @classmethod
    def _any_case(cls, level: str) -> str:
        return level.upper()

    @field_validator("database_url")
    @classmethod
    def _check_database(cls, url: SecretStr) -> SecretStr:
        _database(url.get_secret_value())
        return url

    @field_validator("api_keys")
    @classmethod
    def _check_keys(cls, keys: SecretStr) -> SecretStr:
        _clients(keys.get_secret_value())
        return keys

    @field_validator("webhook_hosts")
    @classmethod
    def _check_hosts(cls, hosts: str) -> str:
        for host in _entries(hosts):
            if not re.fullmatch(r"([\w.-]+|\[[0-9a-fA-F:.]+\])(:[0-9]{1,5})?", host):
                raise ValueError("write hosts as erp.example.com, 10.0.0.5:8080 or [fd00::5], with no scheme or path")
        return hosts

    @field_validator("webhook_secret")
    @classmethod
    def _check_secret(cls, secret: SecretStr) -> SecretStr:
        try:
            if secret.get_secret_value():
                Webhook(secret.get_secret_value())
        except (ValueError, EmptyWebhookSecretError):
            raise ValueError("it must be base64, as from: echo whsec_$(openssl rand -base64 32)") from None
        return secret

    @model_validator(mode="after")
    def _check_signing(self) -> Self:
        if self.allowed_webhook_hosts and not self.webhook_secret.get_secret_value():
            raise ValueError("LOTSTREAM_WEBHOOK_HOSTS needs LOTSTREAM_WEBHOOK_SECRET, which signs what is sent")
        return self


def _entries(text: str) -> list[str]:
    return [entry.strip() for entry in text.split(",") if entry.strip()]


def _database(text: str) -> sa.URL:
    try:
        url = sa.make_url(text)
        url = url.set(drivername=_DRIVERS[url.drivername.partition("+")[0]])
    except (sa.exc.ArgumentError, ValueError, KeyError):
        raise ValueError("write it as sqlite:///lotstream.db or postgresql://user:password@host/database") from None
    if "@" in (url.host or ""):
        raise ValueError("write an @ in the password as %40")
    if url.drivername != "sqlite":
        if not url.database:
            raise ValueError("name the database, as in postgresql://user:password@host/database")
        return url
    if url.database in (None, "", ":memory:"):
        raise ValueError("SQLite needs a file, which the API and the workers share")
    return url.set(database=os.path.abspath(os.path.expanduser(str(url.database))))


def _clients(text: str) -> dict[str, str]:
    clients: dict[str, str] = {}
    for number, entry in enumerate(_entries(text), 1):
        name, _, key = (part.strip() for part in entry.partition(":"))
        if not name or not re.fullmatch(r"[!-~]+", key):
            raise ValueError(f"entry {number} is not CLIENT:KEY, with a key in ASCII and without spaces")
        if clients.setdefault(key, name) != name:
            raise ValueError(f"entry {number} gives a second client the same key")
    if text.strip() and not clients:
        raise ValueError("it holds no CLIENT:KEY entry")
    return clients
