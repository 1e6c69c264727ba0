"""The one owner of numba's options.

Kernels are compiled without reference counting, which would swamp their loops. So they cannot allocate:
Python hands them every array, in named tuples of record arrays.

numba notices an edit only to the file that holds a cached function, so the cache folder is named by a hash
of every source that a kernel can call: this package, the rules and the kernel's own package.
"""

from __future__ import annotations

import functools
import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import UserProvidedCacheLocator

from solver.kernels.linking import HelperCompiler, KernelCompiler
from solver.model.problem import round_time

Function = TypeVar("Function", bound=Callable[..., Any])
Records = Any
"""A numpy record array. Its fields are described where its dtype is defined."""
Record = Any

_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_HELPER_OPTIONS = {**_OPTIONS, "no_cpython_wrapper": True, "pipeline_class": HelperCompiler}
_SHARED = Path(__file__).parent


def kernel(function: Function) -> Function:
    """An entry point: called from Python, releases the GIL and is cached on disk."""
    before = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.{Locator.__name__}"
    try:
        return cast(Function, numba.njit(cache=True, pipeline_class=KernelCompiler, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = before


class Locator(UserProvidedCacheLocator):  # type: ignore[misc]
    """Finds a kernel by its sources' content alone, so a moved or reinstalled copy need not compile again."""

    def get_cache_path(self) -> str:
        return str(cache_folder(Path(self._py_file).parent))

    def get_source_stamp(self) -> int:
        return 0

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> Locator:
        return cls(function, file)


def helper(function: Function) -> Function:
    """Called from kernels and other helpers only. Calling it from anywhere else crashes: it has no machine code."""
    # Unless it is set, `forceinline` is inherited from the caller, which makes one huge function of a whole kernel.
    return cast(Function, _compile_once(numba.njit(forceinline=False, **_HELPER_OPTIONS)(function)))


def inline(function: Function) -> Function:
    """A helper that is small or hot enough to be copied into each caller."""
    return cast(Function, _compile_once(numba.njit(forceinline=True, **_HELPER_OPTIONS)(function)))


def _compile_once(dispatcher: Any) -> Any:
    """Left alone, numba compiles a helper anew for each width of integer and each constant that it is given."""
    resolve = dispatcher.get_call_template

    def widen(kind: Any) -> Any:
        kind = numba.types.unliteral(kind)
        return numba.int64 if isinstance(kind, numba.types.Integer) and kind.signed else kind

    dispatcher.get_call_template = lambda arguments, named: resolve(tuple(map(widen, arguments)), named)
    return dispatcher


@functools.cache
def cache_folder(package: Path) -> Path:
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for folder in (_SHARED, _SHARED.parent / "rules", package):
        for source in sorted(folder.rglob("*.py")):
            digest.update(source.read_bytes())
    digest.update(inspect.getsource(round_time).encode())
    return cache_root() / f"{package.name}-{digest.hexdigest()[:16]}"


@functools.cache
def cache_root() -> Path:
    """`LOTSTREAM_CACHE_DIR`, else the user's cache; a private temporary folder where that cannot be written."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    root = Path(os.environ.get("LOTSTREAM_CACHE_DIR") or Path(home, "lotstream"))
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="lotstream-"))
    return root
