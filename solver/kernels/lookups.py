"""Remembers what numba looks up while it compiles.

For every `+`, index and attribute, numba tries all its templates in turn: in each round of type inference, and again
when it writes the code. Kernels use few combinations of types, so nearly all of those questions are repeats.
The context here shares all its state with numba's own, and other programs' functions are compiled as usual.
"""

from __future__ import annotations

import functools
import operator
from typing import Any

from numba import types
from numba.core import typing
from numba.core.imputils import lower_builtin
from numba.cpython.builtins import do_minmax
from numba.extending import models, register_model


def _write_min(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return do_minmax(context, builder, signature.args, arguments, operator.lt)


def _write_max(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return do_minmax(context, builder, signature.args, arguments, operator.gt)


def _write_int(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return context.cast(builder, arguments[0], signature.args[0], signature.return_type)


_WRITTEN_IN_PLACE = {min: _write_min, max: _write_max, int: _write_int}
"""numba would compile a function for each of these and each combination of numbers, and call it."""


class _Builtin(types.Function):  # type: ignore[misc]
    """An operator, or a function that numba supplies."""

    def get_call_type(self, context: Any, arguments: Any, named: Any) -> Any:
        if named:
            return super().get_call_type(context, arguments, named)
        if all(isinstance(each, types.Number | types.Boolean) for each in arguments):
            arguments = map(types.unliteral, arguments)  # Otherwise each constant is a new question.
        return self._signature(context, tuple(arguments))

    @functools.cache  # noqa: B019 (types live as long as the process)
    def _signature(self, context: Any, arguments: tuple[Any, ...]) -> Any:
        write = _WRITTEN_IN_PLACE.get(self.typing_key)
        if not (write and arguments and all(isinstance(each, types.Integer | types.Float) for each in arguments)):
            return super().get_call_type(context, arguments, {})
        self._impl_keys[arguments] = write
        result = context.unify_types(*arguments)
        return (types.intp if write is _write_int and isinstance(result, types.Float) else result)(*arguments)

    def __hash__(self) -> int:
        """numba would go through all the templates."""
        return hash(self.name)


class _TypingContext(typing.Context):  # type: ignore[misc]
    def __init__(self, original: Any) -> None:
        self.__dict__ = original.__dict__

    def resolve_value_type(self, value: Any) -> Any:
        return _remembering(super().resolve_value_type(value))

    def resolve_function_type(self, function: Any, arguments: Any, named: Any) -> Any:
        if named:
            return super().resolve_function_type(function, arguments, named)
        return self._resolve_call(function, tuple(arguments))

    @functools.cache  # noqa: B019 (there is one context)
    def _resolve_call(self, function: Any, arguments: tuple[Any, ...]) -> Any:
        return super().resolve_function_type(_remembering(self._lookup_global(function) or function), arguments, {})

    resolve_getattr = functools.cache(typing.Context.resolve_getattr)
    resolve_setattr = functools.cache(typing.Context.resolve_setattr)


@functools.cache
def _remembering(kind: Any) -> Any:
    return _Builtin(kind.templates) if type(kind) is types.Function else kind


_typing_context = functools.cache(_TypingContext)


def remember_lookups(state: Any) -> None:
    """Give a compiler the context that remembers."""
    state.typingctx = _typing_context(state.typingctx)
    state.targetctx = state.targetctx.subtarget(typing_context=state.typingctx)


register_model(_Builtin)(models.OpaqueModel)
for _write in _WRITTEN_IN_PLACE.values():
    lower_builtin(_write, types.VarArg(types.Any))(_write)
