"""Runs an installed `lotstream`, out of reach of the checkout."""

import contextlib
import json
import os

from tests.support.site import ROOT, Process

SHEETS = sorted((ROOT / "examples" / "sheets").glob("*.csv"))
# Becomes the program, in the folder that it is given.
_EXEC = "import os, sys; os.chdir(sys.argv[1]); os.execv(sys.argv[2], sys.argv[2:])"


@contextlib.contextmanager
def start(program, *arguments, folder, **variables):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(("LOTSTREAM_", "PYTHON"))}
    process = Process(["-c", _EXEC, folder, program, *arguments], inherited | variables, folder / f"{arguments[0]}.log")
    try:
        yield process
    finally:
        process.kill()


def check_service(api):
    """Everything that the distribution must carry: migrations, kernels, the page, its scripts and its examples."""
    static = ROOT / "app" / "web" / "static"
    own = [path.relative_to(static).as_posix() for path in static.rglob("*.*")]
    for path in [
        "/",
        "/docs",
        "/openapi.json",
        *(f"/static/{name}" for name in [*own, "vendor/plotly.js", "vendor/swagger-ui.js"]),
    ]:
        assert api.http.get(path).status_code == 200, path
    example = api.get("/static/examples/small-shop.json")
    assert example == json.loads((ROOT / "examples" / "small-shop.json").read_bytes())
    for algorithm in ("auto", "ga"):
        schedule = api.solve(example | {"solver": {"algorithm": algorithm}})
        assert (schedule["status"], len(schedule["lots"])) == ("succeeded", len(example["lots"]))
    assert api.http.get(f"/jobs/{schedule['job_id']}/schedule.xlsx").content.startswith(b"PK")
    imported = api.http.post("/imports", files=[("files", (sheet.name, sheet.read_bytes())) for sheet in SHEETS])
    assert imported.status_code == 200, imported.text
