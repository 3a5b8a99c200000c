"""The made-up cases of `data/cases`, against their independently computed answers.

A start of dbt is dear, so the cases share two studies. Most are variants there. A case that asks about a mart which
holds only the base case is part of the base case instead, and two of those need different weather.
"""

import csv
import re
import tomllib
from dataclasses import dataclass

import pytest

from support import DATA
from support.studies import build_models, write_study

pytestmark = pytest.mark.slow

CASES = sorted(path.parent.name for path in DATA.glob("cases/*/expected.csv"))


@dataclass(frozen=True)
class SharedStudy:
    base: dict[str, tuple[str, ...] | None]
    """The cases that make up the base case, and the inputs and sections that each gives to it. None means all."""
    variants: tuple[str, ...] = ()

    @property
    def cases(self):
        return {*self.base, *self.variants}


WITH_AN_AREA = SharedStudy({"collisions": None, "metocean": None})
WITH_NO_AREA = SharedStudy(
    {"trajectory-crossing": None, "grounding": ("channels", "ship_response", "channel")},
    tuple(case for case in CASES if case not in ("collisions", "metocean", "trajectory-crossing")),
)


def keys_of(case, only=None):
    """A case's inputs with whole paths, and the other keys of its study file."""
    folder = DATA / "cases" / case
    keys = tomllib.loads((folder / "study.toml").read_text(encoding="utf-8"))
    inputs = {name: str(folder / file) for name, file in keys.pop("inputs").items()}
    del keys["name"]
    return [{key: value for key, value in part.items() if only is None or key in only} for part in (inputs, keys)]


def expected_of(case):
    with (DATA / "cases" / case / "expected.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def marts_in(query):
    return set(re.findall(r"\bmarts\.(\w+)", query))


def built(study, folder):
    base_inputs, base_keys, variants = {}, {}, []
    for case, only in study.base.items():
        inputs, keys = keys_of(case, only)
        base_inputs |= inputs
        base_keys |= keys
    for case in study.variants:
        inputs, keys = keys_of(case)
        variants.append({"name": case, "inputs": {name: [] for name in base_inputs} | inputs, **keys})
    write_study(folder, {}, inputs=base_inputs, variants=variants, **base_keys)
    marts = {mart for case in study.cases for row in expected_of(case) for mart in marts_in(row["sql"])}
    return build_models(folder, *sorted(marts))


@pytest.fixture(scope="module")
def with_an_area(tmp_path_factory):
    with built(WITH_AN_AREA, tmp_path_factory.mktemp("cases")) as warehouse:
        yield warehouse


@pytest.fixture(scope="module")
def with_no_area(tmp_path_factory):
    with built(WITH_NO_AREA, tmp_path_factory.mktemp("cases")) as warehouse:
        yield warehouse


def answer(warehouse, query, variant):
    """The query's one value, where each mart shows this variant as its base case."""
    for mart in marts_in(query):
        if "variant" in warehouse.sql(f"from marts.{mart}").columns:
            as_base = f"(select * replace ('base' as variant) from marts.{mart} where variant = '{variant}')"
            query = re.sub(rf"\bmarts\.{mart}\b", as_base, query)
    ((value,),) = warehouse.sql(query).fetchall()
    return value


@pytest.mark.parametrize("case", CASES)
def test_a_case_gives_its_expected_answers(case, request):
    warehouse = request.getfixturevalue("with_an_area" if case in WITH_AN_AREA.cases else "with_no_area")
    variant = case if case in WITH_NO_AREA.variants else "base"
    found, expected = {}, {}
    for row in expected_of(case):
        value = float(row["expected"])
        found[row["what"]] = answer(warehouse, row["sql"], variant)
        expected[row["what"]] = pytest.approx(value, abs=float(row["relative"]) * abs(value) + float(row["absolute"]))

    assert len(found) == len(expected_of(case)) > 0
    assert found == expected
