import random

import pytest

from solver.rules.working_time import ALWAYS_OPEN, CalendarPacker, end_instant, start_instant, work_before
from tests.solver import plain
from tests.solver.kernels.calling import from_python


def pack_calendars(machines):
    packer = CalendarPacker(None)
    numbers = [packer.hours([closed]).calendar for closed in machines]
    return packer.packed(), numbers


def random_closed(rng, longest):
    """Mostly short spans and a few long ones, so that some cells of the look-up table hold many."""
    spans, now = [], rng.choice([0, 5])
    for _ in range(rng.randint(1, 15)):
        spans.append((now, now + rng.choice([1, 2, rng.randint(1, longest)])))
        now = spans[-1][1] + rng.choice([1, 3, rng.randint(1, longest)])
    return tuple(spans)


@pytest.mark.parametrize("longest", [3, 100, 10**12])
def test_conversions_match_the_plain_clock_around_every_edge(longest):
    rng = random.Random(longest)
    machines = [(), *(random_closed(rng, longest) for _ in range(30))]
    calendars, numbers = pack_calendars(machines)
    for closed, calendar in zip(machines, numbers, strict=True):
        edges = [1, 10**15, *(edge for span in closed for edge in span)]
        for instant in {max(edge + offset, 0) for edge in edges for offset in (-1, 0, 1)}:
            work = instant - sum(min(end, instant) - start for start, end in closed if start < instant)
            assert from_python(work_before)(calendars, calendar, instant) == work
            assert from_python(start_instant)(calendars, calendar, work) == plain.next_open(closed, instant)
            if work:
                assert from_python(end_instant)(calendars, calendar, work) == plain.after_work(closed, 0, work)


def test_a_calendar_has_no_working_time_before_instant_zero():
    calendars, (calendar,) = pack_calendars([((5, 9),)])
    assert from_python(work_before)(calendars, calendar, -100) == 0


def test_machines_that_close_alike_share_a_calendar():
    _, numbers = pack_calendars([((1, 2),), (), ((3, 4),), tuple([(1, 2)])])  # noqa: C409 (equal, yet another object)
    assert numbers == [0, ALWAYS_OPEN, 1, 0]
