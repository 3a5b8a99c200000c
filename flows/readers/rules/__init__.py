"""What makes a row of each input sound, whatever the format that it came in."""

import importlib
import pkgutil

from searoom.flows.readers.rows import Rows
from searoom.flows.readers.rules import common, shapes
from searoom.flows.readers.rules.registry import Stage, rules_of
from searoom.flows.readers.source import Source

# Importing a module registers its rules.
for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")


def apply_rules(rows: Rows, source: Source) -> None:
    """Derive the lake's columns, fill in, and set aside or refuse what is impossible."""

    def own_rules(stage: Stage) -> None:
        for apply in rules_of(source.input, stage):
            apply(rows, source)

    if not len(rows):
        return
    shapes.derive(rows, source)
    common.fill(rows, source, in_lake=False)
    if rows.spec.is_hand_made:
        common.require_our_words(rows)
    own_rules("derive")
    common.fill(rows, source, in_lake=True)
    own_rules("sift")
    common.check_positions(rows, source)
    common.check_values(rows)
    own_rules("check")
    common.check_key(rows)
    own_rules("finish")
