"""A shop to schedule, as plain frozen classes.

Instants and durations are milliseconds, counted from instant 0. Machines and fixtures are indices.
Cost rates are per hour.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from solver.model.previous import Previous

HOUR = 3_600_000
NO_FIXTURE = -1
ANY_FIXTURE = -2
"""On one side of a changeover."""
FOREVER = 2**58
"""The end of a closed span that never ends."""

Span = tuple[int, int]
SplitRule = Literal["remainder_last", "balanced", "free"]
Phase = Literal["setup", "run", "both"]


def round_time(milliseconds: float) -> int:
    """To the nearest millisecond, halves up; a half that floats missed by a hair still goes up."""
    return math.floor(milliseconds + 0.5 + 1e-9 + abs(milliseconds) * 4e-16)


@dataclass(frozen=True, slots=True)
class Need:
    resource: int
    during: Phase = "both"
    amount: float = 1.0


@dataclass(frozen=True, slots=True)
class SkillNeed:
    skill: int
    during: Phase = "both"
    amount: float = 1.0
    """A share of one person's attention, up to 1, or a whole number of people."""


@dataclass(frozen=True, slots=True)
class Option:
    """One machine that can do a step. Run times are unrounded: a run is rounded once, as a whole."""

    machine: int
    unit_time: float = 0.0
    fixed_time: float = 0.0
    setup_time: int = 0
    """Applies when the fixture changes and the machine has no changeover for that pair."""
    batch_size: int | None = None
    """`fixed_time` is paid for every started batch of so many units, and not just once."""
    needs: tuple[Need, ...] = ()
    """All that it needs, the machine's own included. A resource stands at most once for each phase."""
    skills: tuple[SkillNeed, ...] = ()
    """The people that it needs, likewise."""
    load_share: float = 0.0
    """On a machine that works in loads: the share of a load's room that one unit takes. On any other it is 0.

    All options on such a machine have the same `needs` and `skills`, and no `batch_size`.
    """

    @property
    def most_units(self) -> int | None:
        """The largest sub-lot that fits into a load; None if any size can run."""
        is_limited = self.load_share and (self.unit_time or self.fixed_time)
        return math.floor((1 + 1e-15) / self.load_share + 1e-9) if is_limited else None

    def duration(self, quantity: int) -> int:
        batches = -(-quantity // self.batch_size) if self.batch_size else 1
        return round_time(batches * self.fixed_time + quantity * self.unit_time)


@dataclass(frozen=True, slots=True)
class After:
    """What a step takes from another lot: all of it, or `per_unit` for each of its own units."""

    lot: int
    per_unit: float | None = None
    lag: int = 0


@dataclass(frozen=True, slots=True)
class Use:
    """A run takes `per_unit` of the material for each of its units, at its start."""

    material: int
    per_unit: float


@dataclass(frozen=True, slots=True)
class Running:
    """A sub-lot that is on one of its step's machines at instant 0, already set up."""

    machine: int
    quantity: int
    remaining_time: int | None = None
    """Working time; the whole run without it."""


@dataclass(frozen=True, slots=True)
class Arriving:
    """A sub-lot that has passed the step before, and that its step cannot start on before `arrival`."""

    quantity: int
    arrival: int
    """At least 0."""


@dataclass(frozen=True, slots=True)
class Pin:
    """Binds a step's sub-lots that are not running: their machine, and the start of the first."""

    machine: int | None = None
    start: int | None = None


@dataclass(frozen=True, slots=True)
class Step:
    options: tuple[Option, ...]
    """The step's own machine first, then its alternatives. No machine stands twice."""
    fixture: int
    """At least 0. A lot without a named fixture has a number of its own."""
    transfer_time: int = 0
    may_pause: bool = True
    after: tuple[After, ...] = ()
    done: int = 0
    """Units that have passed it. Those done or running at a later step have too, whatever this says."""
    running: tuple[Running, ...] = ()
    pin: Pin = Pin()
    scrapped: int = 0
    """Units that were lost at this step. They have passed the steps before it, and are out of the plan."""
    arriving: tuple[Arriving, ...] = ()
    """The first step has none."""
    uses: tuple[Use, ...] = ()

    @property
    def begun(self) -> int:
        """The units that this step has started on and not passed on: those that are running or were scrapped."""
        return self.scrapped + sum(each.quantity for each in self.running)

    def arrival_after(self, end: int) -> int:
        """When a sub-lot that leaves this step at `end` is at the next one."""
        return end + self.transfer_time


@dataclass(frozen=True, slots=True)
class Lot:
    quantity: int
    route: tuple[Step, ...]
    release: int = 0
    """At least 0."""
    due: int | None = None
    due_window: int = 0
    earliness_cost: float = 0.0
    tardiness_cost: float = 1.0
    transfer_cost: float = 0.0
    min_count: int = 1
    max_count: int = 1
    """The limits on its count of sub-lots; neither exceeds `quantity`. `solver.model.splits` has the whole rule."""
    split_rule: SplitRule = "remainder_last"
    min_size: int = 1
    """Of a sub-lot, unless it is the only one."""
    max_size: int | None = None
    container_size: int = 1
    sublot_sizes: tuple[int, ...] = ()
    """If given, the only allowed split. A lot under way has none."""
    back_to_back: bool = False
    holding_cost: float = 0.0
    in_stock: int = 0
    delay_cost: float = 0.0
    """For each hour by which its last sub-lot ends after `due`, whatever the quantity."""
    late_fee: float = 0.0
    """Paid once if its last sub-lot ends after `due`."""
    makes: int | None = None
    """A material, to which each sub-lot adds its units when its last step ends."""

    def sizes(self, count: int, quantity: int | None = None) -> list[int]:
        """The sub-lots when the lot, or so many of its units, is split into `count`. A free split starts balanced."""
        quantity = self.quantity if quantity is None else quantity
        size, rest = divmod(-(-quantity // self.container_size), count)
        larger = 0 if self.split_rule == "remainder_last" else rest
        sizes = [size * self.container_size] * (count - larger) + [(size + 1) * self.container_size] * larger
        sizes[-1] += quantity - sum(sizes)
        return sizes


@dataclass(frozen=True, slots=True)
class Changeover:
    """One side may be `ANY_FIXTURE`. The pair outranks `to_fixture` alone, which outranks `from_fixture` alone."""

    from_fixture: int
    to_fixture: int
    time: int


@dataclass(frozen=True, slots=True)
class Machine:
    hourly_cost: float = 0.0
    initial_fixture: int = NO_FIXTURE
    changeovers: tuple[Changeover, ...] = ()
    closed: tuple[Span, ...] = ()
    """Sorted spans that are not empty, do not touch and do not start before 0. It is open at all other times.

    The last may end at `FOREVER`.
    """
    unlimited: bool = False
    """It takes any number of operations at once, mounts nothing and has no setups."""
    run_cost: float = 0.0


@dataclass(frozen=True, slots=True)
class Resource:
    capacity: float = 1.0
    closed: tuple[Span, ...] = ()
    """As for a machine."""


@dataclass(frozen=True, slots=True)
class Person:
    skills: frozenset[int]
    """Skills are numbers. One that only this person has stands for the person."""
    closed: tuple[Span, ...] = ()
    """When the person is away; as for a machine."""


@dataclass(frozen=True, slots=True)
class Receipt:
    quantity: float
    arrival: int
    """At least 0."""


@dataclass(frozen=True, slots=True)
class Material:
    on_hand: float = 0.0
    receipts: tuple[Receipt, ...] = ()
    lead_time: int = 30 * 24 * HOUR
    """The instant at which a shortage is made good."""


@dataclass(frozen=True, slots=True)
class Fixture:
    """A fixture of which there are only so many."""

    fixture: int
    copies: int


@dataclass(frozen=True, slots=True)
class Weights:
    penalty: float = 1.0
    setup: float = 1.0
    makespan: float = 0.0


@dataclass(frozen=True, slots=True)
class Problem:
    machines: tuple[Machine, ...]
    lots: tuple[Lot, ...]
    weights: Weights = Weights()
    setup_needs_parts: bool = False
    max_operations: int = 500_000
    """A plan has at most this many operations. Every lot at its `min_count` must fit."""
    resources: tuple[Resource, ...] = ()
    fixtures: tuple[Fixture, ...] = ()
    previous: Previous | None = None
    calendars_end: int | None = None
    """`closed` is known only up to this instant, so no plan goes beyond it. None if it is known for ever."""
    with_calendars: Callable[[int], Problem | None] | None = field(default=None, compare=False, repr=False)
    """Gives the same problem with calendars up to a later instant, or None if they cannot reach so far."""
    materials: tuple[Material, ...] = ()
    people: tuple[Person, ...] = ()
