"""The lots of a request, their routes, and how far they have come."""

from __future__ import annotations

from pydantic import Field

from app.schemas.base import Input
from app.schemas.fields import Amount, Count, Duration, Id, Metadata, Name, Rate, SplitRule, Timestamp, Units
from app.schemas.materials import Use
from app.schemas.shop import MOST_NEEDS, Need


class After(Input):
    """What a step takes from another lot."""

    lot: Id
    """A lot's id."""
    per_unit: Amount | None = None
    """Units of that lot for each unit of this one, so that an assembly can start on the first sub-lots of its parts.
    Without it, the step waits until all of that lot is finished."""
    lag: Duration = 0.0
    """Clock time from the end of those units to the start of the run, in `time_unit`. It does not delay stock."""


class Running(Input):
    """A sub-lot that is on a machine at instant 0, already set up. It stays a sub-lot for the rest of the route."""

    machine: Id | None = None
    """One of the step's machines. Default: the step's own, unless that is a group."""
    quantity: Count
    """Its units."""
    remaining_time: Duration | None = None
    """Working time until it ends, in `time_unit`. Default: the whole run."""


class Arriving(Input):
    """A sub-lot that has passed the step before and is still on its way, such as one that cures or is at a
    subcontractor. It stays a sub-lot for the rest of the route. Give `arrival` or `arrival_at`."""

    quantity: Count
    """Its units."""
    arrival: float | None = None
    """When the step can start on it, in `time_unit` from instant 0. An earlier instant counts as 0."""
    arrival_at: Timestamp | None = None
    """ISO 8601, in place of `arrival`. A bare date is the start of that day."""


class Pin(Input):
    """Binds the sub-lots of a step that are not running. Give a machine, a start, or both."""

    machine: Id | None = None
    """One of the step's machines, on which they all run."""
    start: float | None = None
    """Exactly when the first of their runs starts, in `time_unit` from instant 0."""
    start_at: Timestamp | None = None
    """ISO 8601, in place of `start`."""


class Alternative(Input):
    """Another machine that can do a step. Each sub-lot picks its own."""

    machine: Id
    """A machine's id, or a group, which stands for each of its machines."""
    unit_time: Duration | None = None
    """Run time for each unit on this machine, in `time_unit`. Default: the step's."""
    fixed_time: Duration | None = None
    """Run time for each sub-lot on this machine, in `time_unit`. Default: the step's."""
    setup_time: Duration | None = None
    """In `time_unit`. Default: this machine's, not the step's."""
    batch_size: Count | None = None
    """The units in a batch on this machine. Default: the step's."""
    needs: list[Need] | None = Field(None, max_length=MOST_NEEDS)
    """The people and tools that it needs on this machine. Default: the step's."""
    unit_size: Amount | None = None
    """The room that one unit takes in a load of this machine. Default: the step's."""


class Step(Input):
    """One stage of a route. A sub-lot runs for `fixed_time + quantity * unit_time`; give at least one of the two."""

    machine: Id
    """A machine's id, or a group, which stands for each of its machines."""
    unit_time: Duration | None = None
    """Run time for each unit, in `time_unit`. Default: 0."""
    fixed_time: Duration | None = None
    """Run time for each sub-lot whatever its size, as in an oven, in `time_unit`. Default: 0."""
    name: Name | None = None
    """Echoed in the schedule. Names may repeat."""
    fixture: Id | None = None
    """The fixture for this step. Default: the lot's."""
    setup_time: Duration | None = None
    """Working time to mount the fixture, in `time_unit`. Default: the machine's."""
    transfer_time: Duration = 0.0
    """Clock time before the next step can start, in `time_unit`: transport or cooling. It holds no machine."""
    alternatives: list[Alternative] = Field(default_factory=list, fail_fast=True)
    """Other machines that can do the step."""
    batch_size: Count | None = None
    """`fixed_time` is paid for every started batch of so many units, and not once for the sub-lot."""
    may_pause: bool = True
    """If false, no closed time falls inside a run. Its setup may still pause."""
    needs: list[Need] = Field(default_factory=list, max_length=MOST_NEEDS)
    """People and tools. For a resource or a skill that is named here, these entries replace the machine's."""
    after: list[After] = Field(default_factory=list, max_length=1000)
    """What it takes from other lots."""
    metadata: Metadata = Field(default_factory=dict)
    """Your own keys and values, which come back with the step's operations."""
    done: Units = 0
    """Units that have passed this step good. Those that are done, running, arriving or scrapped at a later step have
    passed it too."""
    running: list[Running] = Field(default_factory=list, max_length=1000)
    """Sub-lots that are on a machine at instant 0."""
    pin: Pin | None = None
    """Fixes its machine or its start."""
    scrapped: Units | None = None
    """Units that were lost at this step. They have passed the steps before it, and are not made again. Default: 0."""
    arriving: list[Arriving] | None = Field(None, max_length=1000)
    """Sub-lots that have passed the step before, and are still on their way to this one. The first step has none."""
    code: Id | None = None
    """The ERP's own number for the step, such as `020`; unique in its route. It comes back with the step's operations,
    and `previous` matches steps by it."""
    uses: list[Use] | None = Field(None, max_length=1000)
    """The materials that it takes. Units that are done, running or scrapped here have taken theirs already."""
    unit_size: Amount | None = None
    """The room that one unit takes on a machine that works in loads. Default: 1."""


