"""Every error that a user is meant to read, and its form as an RFC 9457 problem."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from app.schemas.problem import Fault as Fault
from app.schemas.problem import Problem as Problem


class LotstreamError(Exception):
    """A subclass states its HTTP status, code and title."""

    status: ClassVar[int] = 500
    code: ClassVar[str] = "internal_error"
    title: ClassVar[str] = "Internal error"

    def __init__(self, detail: str, faults: Sequence[Fault] = (), headers: Mapping[str, str] | None = None) -> None:
        super().__init__(detail)
        self.detail = detail
        self.faults = list(faults)
        self.headers = dict(headers or {})

    def __reduce__(self) -> tuple[Any, ...]:
        # Errors cross process boundaries, and the default would call a subclass's __init__ with our arguments.
        return _blank_error, (type(self), self.detail), self.__dict__

    def problem(self) -> Problem:
        return Problem(
            type=f"urn:lotstream:problem:{self.code}",
            title=self.title,
            status=self.status,
            code=self.code,
            detail=self.detail,
            errors=self.faults,
        )


def _blank_error(kind: type[LotstreamError], detail: str) -> LotstreamError:
    return kind.__new__(kind, detail)


class InvalidRequest(LotstreamError):
    status, code, title = 422, "invalid_request", "Invalid request"

    def __init__(self, faults: Sequence[Fault]) -> None:
        first = faults[0].detail
        super().__init__(first if len(faults) == 1 else f"{len(faults):,} faults. The first: {first}", faults)


class BodyTooLarge(LotstreamError):
    status, code, title = 413, "body_too_large", "Body too large"

    def __init__(self, limit: int) -> None:
        super().__init__(f"The body is over the limit of {limit:,} bytes (max_body_bytes). Send fewer lots at a time.")


class InvalidPlan(LotstreamError):
    """A search returned a plan that breaks a rule of the schedule."""

    code, title = "invalid_plan", "Invalid plan"
