"""The decoders' two priority queues. Neither branches on its data: a wrong guess costs more than a whole update."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import intrinsic
from numpy.typing import NDArray

from solver.kernels.jit import Record, helper, inline
from solver.model.plan import Ints

Bits = NDArray[np.int64]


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
    """A tournament tree with one event, or none, in each leaf. Entry 1 is the earliest, and of those the lowest.

    A key is a time with the event's number in its last `shift` bits, so that one comparison orders both.
    """

    keys: Ints
    leaves: int
    shift: int


def new_agenda(least_leaves: int, events: int) -> Agenda:
    """Agendas for the same number of `events` have comparable keys."""
    leaves = 1 << (least_leaves - 1).bit_length()
    return Agenda(np.full(2 * leaves, NO_EVENT), leaves, events.bit_length())


def latest_time(events: int) -> int:
    return (NO_EVENT >> events.bit_length()) - 1


@inline
def first_key(agenda: Agenda) -> int:
    return int(agenda.keys[1])


@inline
def key_of(agenda: Agenda, event: int, time: int) -> int:
    return time << agenda.shift | event


@inline
def time_of(agenda: Agenda, key: int) -> int:
    return key >> agenda.shift


@inline
def event_of(agenda: Agenda, key: int) -> int:
    return key & ((1 << agenda.shift) - 1)


@inline
def set_key(agenda: Agenda, leaf: int, key: int) -> int:
    """Replace the leaf's event; `NO_EVENT` removes it. Returns the first key."""
    keys, node = agenda.keys, agenda.leaves + leaf
    while True:
        keys[node] = key
        if node == 1:
            return key
        rival = keys[node ^ 1]
        key = select(rival < key, rival, key)
        node >>= 1


# A queue is a set of places in a preference list: a bit a place, in words from `queue.first_word`. `queue.summary` has
# a bit for each group of 2 ** `queue.group` words that may hold any. `queue.head` is the first place.
# The place after the list's last, `queue.end`, never leaves the set: it is the head of an empty queue.


@inline
def enqueue(bits: Bits, queue: Record, place: int) -> None:
    queue.summary |= 1 << (place >> 6 >> queue.group)
    queue.head = select(place < queue.head, place, queue.head + 0)
    bits[queue.first_word + (place >> 6)] |= 1 << (place & 63)


@inline
def dequeue(bits: Bits, queue: Record, place: int) -> None:
    word = bits[queue.first_word + (place >> 6)] ^ 1 << (place & 63)
    bits[queue.first_word + (place >> 6)] = word
    if queue.group:
        _find_head(bits, queue)
    else:
        queue.summary = summary = queue.summary ^ (word == 0) << (place >> 6)
        first = trailing_zeros(summary)
        queue.head = 64 * first + trailing_zeros(bits[queue.first_word + first])


@helper
def _find_head(bits: Bits, queue: Record) -> None:
    """No place before the old head is left."""
    word = queue.head >> 6
    while not bits[queue.first_word + word]:
        word += 1
        if not word & ((1 << queue.group) - 1):
            queue.summary &= -1 << (word >> queue.group)
            word = trailing_zeros(queue.summary) << queue.group
    queue.head = 64 * word + trailing_zeros(bits[queue.first_word + word])
