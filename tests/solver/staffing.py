"""Finds people for a setup or a run, slowly, for the plans that the tests build by themselves."""

import itertools
import math

from tests.solver import plain


def places(option, phase):
    """A skill and a share of attention for each person that the phase needs."""
    needs = [need for need in option.skills if need.during in (phase, "both")]
    return [(need.skill, min(need.amount, 1)) for need in needs for _ in range(math.ceil(need.amount))]


def staffed(problem, option, phase, since, length, busy, favourites, may_pause=True):
    """The work from `since` on, whenever a crew is free: entries of person, skill, is_run, start and end.

    `busy[person]` are the starts, ends and shares of their other work. Those first in `favourites` are asked first.
    It is empty if the work is never done.
    """
    closed, wanted = plain.closed_for(problem, option, phase), places(option, phase)
    spans = [closed, *(person.closed for person in problem.people), *(busy[person] for person in favourites)]
    edges = sorted({since, *(edge for each in spans for span in each for edge in span[:2] if edge > since)})
    entries, left = [], length
    for start, end in itertools.pairwise([*edges, math.inf]):
        crew = plain.next_open(closed, start) == start and _crew(problem, wanted, start, busy, favourites)
        if crew:
            end = min(end, start + left)
            entries += [(person, skill, int(phase == "run"), start, end) for person, skill in crew]
            if not (left := left - (end - start)):
                return entries
        elif not may_pause:
            entries, left = [], length
    return []


def _crew(problem, wanted, instant, busy, favourites):
    present = [each for each in favourites if plain.next_open(problem.people[each].closed, instant) == instant]
    spare = {each: 1 - sum(share for start, end, share in busy[each] if start <= instant < end) for each in present}
    for crew in itertools.permutations(present, len(wanted)):
        pairs = list(zip(crew, wanted, strict=True))
        if all(skill in problem.people[each].skills and share <= spare[each] + 1e-9 for each, (skill, share) in pairs):
            return [(each, skill) for each, (skill, _) in pairs]
    return None


def attention(option, entries):
    """For each entry: the person, and the start, the end and the share that it adds to `busy`."""
    shares = [dict(places(option, phase)) for phase in ("setup", "run")]
    return [(person, (start, end, shares[is_run][skill])) for person, skill, is_run, start, end in entries]


def timed(problem, option, setup, length, setup_from, run_from, may_pause, busy, favourites):
    """As `plain.timed`, with the staff as a fifth."""
    if not option.skills:
        return *plain.timed(problem, option, setup, length, setup_from, run_from, may_pause), []
    staff, closed = [], plain.closed_for(problem, option, "setup")
    setup_start, setup_end = plain.next_open(closed, setup_from), plain.after_work(closed, setup_from, setup)
    if setup and places(option, "setup"):
        staff = staffed(problem, option, "setup", setup_from, setup, busy, favourites)
        setup_start, setup_end = staff[0][3], staff[-1][4]
    run_from = max(run_from, setup_end if setup else setup_from)
    *_, start, end = plain.timed(problem, option, 0, length, 0, run_from, may_pause)
    if places(option, "run"):
        entries = staffed(problem, option, "run", run_from, length, busy, favourites, may_pause)
        staff, start, end = staff + entries, entries[0][3], entries[-1][4]
    return *((setup_start, setup_end) if setup else (start, start)), start, end, staff
