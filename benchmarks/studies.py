"""The paper's Table 2 on our ten 3x3 shops, through `/studies` of a service that this script starts."""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path
from statistics import fmean

from benchmarks.instances import OWN_DATA, Json, references, streaming_shop
from benchmarks.markdown import table
from tests.support.site import Api, Site


def solve_study(api: Api, shop: str, algorithm: str) -> Json:
    request = streaming_shop(shop) | {"solver": {"algorithm": algorithm}}
    path = f"/studies/{api.submit({'request': request}, '/studies')}"
    for row in api.get(path)["rows"]:
        api.schedule(row["job_id"])
    return dict(api.get(path))


def weighting(row: Json) -> str:
    return f"{row['weights']['penalty']:g}/{row['weights']['setup']:g}" + ("" if row["split"] else ", whole lots")


def means(studies: list[Json]) -> list[str]:
    """For each weighting the mean total cost and, in brackets, setup cost; then the mean saving."""
    cells = [
        f"{fmean(row['costs']['total'] for row in rows):,.0f} [{fmean(row['costs']['setup'] for row in rows):,.0f}]"
        for rows in zip(*(study["rows"] for study in studies), strict=True)
    ]
    saving, whole = fmean(study["saving"] for study in studies), fmean(s["rows"][-1]["costs"]["total"] for s in studies)
    return [*cells, f"{saving:,.0f} ({saving / whole:.0%})"]


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.studies", description=__doc__)
    parser.add_argument("--shops", type=int, choices=range(1, 11), default=10, help="how many of the ten")
    shops = [row for row in references(OWN_DATA / "streaming-reference.csv") if row["optimum"]]
    shops = shops[: parser.parse_args().shops]
    with tempfile.TemporaryDirectory() as folder, Site(Path(folder)) as site:
        api = site.serve()
        studies = {name: [solve_study(api, shop["instance"], name) for shop in shops] for name in ("ga", "auto")}
    header = ["W1/W2", *map(weighting, studies["ga"][0]["rows"]), "Saved by splitting"]
    print(table(header, [[f"`{name}`", *means(found)] for name, found in studies.items()]))
    print(f"\nThe mean of these shops' proved lowest total costs is {fmean(float(s['optimum']) for s in shops):,.0f}.")


if __name__ == "__main__":
    main()
