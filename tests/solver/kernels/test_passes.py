"""A kernel is compiled in fewer steps than numba takes. It must give what numba's own compiler gives."""

import itertools

import numba
import numpy as np
import pytest

from solver.kernels.linking import KernelCompiler

NUMBERS = (np.int32(-7), np.uint32(2**31), 2**40, -2.5, float("nan"))


def as_kernel(function, **options):
    return numba.njit(function, _nrt=False, pipeline_class=KernelCompiler, **options)


def test_min_max_and_int_have_numbas_types_and_values():
    def extremes(one, other):
        return min(one, other), max(one, other), max(one, 0, other), int(one) if one == one else 0

    ours, theirs = as_kernel(extremes), numba.njit(extremes)
    for pair in itertools.combinations(NUMBERS, 2):
        np.testing.assert_equal(ours(*pair), theirs(*pair))
    assert ours.nopython_signatures == theirs.nopython_signatures


def test_a_name_may_change_its_type_and_a_mixed_tuple_takes_constant_indices():
    def halve(number):
        value = number
        pair = (value, value / 2)
        value = pair[1]
        return value, pair[0]

    assert as_kernel(halve)(2**53 + 1) == (2.0**52, 2**53 + 1)


def test_a_branch_for_a_missing_argument_is_left_out():
    def first(numbers):
        if numbers is not None:
            return numbers[0]
        return -1

    assert [as_kernel(first)(each) for each in (None, np.array([4]))] == [-1, 4]


def test_indices_are_checked_on_request():
    with pytest.raises(IndexError):
        as_kernel(lambda numbers: numbers[3], boundscheck=True)(np.zeros(3))


def test_a_wrong_type_is_reported_with_its_line():
    with pytest.raises(numba.TypingError, match=r"(?s)min.*test_passes\.py"):
        as_kernel(lambda numbers: min(numbers, 1))(np.zeros(3))


def test_other_functions_still_free_their_arrays_after_a_kernel_was_compiled():
    assert as_kernel(lambda number: max(number, 1) + 1)(3) == 4
    function = numba.njit(lambda number: np.ones(max(number, 1)).sum() + 1)
    assert function(3) == 4
    assert "NRT_MemInfo_call_dtor" in function.inspect_llvm(function.signatures[0])
