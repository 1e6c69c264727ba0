"""What all schemas share: above all, a JSON Schema that client generators read well."""

from __future__ import annotations

from enum import StrEnum
from typing import Any

from pydantic import BaseModel, ConfigDict, GetJsonSchemaHandler
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema


class JobStatus(StrEnum):
    """A job ends as succeeded, failed or cancelled, and then never changes."""

    QUEUED = "queued"
    RUNNING = "running"
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    CANCELLED = "cancelled"


class Schema(BaseModel):
    """A field that may be None is published as optional, not nullable: serve it with `exclude_none`."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    @classmethod
    def __get_pydantic_json_schema__(cls, core_schema: CoreSchema, handler: GetJsonSchemaHandler) -> JsonSchemaValue:
        published = handler(core_schema)
        schema = handler.resolve_ref_schema(published)
        for name, field in schema.get("properties", {}).items():
            if _drop_null(field) and name in schema.get("required", ()):
                schema["required"].remove(name)
            _describe_default(field)
            field.pop("title", None)
        return published


class Input(Schema):
    """A part of a request. Strict, since lax parsing reads `true` as 1 and `"inf"` as a number."""

    model_config = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False)


def _drop_null(field: dict[str, Any]) -> bool:
    kinds = [kind for kind in field.get("anyOf", ()) if kind != {"type": "null"}]
    if len(kinds) != 1:
        return False
    del field["anyOf"]
    field.update(kinds[0] | field)
    return True


def _describe_default(field: dict[str, Any]) -> None:
    """Generated clients demand or send a published default, which would override `lot_defaults`, for one."""
    default = field.pop("default", None)
    if isinstance(default, str | int | float):
        text = f"{default:g}" if isinstance(default, float) else str(default).lower()
        field["description"] = f"{field.get('description', '')} Default: {text}.".lstrip()
