"""What the tests share."""

from pathlib import Path

import pytest

_SHARED = Path(__file__).resolve().parents[3] / "shared"


def shared(relative):
    """A reference file from the folder `shared` beside the checkout. Without it the test is skipped."""
    path = _SHARED / relative
    if not path.exists():
        pytest.skip(f"the reference file shared/{relative} is not beside this checkout")
    return path
