"""Fixtures for all tests."""

import os
import pickle

import pytest
from filelock import FileLock

import searoom

# A developer's own Prefect server must not get the tests' runs, and no result may lean on the machine's zone.
os.environ.pop("PREFECT_API_URL", None)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ["TZ"] = "Pacific/Auckland"


@pytest.fixture(scope="session")
def session_folder(tmp_path_factory):
    """One folder for all of pytest's workers."""
    folder = tmp_path_factory.getbasetemp()
    return folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder


@pytest.fixture(scope="session")
def example_run(session_folder):
    """The example study, run once. Tests only read it."""
    kept = session_folder / "example.pickle"
    with FileLock(session_folder / "example.lock"):
        if not kept.exists():
            kept.write_bytes(pickle.dumps(searoom.demo(session_folder / "example")))
    return pickle.loads(kept.read_bytes())


def pytest_collection_modifyitems(items):
    """Whole runs first, so that no worker is left with a long file at the end."""
    slow = ("test_orchestration.py", "test_faults.py", "test_incremental.py", "test_decision.py", "test_by_hand.py")
    items.sort(key=lambda item: (item.path.name not in slow, "dbt_project" not in item.path.parts))
