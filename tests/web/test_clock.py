"""The time axis, against Python's own time zones."""

from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

TICKS = """async ([schedule, hours, gap]) => {
    const { clockOf } = await import("./static/lib/clock.js");
    return clockOf(schedule).ticks(0, hours, gap);
}"""
CHANGES = [
    ("Europe/Berlin", "2027-03-27"),
    ("Europe/Berlin", "2027-10-30"),
    ("America/St_Johns", "2027-11-06"),
    ("Australia/Lord_Howe", "2027-10-02"),
    ("Asia/Kathmandu", "2027-12-31"),
    ("UTC", "2027-02-28"),
]


@pytest.mark.parametrize(("gap", "hours", "label"), [(1, 48, "%H:%M"), (6, 72, "%H:%M"), (24, 240, "%a {day}")])
def test_ticks_fall_on_the_wall_clocks_round_times(page, server, gap, hours, label):
    page.goto(server.url)
    for zone, day in CHANGES:
        start = datetime.fromisoformat(f"{day}T05:15").replace(tzinfo=ZoneInfo(zone))
        schedule = {"time_unit": "hour", "start_at": start.isoformat(), "time_zone": zone}
        ticks = page.evaluate(TICKS, [schedule, hours, gap])
        quarters = [quarter / 4 for quarter in range(4 * hours + 1)]
        walls = {at: datetime.fromtimestamp(start.timestamp() + 3600 * at, start.tzinfo) for at in quarters}
        for tier, step in (("minor", gap), ("major", 24 if gap < 24 else None)):
            shown = [tick["at"] for tick in ticks[tier] if 0 <= tick["at"] <= hours]
            assert shown == [at for at, wall in walls.items() if is_round(wall, step)], (zone, tier)
        for tick in ticks["minor"]:
            if wall := walls.get(tick["at"]):
                assert tick["label"] == wall.strftime(label).format(day=wall.day)


def is_round(wall, hours):
    """Without `hours`: whether a month begins."""
    return wall.minute == 0 and (wall.hour % hours == 0 if hours else (wall.day, wall.hour) == (1, 0))


def test_the_plans_own_offsets_outrank_the_browsers_zone_rules(page, server):
    page.goto(server.url)
    script = """async (schedule) => {
        const clock = (await import("./static/lib/clock.js")).clockOf(schedule);
        return [clock.toField(2), clock.timestamp(clock.fromField("2027-01-05T09:30"))];
    }"""
    for zone in ("Europe/Berlin", "Nowhere/Yet"):
        schedule = {"time_unit": "hour", "start_at": "2027-01-04T06:00:00-03:30", "time_zone": zone}
        assert page.evaluate(script, schedule) == ["2027-01-04T08:00", "2027-01-05T09:30:00-03:30"]
