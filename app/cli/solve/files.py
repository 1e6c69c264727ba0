"""The command's input and output files."""

from __future__ import annotations

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from app.errors import LotstreamError

_ENDINGS = (".json", ".csv", ".xlsx")


@dataclass(frozen=True, slots=True)
class Target:
    file: BinaryIO
    ending: str


def read_request(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise LotstreamError(f"Cannot read {path}: {error.strerror}.") from None


@contextmanager
def destination(output: Path | None, request: Path) -> Iterator[Target | None]:
    """A draft beside `output` that replaces it once whole. It is opened first, so that no search is run in vain."""
    if output is None:
        yield None
        return
    ending = output.suffix.lower()
    if ending not in _ENDINGS:
        raise LotstreamError(f"Cannot tell a format from {output}. End its name with .json, .csv or .xlsx.")
    if output.resolve() == request.resolve():
        raise LotstreamError(f"The schedule would overwrite the request, {request}. Name another output file.")
    draft = output.with_stem(f"{output.stem}-{secrets.token_hex(4)}")
    try:
        with draft.open("xb") as file:
            yield Target(file, ending)
    except BaseException as error:
        if draft.exists():
            draft.unlink()
        if isinstance(error, OSError):
            raise LotstreamError(f"Cannot write {output}: {error.strerror}.") from None
        raise
    try:
        draft.replace(output)
    except OSError as error:
        raise LotstreamError(f"Cannot replace {output}: {error.strerror}. The schedule is in {draft}.") from None
