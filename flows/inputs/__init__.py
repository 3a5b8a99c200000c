"""The catalogue of inputs. Each has one record, in the module of its topic.

The readers, the checks across files and `searoom init` work from the records. `make docs` writes each input's dbt
source, its staging model and its part of the manual from them. Every command imports this, so it must stay light.
"""

import importlib
import pkgutil

from searoom.flows.inputs.record import Input

SHIP_TYPES = (
    "crude_tanker", "product_tanker", "chemical_tanker", "gas_tanker", "container", "general_cargo", "bulk",
    "roro", "passenger", "fast_ferry", "support", "fishing", "pleasure", "other", "cargo", "tanker",
    "unknown",
)  # fmt: skip

_FIRST_TOPICS = ("traffic", "structures", "metocean", "depths", "emergencies", "chart")
# `schemas` holds no record, and would load pyarrow.
_TOPICS = dict.fromkeys(
    [*_FIRST_TOPICS, *(one.name for one in pkgutil.iter_modules(__path__) if one.name != "schemas")]
)

INPUTS: dict[str, Input] = {
    record.name: record
    for topic in _TOPICS
    for record in vars(importlib.import_module(f"{__name__}.{topic}")).values()
    if isinstance(record, Input)
}
"""In the order of declaration. Of two inputs that fit a file equally well, `searoom init` takes the first."""
