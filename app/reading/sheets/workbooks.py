"""Reads XLSX, XLS and ODS, in a process of its own.

A few kilobytes can describe billions of cells, and the reader aborts its process when it cannot have them.
"""

from __future__ import annotations

import pickle
import subprocess
import sys
import threading
from pathlib import Path

from app.reading.sheets import grid
from app.reading.sheets.findings import Unreadable
from app.reading.sheets.grid import Grid, too_large

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_READER = Path(__file__).with_name("workbook_reader.py")
_PATIENCE_SECONDS = 120
_READERS = threading.BoundedSemaphore(2)
"""So that calls at the same time cannot multiply the memory that one may take."""


def is_workbook(data: bytes) -> bool:
    """By its content, since exports often carry the wrong ending."""
    return data.startswith(_SIGNATURES)


def read_workbook(name: str, data: bytes, most_cells: int) -> list[Grid]:
    limits = (grid.MAX_SHEETS, grid.MAX_ROWS, grid.MAX_COLUMNS, most_cells, grid.MAX_UNPACKED_BYTES)
    command = [sys.executable, "-P", str(_READER), *map(str, (*limits, grid.MAX_READER_BYTES))]
    try:
        with _READERS:
            reader = subprocess.run(command, input=data, capture_output=True, timeout=_PATIENCE_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise Unreadable("limit_exceeded", f"it was not read within {_PATIENCE_SECONDS} seconds.") from None
    if reader.returncode < 0 or b"memory allocation" in reader.stderr or b"MemoryError" in reader.stderr:
        raise too_large("memory")
    if reader.returncode:
        raise RuntimeError(f"The workbook reader failed: {reader.stderr.decode(errors='replace')[-2000:]}")
    outcome, content = pickle.loads(reader.stdout)
    if outcome == "too large":
        raise too_large(*content)
    if outcome == "locked":
        raise Unreadable("unknown_format", "it is protected by a password. Save a copy without one.")
    if outcome == "damaged":
        raise Unreadable("unknown_format", "it is damaged, or no workbook. Save it again as XLSX or CSV.")
    return [Grid(name, sheet, outcome, rows, numbers) for sheet, rows, numbers in content]
