from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from app.planning.clock import Clock
from app.planning.zones import from_wall_clock
from solver import HOUR
from tests.translate.bodies import EVERY_DAY, shop, shop_with_shifts, translated


def open_hours(request, count):
    """The first spans in which the machine is open, in hours from instant 0."""
    edges = [0, *(edge / HOUR for span in translated(request).problem.machines[0].closed for edge in span)]
    return [(start, end) for start, end in zip(edges[::2], edges[1::2], strict=False) if start < end][:count]


def test_shifts_that_touch_or_overlap_merge():
    request = shop_with_shifts(("06:00", "14:00"), ("14:00", "22:00"), ("08:00", "09:00"), ("21:00", "23:00"))
    assert open_hours(request, 2) == [(6, 23), (30, 47)]


def test_the_night_shift_before_instant_0_still_runs():
    assert open_hours(shop_with_shifts(("22:00", "06:00"), days=["sun"]), 2) == [(0, 6), (166, 174)]


def test_a_holiday_removes_the_shifts_that_start_on_it():
    request = shop_with_shifts(("22:00", "06:00"), holidays=["2027-01-05"])
    assert open_hours(request, 2) == [(22, 30), (70, 78)]


def test_a_shift_that_ends_when_it_starts_lasts_a_day():
    assert open_hours(shop_with_shifts(("06:00", "06:00")), 1) == [(6, 126)]


def test_whole_days_all_week_never_close():
    request = shop_with_shifts(("00:00", "24:00"), days=EVERY_DAY, lot={"quantity": 9000})
    assert translated(request).problem.machines[0].closed == ()


@pytest.mark.parametrize(
    ("day", "hours", "expected"),
    [
        ("2027-03-28", ("00:00", "06:00"), (0, 5)),
        ("2027-03-28", ("02:30", "06:00"), (2.5, 5)),
        ("2027-03-28", ("02:30", "03:15"), (169.5, 170.25)),
        ("2027-10-31", ("00:00", "06:00"), (0, 7)),
        ("2027-10-31", ("01:00", "02:30"), (1, 2.5)),
    ],
)
def test_shifts_follow_the_wall_clock_through_its_changes(day, hours, expected):
    assert open_hours(shop_with_shifts(hours, days=["sun"], start_at=day), 1) == [expected]


def test_downtime_joins_the_calendar():
    downtime = [{"start": 12, "end": 18}, {"start_at": "2027-01-05", "end_at": "2027-01-05"}, {"start": -5, "end": 10}]
    request = shop_with_shifts(("09:00", "17:00"), machine={"downtime": downtime})
    assert open_hours(request, 2) == [(10, 12), (57, 65)]


def test_machines_that_close_alike_share_their_spans():
    request = shop_with_shifts(("09:00", "17:00"))
    request["machines"].append({"id": "M2", "calendar": "works"})
    first, second = translated(request).problem.machines
    assert first.closed and first.closed is second.closed


@pytest.mark.parametrize(("day", "hours"), [("2027-03-27", 24), ("2027-03-28", 23), ("2027-10-31", 25)])
def test_a_bare_due_date_is_its_whole_day(day, hours):
    lot = translated(shop(lot={"due_at": day}, start_at=day, time_zone="Europe/Berlin")).problem.lots[0]
    assert (lot.due, lot.due_window) == (hours * HOUR, hours * HOUR)


@pytest.mark.parametrize("name", ["America/Santiago", "Africa/Casablanca", "Australia/Lord_Howe", "Pacific/Apia"])
def test_whole_arrays_convert_as_single_datetimes_do(name):
    zone, first = ZoneInfo(name), datetime(2011, 1, 1)
    readings = [first + timedelta(minutes=30 * number) for number in range(48 * 370)]
    utc = from_wall_clock(zone, np.array(readings, "datetime64[ms]").astype(np.int64))
    assert utc.tolist() == [reading.replace(tzinfo=zone).timestamp() * 1000 for reading in readings]
    expected = [datetime.fromtimestamp(instant / 1000, zone).isoformat() for instant in utc.tolist()]
    assert Clock("hour", name, 0).timestamps(utc) == expected
