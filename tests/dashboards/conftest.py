import pytest

from support.altered_runs import awkward_copy


@pytest.fixture(scope="session")
def example_marts(example_run):
    return example_run.warehouse.with_name("marts")


@pytest.fixture(scope="session")
def awkward_run(example_run, tmp_path_factory):
    return awkward_copy(example_run, tmp_path_factory.mktemp("awkward") / "it's [a] variant=x")
