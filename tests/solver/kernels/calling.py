"""Compiled helpers cannot be called from Python. This wraps one for a test, without a cache."""

import functools

import numba


@functools.cache
def from_python(helper):
    return numba.njit(lambda *arguments: helper(*arguments), _nrt=False)
