"""Where the built-in seeds are, and how Python reads one."""

import csv
from pathlib import Path

from searoom import seeds

SEEDS_FOLDER = Path(seeds.__file__).parent


def read_seed(name: str) -> list[dict[str, str]]:
    """The rows of a built-in seed, such as `beaufort` or `settings/drift`."""
    with (SEEDS_FOLDER / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
