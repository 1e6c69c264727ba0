"""The lots that were ahead of one that waited."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from app.reporting.replanning.floor import Floor, OpenTime
from app.reporting.replanning.replaying import Replay
from solver.model.plan import Ints
from solver.model.problem import Span


class Holders:
    """Of one machine, resource or fixture, or of the people with one skill, over the whole plan."""

    def __init__(self, lots: Ints, starts: Ints, ends: Ints, open_time: OpenTime) -> None:
        order = np.argsort(starts, kind="stable")
        self._lots, self._open_time = lots[order], open_time
        self._worked = open_time.until_each(np.stack((starts[order], ends[order])))
        self._firsts: list[int] = starts[order].tolist()
        self._reaches: list[int] = np.maximum.accumulate(ends[order]).tolist()

    def lots(self, spans: list[Span]) -> list[int]:
        """Those that held it within these spans, the longest first."""
        among = slice(bisect_right(self._reaches, spans[0][0]), bisect_left(self._firsts, spans[-1][1]))
        edges = [self._open_time.until(instant) for span in spans for instant in span]
        lengths = ((edges[at] - edges[at - 1]) * (at % 2) for at in range(1, len(edges)))
        before, after = np.interp(self._worked[:, among], edges, list(accumulate(lengths, initial=0)))
        return _largest_first(self._lots[among], after - before)


class Takers:
    """Of one material, over the whole plan."""

    def __init__(self, lots: Ints, starts: Ints, quantities: list[float]) -> None:
        order = np.argsort(starts, kind="stable")
        self._lots, self._quantities = lots[order], np.array(quantities)[order]
        self._starts: list[int] = starts[order].tolist()

    def lots(self, spans: list[Span]) -> list[int]:
        """Those that took some before these spans were over, the largest taker first."""
        count = bisect_left(self._starts, spans[-1][1])
        return _largest_first(self._lots[:count], self._quantities[:count])


class Ahead:
    """Each thing's holders or takers are sorted when a late lot first asks for them."""

    def __init__(self, floor: Floor, replay: Replay) -> None:
        self._floor, self._replay = floor, replay
        self._known: dict[tuple[str, int], Holders | Takers] = {}

    def lots(self, kind: str, subject: int, spans: list[Span]) -> list[int]:
        """By number. The kind and the subject are those of a `Wait`."""
        floor, replay = self._floor, self._replay
        if kind == "load":
            last = replay.runs[subject]
            return [*dict.fromkeys(floor.lot_numbers[run.lot] for run in (last, *floor.loads[last.machine, last.load]))]
        if kind not in ("machine", "resource", "fixture", "person", "material"):
            return []
        if (kind, subject) not in self._known:
            self._known[kind, subject] = self._of(kind, subject)
        return self._known[kind, subject].lots(spans)

    def _of(self, kind: str, subject: int) -> Holders | Takers:
        floor, replay = self._floor, self._replay
        if kind == "material":
            operations, quantities = replay.explanation.takes(subject)
            return Takers(replay.lots[operations], replay.starts[operations], quantities)
        operations, starts, ends = replay.explanation.holds(kind, subject)
        machine = floor.request.machines[subject].id if kind == "machine" else None
        return Holders(
            replay.lots[operations], starts, ends, floor.open_time(machine, [subject] * (kind == "resource"))
        )


def _largest_first(lots: Ints, amounts: NDArray[np.float64]) -> list[int]:
    totals = np.bincount(lots, amounts)
    found = totals.nonzero()[0]
    largest_first: list[int] = found[(-totals[found]).argsort(kind="stable")].tolist()
    return largest_first
