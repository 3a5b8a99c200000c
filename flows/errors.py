"""The errors that a user sees as a message, without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches

_MOST_LISTED = 30


class SearoomError(Exception):
    """A run could not finish, for a reason that the message explains. Exit status 1."""


class InputError(SearoomError):
    """A fault in the study or its files. The message names the place and the remedy. Exit status 2."""


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or lists them all."""
    choices = sorted(known)
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(word.lower(), by_lower_case, n=1)
    if nearest:
        return f"Did you mean '{by_lower_case[nearest[0]]}'?"
    if len(choices) > _MOST_LISTED:
        choices[_MOST_LISTED:] = [f"and {len(choices) - _MOST_LISTED} more"]
    return f"Use one of: {', '.join(choices)}." if choices else "There is none to choose from."
