"""Prometheus metrics. Request times are this process's; all else is read from the database, and is the fleet's."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import sqlalchemy as sa
from prometheus_client import CollectorRegistry, Histogram, Info, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric

from app.jobs.records import OPEN
from app.jobs.tallies import BUCKETS
from app.schemas.base import JobStatus
from app.storage.database import Database, now
from app.storage.tables import deliveries, jobs, tallies, workers
from app.versions import versions

MEDIA_TYPE = "text/plain; version=0.0.4; charset=utf-8"


class Metrics:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._registry = CollectorRegistry()
        self._requests = Histogram(
            "lotstream_http_request_seconds",
            "Time to answer a call.",
            ("method", "route", "status"),
            registry=self._registry,
        )
        Info("lotstream_versions", "Of this process.", registry=self._registry).info(versions())
        ProcessCollector(registry=self._registry)
        self._registry.register(self)

    def observe(self, method: str, route: str, status: int, seconds: float) -> None:
        self._requests.labels(method, route, status).observe(seconds)

    def text(self) -> bytes:
        return generate_latest(self._registry)

    def collect(self) -> Iterator[Metric]:
        try:
            with self._database.read() as connection:
                fleet = [*_gauges(connection), *_outcomes(connection)]
        except sa.exc.SQLAlchemyError:
            fleet = []
        yield GaugeMetricFamily("lotstream_database_up", "1 if the database answered.", int(bool(fleet)))
        yield from fleet


def live_workers(connection: sa.Connection) -> int:
    return _count(connection, workers.c.alive_until >= now(connection))


def _count(connection: sa.Connection, which: sa.ColumnElement[bool]) -> int:
    return connection.execute(sa.select(sa.func.count()).where(which)).scalar_one()


def _gauges(connection: sa.Connection) -> Iterator[Metric]:
    queued, running = (jobs.c.status == status for status in OPEN)
    oldest = connection.scalar(sa.select(sa.func.min(jobs.c.created_at)).where(queued))
    age = (now(connection) - oldest).total_seconds() if oldest else 0.0
    waiting = _count(connection, deliveries.c.tries >= 0)
    yield GaugeMetricFamily("lotstream_queue_depth", "Jobs that wait for a worker.", _count(connection, queued))
    yield GaugeMetricFamily("lotstream_queue_age_seconds", "Age of the oldest queued job.", age)
    yield GaugeMetricFamily("lotstream_jobs_running", "Jobs that are running.", _count(connection, running))
    yield GaugeMetricFamily("lotstream_workers", "Workers whose heartbeat has not run out.", live_workers(connection))
    yield GaugeMetricFamily("lotstream_webhooks_pending", "Webhooks that no receiver has accepted yet.", waiting)


def _outcomes(connection: sa.Connection) -> Iterator[Metric]:
    rows = connection.execute(tallies.select()).all()
    ended = CounterMetricFamily("lotstream_jobs_ended", "Jobs that have ended, by outcome.", labels=["status"])
    for status in (each.value for each in JobStatus if each not in OPEN):
        ended.add_metric([status], sum(row.jobs for row in rows if row.status == status))
    yield ended
    counts = itertools.accumulate(sum(row.jobs for row in rows if row.bucket == bound) for bound in BUCKETS)
    yield HistogramMetricFamily(
        "lotstream_solve_seconds",
        "Time from a job's first start to its end.",
        buckets=list(zip(BUCKETS, counts, strict=True)),
        sum_value=sum(row.seconds for row in rows),
    )
