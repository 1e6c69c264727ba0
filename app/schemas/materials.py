"""The materials of a request, and what its steps use of them."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from app.schemas.base import Input
from app.schemas.fields import Amount, Duration, Id, Timestamp

MOST_QUANTITY = 1e12
Quantity = Annotated[float, Field(ge=0, le=MOST_QUANTITY)]


class Receipt(Input):
    """A delivery that is on order. Give `arrival` or `arrival_at`."""

    quantity: Quantity
    """In the material's own unit."""
    arrival: float | None = None
    """In `time_unit` from instant 0. An earlier instant counts as 0."""
    arrival_at: Timestamp | None = None
    """ISO 8601, in place of `arrival`. A bare date is the start of that day."""


class Material(Input):
    """An item that steps use. It is in stock, on order, or made by lots. The solver chooses who gets it first."""

    id: Id
    """Unique among the materials."""
    on_hand: Quantity = 0.0
    """What is on the shelf at instant 0. It may be a fraction."""
    receipts: list[Receipt] = Field(default_factory=list, max_length=10_000)
    """What will be delivered."""
    lead_time: Duration | None = None
    """Clock time from instant 0 until a shortage can be made good, in `time_unit`. Default: 30 days."""


class Use(Input):
    """What a step takes of a material, at the start of each run."""

    material: Id
    """A material's id."""
    per_unit: Amount
    """How much of it for each unit of the run."""
