"""How the page's Gantt chart answers on large plans, beside the same bars drawn by Plotly. Needs Chromium."""

from __future__ import annotations

import argparse
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import Page

from benchmarks.instances import random_streaming_shop
from benchmarks.markdown import table
from tests.support.chromium import chromium, new_page
from tests.support.site import Api, Site

_PLOTLY_LIMIT = 20_000
_PAINTED = "new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)))"
_TIME_STEPS = f"""const times = [];
    for (let turn = 0; turn < 8; turn++) {{
        const began = performance.now();
        await step(turn % 2 === 0);
        await {_PAINTED};
        times.push(performance.now() - began);
    }}
    return times;"""
_OUR_ZOOM = f"""async () => {{
    const step = (isIn) => document.querySelector(`[aria-label="Zoom ${{isIn ? "in" : "out"}}"]`).click();
    {_TIME_STEPS}
}}"""
_PLOTLY_ZOOM = f"""async (path) => {{
    const {{ operations, makespan }} = await (await fetch(path)).json();
    const chart = document.createElement("div");
    document.body.prepend(chart);
    const [base, x, y] = [(o) => o.start, (o) => o.end - o.start, (o) => o.machine].map((of) => operations.map(of));
    await Plotly.newPlot(chart, [{{ type: "bar", orientation: "h", base, x, y }}], {{ height: 640 }});
    const step = (isIn) => Plotly.relayout(chart, {{ "xaxis.range": [0, makespan / (isIn ? 1.6 : 1)] }});
    {_TIME_STEPS}
}}"""


def measure(page: Page, api: Api, operations: int) -> list[str]:
    shop = random_streaming_shop(min(1000, operations // 20), 20)
    sublots = operations // (20 * len(shop["lots"]))
    shop["lots"] = [lot | {"quantity": max(lot["quantity"], sublots), "sublots": sublots} for lot in shop["lots"]]
    job_id = api.solve(shop | {"solver": {"max_evaluations": 2}})["job_id"]
    began = time.perf_counter()
    page.goto(f"{api.url}/#/jobs/{job_id}")
    page.wait_for_selector("canvas")
    page.evaluate(_PAINTED)
    opened = time.perf_counter() - began
    page.wait_for_selector(".js-plotly-plot", state="attached")
    ours = median(page.evaluate(_OUR_ZOOM))
    row = [f"{operations:,}", f"{opened:.1f} s", f"{ours:.0f} ms"]
    if operations > _PLOTLY_LIMIT:
        return [*row, "not run", ""]
    plotly = median(page.evaluate(_PLOTLY_ZOOM, f"jobs/{job_id}/schedule"))
    return [*row, f"{plotly:,.0f} ms", f"{plotly / ours:.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.page", description=__doc__)
    parser.add_argument("--operations", nargs="+", type=int, default=[2000, 20_000, 200_000])
    sizes = parser.parse_args().operations
    with tempfile.TemporaryDirectory() as folder, Site(Path(folder)) as site, chromium() as browser:
        api = site.serve()
        rows = []
        for size in sizes:
            with new_page(browser) as page:
                rows.append(measure(page, api, size))
    print(table(["Operations", "Link to chart", "A zoom step", "The same with Plotly's bars", "Ratio"], rows))


if __name__ == "__main__":
    main()
