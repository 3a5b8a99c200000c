import pandas as pd

from searoom.flows.example import chart
from searoom.flows.example.ais import DAYS, ais_day
from support.studies import build_models, write_study


def test_a_day_cleaned_in_parts_is_the_day_cleaned_whole(tmp_path):
    reports = pd.concat([ais_day(day, interval_s=600).to_pandas() for day in DAYS[:3]])
    study = write_study(tmp_path, {"ais": reports, "links": chart.links()})
    query = "select count(*), count(distinct mmsi), round(sum(duration_s)) from intermediate.int_ais__pieces"

    found = []
    for rows in (700, 10**6):
        options = ["--vars", f"rows_per_round: {rows}"]
        with build_models(study, "int_ais__pieces", out=tmp_path / str(rows), dbt_options=options) as warehouse:
            found += warehouse.sql(query).fetchall()

    assert len(reports) > 3 * 2 * 700
    assert found[0] == found[1]
    assert found[0][1] > 100
