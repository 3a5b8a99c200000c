"""How kernels are compiled. A first run compiles them all, so that time counts."""

from collections.abc import Callable
from typing import Any, TypeVar

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """A loop that Python calls. It is cached on disk and frees the GIL. It may not allocate: give it room."""
    return njit(nogil=True, cache=True, error_model="numpy", no_cfunc_wrapper=True, _nrt=False)(function)


def step(function: Function) -> Function:
    """A part of a kernel. Python cannot call it, which spares compiling the wrappers that take most of the time."""
    return njit(error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False)(function)
