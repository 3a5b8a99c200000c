"""How kernels are compiled. A first run compiles them all, so that time counts."""

import hashlib
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from numba import njit
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from searoom.udfs.runtime.kernel_cache import check_cache, has_cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])
_LEAN: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_UDFS = Path(__file__).parents[1]
_IMPORT = re.compile(r"from searoom\.udfs([\w.]*) import (\([^)]*\)|.*)")


def kernel(function: Function) -> Function:
    """A loop that Python calls. It is cached on disk and frees the GIL. It may not allocate: give it room."""
    return cached_on_disk(function, **_LEAN)


class _PartLibrary(JITCodeLibrary):
    """A kernel optimises and assembles its parts with itself. numba would first do both for each part alone."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
        self._get_module_for_linking()  # It keeps a copy for the kernels.
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "available_externally"
        super()._finalize_final_module()


class _PartCompiler(Compiler):
    def __init__(self, typing: Any, target: Any, _: Any, *others: Any) -> None:
        super().__init__(typing, target, _PartLibrary(target.codegen(), "part"), *others)


_PART: dict[str, Any] = {"no_cpython_wrapper": True, "pipeline_class": _PartCompiler}


def cached_on_disk(function: Function, **options: Any) -> Function:
    """Compiled to free the GIL. Where there is no folder for its cache, it is compiled in each process."""
    module = Path(function.__code__.co_filename)
    if has_cache_folder(module.parent):
        with suppress(RuntimeError):
            compiled = njit(nogil=True, cache=True, **options)(function)
            # numba looks only at a kernel's own file, and after an upgrade would keep old steps from other files.
            check_cache(compiled, source_digest(module))
            return compiled
    return njit(nogil=True, **options)(function)


def step(function: Function) -> Function:
    """A part of a kernel. Python cannot call it, which spares compiling the wrappers that take most of the time."""
    # Left unsaid, `forceinline` is inherited from whichever caller is compiled first.
    return njit(**_LEAN, **_PART, forceinline=False)(function)


def inlined(function: Function) -> Function:
    """A step that is merged into its caller, since its arguments would take longer to pass than its work."""
    return njit(**_LEAN, **_PART, forceinline=True)(function)


def source_digest(module: Path, package: Path = _UDFS) -> str:
    """Of a module and of all in the package that it imports, directly or not."""
    reached, waiting = set(), {module}
    while waiting:
        reached |= waiting
        waiting = {imported for path in waiting for imported in _imports(path, package)} - reached
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(reached))).hexdigest()


@cache
def _imports(module: Path, package: Path) -> list[Path]:
    places = []
    for dotted, names in _IMPORT.findall(module.read_text(encoding="utf-8")):
        parent = package.joinpath(*dotted.split("."))
        places += [parent, *(parent / name for name in re.findall(r"\w+", names))]
    return [path for place in places for path in (place.with_suffix(".py"), place / "__init__.py") if path.is_file()]
