"""The steps from a kernel's bytecode to LLVM text: those of numba's that kernels need.

Kernels count no references, and have no closures, generators, `with` or array expressions. So nothing here works out
how long a variable lives, which numba does after each of its steps.
"""

from __future__ import annotations

from typing import Any

from numba.core import analysis, cgutils, ir_utils, lowering, rewrites, ssa, typed_passes, untyped_passes
from numba.core.compiler_machinery import FunctionPass, PassManager, register_pass


def pipeline() -> Any:
    passes = PassManager("kernel")
    for each in (
        untyped_passes.TranslateByteCode,
        untyped_passes.FixupArgs,
        _Prepare,
        typed_passes.NopythonTypeInference,
        _Lower,
        typed_passes.NoPythonBackend,
    ):
        passes.add_pass(each)
    passes.finalize()
    return passes


@register_pass(mutates_CFG=True, analysis_only=False)
class _Prepare(FunctionPass):  # type: ignore[misc]
    """Marks constant indices, drops the branches that the arguments' types rule out, and assigns each name once."""

    _name = "lotstream_prepare"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        function = state.func_ir
        for kind in rewrites.rewrite_registry.rewrites["before-inference"]:
            rewrite = kind(state)
            for label in function.blocks:
                while rewrite.match(function, function.blocks[label], None, None):
                    function.blocks[label] = rewrite.apply()
        analysis.dead_branch_prune(function, state.args)
        state.func_ir = ssa.reconstruct_ssa(function)
        state.func_ir._definitions = ir_utils.build_definitions(state.func_ir.blocks)
        return True


class _Writer(lowering.Lower):  # type: ignore[misc]
    """Stores variables without releasing their old values or describing them to a debugger."""

    def storevar(self, value: Any, name: str, argidx: int | None = None) -> None:
        if name in self._singly_assigned_vars:
            self._blk_local_varmap[name] = value
        else:
            self.builder.store(value, self.getvar(name))

    def alloca(self, name: str, kind: Any) -> Any:
        return cgutils.alloca_once(self.builder, self.context.get_value_type(kind))

    def pre_block(self, block: Any) -> None:
        """numba looks for `try` here."""


@register_pass(mutates_CFG=True, analysis_only=False)
class _Lower(typed_passes.BaseNativeLowering):  # type: ignore[misc]
    _name = "lotstream_lower"
    lowering_class = _Writer

    def run_pass(self, state: Any) -> bool:
        state.func_ir = typed_passes.PreLowerStripPhis()._strip_phi_nodes(state.func_ir)
        state.func_ir._definitions = ir_utils.build_definitions(state.func_ir.blocks)
        return bool(super().run_pass(state))
