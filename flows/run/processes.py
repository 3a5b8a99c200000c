"""Child processes that do not outlive their parent."""

import ctypes
import importlib
import select
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

IS_WINDOWS = sys.platform == "win32"
ONE_BLAS_THREAD = {"OPENBLAS_NUM_THREADS": "1"}
"""Our matrices are small and our own threads fill the cores, where idle BLAS threads would only spin."""

_LOOK_EVERY_S = 0.2


def when_parent_ends(action: Callable[[], object]) -> None:
    """For a child whose standard input is a pipe from its parent, which closes however the parent ends."""

    def watch() -> None:
        _await_closing(sys.stdin.fileno())
        action()

    threading.Thread(target=watch, daemon=True).start()


def _await_closing(pipe: int) -> None:
    if not IS_WINDOWS:
        select.select([pipe], [], [])
        return
    # On Windows a pending read holds up every other use of the pipe. The Fortran runtime of numpy and scipy looks at
    # standard input as it loads, and would wait for ever.
    handle = importlib.import_module("msvcrt").get_osfhandle(pipe)
    peek = importlib.import_module("_winapi").PeekNamedPipe
    with suppress(OSError):
        while True:
            peek(handle, 0)
            time.sleep(_LOOK_EVERY_S)


def give_back_memory() -> None:
    """What Arrow and the GNU C library have freed, but keep for their next use."""
    import pyarrow as pa

    pa.default_memory_pool().release_unused()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(ctypes.c_size_t(0))
