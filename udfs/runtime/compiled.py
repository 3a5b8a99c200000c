"""How kernels are compiled. A first run compiles them all, so that time counts."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])
_LEAN: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}


def kernel(function: Function) -> Function:
    """A loop that Python calls. It is cached on disk and frees the GIL. It may not allocate: give it room."""
    compiled: Any = njit(nogil=True, cache=True, **_LEAN)(function)
    if hasattr(compiled, "_cache"):
        # numba looks only at a kernel's own file, and after an upgrade would keep old steps from other files.
        index = compiled._cache._cache_file
        index._source_stamp = (index._source_stamp, _source_digest())
    return compiled


def step(function: Function) -> Function:
    """A part of a kernel. Python cannot call it, which spares compiling the wrappers that take most of the time."""
    # Left unsaid, `forceinline` is inherited from whichever caller is compiled first.
    return njit(**_LEAN | {"no_cpython_wrapper": True, "forceinline": False})(function)


def inlined(function: Function) -> Function:
    """A step whose arguments would take longer to pass than its work."""
    return njit(**_LEAN | {"no_cpython_wrapper": True, "forceinline": True})(function)


def inlined_step(function: Function) -> Function:
    """A step that is merged into its caller, for one that a hot loop calls with many arrays."""
    return njit(**_LEAN | {"no_cpython_wrapper": True, "forceinline": True})(function)


@cache
def _source_digest() -> str:
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
