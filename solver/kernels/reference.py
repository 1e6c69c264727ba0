"""Hands a named tuple of arrays to helpers as one pointer.

numba passes a tuple field by field, seven words an array, which costs more than a small helper's work and
makes compiling slow. A reference has the same attributes as its tuple, and is valid until its kernel returns.

A flat array read through a reference is a bare pointer: it has no length, and takes plain indices from 0 only. That
spares numba's test for negative ones. Under `NUMBA_BOUNDSCHECK=1` it stays an array, and indices are checked.
"""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import cgutils
from numba.core.imputils import lower_builtin, lower_getattr_generic
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr, infer_global
from numba.extending import intrinsic, models, register_model

Fields = TypeVar("Fields")


class _Reference(numba.types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target.instance_class.__name__})")

    @property
    def key(self) -> Any:
        return self.target

    def __hash__(self) -> int:
        """numba hashes types at every turn, and would go through all the fields."""
        return hash(self.name)

    @functools.cache  # noqa: B019 (types live as long as the process)
    def field(self, name: str) -> Any:
        kind = self.target[self.target.fields.index(name)]
        if (
            isinstance(kind, numba.types.Array)
            and (kind.ndim, kind.layout) == (1, "C")
            and not numba.config.BOUNDSCHECK
        ):
            return _Items(kind.dtype)
        return _Reference(kind) if isinstance(kind, numba.types.BaseNamedTuple) else kind


class _Items(numba.types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Items({dtype})")


class _ItemsModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Items) -> None:
        super().__init__(manager, kind, manager.lookup(kind.dtype).get_data_type().as_pointer())


class _Indexing(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, _: Any) -> Any:
        items, index, *value = arguments
        if not (isinstance(items, _Items) and isinstance(index, numba.types.Integer)):
            return None
        return numba.void(items, numba.intp, items.dtype) if value else items.dtype(items, numba.intp)


class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Reference) -> None:
        super().__init__(manager, kind, manager.lookup(kind.target).get_value_type().as_pointer())


class _Attributes(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, kind: _Reference, name: str) -> Any:
        return kind.field(name) if name in kind.target.fields else None


def _read_field(context: Any, builder: Any, kind: _Reference, pointer: Any, name: str) -> Any:
    field = kind.field(name)
    address = cgutils.gep_inbounds(builder, pointer, 0, kind.target.fields.index(name))
    if isinstance(field, _Reference):
        return address
    if isinstance(field, _Items):
        array = context.data_model_manager[kind.target[kind.target.fields.index(name)]]
        address = cgutils.gep_inbounds(builder, address, 0, array.get_field_position("data"))
    return builder.load(address)


def _read_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return context.unpack_value(builder, signature.return_type, builder.gep(arguments[0], [arguments[1]]))


def _write_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    context.pack_value(builder, signature.args[2], arguments[2], builder.gep(arguments[0], [arguments[1]]))
    return context.get_dummy_value()


def _refer(_: Any, fields: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return _Reference(fields)(fields), generate


register_model(_Reference)(_Model)
register_model(_Items)(_ItemsModel)
infer_global(operator.getitem)(_Indexing)
infer_global(operator.setitem)(_Indexing)
lower_builtin(operator.getitem, _Items, numba.types.Integer)(_read_item)
lower_builtin(operator.setitem, _Items, numba.types.Integer, numba.types.Any)(_write_item)
infer_getattr(_Attributes)
lower_getattr_generic(_Reference)(_read_field)
refer = cast(Callable[[Fields], Fields], intrinsic(_refer))
