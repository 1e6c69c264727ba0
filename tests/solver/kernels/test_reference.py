from typing import NamedTuple

import numba
import numpy as np

from solver.kernels.jit import helper, inline
from solver.kernels.linking import KernelCompiler
from solver.kernels.reference import refer


class Inner(NamedTuple):
    cells: np.ndarray
    factor: float


class Outer(NamedTuple):
    count: int
    inner: Inner


@helper
def scale(inner, index):
    inner.cells[index] *= inner.factor


@inline
def scale_some(outer):
    for index in range(outer.count):
        scale(outer.inner, index)


@numba.njit(_nrt=False, pipeline_class=KernelCompiler)
def scale_some_and_the_first_again(whole):
    outer = refer(whole)
    scale_some(outer)
    scale(outer.inner, 0)
    return outer.inner.cells[0]


def test_helpers_read_and_write_nested_fields_through_a_reference():
    cells = np.array([1.0, 2.0, 3.0])
    assert scale_some_and_the_first_again(Outer(2, Inner(cells, 1.5))) == 2.25
    assert cells.tolist() == [2.25, 3.0, 3.0]


def test_a_helper_is_not_forced_inline_by_its_caller():
    scale_some_and_the_first_again(Outer(1, Inner(np.ones(1), 1.0)))
    assert [[each.fndesc.inline for each in function.overloads.values()] for function in (scale_some, scale)] == [
        [True],
        [False],
    ]
