"""How a run says what it is doing."""

import logging
from typing import Protocol


class Progress(Protocol):
    def step(self, text: str, done: int = 0, total: int = 0) -> None:
        """What is being done now. The next step replaces it."""

    def note(self, text: str) -> None:
        """Something that the user should see while the run goes on."""


class LoggedProgress:
    def __init__(self, logger: logging.Logger | logging.LoggerAdapter[logging.Logger] | None = None) -> None:
        self._logger = logger or logging.getLogger("searoom")

    def step(self, text: str, done: int = 0, total: int = 0) -> None:
        self._logger.info("%s%s", text, f" ({done} of {total})" if total else "")

    def note(self, text: str) -> None:
        self._logger.info("%s", text)
