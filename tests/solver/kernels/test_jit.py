"""Each test runs a small package of kernels in new processes, as a restarted worker would."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import solver

_MAIN = """
from solver.kernels.jit import kernel
from sample.parts import part

@kernel
def answer(number):
    return part(number)
"""
_PARTS = """
from solver.kernels.jit import inline

@inline
def part(number):
    return number + {}
"""
_RUN = "from sample.main import answer; print(answer(1), 'cached' if answer.stats.cache_hits else 'compiled')"


@pytest.fixture
def package(tmp_path):
    folder = tmp_path / "sample"
    folder.mkdir()
    (folder / "main.py").write_text(_MAIN)
    (folder / "parts.py").write_text(_PARTS.format(1))
    return folder


def run(package, **variables):
    settings = {
        "PYTHONPATH": str(Path(solver.__file__).parents[1]),
        "LOTSTREAM_CACHE_DIR": str(package.parent / "cache"),
        "NUMBA_BOUNDSCHECK": "0",
        "TMPDIR": str(package.parent),
    }
    environment = os.environ | settings | variables
    return subprocess.check_output(
        [sys.executable, "-Bc", _RUN], cwd=package.parent, env=environment, text=True
    ).strip()


def test_the_cache_serves_until_a_helper_in_another_file_or_the_bounds_check_changes(package):
    assert [run(package), run(package)] == ["2 compiled", "2 cached"]
    (package / "parts.py").write_text(_PARTS.format(5))
    assert run(package) == "6 compiled"
    assert run(package, NUMBA_BOUNDSCHECK="1") == "6 compiled"
    assert sorted(path.name for path in package.iterdir()) == ["main.py", "parts.py"]


def test_kernels_work_where_the_cache_folder_cannot_be_made(package):
    assert run(package, LOTSTREAM_CACHE_DIR=str(package / "main.py" / "cache")) == "2 compiled"
