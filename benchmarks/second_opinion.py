"""Solve random shops and given requests over HTTP, and show each schedule to a checker that is not ours.

The checker is a Python script that takes a request's and a schedule's path, and exits with 0 if it agrees.
"""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks import checker
from benchmarks.markdown import table
from tests.support.site import Site
from tests.translate.random_factories import random_factory
from tests.translate.random_requests import random_request

Named = tuple[str, dict[str, Any]]


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.second_opinion", description=__doc__)
    parser.add_argument("checker", type=Path)
    parser.add_argument("files", type=Path, nargs="*", help="requests to solve besides the random shops")
    parser.add_argument("--shops", type=int, default=300, help="random shops of each kind, for each algorithm")
    parser.add_argument("--solver", type=json.loads, default={}, help="JSON that overrides the files' `solver` fields")
    given = parser.parse_args()
    groups = {f"random shops, `{name}`": _random_shops(name, given.shops) for name in ("auto", "ga")}
    groups |= {f"random factories, `{name}`": _random_factories(name, given.shops) for name in ("auto", "ga")}
    groups["given files"] = _files(given.files, given.solver)
    rows, objections = [], []
    with TemporaryDirectory() as folder, Site(Path(folder)) as site:
        api = site.serve()
        for title, requests in groups.items():
            verdicts = {name: checker.objections(given.checker, each, api.solve(each)) for name, each in requests}
            objections += [f"{title}, {name}: {verdict}" for name, verdict in verdicts.items() if verdict]
            if verdicts:
                rows.append([title, str(len(verdicts)), str(list(verdicts.values()).count(""))])
    print(table(["Requests", "Schedules", "Passed"], rows), *objections, sep="\n\n")
    sys.exit(bool(objections))


def _random_shops(algorithm: str, count: int) -> Iterator[Named]:
    return ((f"seed {seed}", random_request(seed, algorithm, 2000)) for seed in range(count))


def _random_factories(algorithm: str, count: int) -> Iterator[Named]:
    return ((f"seed {seed}", random_factory(seed, algorithm, 2000)) for seed in range(count))


def _files(paths: list[Path], settings: dict[str, Any]) -> Iterator[Named]:
    for path in paths:
        request = json.loads(path.read_bytes())
        yield str(path), request | {"solver": request.get("solver", {}) | settings}


if __name__ == "__main__":
    main()
