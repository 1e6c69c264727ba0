"""A lot that is due on a day is due at the midnight that ends it, but people read the day."""

from __future__ import annotations

from datetime import date

from app.schemas.request import ScheduleRequest
from app.schemas.timestamps import parse_timestamp


def due_days(request: ScheduleRequest) -> dict[str, date]:
    stamps = {lot.id: parse_timestamp(lot.due_at) for lot in request.lots if lot.due_at}
    return {lot: stamp.moment.date() for lot, stamp in stamps.items() if stamp.is_date}
