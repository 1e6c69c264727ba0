"""From JSON values to models, one object at a time.

Pydantic gives either a model or its errors. Here a faulty object still yields a model, of the fields that could be
read, so that the rules between objects are checked in the same pass and one answer lists every fault.
"""

from __future__ import annotations

from contextlib import suppress
from functools import cache
from typing import Annotated, Any, TypeVar, get_args, get_origin

from pydantic import ConfigDict, TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from app.reading.decoding import RepeatedKeys
from app.reading.faults import Faults, Path, show
from app.reading.habits import is_blank, is_duration, mend, unit_of
from app.schemas.base import Input
from app.schemas.lots import Lot

Model = TypeVar("Model", bound=Input)

_COMPLAINTS = {
    "missing": ("missing_field", "is missing. Add it"),
    "string_type": ("wrong_type", "is not text. Put it in quotes"),
    "float_type": ("wrong_type", "is not a number. Give one such as 1.5"),
    "int_type": ("wrong_type", "is not a whole number. Give one such as 10"),
    "bool_type": ("wrong_type", "is not true or false. Give one of those, without quotes"),
    "list_type": ("wrong_type", "is not a list. Put its items in [ ]"),
    "dict_type": ("wrong_type", "is not an object. Put its keys and values in {{ }}"),
    "finite_number": ("not_finite", "is not a finite number. Give an ordinary one, such as 1.5"),
    "string_unicode": ("invalid_text", "holds half of a surrogate pair. Send whole Unicode characters"),
    "literal_error": ("unknown_value", "is not known. Use {expected}"),
    "greater_than": ("out_of_range", "is too low. Give more than {gt}"),
    "greater_than_equal": ("out_of_range", "is too low. Give at least {ge}"),
    "less_than_equal": ("out_of_range", "is too high. Give at most {le}"),
    "string_too_short": ("empty", "is empty. Give at least one character"),
    "string_too_long": ("too_long", "is too long. Give at most {max_length} characters"),
    "too_short": ("empty", "is empty. Give at least one item"),
    "too_long": ("too_long", "is too long. Give at most {max_length} items"),
}


def read(model: type[Model], value: Any, faults: Faults, is_plain: bool = False) -> Model:
    """It uses up `value`. A field that cannot be read has its default, or is "", 0 or empty if it has none.

    `is_plain` says that it has no null and no repeated key, so that pydantic alone can read a sound lot.
    """
    return _read(model, value, faults, (), 0, is_plain)


def _read(model: type[Model], value: Any, faults: Faults, path: Path, unit: int, is_plain: bool) -> Model:
    """`unit` is the request's, in seconds."""
    if not isinstance(value, dict):
        name = _field_name(path) if path and isinstance(path[-1], str) else "this" if path else "The body"
        faults.add_unreadable("wrong_type", path, f"{name} is {show(value)}, not an object. Put its fields in {{ }}.")
        return _salvage(model, {})
    if is_plain and model is Lot:
        with suppress(ValidationError):
            return model.model_validate(value)
    if type(value) is not dict or None in value.values() or "metadata" in value or not value.keys() <= _names(model):
        _check_keys(model, value, faults, path)
    if "time_unit" in _names(model):
        unit = unit_of(value.get("time_unit"))
    for name, (part, is_list) in _parts(model).items():
        if name not in value:
            continue
        if is_blank(items := value[name]):
            del value[name]
        elif not is_list:
            value[name] = _read(part, items, faults, (*path, name), unit, is_plain)
        elif isinstance(items, list):
            for index, item in enumerate(items):
                items[index] = _read(part, item, faults, (*path, name, index), unit, is_plain)
    try:
        return model.model_validate(value)
    except ValidationError as error:
        mend(model, value, error, unit)
    try:
        return model.model_validate(value)
    except ValidationError as error:
        for details in error.errors(include_url=False):
            _report(model, details, faults, path)
        return _salvage(model, value)


@cache
def _names(model: type[Input]) -> frozenset[str]:
    return frozenset(model.model_fields)


