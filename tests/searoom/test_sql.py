import csv
import json

import pytest

import searoom
from support.small_study import searoom_command

QUERY = "select '=1+1' as \"[b]name\", -2.5 as number, count(*) as farms from wind_farm_risk where variant = 'base'"


def sql(example_run, *arguments):
    return searoom_command("sql", "anywhere", *arguments, "--out", example_run.output)


def test_each_format_keeps_text_as_text(example_run):
    table, as_csv, as_json = (sql(example_run, QUERY, "--format", name).stdout for name in ("table", "csv", "json"))

    assert table.split() == ["[b]name", "number", "farms", table.split()[3], "=1+1", "-2.5", "4"]
    assert list(csv.reader(as_csv.splitlines()))[1] == ["'=1+1", "-2.5", "4"]
    assert json.loads(as_json) == [{"[b]name": "=1+1", "number": -2.5, "farms": 4}]


@pytest.mark.parametrize("query", ["select nothing from marts.object_risk", "drop table marts.object_risk", " "])
def test_a_bad_query_is_a_fault_in_the_input(example_run, query):
    with pytest.raises(searoom.InputError):
        example_run.sql(query)


def test_with_no_run_yet_it_says_what_to_type(tmp_path):
    run = searoom_command("sql", tmp_path, "select 1")

    assert (run.returncode, "searoom run" in run.stderr, "Traceback" in run.stderr) == (2, True, False)


@pytest.mark.parametrize("name", searoom.__all__)
def test_each_public_name_is_there_and_documented(name):
    assert getattr(searoom, name).__doc__
