"""How long it takes to mount a fixture."""

from __future__ import annotations

from solver.kernels.jit import Record, Records, helper, inline
from solver.model.problem import ANY_FIXTURE, Changeover


def _pair(mounted: int, fixture: int) -> int:
    return (mounted - ANY_FIXTURE) * 2**31 + fixture - ANY_FIXTURE


def _home_slot(pair: int) -> int:
    return (pair >> 31) * 40503 + (pair & 0x7FFFFFFF) * 2654435761 >> 7


def changeover_table(changeovers: tuple[Changeover, ...]) -> list[tuple[int, int]]:
    """Open addressing, at most half full, so that a look-up always ends."""
    times = {_pair(each.from_fixture, each.to_fixture): each.time for each in changeovers}
    slots = 1 << (2 * len(times) - 1).bit_length() if times else 0
    table = [(-1, 0)] * slots
    for pair, time in times.items():
        slot = _home_slot(pair) % slots
        while table[slot][0] >= 0:
            slot = (slot + 1) % slots
        table[slot] = (pair, time)
    return table


_compiled_pair = inline(_pair)
_compiled_home_slot = inline(_home_slot)


@inline
def setup_time(changeovers: Records, machine: Record, mounted: int, fixture: int, usual: int) -> int:
    """The working time to get from the `mounted` fixture to `fixture`; `usual` is the option's setup time."""
    if mounted == fixture:
        return 0
    return _listed_time(changeovers, machine, mounted, fixture, usual) if machine.changeover_slots else usual


@helper
def _listed_time(changeovers: Records, machine: Record, mounted: int, fixture: int, usual: int) -> int:
    for rank in range(3 if machine.has_wildcards else 1):
        pair = _compiled_pair(ANY_FIXTURE if rank == 1 else mounted, ANY_FIXTURE if rank == 2 else fixture)
        slot = _compiled_home_slot(pair)
        while True:
            entry = changeovers[machine.first_changeover + (slot & (machine.changeover_slots - 1))]
            if entry.pair == pair:
                return int(entry.time)
            if entry.pair < 0:
                break
            slot += 1
    return usual
