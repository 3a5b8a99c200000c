"""Child processes that do not outlive their parent."""

import os
import sys
import threading
from collections.abc import Callable

ONE_BLAS_THREAD = {"OPENBLAS_NUM_THREADS": "1"}
"""Our matrices are small and our own threads fill the cores, where idle BLAS threads would only spin."""


def when_parent_ends(action: Callable[[], object]) -> None:
    """For a child whose standard input is a pipe from its parent, which closes however the parent ends."""

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        action()

    threading.Thread(target=watch, daemon=True).start()
