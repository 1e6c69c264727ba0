"""Measure the solver beside its peers and another checkout. Tables go to stdout, progress to stderr."""

from __future__ import annotations

import argparse
import importlib.util
from collections.abc import Callable, Iterator
from pathlib import Path

import solver
from benchmarks import books, due_dates, moves, quality, speed, strain
from benchmarks.bench import OTHER, OURS, PEERS, Bench
from benchmarks.checkout import Checkout
from benchmarks.markdown import with_section
from benchmarks.records import RECORDS
from benchmarks.runs import Runs

Suite = Callable[[Bench], Iterator[str]]

OWN_SUITES: tuple[Suite, ...] = (
    *(books.books, books.posted, books.spread, books.cores, books.streaming, books.fresh, books.compiling),
    *(books.plant_books, books.ample, strain.plant_strain, moves.moves),
    *(speed.scale, speed.calendars, speed.schedules, speed.decoder, strain.strain),
)
PUBLIC_SUITES: tuple[Suite, ...] = (
    *(quality.downtime, quality.splitting, quality.sublots, quality.operators, quality.one_machine),
    *(quality.optima, quality.makespan, quality.tardiness, quality.flexible, quality.plant, quality.paper),
    *(due_dates.flow, due_dates.changeovers, due_dates.large_due, due_dates.long_routes),
)
SUITES = {suite.__name__: suite for suite in (*OWN_SUITES, *PUBLIC_SUITES)}


def main(arguments: list[str] | None = None) -> None:
    given = _parse(arguments)
    other = Checkout(given.against, given.against_name) if given.against else None
    bench = Bench(
        *(given.data, tuple(given.solvers), tuple(given.seeds), given.threads, given.time_factor),
        *(tuple(given.only), other, given.long, Runs(given.keep), given.records),
    )
    solver.warm_up()
    try:
        for name in given.suites:
            _show(name, bench, given.write)
    finally:
        for checkout in (bench.here, other):
            if checkout:
                checkout.close()


def _show(name: str, bench: Bench, page: Path | None) -> None:
    print(f"## {name}", end="\n\n", flush=True)
    tables = []
    for table in SUITES[name](bench):
        print(table, end="\n\n", flush=True)
        tables.append(table)
    if page and tables:
        seeds = ("Seeds " if len(bench.seeds) > 1 else "Seed ") + ", ".join(map(str, bench.seeds))
        factor = f"; {bench.time_factor:g} times the time" if bench.time_factor != 1 else ""
        page.write_text(with_section(page.read_text(), name, "\n\n".join([*tables, f"{seeds}{factor}."])))


def _parse(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    solvers, add = [*OURS, OTHER, *PEERS], parser.add_argument
    add("--data", type=Path, help="the folder of the public instances; see docs/benchmarks.md")
    add("--suites", nargs="+", choices=SUITES, help="default: all that have their data")
    add("--only", nargs="+", default=["*"], metavar="PATTERN", help="the instances to run, such as 'plain-*'")
    add("--solvers", nargs="+", choices=solvers, default=solvers, help="`other` is `auto` in the checkout of --against")
    add("--seeds", nargs="+", type=int, default=[0], help="the objectives of `auto` are means over these")
    add("--threads", type=int, default=2)
    add("--time-factor", type=float, default=1.0, help="multiplies every time limit")
    add("--against", type=Path, metavar="FOLDER", help="another checkout, to run beside this one")
    add("--against-name", metavar="NAME", help="what the tables call it; by default its commit")
    add("--long", type=float, metavar="SECONDS", help="also make runs of this length, in `books` and `fresh`")
    add("--keep", type=Path, metavar="FILE", help="add every run to this CSV file, and repeat none that it has")
    add("--write", type=Path, metavar="PAGE", help="put each suite's tables between its markers in this page")
    add("--records", type=Path, default=RECORDS, metavar="FOLDER", help="for plans that beat a best known value")
    given = parser.parse_args(arguments)
    given.suites = given.suites or [name for name, suite in SUITES.items() if given.data or suite in OWN_SUITES]
    if any(SUITES[name] in PUBLIC_SUITES for name in given.suites) and not (given.data and given.data.is_dir()):
        parser.error("these suites need --data, the folder of the public instances")
    if any(peer in given.solvers for peer in PEERS) and not importlib.util.find_spec("pyjobshop"):
        parser.error("the peers need `pip install -e '.[benchmarks]'`; or leave them out with --solvers ga auto")
    if given.against and not (given.against / "solver").is_dir():
        parser.error(f"{given.against} is no checkout of this project")
    try:
        for name in given.suites if given.write else ():
            with_section(given.write.read_text(), name, "")
    except (OSError, ValueError) as error:
        parser.error(str(error))
    return given


if __name__ == "__main__":
    main()
