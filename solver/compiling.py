"""Gets the searches ready. They, and numba with them, are imported on first use."""

from __future__ import annotations

import functools
import gc
import hashlib
import os
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

from solver.model.options import Algorithm, OnProgress, Options, Result, ShouldStop
from solver.model.problem import HOUR, Lot, Machine, Need, Option, Problem, Resource, Step, Weights

Search = Callable[[Problem, Options, ShouldStop | None, OnProgress | None], Result]

_ASSIST = "import sys; sys.path[:] = sys.argv[2:]; from solver.compiling import assist; assist(int(sys.argv[1]))"


def warm_up() -> None:
    """Compile the kernels of every search, or load them from the cache, so that no job has to wait for that."""
    # An assistant hands its work over through the cache, so it is of no use if that is read-only.
    if not (is_compiled() or (can_keep_kernels() and _compile_in_assistants())):
        _compile_the_rest()
    for algorithm in get_args(Algorithm):
        ready_search(algorithm)
    for mark in _marks():
        with suppress(OSError):  # Without its mark, a start is only announced as slower than it is.
            mark.parent.mkdir(parents=True, exist_ok=True)
            mark.touch()


def is_compiled() -> bool:
    """Whether `warm_up` will find its kernels in the cache. It loads none of them."""
    return all(os.path.exists(mark) for mark in _marks())  # `Path.exists` raises for a folder that is not readable.


def can_keep_kernels() -> bool:
    """Whether the cache can be written. If it cannot, what it lacks is compiled again in every process."""
    from solver.kernel_cache import is_writable

    return all(is_writable(mark.parent) for mark in _marks())


@functools.cache
def ready_search(algorithm: Algorithm) -> Search:
    search = _search(algorithm)
    if algorithm == "auto":
        _compile_sketching()
    for problem in _tiny_shops():
        search(problem, Options(algorithm, max_evaluations=2000), None, None)
    return search


def assist(half: int) -> None:
    """Compile half of the kernels into the cache. The process ends with its input, so it never outlives its parent."""

    def await_orphaning() -> None:
        os.read(0, 1)
        os._exit(1)

    threading.Thread(target=await_orphaning, daemon=True).start()
    gc.disable()
    (_compile_annealer, _compile_the_rest)[half]()
    os._exit(0)


def _compile_in_assistants() -> bool:
    """Gives whether both succeeded. If not, this process compiles what is missing, and shows the error.

    numba compiles one kernel at a time in a process, and keeps the memory that it took for that.
    """
    streams: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with suppress(OSError), ExitStack() as stack:
        commands = [[sys.executable, "-c", _ASSIST, str(half), *sys.path] for half in range(2)]
        assistants = [stack.enter_context(subprocess.Popen(each, **streams)) for each in commands]
        return [assistant.wait() for assistant in assistants] == [0, 0]
    return False


def _compile_annealer() -> None:
    """The lower bound, which the whole search needs, is left to the other assistant."""
    from solver.kernels.rng import new_rng
    from solver.rules.packing import pack_shop
    from solver.search.engine import Engine
    from solver.search.tuning import Tuning

    Engine(pack_shop(_tiny_shops()[0]), new_rng(0), Tuning()).save()


def _compile_the_rest() -> None:
    from solver.explaining import explain
    from solver.makespan import Proposer
    from solver.rules.packing import pack_shop

    ready_search("ga")
    problem = _tiny_shops()[1]
    proposer = Proposer(problem, pack_shop(problem), 0, 0)
    for _ in range(50):
        proposer.advance(100, 0.5)
    _compile_sketching()
    problem = _tiny_shops()[0]
    explain(problem, ready_search("ga")(problem, Options("ga", max_evaluations=1), None, None).plan, [0])


def _compile_sketching() -> None:
    """With a sketch of one visit. A real one is made by the annealer, which the other assistant compiles."""
    import numpy as np

    from solver.kernels.rng import new_rng
    from solver.rules.packing import pack_shop
    from solver.sketching.campaigns import Campaigns
    from solver.sketching.orders import Orders
    from solver.sketching.sketch import LINK, OPENING, STRAND, VISIT, new_sketch
    from solver.sketching.sweeps import Sweeps

    shop, strands, visits = pack_shop(_tiny_shops()[0]), np.zeros(1, STRAND), np.zeros(1, VISIT)
    strands["visit_count"] = visits["stop"] = visits["units"] = visits["first_size"] = visits["last_size"] = 1
    sketch = new_sketch(
        shop,
        strands,
        visits,
        np.zeros(0, LINK),
        np.ones(len(shop.machines)),
        np.zeros(len(shop.machines), OPENING),
        1.0,
        0.0,
    )
    for kind in (Orders, Sweeps, Campaigns):
        kind(shop, sketch, np.zeros(1, np.int64), new_rng(0), 1.0, 0).advance(1, 0.0)


def _search(algorithm: Algorithm) -> Search:
    from solver.ga import driver as ga
    from solver.search import driver as auto

    searches: dict[Algorithm, Search] = {"ga": ga.run, "auto": auto.run}
    return searches[algorithm]


def _tiny_shops() -> list[Problem]:
    """By cost, by makespan and in the paper's shop. Their bounds are too low to end a search early."""
    routes = [[(0, 3), (1, 2), (2, 4)], [(0, 2), (2, 5), (1, 3)], [(1, 4), (0, 4), (2, 2)], [(2, 3), (1, 5), (0, 3)]]
    lots = tuple(
        Lot(2, tuple(Step((Option(machine, float(hours * HOUR)),), fixture) for machine, hours in route))
        for fixture, route in enumerate(routes)
    )
    with_dues = tuple(replace(lot, due=20 * HOUR, earliness_cost=1.0, max_count=2) for lot in lots)
    either = Lot(
        1, (Step((Option(0, 40.0 * HOUR, needs=(Need(0),)), Option(1, 40.0 * HOUR, needs=(Need(0),))), len(lots)),)
    )
    return [
        Problem((Machine(closed=((5 * HOUR, 6 * HOUR),)),) * 3, with_dues),
        Problem((Machine(),) * 3, (*lots, either, either, either), Weights(0.0, 0.0, 1.0), resources=(Resource(),)),
        Problem((Machine(),) * 3, with_dues),
    ]


def _marks() -> list[Path]:
    """A file in each package's cache folder, named by what else numba tells its entries apart by."""
    from llvmlite.binding import get_host_cpu_features, get_host_cpu_name

    from solver.kernel_cache import cache_folder

    root = Path(__file__).parent
    host = (sys.version_info[:2], get_host_cpu_name(), get_host_cpu_features().flatten())
    name = f"compiled-{hashlib.sha256(repr(host).encode()).hexdigest()[:16]}"
    return [cache_folder(init.parent) / name for init in root.glob("*/__init__.py") if init.parent.name != "model"]
