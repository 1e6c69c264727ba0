"""The least run time of a portion at one step, whatever its split and its machines. Nothing here loads numba."""

from __future__ import annotations

from solver.bounds.sizes import Sizes
from solver.model.problem import Option, Problem


def least_share(problem: Problem, options: tuple[Option, ...], sizes: Sizes) -> int:
    """The run time that one of a step's machines cannot avoid for this portion."""
    share = least_work(problem, options, sizes) // min(len(options), sizes.most)
    if options[0].load_share and all(rooms := [option.most_units or 0 for option in options]):
        loads = -(-sizes.quantity // sum(rooms))
        return max(share, loads * min(option.duration(sizes.smallest) for option in options))
    return share


def least_work(problem: Problem, options: tuple[Option, ...], sizes: Sizes) -> int:
    """The portion's run time on all the step's machines together. A sub-lot's rounding may save half a millisecond.

    In a load a unit counts for its share of the room, since others may have the rest.
    """
    if any(problem.machines[option.machine].unlimited for option in options):
        return 0
    times = {
        (option.load_share * (1 - 2e-9) * option.duration(sizes.smallest), 0.0, sizes.quantity)
        if option.load_share
        else (option.unit_time, option.fixed_time, option.batch_size or sizes.quantity)
        for option in options
    }
    batches = max(sizes.fewest, -(-sizes.quantity // max(batch for _, _, batch in times)))
    work = sizes.quantity * min(times)[0] + batches * min(fixed for _, fixed, _ in times)
    if min(len(options), sizes.most) == 1:
        work = max(work, min(sizes.quantity * unit + sizes.fewest * fixed for unit, fixed, _ in times))
    rounding = sizes.most / 2 if any(unit % 1 or fixed % 1 for unit, fixed, _ in times) else 0
    return max(int(work - rounding), 0)
