"""Hands a named tuple of arrays to helpers as one pointer.

numba passes a tuple field by field, seven words an array, which costs more than a small helper's work and
makes compiling slow. A reference has the same attributes as its tuple, and is valid until its kernel returns.

An array read through a reference has no length: it takes plain indices from 0 only, which spares numba's test
for negative ones at each access. Under `NUMBA_BOUNDSCHECK=1` it keeps its length, and indices are checked.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import cgutils
from numba.core.imputils import lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, models, register_model

Fields = TypeVar("Fields")


class _Reference(numba.types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target.instance_class.__name__})")

    @property
    def key(self) -> Any:
        return self.target

    def field(self, name: str) -> Any:
        kind = self.target[self.target.fields.index(name)]
        return _Reference(kind) if isinstance(kind, numba.types.BaseNamedTuple) else kind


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
    if not isinstance(field, numba.types.Array) or numba.config.BOUNDSCHECK:
        return builder.load(address)
    array = context.make_array(field)(context, builder)
    array.data = context.make_array(field)(context, builder, ref=address).data
    return array._getvalue()


def _refer(_: Any, fields: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return _Reference(fields)(fields), generate


register_model(_Reference)(_Model)
infer_getattr(_Attributes)
lower_getattr_generic(_Reference)(_read_field)
refer = cast(Callable[[Fields], Fields], intrinsic(_refer))
