"""The plan before, as far as a new one must respect it. Times count from the new plan's instant 0."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple


class OldStint(NamedTuple):
    person: int
    skill: int
    """-1 if the shop no longer has it."""
    is_run: bool
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class OldOperation:
    step: int
    machine: int
    """-1 if the shop no longer has it."""
    start: int
    end: int
    staff: tuple[OldStint, ...] = ()
    """What people have yet to do on it, or on its load. A stint that is past has shrunk to instant 0."""


@dataclass(frozen=True, slots=True)
class OldSublot:
    quantity: int
    operations: tuple[OldOperation, ...]


@dataclass(frozen=True, slots=True)
class OldStep:
    """A step has moved if its sub-lots that are not running have other machines, or the first starts far off."""

    machines: frozenset[int]
    start: int


@dataclass(frozen=True, slots=True)
class Previous:
    sublots: Mapping[int, tuple[OldSublot, ...]]
    """By lot."""
    steps: Mapping[tuple[int, int], OldStep]
    """By lot and step. A step that is not here cannot move."""
    freeze: int = 0
    change_cost: float = 0.0
    tolerance: int = 8 * 3_600_000
