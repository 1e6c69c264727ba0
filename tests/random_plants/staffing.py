"""Two things that no rule forbids but a planner would object to: work that waits for nothing, and needless handovers.

Both look at one operation at a time, and take the rest of the plan as it is.
"""

from collections import defaultdict, namedtuple
from itertools import pairwise, product
from math import ceil

from solver.model.layout import layout_of
from solver.model.splits import arrival
from solver.model.working_time import calendar_of

_Entry = namedtuple("_Entry", "operation person skill phase start end share")


class Staffing:
    """The problem's calendars reach the end of the plan."""

    def __init__(self, problem, plan):
        self.problem, self.plan, self.layout = problem, plan, layout_of(problem, plan)
        self.by_operation, self.by_person = defaultdict(list), defaultdict(list)
        for operation, person, skill, is_run, start, end in () if plan.staff is None else plan.staff.tolist():
            phase = "run" if is_run else "setup"
            share = next(min(need.amount, 1) for need in self._needs(operation, phase) if need.skill == skill)
            entry = _Entry(operation, person, skill, phase, start, end, share)
            self.by_operation[operation].append(entry)
            self.by_person[person].append(entry)

    def waits(self):
        """Yields a kind and a sentence wherever work stands still although it is open and a whole crew is free."""
        for operation, entries in self.by_operation.items():
            for phase in sorted({entry.phase for entry in entries}):
                spans = sorted({(entry.start, entry.end) for entry in entries if entry.phase == phase})
                gaps = {"pauses": _gaps(spans), "starts late": self._idle_before(operation, phase, spans[0][0])}
                for verb, (start, end) in ((key, gap) for key in gaps for gap in gaps[key]):
                    instants = self._changes(operation, phase, start, end)
                    if (at := next((at for at in instants if self._can_work(operation, phase, at)), None)) is not None:
                        yield f"a {phase} {verb} while a crew is free", f"{self._name(operation)}, at {_hours(at)}"

    def handovers(self):
        """Yields a kind and a sentence wherever one of two people who follow each other could do the work of both."""
        for operation, entries in self.by_operation.items():
            stints = _stints(entries)
            for before, after in product(stints, repeat=2):
                last, first = before[-1], after[0]
                stays = any(each.person == last.person and each.start <= first.start < each.end for each in entries)
                if stays or not _follows(last, first, entries):
                    continue
                if self._can_take(last.person, after) or self._can_take(first.person, before):
                    where = f"within a {last.phase}" if last.phase == first.phase else "from a setup to its run"
                    yield f"a needless handover {where}", f"{self._name(operation)}, at {_hours(first.start)}"

    def _idle_before(self, operation, phase, start):
        """The time for which the phase had its machine and its parts, if only people could have held it up."""
        problem, plan, layout, step = self.problem, self.plan, self.layout, self._step(operation)
        lot, option = problem.lots[layout.lot[operation]], self._option(operation)
        may_pay = problem.previous or any(each.earliness_cost or each.holding_cost for each in problem.lots)
        is_bound = any(each.pin.start is not None for other in problem.lots for each in other.route)
        is_bound |= any((problem.fixtures, option.needs, option.load_share, step.uses, step.after, lot.back_to_back))
        if may_pay or is_bound or not step.may_pause:
            return []
        if layout.is_first[operation]:
            ready = [arrival(lot, layout.entry[operation])]
        else:
            ready = [plan.end[operation - 1] + lot.route[layout.step[operation] - 1].transfer_time]
        if not problem.machines[option.machine].unlimited:
            ready += list(plan.end[(plan.machine == option.machine) & (plan.end <= start) & (plan.start < plan.end)])
        if phase == "run" and plan.setup_start[operation] < start:
            ready.append(start if plan.setup_end is None else plan.setup_end[operation])
        return [(int(max(ready)), start)]

    def _changes(self, operation, phase, start, end):
        """The instants of a span at which it may become possible to work."""
        calendars = (
            *calendar_of(self.problem, self._option(operation), phase),
            *(p.closed for p in self.problem.people),
        )
        instants = {start, *(opens for closed in calendars for _, opens in closed)}
        instants |= {entry.end for entries in self.by_person.values() for entry in entries}
        return sorted(at for at in instants if start <= at < end)

    def _can_work(self, operation, phase, at):
        if any(_overlaps(closed, at, at + 1) for closed in calendar_of(self.problem, self._option(operation), phase)):
            return False
        people = range(len(self.problem.people))
        candidates = [
            [person for person in people if self._is_free(person, need.skill, min(need.amount, 1), at, at + 1)]
            for need in self._needs(operation, phase)
            for _ in range(ceil(need.amount))
        ]
        return any(len(set(crew)) == len(crew) for crew in product(*candidates))

    def _can_take(self, person, stint):
        """Whether the person could do these entries of somebody else, besides all their own."""
        own = [(each.start, each.end) for each in self.by_person[person] if each.operation == stint[0].operation]
        return all(
            self._is_free(person, each.skill, each.share, each.start, each.end)
            and not _overlaps(own, each.start, each.end)
            for each in stint
        )

    def _is_free(self, person, skill, share, start, end):
        if skill not in self.problem.people[person].skills or _overlaps(self.problem.people[person].closed, start, end):
            return False
        entries = self.by_person[person]
        instants = {start, *(entry.start for entry in entries if start < entry.start < end)}
        taken = max(sum(entry.share for entry in entries if entry.start <= at < entry.end) for at in instants)
        return taken + share <= 1 + 1e-9

    def _step(self, operation):
        return self.problem.lots[self.layout.lot[operation]].route[self.layout.step[operation]]

    def _option(self, operation):
        return next(each for each in self._step(operation).options if each.machine == self.plan.machine[operation])

    def _needs(self, operation, phase):
        return [need for need in self._option(operation).skills if need.during in (phase, "both")]

    def _name(self, operation):
        lot, sublot, step = (each[operation] + 1 for each in (self.layout.lot, self.layout.sublot, self.layout.step))
        return f"lot number {lot}, sub-lot {sublot}, step {step}"


def _stints(entries):
    """An operation's entries, in lists that one person works in one role with nothing but pauses in between."""
    stints = []
    for entry in sorted(entries, key=lambda each: (each.person, each.start)):
        if stints and stints[-1][-1].person == entry.person and _follows(stints[-1][-1], entry, entries):
            stints[-1].append(entry)
        else:
            stints.append([entry])
    return stints


def _follows(before, after, entries):
    """Whether one entry goes on with the work of the other, as soon as anybody works on the operation again."""
    spans = [(each.start, each.end) for each in entries]
    return before.skill == after.skill and before.end <= after.start and not _overlaps(spans, before.end, after.start)


def _gaps(spans):
    edges = sorted({edge for span in spans for edge in span})
    return [gap for gap in pairwise(edges) if not _overlaps(spans, *gap)]


def _overlaps(spans, start, end):
    return any(max(first, start) < min(last, end) for first, last in spans)


def _hours(instant):
    return f"hour {instant / 3_600_000:g}"
