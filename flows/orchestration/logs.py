"""Keep tracebacks out of Prefect's log where the error is a message for the user."""

import logging

from searoom.flows.errors import SearoomError


def _without_traceback(record: logging.LogRecord) -> bool:
    error = record.exc_info[1] if record.exc_info else None
    if isinstance(error, SearoomError):
        record.exc_info = record.exc_text = None
    return True


def hide_tracebacks_of_known_errors() -> None:
    for name in ("prefect.flow_runs", "prefect.task_runs", "prefect.engine"):
        logging.getLogger(name).addFilter(_without_traceback)
