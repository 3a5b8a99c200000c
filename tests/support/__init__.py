"""What the tests share."""

from pathlib import Path

import pytest

DATA = Path(__file__).resolve().parents[1] / "data"
_SHARED = Path(__file__).resolve().parents[3] / "shared"


def shared(relative):
    """A provider's real file, which we may not pass on, from `shared` beside the checkout. Without it, a test skips."""
    path = _SHARED / relative
    if not path.exists():
        pytest.skip(f"the provider's file shared/{relative} is not part of Searoom, and is not beside this checkout")
    return path