def _check_keys(model: type[Input], members: dict[str, Any], faults: Faults, path: Path) -> None:
    """Leave only known fields that have a value."""
    known = model.__pydantic_fields__
    _check_repeats(members, faults, path)
    for key in [key for key, value in members.items() if value is None or key not in known]:
        if key not in known:
            meant = faults.nearest(key, known)
            advice = f'Did you mean "{meant}"?' if meant else f"Remove it; the fields here are {', '.join(known)}."
            place = f" of {_field_name(path)}" if path and isinstance(path[-1], str) else ""
            faults.add_unreadable("unknown_field", (*path, key), f"{show(key)} is not a field{place}. {advice}")
            if meant and meant not in members:
                faults.mark_broken((*path, meant))
        del members[key]
    if isinstance(metadata := members.get("metadata"), dict):
        _check_repeats(metadata, faults, (*path, "metadata"))
        members["metadata"] = {
            key: value for key, value in metadata.items() if value is not None and value is not False
        }


def _check_repeats(members: dict[str, Any], faults: Faults, path: Path) -> None:
    if isinstance(members, RepeatedKeys):
        for key in members.repeated:
            faults.add_unreadable("duplicate_key", (*path, key), f"{show(key)} is given twice. Keep one of them.")


def _report(model: type[Input], error: ErrorDetails, faults: Faults, parent: Path) -> None:
    path = (*parent, *error["loc"][:2])
    code, complaint = _COMPLAINTS.get(error["type"], (error["type"], "{reason}"))
    if error["type"] == "float_type" and f"{path[-1]}_at" in model.model_fields:
        complaint += f", or put a date in {path[-1]}_at"
    if error["type"] == "float_type" and is_duration(model, str(path[-1])):
        complaint += ', or a duration such as "01:30" or "PT1H30M"'
    context = {key: f"{value:,.0f}" if type(value) in (int, float) else value for key, value in _context(error).items()}
    value = "" if isinstance(error["input"], dict | list | Input) else f" {show(error['input'])}"
    faults.add_unreadable(code, path, f"{_field_name(path)}{value} {complaint.format(**context)}.")


def _context(error: ErrorDetails) -> dict[str, Any]:
    return {"reason": f"is refused: {error['msg']}"} | error.get("ctx", {})


def _field_name(path: Path) -> str:
    """The keys since the last item that the fault's subject names, such as "solver.ga1.population"."""
    keys: list[str] = []
    for key in path[:-1] if isinstance(path[-1], int) else path:
        keys = [*keys, key[:60]] if isinstance(key, str) else []
    return ".".join(keys)


@cache
def _parts(model: type[Input]) -> dict[str, tuple[type[Input], bool]]:
    """The fields that hold a model, or a list of them."""
    parts = {}
    for name, field in model.model_fields.items():
        kind = field.annotation
        if type(None) in get_args(kind):
            kind = get_args(kind)[0]
        is_list = get_origin(kind) is list
        kind = get_args(kind)[0] if is_list else kind
        if type(kind) is type(Input) and kind is not None:
            parts[name] = (kind, is_list)
    return parts


def _salvage(model: type[Model], members: dict[str, Any]) -> Model:
    parts, fields = _parts(model), {}
    for name, field in model.model_fields.items():
        kind: Any = field.annotation
        if name in parts and isinstance(members.get(name), list if parts[name][1] else Input):
            fields[name] = members[name]
        elif name in members:
            with suppress(ValidationError):
                fields[name] = _field_reader(model, name).validate_python(members[name])
        if name not in fields and field.is_required():
            fields[name] = _salvage(kind, {}) if name in parts and not parts[name][1] else kind()
    return model.model_construct(**fields)


@cache
def _field_reader(model: type[Input], name: str) -> TypeAdapter[Any]:
    field = model.model_fields[name]
    kind: Any = Annotated[field.annotation, None, *field.metadata]
    return TypeAdapter(kind, config=ConfigDict(strict=True, allow_inf_nan=False))
