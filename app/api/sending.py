"""Sends stored documents: gzipped as they are, where the client takes that."""

from __future__ import annotations

from fastapi import Request, Response
from fastapi.responses import StreamingResponse

from app.storage.compression import decompress, unpacked_size
from app.web.encodings import takes_gzip

_VARY = {"Vary": "Accept-Encoding"}


def send_gzipped(request: Request, packed: bytes, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    headers = _VARY | (headers or {})
    if takes_gzip(request):
        return Response(packed, status, headers | {"Content-Encoding": "gzip"}, "application/json")
    headers["Content-Length"] = str(unpacked_size(packed))
    return StreamingResponse(decompress(packed), status, headers, "application/json")


def version(tag: str) -> dict[str, str]:
    """The headers of one version of a document. The tag is weak, since it serves both encodings."""
    return _VARY | {"ETag": f'W/"{tag}"', "Cache-Control": "private, no-cache"}


def is_known(request: Request, headers: dict[str, str]) -> bool:
    """Whether the client has the version that has these headers."""
    known = {tag.strip().removeprefix("W/") for tag in request.headers.get("if-none-match", "").split(",")}
    return not known.isdisjoint(("*", headers["ETag"].removeprefix("W/")))