class LotDefaults(Input):
    """Values for the lots that do not give their own."""

    due_window: Duration | None = None
    """Time before the due instant in which a sub-lot is not early, in `time_unit`.
    Default: 0, or the whole day where `due_at` is a bare date."""
    earliness_cost: Rate | None = None
    """For each unit and hour early. Default: 0."""
    tardiness_cost: Rate | None = None
    """For each unit and hour late. Default: 1, or 0 if the lot has a `delay_cost` or a `late_fee`."""
    transfer_cost: Rate | None = None
    """For each move of one sub-lot to its next step. Default: 0."""
    max_sublots: Count | None = None
    """The most sub-lots that the solver may choose. Default: 30."""
    min_sublot_size: Count | None = None
    """The fewest units that the solver may put in a sub-lot. One sub-lot is always allowed. Default: 1."""
    split_rule: SplitRule | None = None
    """How 10 units fall into 4 sub-lots: `remainder_last` gives 2, 2, 2, 4 and `balanced` 2, 2, 3, 3.
    With `free` the solver chooses the sizes. Default: `remainder_last`."""
    max_sublot_size: Count | None = None
    """No sub-lot is larger. It outranks `max_sublots` and `min_sublot_size`."""
    container_size: Count | None = None
    """The split rule counts containers of so many units; the last sub-lot gets the part-filled one. Default: 1."""
    back_to_back: bool | None = None
    """If true, the sub-lots pass each step on one machine, with no other work or idle time between them.
    Default: false."""
    holding_cost: Rate | None = None
    """For each unit and hour, from the start of a sub-lot's first run to the end of its last. Default: 0."""
    delay_cost: Rate | None = None
    """For each hour by which the lot's last sub-lot ends late, whatever the quantity. Default: 0."""
    late_fee: Rate | None = None
    """Paid once if the lot's last sub-lot ends late. Default: 0."""
    importance: Amount | None = None
    """Multiplies `tardiness_cost`, `delay_cost` and `late_fee`. Default: 1."""


class Lot(LotDefaults):
    """An order for a quantity of one part. It is split once, for its whole route."""

    id: Id
    """Unique among the lots."""
    quantity: Units
    """Whole units. A lot of none is left out of the plan, with a warning."""
    route: list[Step] = Field(min_length=1, fail_fast=True)
    """The steps, in order. A route may skip machines and revisit them."""
    fixture: Id | None = None
    """Lots with the same fixture follow each other without a setup. Default: one that no other lot has."""
    due: float | None = None
    """In `time_unit` from instant 0; it may be negative. Without it or `due_at`, the lot is never early or late."""
    due_at: Timestamp | None = Field(None, examples=["2027-01-08"])
    """ISO 8601, in place of `due`. A bare date is the end of that day."""
    release: float | None = None
    """When its material is there, in `time_unit` from instant 0. An earlier instant counts as 0. Default: 0."""
    release_at: Timestamp | None = None
    """ISO 8601, in place of `release`. A bare date is the start of that day."""
    sublots: Count | None = None
    """An exact number of sub-lots, at most `quantity`. It overrides `max_sublots` and `min_sublot_size`."""
    sublot_sizes: list[Count] | None = Field(None, min_length=1, max_length=100_000)
    """The exact sizes, whatever the limits say. They add up to `quantity`."""
    in_stock: Units = 0
    """Finished units besides `quantity`, for the steps that take from this lot. Count them as they stood before those
    steps began: what their done, running and scrapped units have taken is subtracted from it."""
    metadata: Metadata = Field(default_factory=dict)
    """Your own keys and values, which come back with the lot."""
    makes: Id | None = None
    """A material's id. Each sub-lot adds its units to that material when its last step ends."""
