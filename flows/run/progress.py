"""How a run says what it is doing."""

import logging
import time
from typing import Any, Protocol


class Progress(Protocol):
    def step(self, text: str, done: int = 0, total: int = 0) -> None:
        """What is being done now. The next step replaces it."""

    def note(self, text: str) -> None:
        """Something that the user should see while the run goes on."""


class LoggedProgress:
    """Progress as log lines. With `every_s`, steps that follow each other more quickly are passed over."""

    def __init__(self, logger: Any = None, every_s: float = 0) -> None:
        self._logger = logger or logging.getLogger("searoom")
        self._every_s, self._logged_at = every_s, time.monotonic()

    def step(self, text: str, done: int = 0, total: int = 0) -> None:
        if time.monotonic() - self._logged_at >= self._every_s:
            self._logged_at = time.monotonic()
            self.note(f"{text} ({done} of {total})" if total else text)

    def note(self, text: str) -> None:
        self._logger.info("%s", text)
