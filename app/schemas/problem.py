"""Faults, warnings and errors, as an answer gives them."""

from __future__ import annotations

from pydantic import Field

from app.schemas.base import Schema


class Fault(Schema):
    """One thing that is wrong with a request, or that deserves a warning."""

    code: str = Field(examples=["unknown_machine"])
    """The kind of fault. Codes are stable; programs should go by them."""
    pointer: str = Field(examples=["/lots/3/route/0/machine"])
    """Where in the request, as a JSON Pointer. Empty for the request as a whole."""
    detail: str
    """What is wrong and how to mend it, for people."""


class Problem(Schema):
    """An error, in the form of RFC 9457."""

    type: str
    """A URI that names the kind of error."""
    title: str
    """The kind of error, in a few words."""
    status: int
    """The HTTP status."""
    code: str
    """The kind of error, as a stable word."""
    detail: str
    """What happened this time."""
    errors: list[Fault]
    """In a 422, every fault of the request. Otherwise empty."""
