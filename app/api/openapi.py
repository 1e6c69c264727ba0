"""The OpenAPI document, in a form that client generators read without a warning."""

from __future__ import annotations

from typing import Any

from fastapi import FastAPI
from pydantic.json_schema import models_json_schema
from starlette.types import Lifespan

from app.errors import Problem
from app.schemas.imports import ImportProblem
from app.schemas.job import JobEvent
from app.schemas.request import StudyRequest

_DESCRIPTION = """\
Splits lots into sub-lots and schedules them at the lowest earliness, tardiness and setup cost.

Post a shop to `/jobs`, then fetch `/jobs/{id}/schedule?wait=60` until it answers 200.
A field without a value is left out of an answer. Every error is `application/problem+json` (RFC 9457).
"""
_TAGS = {
    "jobs": "Hand in a shop, follow it, stop it.",
    "schedules": "A job's plan, as JSON, CSV or a workbook.",
    "studies": "One request under several weightings.",
    "service": "For orchestrators and monitors. No key is needed.",
}
_REFERENCE = "#/components/schemas/{model}"
_WEBHOOK = {
    "operationId": "job_ended",
    "summary": "Job ended",
    "description": "Sent to a request's `webhook_url`, signed as Standard Webhooks asks, at least once.",
    "requestBody": {
        "required": True,
        "content": {"application/json": {"schema": {"$ref": _REFERENCE.format(model="JobEvent")}}},
    },
    "responses": {"200": {"description": "Any 2xx ends the retries, and so does 410."}},
    # Without this, openapi-generator gives clients a method that calls it on the service.
    "x-internal": True,
}
_WIDE_FIELDS = ("seed", "evaluations")
"""In answers, which state no maximum."""


class DocumentedApp(FastAPI):
    def __init__(self, lifespan: Lifespan[FastAPI]) -> None:
        super().__init__(
            title="lotstream",
            version="1",
            description=_DESCRIPTION,
            openapi_tags=[{"name": name, "description": text} for name, text in _TAGS.items()],
            docs_url=None,
            redoc_url=None,
            redirect_slashes=False,
            separate_input_output_schemas=False,
            generate_unique_id_function=lambda route: route.name,
            lifespan=lifespan,
        )

    def openapi(self) -> dict[str, Any]:
        if self.openapi_schema is None:
            self.openapi_schema = _polish(super().openapi())
        return self.openapi_schema


def _polish(document: dict[str, Any]) -> dict[str, Any]:
    # FastAPI does not see these: the routes read their own bodies, and errors have a media type of their own.
    unseen = models_json_schema(
        [(model, "validation") for model in (StudyRequest, Problem, ImportProblem, JobEvent)], ref_template=_REFERENCE
    )[1]["$defs"]
    schemas = unseen | document["components"]["schemas"]
    stock = ("HTTPValidationError", "ValidationError")
    document["components"]["schemas"] = {name: schemas[name] for name in sorted(schemas) if name not in stock}
    document["webhooks"] = {"job_ended": {"post": _WEBHOOK}}
    for schema in document["components"]["schemas"].values():
        for name, field in schema.get("properties", {}).items():
            _widen(name, field)
    for path in document["paths"].values():
        for operation in path.values():
            _polish_operation(operation)
    return document


def _widen(name: str, field: dict[str, Any]) -> None:
    """Without a format, Java and C# clients hold an integer in 32 bits."""
    if field.get("type") == "integer" and (name in _WIDE_FIELDS or field.get("maximum", 0) >= 2**31):
        field["format"] = "int64"


def _polish_operation(operation: dict[str, Any]) -> None:
    responses = operation["responses"]
    if "application/json" in responses.get("422", {}).get("content", ()):
        del responses["422"]
    if "text/csv" in responses.get("200", {}).get("content", ()):
        # Java and C# clients parse a string as JSON, and the Python one takes bytes only of the generic type.
        binary = {"schema": {"type": "string", "format": "binary"}}
        responses["200"]["content"] = {"application/octet-stream": binary, "text/csv": binary}
    operation["responses"] = dict(sorted(responses.items()))
    if "security" in operation:
        operation["security"].append({})
    for parameter in operation.get("parameters", ()):
        schema = parameter["schema"]
        schema |= schema.pop("anyOf", [{}])[0]  # An omitted parameter is not a null one.
        for repeated in ("title", "description"):
            schema.pop(repeated, None)
