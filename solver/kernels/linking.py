"""Optimises a kernel and all its helpers once, as one program.

Left alone, numba makes machine code of each helper together with everything that it calls, so a deep call tree is
compiled many times over. Here a helper stays LLVM text until a kernel links it. It is private to that kernel, which
also lets LLVM drop the status codes and result pointers of numba's calling convention.
"""

from __future__ import annotations

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import llvmlite.binding as llvm
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from solver.kernels.lookups import remember_lookups
from solver.kernels.passes import pipeline


class _Code(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        """Nothing is optimised before it is linked."""
        module.data_layout = self._codegen._data_layout


class _Part(_Code):
    """A helper's code. It never enters the process, so it has no address and no environment."""

    codegen = SimpleNamespace(set_env=lambda name, environment: None)

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0


class _Whole(_Code):
    """A kernel's code."""

    _linking_libraries: list[Any]

    def finalize(self) -> None:
        self._public = {function.name for function in self.get_defined_functions()}
        libraries = list(dict.fromkeys(self._linking_libraries))
        modules = [self._final_module]
        for library in libraries:
            if isinstance(library, _Part):
                modules.append(library._final_module.clone())
                libraries += [each for each in dict.fromkeys(library._linking_libraries) if each not in libraries]
        _link(modules)
        self._linking_libraries = [library for library in libraries if not isinstance(library, _Part)]
        super().finalize()

    def _optimize_final_module(self) -> None:
        for function in self.get_defined_functions():
            if function.name not in self._public:
                function.linkage = "internal"
        options = llvm.create_pipeline_tuning_options(speed_level=3)
        # The kernels' loops are short or full of branches.
        options.loop_unrolling = options.loop_vectorization = options.loop_interleaving = False
        builder = llvm.create_pass_builder(self._codegen._tm, options)
        builder.getModulePassManager().run(self._final_module, builder)


def _link(modules: list[Any]) -> Any:
    """Link all into the first, by halves: each link reads the whole of the module that it adds to."""
    if half := len(modules) // 2:
        _link(modules[:half]).link_in(_link(modules[half:]))
    return modules[0]


class HelperCompiler(Compiler):  # type: ignore[misc]
    library_class: type[Any] = _Part

    def define_pipelines(self) -> list[Any]:
        return [pipeline()]

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        remember_lookups(self.state)
        self.state.library = self.library_class(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class KernelCompiler(HelperCompiler):
    library_class = _Whole
