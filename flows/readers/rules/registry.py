"""How a rule says which inputs it is for."""

from collections import defaultdict
from collections.abc import Callable
from typing import Literal

from searoom.flows.readers.rows import Rows
from searoom.flows.readers.source import Source

Rule = Callable[[Rows, Source], None]
Stage = Literal["shape", "derive", "sift", "check", "finish"]

_RULES: dict[tuple[str, Stage], list[Rule]] = defaultdict(list)


def rule(*inputs: str, stage: Stage = "check") -> Callable[[Rule], Rule]:
    """Mark a function in any module of this package as a rule of these inputs. The stages run in this order:

    - `shape` makes the lake's columns of a file's shapes, in place of the usual treatment;
    - `derive` makes the lake's columns of the extra ones, before `fill` completes them;
    - `sift` sets aside the rows that hold nothing of use, before they can count as faults;
    - `check` sees values that are within their limits, and is where most rules belong;
    - `finish` sees rows whose key is unique.
    """

    def register(function: Rule) -> Rule:
        for name in inputs:
            _RULES[name, stage].append(function)
        return function

    return register


def rules_of(input_name: str, stage: Stage) -> list[Rule]:
    return _RULES.get((input_name, stage), [])
