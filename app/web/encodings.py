"""Which packing of an answer a client takes."""

from __future__ import annotations

import re

from fastapi import Request


def takes_gzip(request: Request) -> bool:
    """`gzip;q=0` is a refusal."""
    codings = ",".join(request.headers.getlist("accept-encoding")).lower().split(",")
    return any(re.fullmatch(r"gzip(;q=(1[.0]*|0\.0*[1-9][0-9]*))?", "".join(each.split())) for each in codings)
