"""Receives a call's body: unpacked, within the size limit, and within the budget of all calls."""

from __future__ import annotations

import asyncio
import io
import zlib
from collections.abc import AsyncIterator

from fastapi import Request

from app.api.budget import Share
from app.api.problems import BodyTooSlow, UnsupportedEncoding
from app.errors import BodyTooLarge, Fault, InvalidRequest

_PIECE = 2**16
_GRACE_SECONDS = 20.0
_SLOWEST_BYTES_A_SECOND = 20_000
"""A sender that stalls or trickles must not keep its share of the budget."""
_GZIP_MARK = b"\x1f\x8b"
_OTHER_PACKINGS = {"br", "compress", "deflate", "zstd"}


async def receive(request: Request, limit: int, share: Share) -> bytes:
    """Refuses a large one by its stated length, or else as soon as too much has come."""
    stated = int(request.headers.get("content-length", 0))
    if stated > limit:
        raise BodyTooLarge(limit)
    is_packed = _is_gzipped(request)
    await share.grow(min(_PIECE, limit) if is_packed or not stated else stated)
    body, chunks = io.BytesIO(), _chunks(request, limit)
    async for chunk in _unpacked(chunks) if is_packed else chunks:
        size = body.tell() + len(chunk)
        if size > limit:
            raise BodyTooLarge(limit)
        if size > share.size:
            # In one step: calls that grew bit by bit could fill the budget between them, and none finish.
            await share.grow(limit)
        body.write(chunk)
    share.shrink(body.tell())
    return body.getvalue()


def _is_gzipped(request: Request) -> bool:
    """Words that name no packing are passed over: some clients put their character set in this header."""
    codings = {word.strip() for word in request.headers.get("content-encoding", "").lower().split(",")}
    if unknown := codings & _OTHER_PACKINGS:
        raise UnsupportedEncoding(f"The body is packed with {min(unknown)}. Send it as it is, or with gzip.")
    return not codings.isdisjoint(("gzip", "x-gzip"))


async def _chunks(request: Request, limit: int) -> AsyncIterator[bytes]:
    clock, stream = asyncio.get_running_loop().time, request.stream()
    patience, count = _GRACE_SECONDS, 0
    while True:
        began = clock()
        try:
            async with asyncio.timeout(patience):
                chunk = await anext(stream, b"")
        except TimeoutError:
            raise BodyTooSlow(f"The body stalled after {count:,} bytes. Send it again.") from None
        if not chunk:
            return
        count += len(chunk)
        if count > limit:
            raise BodyTooLarge(limit)
        patience = min(patience - (clock() - began) + len(chunk) / _SLOWEST_BYTES_A_SECOND, _GRACE_SECONDS)
        yield chunk


async def _unpacked(chunks: AsyncIterator[bytes]) -> AsyncIterator[bytes]:
    """In small pieces, so that the limit stops a body that swells, and other calls get their turn."""
    data = await anext(chunks, b"")
    if not _GZIP_MARK.startswith(data[:2]):
        # A proxy has unpacked it, and left the header.
        yield data
        async for chunk in chunks:
            yield chunk
        return
    member = zlib.decompressobj(zlib.MAX_WBITS | 16)
    while data:
        if member.eof:
            member = zlib.decompressobj(zlib.MAX_WBITS | 16)
        try:
            piece = member.decompress(data, _PIECE)
        except zlib.error:
            raise _bad_gzip("is damaged") from None
        yield piece
        await asyncio.sleep(0)
        data = (member.unused_data if member.eof else member.unconsumed_tail) or await anext(chunks, b"")
    if not member.eof:
        raise _bad_gzip("ends too soon")


def _bad_gzip(fault: str) -> InvalidRequest:
    detail = f"The gzipped body {fault}. Check that it was sent whole, and as binary data."
    return InvalidRequest([Fault(code="invalid_encoding", pointer="", detail=detail)])
