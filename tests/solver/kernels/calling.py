"""Compiled helpers cannot be called from Python. This wraps one for a test, without a cache."""

import functools

import numba

from solver.kernels.linking import KernelCompiler


@functools.cache
def from_python(helper):
    return numba.njit(lambda *arguments: helper(*arguments), _nrt=False, pipeline_class=KernelCompiler)
