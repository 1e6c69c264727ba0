"""Gets the searches ready. They, and numba with them, are imported on first use."""

from __future__ import annotations

import functools
import hashlib
import os
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import get_args

from solver.problem import HOUR, Lot, Machine, Option, Problem, Step, Weights
from solver.search import Algorithm, OnProgress, Options, Result, ShouldStop

Search = Callable[[Problem, Options, ShouldStop | None, OnProgress | None], Result]

_ASSIST = "import sys; sys.path[:] = sys.argv[1:]; from solver.compiling import assist; assist()"


def warm_up() -> None:
    """Compile the kernels of every search, or load them from the cache, so that no job has to wait for that."""
    if not is_compiled():
        with _assistant():
            _compile_annealer()
    for algorithm in get_args(Algorithm):
        ready_search(algorithm)
    for mark in _marks():
        with suppress(OSError):  # Without its mark, a start is only announced as slower than it is.
            mark.parent.mkdir(parents=True, exist_ok=True)
            mark.touch()


def is_compiled() -> bool:
    """Whether `warm_up` will find its kernels in the cache. It loads none of them."""
    return all(mark.exists() for mark in _marks())


@functools.cache
def ready_search(algorithm: Algorithm) -> Search:
    search = _search(algorithm)
    for problem in _tiny_shops():
        search(problem, Options(algorithm, max_evaluations=2000), None, None)
    return search


def assist() -> None:
    """Compile the other kernels into the cache. Its process ends with its input, so it never outlives its parent."""

    def await_orphaning() -> None:
        os.read(0, 1)
        os._exit(1)

    threading.Thread(target=await_orphaning, daemon=True).start()
    ready_search("ga")
    _search("auto")(_tiny_shops()[1], Options(max_evaluations=2000), None, None)


@contextmanager
def _assistant() -> Iterator[None]:
    """numba compiles one kernel at a time in a process. Should this one fail, its kernels are compiled here later."""
    from solver.kernels.jit import cache_root

    try:
        process = subprocess.Popen(
            [sys.executable, "-c", _ASSIST, *sys.path],
            env=os.environ | {"LOTSTREAM_CACHE_DIR": str(cache_root())},
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
    except OSError:
        yield
        return
    with process:
        yield
        process.wait()


def _compile_annealer() -> None:
    from solver.auto.tuning import Tuning
    from solver.auto.walker import Annealer
    from solver.kernels.shop import pack_shop

    annealer = Annealer(pack_shop(_tiny_shops()[0]), Tuning(), bound=0.0, effort=1.0, threads=1, seed=0, thread=0)
    while not annealer.news:
        annealer.advance(2000, 0.0)


def _search(algorithm: Algorithm) -> Search:
    from solver.auto import driver as auto
    from solver.ga import driver as ga

    searches: dict[Algorithm, Search] = {"ga": ga.run, "auto": auto.run}
    return searches[algorithm]


def _tiny_shops() -> list[Problem]:
    """One for each kind of search: by cost and by makespan. Their lower bounds are too low to end a search early."""
    routes = [[(0, 3), (1, 2), (2, 4)], [(0, 2), (2, 5), (1, 3)], [(1, 4), (0, 4), (2, 2)], [(2, 3), (1, 5), (0, 3)]]
    lots = tuple(
        Lot(2, tuple(Step((Option(machine, float(hours * HOUR)),), fixture) for machine, hours in route))
        for fixture, route in enumerate(routes)
    )
    with_dues = tuple(replace(lot, due=20 * HOUR, earliness_cost=1.0, max_count=2) for lot in lots)
    either = Lot(1, (Step((Option(0, 40.0 * HOUR), Option(1, 40.0 * HOUR)), len(lots)),))
    return [
        Problem((Machine(closed=((5 * HOUR, 6 * HOUR),)),) * 3, with_dues),
        Problem((Machine(),) * 3, (*lots, either, either, either), Weights(0.0, 0.0, 1.0)),
    ]


def _marks() -> list[Path]:
    """A file in each package's cache folder, named by what else numba tells its entries apart by."""
    from llvmlite.binding import get_host_cpu_features, get_host_cpu_name

    from solver.kernels.jit import cache_folder

    root = Path(__file__).parent
    host = (str(root), sys.version_info[:2], get_host_cpu_name(), get_host_cpu_features().flatten())
    name = f"compiled-{hashlib.sha256(repr(host).encode()).hexdigest()[:16]}"
    return [cache_folder(init.parent) / name for init in root.glob("*/__init__.py")]
