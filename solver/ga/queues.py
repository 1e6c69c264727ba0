"""The decoder's two priority queues. Neither branches on its data: a wrong guess costs more than a whole update."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import intrinsic
from numpy.typing import NDArray

from solver.kernels.jit import Record, inline
from solver.kernels.shop import NEVER
from solver.model.plan import Ints

Bits = NDArray[np.uint64]


def _select(typing_context: Any, condition: Any, yes: Any, no: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        chosen = builder.select(*arguments)
        chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
        return chosen

    return yes(condition, yes, yes), generate


select = cast(Callable[[bool, int, int], int], intrinsic(_select))
"""`yes if condition else no`, which the compiler may not turn into a branch."""


class Agenda(NamedTuple):
    """A tournament tree with one event, or none, for each owner. Entry 1 is the earliest."""

    times: Ints
    owners: Bits


def new_agenda(owners: int) -> Agenda:
    nodes = 2 << (owners - 1).bit_length()
    return Agenda(np.full(nodes, NEVER), np.zeros(nodes, np.uint64))


@inline
def set_event(agenda: Agenda, owner: int, time: int) -> None:
    """Replace the owner's event; `NEVER` removes it."""
    winner: Any = np.uint64(owner)
    node = np.uint64(len(agenda.times) // 2) + winner
    while True:
        agenda.times[node], agenda.owners[node] = time, winner
        if node == 1:
            return
        rival = node ^ np.uint64(1)
        loses = agenda.times[rival] < time
        time, winner = select(loses, agenda.times[rival], time), select(loses, agenda.owners[rival], winner)
        node >>= np.uint64(1)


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
