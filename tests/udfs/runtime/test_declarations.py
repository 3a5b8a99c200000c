from typing import Annotated, Any

import duckdb
import pytest

from searoom.udfs.runtime.arrow import arguments_of
from searoom.udfs.runtime.declarations import UdfCallError, columns, declared_arguments, fields
from searoom.udfs.runtime.types import Record, Table

LEGS = "[{'link_id': 'a', 'length_m': 5}]"
RULES = "{'width_m': 1, 'unused': 2}"


def measure(
    *, legs: Annotated[Table, columns("link_id:text length_m")], rules: Annotated[Record, fields("width_m")], count: int
):
    """Stands for a table UDF."""


def called_with(**arguments):
    struct = ", ".join(f"'{name}': {value}" for name, value in arguments.items())
    return arguments_of(measure, duckdb.sql(f"select {{{struct}}}").to_arrow_table()[0][0])


@pytest.mark.parametrize("rules", [RULES, "map {'width_m': 1}"])
def test_a_call_as_declared_gives_the_arguments(rules):
    given = called_with(legs=LEGS, rules=rules, count=3)

    assert (list(given["legs"]["length_m"]), given["rules"]["width_m"], given["count"]) == ([5], 1, 3)


@pytest.mark.parametrize(
    ("changed", "told"),
    [
        (
            {"legs": LEGS.replace("length_m", "lenght_m")},
            r"in 'legs', the column 'lenght_m' is unknown \(is it 'length_m",
        ),
        ({"legs": "[{'link_id': 'a'}]"}, "the column 'length_m' is missing"),
        ({"legs": LEGS.replace("5", "'5'")}, "the column 'length_m' is string, not number"),
        ({"legs": RULES}, "a list of rows is expected"),
        ({"rules": "{'width': 1}"}, "in 'rules', the field 'width_m' is missing"),
        ({"counts": 3}, "the argument 'counts' is unknown"),
    ],
)
def test_a_wrong_call_is_named(changed, told):
    with pytest.raises(UdfCallError, match=f"measure was called wrongly: .*{told}"):
        called_with(**{"legs": LEGS, "rules": RULES, "count": 3} | changed)


def test_a_table_without_its_columns_is_refused():
    def bare(*, legs: Table): ...
    def loose(**inputs: Any): ...

    for function in (bare, loose):
        with pytest.raises(TypeError, match="must declare"):
            declared_arguments(function)
