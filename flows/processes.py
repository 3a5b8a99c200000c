"""Child processes that do not outlive their parent."""

import os
import sys
import threading
from collections.abc import Callable


def when_parent_ends(action: Callable[[], object]) -> None:
    """For a child whose standard input is a pipe from its parent, which closes however the parent ends."""

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        action()

    threading.Thread(target=watch, daemon=True).start()
