"""Keep users' text from being taken for a formula when a CSV file is opened in a spreadsheet."""

from typing import Any

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_spreadsheet_text(value: Any) -> Any:
    """Text that starts like a formula gets an apostrophe before it. Other values stay as they are."""
    return f"'{value}" if isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS) else value
