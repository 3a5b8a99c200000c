"""Keep users' text from being taken for a formula when a CSV file is opened in a spreadsheet."""

import re
from typing import Any

# Both patterns mean the same to Python and to DuckDB.
FORMULA_START = r"^ *[-=+@\t\r]"
HARMLESS = r"-[0-9]*(\.[0-9]+)?"
"""A lone dash or a negative number."""


def as_spreadsheet_text(value: Any) -> Any:
    """Text that starts like a formula gets an apostrophe before it. Other values stay as they are."""
    is_risky = isinstance(value, str) and re.match(FORMULA_START, value) and not re.fullmatch(HARMLESS, value)
    return f"'{value}" if is_risky else value
