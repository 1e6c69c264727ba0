import sys

import pytest

from tests.packaging.installed import check_service, start
from tests.support.commands import run
from tests.support.site import ROOT

pytestmark = pytest.mark.packaging


def built_wheel(folder):
    """With the tested versions of its dependencies."""
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT, cwd=folder)
    return ["--constraint", ROOT / "constraints.txt", *folder.glob("lotstream-*.whl")]


def git_url(_folder):
    """The last commit, with the newest versions that it admits, as a user would get them."""
    return [f"git+{ROOT.as_uri()}"]


@pytest.mark.parametrize("source", [built_wheel, git_url])
def test_an_installed_copy_serves_and_solves(source, site, tmp_path):
    programs = tmp_path / "venv" / "bin"
    run(sys.executable, "-m", "venv", programs.parent, cwd=tmp_path)
    run(programs / "pip", "install", *source(tmp_path), cwd=tmp_path)
    cache = {"LOTSTREAM_CACHE_DIR": str(tmp_path / "kernels")}
    with start(programs / "lotstream", "serve", "--port", "0", folder=tmp_path, **cache) as server:
        check_service(site.connect(server))
    example = ROOT / "examples" / "small-shop.json"
    run(programs / "lotstream", "solve", example, "--output", "plan.csv", cwd=tmp_path, **cache)
    assert "WO-17" in (tmp_path / "plan.csv").read_text(encoding="utf-8")
