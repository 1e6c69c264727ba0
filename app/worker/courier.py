"""Sends the webhooks that wait in the outbox, signed as Standard Webhooks asks, until each is accepted."""

from __future__ import annotations

import logging
import threading
from datetime import UTC, datetime, timedelta

import httpx
import sqlalchemy as sa
from standardwebhooks.webhooks import Webhook

from app import logs
from app.jobs.allow_list import AllowList
from app.jobs.records import Record
from app.jobs.service import Service
from app.storage.database import now, patiently
from app.storage.tables import deliveries

log = logging.getLogger("lotstream.webhooks")

_MAX_TRIES = 36
"""A little over a day, at the default pace."""
_LONGEST_PAUSE = 3600.0
_TIMEOUT_SECONDS = 10.0
_LEASE = timedelta(seconds=25)
"""A delivery whose sender died is tried again after this."""
_AT_ONCE = 16


class Courier:
    def __init__(self, service: Service) -> None:
        settings = service.settings
        self._database = service.database
        self._first_pause = settings.webhook_retry_seconds
        self._allowed = AllowList(settings.allowed_webhook_hosts)
        self._signer = Webhook(settings.webhook_secret.get_secret_value())
        self._slots = threading.Semaphore(_AT_ONCE)
        # No proxy and no .netrc from the environment: the call goes to the allowed host, with nothing but its own.
        self._http = httpx.Client(
            timeout=_TIMEOUT_SECONDS, follow_redirects=False, trust_env=False, verify=httpx.create_ssl_context()
        )

    def dispatch(self) -> None:
        """Starts the deliveries that are due, each on a thread, so that a slow receiver holds up no other."""
        with self._database.read() as connection:
            due = sa.select(deliveries.c.job_id).where(deliveries.c.next_try_at <= now(connection))
            job_ids = connection.scalars(due.order_by(deliveries.c.next_try_at).limit(_AT_ONCE)).all()
        for job_id in job_ids:
            if self._slots.acquire(blocking=False):
                threading.Thread(target=self._deliver, args=(job_id,), name="webhook", daemon=True).start()

    def _deliver(self, job_id: str) -> None:
        try:
            with logs.about(job_id):
                if delivery := patiently(lambda: self._lease(job_id)):
                    failure = self._allowed.refusal(delivery.url) or self._post(delivery)
                    patiently(lambda: self._settle(delivery, failure))
        finally:
            self._slots.release()

    def _lease(self, job_id: str) -> Record | None:
        with self._database.write() as connection:
            moment = now(connection)
            lease = deliveries.update().where(deliveries.c.job_id == job_id, deliveries.c.next_try_at <= moment)
            lease = lease.values(next_try_at=moment + _LEASE, tries=deliveries.c.tries + 1)
            return connection.execute(lease.returning(deliveries)).first()

    def _post(self, delivery: Record) -> str | None:
        """What went wrong, without the URL, which may hold a token."""
        message_id, moment = f"msg_{delivery.job_id}", datetime.now(UTC)
        headers = {
            "content-type": "application/json",
            "user-agent": "lotstream",
            "webhook-id": message_id,
            "webhook-timestamp": str(int(moment.timestamp())),
            "webhook-signature": self._signer.sign(message_id, moment, delivery.body),
        }
        try:
            # Streamed, so that the receiver's body is never read.
            with self._http.stream("POST", delivery.url, content=delivery.body.encode(), headers=headers) as reply:
                return None if reply.is_success else f"The receiver answered {reply.status_code}."
        except httpx.HTTPError as error:
            return f"The receiver could not be reached ({type(error).__name__})."

    def _settle(self, delivery: Record, failure: str | None) -> None:
        this = deliveries.c.job_id == delivery.job_id
        with self._database.write() as connection:
            if failure is None:
                connection.execute(deliveries.delete().where(this))
                log.info("Delivered")
            elif delivery.tries >= _MAX_TRIES:
                connection.execute(deliveries.delete().where(this))
                log.error("Given up after %d tries. %s", delivery.tries, failure)
            else:
                pause = min(self._first_pause * 2 ** (delivery.tries - 1), _LONGEST_PAUSE)
                retry_at = now(connection) + timedelta(seconds=pause)
                connection.execute(deliveries.update().where(this).values(next_try_at=retry_at))
                log.warning("%s Trying again in %g s.", failure, pause)
