"""Every error leaves as `application/problem+json`."""

from __future__ import annotations

import logging
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.routing import Match

from app.errors import Fault, InvalidRequest, LotstreamError, Problem
from app.storage.outages import cause, is_outage, is_unstorable_text

log = logging.getLogger("lotstream.api")

MEDIA_TYPE = "application/problem+json"
_MEANINGS = {
    401: "The service has keys, and none of them was sent.",
    403: "The service has no keys, and the call came from another machine or another site's page.",
    404: "There is none with this id, or it is another client's.",
    408: "The body stalled on its way.",
    409: "There is no finished plan.",
    413: "The body is over the size limit.",
    415: "The body is packed with something other than gzip.",
    422: "The call has faults. `errors` lists them all.",
    429: "The client has too many unfinished jobs.",
    503: "The database is away or takes no writes, or the service is busy. The call may be repeated.",
}
RETRY_AFTER = {"Retry-After": {"description": "Seconds to wait before asking again.", "schema": {"type": "integer"}}}


class Unauthorized(LotstreamError):
    status, code, title = 401, "unauthorized", "Key needed"

    def __init__(self, detail: str) -> None:
        super().__init__(detail, headers={"WWW-Authenticate": "Bearer"})


class Forbidden(LotstreamError):
    status, code, title = 403, "forbidden", "Forbidden"


class BodyTooSlow(LotstreamError):
    status, code, title = 408, "body_too_slow", "Body too slow"

    def __init__(self, detail: str) -> None:
        super().__init__(detail, headers={"Connection": "close"})


class UnsupportedEncoding(LotstreamError):
    status, code, title = 415, "unsupported_encoding", "Unsupported encoding"

    def __init__(self, detail: str) -> None:
        super().__init__(detail, headers={"Accept-Encoding": "gzip"})


class Unavailable(LotstreamError):
    status, code, title = 503, "unavailable", "Unavailable for now"

    def __init__(self, detail: str) -> None:
        super().__init__(f"{detail} Try again shortly.", headers={"Retry-After": "2"})


def declare(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """The `responses` of a route that may answer with these errors. 413 stands for all that a body can meet."""
    statuses += (408, 415) if 413 in statuses else ()
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {
        status: {"description": _MEANINGS[status], "content": content}
        | ({"headers": RETRY_AFTER} if status in (429, 503) else {})
        for status in statuses
    }


def answer(error: Exception) -> Response:
    """Logs what is not the caller's fault, and tells the caller nothing of it."""
    if is_outage(error):
        log.warning("The database is unavailable: %s", cause(error))
        error = Unavailable("The database is unavailable.")
    elif is_unstorable_text(error):
        detail = "The request has a character that the database's encoding lacks. Ask the operator to move it to UTF8."
        error = InvalidRequest([Fault(code="invalid_encoding", pointer="", detail=detail)])
    elif not isinstance(error, LotstreamError):
        log.error("A call failed", exc_info=error)
        error = LotstreamError("The service met an error of its own. Its log has the cause.")
    return Response(error.problem().model_dump_json(), error.status, error.headers, MEDIA_TYPE)


def handle_in(app: FastAPI) -> None:
    """The errors that FastAPI would answer itself. All others reach `app.api.middleware`."""

    @app.exception_handler(RequestValidationError)
    async def bad_parameters(_request: Request, error: RequestValidationError) -> Response:
        return answer(InvalidRequest([_parameter_fault(each) for each in error.errors()]))

    @app.exception_handler(HTTPException)
    async def no_route(request: Request, error: HTTPException) -> Response:
        status, headers = HTTPStatus(error.status_code), dict(error.headers or {})
        code, detail = status.name.lower(), "There is no such route. /docs lists them."
        if status is HTTPStatus.METHOD_NOT_ALLOWED:
            headers["Allow"] = _methods(app, request)
            detail = f"This route takes {headers['Allow']}."
        problem = Problem(type="about:blank", title=status.phrase, status=status, code=code, detail=detail, errors=[])
        return Response(problem.model_dump_json(), status, headers, MEDIA_TYPE)


def _parameter_fault(error: dict[str, Any]) -> Fault:
    place, name = error["loc"][:2]
    reason = error["msg"].removeprefix("Value error, ")
    detail = f"The {place} parameter {name} is not valid. {reason[:1].upper()}{reason[1:]}."
    return Fault(code="invalid_parameter", pointer=f"/{place}/{name}", detail=detail)


def _methods(app: FastAPI, request: Request) -> str:
    """Starlette names only those of the first route that has the path."""
    served_as = {"GET": "GET", "HEAD": "GET", "POST": "POST", "DELETE": "DELETE"}
    return ", ".join(
        name
        for name, method in served_as.items()
        if any(route.matches({**request.scope, "method": method})[0] is Match.FULL for route in app.routes)
    )
