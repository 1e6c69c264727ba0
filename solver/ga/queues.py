"""The decoder's two priority queues. Neither branches on its data: a wrong guess costs more than a whole update."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import intrinsic
from numpy.typing import NDArray

from solver.kernels.jit import Record, inline
from solver.model.plan import Ints
from solver.rules.shop import NEVER

Bits = NDArray[np.uint64]


def _select(typing_context: Any, condition: Any, yes: Any, no: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        chosen = builder.select(*arguments)
        chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
        return chosen

    return yes(condition, yes, yes), generate


select = cast(Callable[[bool, int, int], int], intrinsic(_select))
"""`yes if condition else no`, which the compiler may not turn into a branch."""


NO_EVENT = 2**63 - 1


class Agenda(NamedTuple):
    """A tournament tree with one event, or none, for each owner. Entry 1 is the earliest, and of those the lowest.

    A key is a time with the owner in its last `shift` bits, so that one comparison orders both.
    """

    keys: Ints
    leaves: int
    shift: int


def new_agenda(owners: int, most_owners: int) -> Agenda:
    """Agendas for the same `most_owners` have comparable keys."""
    leaves = 1 << (owners - 1).bit_length()
    return Agenda(np.full(2 * leaves, NO_EVENT), leaves, most_owners.bit_length())


def latest_event(most_owners: int) -> int:
    return (NO_EVENT >> most_owners.bit_length()) - 1


@inline
def first_key(agenda: Agenda) -> int:
    return int(agenda.keys[1])


@inline
def time_of(agenda: Agenda, key: int) -> int:
    return key >> agenda.shift


@inline
def owner_of(agenda: Agenda, key: int) -> int:
    return key & ((1 << agenda.shift) - 1)


@inline
def set_event(agenda: Agenda, owner: int, time: int) -> None:
    """Replace the owner's event; `NEVER` removes it."""
    keys, node, key = agenda.keys, agenda.leaves + owner, NO_EVENT if time == NEVER else time << agenda.shift | owner
    while True:
        keys[node] = key
        if node == 1:
            return
        rival = keys[node ^ 1]
        key = select(rival < key, rival, key)
        node >>= 1


# A queue is a set of places in a preference list: a bit a place, in words from `queue.first_word`,
# and a bit for each word that is not empty, from `queue.first_summary`. `queue.head` is the first of them.
# The place after the list's last, `queue.end`, never leaves the set: it is the head of an empty queue.


@inline
def enqueue(bits: Bits, queue: Record, place: int) -> None:
    bits[np.uint64(queue.first_word + (place >> 6))] |= np.uint64(1 << (place & 63))
    bits[np.uint64(queue.first_summary + (place >> 12))] |= np.uint64(1 << (place >> 6 & 63))
    queue.head = select(place < queue.head, place, queue.head)


@inline
def dequeue(bits: Bits, queue: Record, place: int) -> None:
    word = np.uint64(queue.first_word + (place >> 6))
    bits[word] ^= np.uint64(1 << (place & 63))
    emptied = bits[word] == 0
    bits[np.uint64(queue.first_summary + (place >> 12))] ^= np.uint64(emptied << (place >> 6 & 63))
    queue.head = _first_place(bits, queue)


@inline
def _first_place(bits: Bits, queue: Record) -> int:
    summary = 0
    while not bits[np.uint64(queue.first_summary + summary)]:
        summary += 1
    word = 64 * summary + np.int64(trailing_zeros(bits[np.uint64(queue.first_summary + summary)]))
    return int(64 * word + np.int64(trailing_zeros(bits[np.uint64(queue.first_word + word)])))
