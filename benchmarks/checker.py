"""Runs a checker that is not ours.

It is a Python script that takes a request's and a schedule's path, and exits with 0 if it agrees.
"""

from __future__ import annotations

import contextlib
import functools
import io
import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from types import CodeType
from unittest import mock


def objections(checker: Path, request: object, schedule: object) -> str:
    """What it prints, or nothing if it agrees. It runs in this process, which is several times quicker."""
    with TemporaryDirectory() as folder:
        paths = [Path(folder, "request.json"), Path(folder, "schedule.json")]
        for path, document in zip(paths, (request, schedule), strict=True):
            path.write_text(json.dumps(document))
        arguments = [str(each) for each in (checker, *paths)]
        with mock.patch.object(sys, "argv", arguments), contextlib.redirect_stdout(io.StringIO()) as printed:
            try:
                exec(_compiled(checker), {"__name__": "__main__", "__file__": str(checker)})
            except SystemExit as ending:
                return (printed.getvalue().strip() or f"exit {ending.code}") if ending.code else ""
    return ""


@functools.cache
def _compiled(checker: Path) -> CodeType:
    return compile(checker.read_text(), checker, "exec")
