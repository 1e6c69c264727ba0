"""Follows the recipes of docs/clients.md to the letter, against a service that needs a key."""

import re
import shutil

import pytest

from tests.support.commands import run
from tests.support.site import ROOT, Site

KEY = "key-of-the-erp"
SEED = 20270301080000
"""Too large for 32 bits."""
TOOLS = {
    "JAVA_TOOL_OPTIONS": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    "DOTNET_CLI_TELEMETRY_OPTOUT": "1",
    "DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE": "1",
    "DOTNET_GENERATE_ASPNET_CERTIFICATE": "0",
    "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT": "1",
}


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("site")) as site:
        yield site.serve(key=KEY, API_KEYS=f"erp:{KEY}")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "clients").mkdir()
    for name in ("package.json", "plan.py", "plan.ts", "Plan.java", "Plan.cs", "Plan.csproj"):
        shutil.copy(ROOT / "docs" / "clients" / name, tmp_path / "clients")
    return tmp_path / "clients"


def follow(heading, api, folder):
    """Gives the request that the service got."""
    section = (ROOT / "docs" / "clients.md").read_text(encoding="utf-8").partition(f"## {heading}\n")[2]
    recipe = re.search(r"```sh\n(.*?)```", section, re.DOTALL)[1].replace("http://127.0.0.1:8000", api.url)
    *_, cost, refusal, fault = run("sh", "-ec", recipe, cwd=folder, LOTSTREAM_API_KEY=KEY, **TOOLS).splitlines()
    # One setup on each machine, 0.5 h at 40 and 1 h at 90; splitting brings the lot in on time.
    assert cost == "total cost 110.00"
    assert refusal == "refused with 422"
    assert fault.startswith("/lots/0/route/1/machine: ") and "mil" in fault
    job_id = api.get("/jobs", limit=1)["items"][0]["id"]
    assert (folder / "plan.csv").read_bytes() == api.http.get(f"/jobs/{job_id}/schedule.csv").content
    return api.get(f"/jobs/{job_id}/request")


def test_a_generated_python_client_submits_polls_and_handles_a_refusal(api, folder):
    follow("Python", api, folder)


@pytest.mark.skipif(not shutil.which("npm"), reason="Node.js and npm are not installed")
def test_a_generated_typescript_client_submits_polls_and_handles_a_refusal(api, folder):
    follow("TypeScript", api, folder)


@pytest.mark.skipif(not shutil.which("javac"), reason="No JDK is installed")
def test_a_generated_java_client_submits_polls_and_handles_a_refusal(api, folder):
    request = follow("Java", api, folder)
    assert (request["solver"], request.keys()) == ({"seed": SEED}, {"machines", "lots", "solver"})
    assert not [path for path in folder.glob("java/src/main/**/*Api.java") if "jobEnded" in path.read_text()]


@pytest.mark.skipif(not (shutil.which("dotnet") and shutil.which("java")), reason="No .NET SDK or Java is installed")
def test_a_generated_csharp_client_submits_polls_and_handles_a_refusal(api, folder):
    request = follow("C#", api, folder)
    assert (request["solver"], request.keys()) == ({"seed": SEED}, {"machines", "lots", "solver"})
    assert request["lots"][0]["earliness_cost"] == 0
