import json
from datetime import UTC, datetime

import pandas as pd
import pytest
import typer
from typer.testing import CliRunner

from searoom.commands import drift
from searoom.flows.advice.drift import forecast_drift
from searoom.flows.errors import InputError
from support.drifting import SHIP, SPEED_M_S, WEST_WIND

TYPED = {"lon": 3.0, "lat": 53.0, **SHIP, **WEST_WIND}


def test_typed_conditions_give_a_table_a_map_and_geojson(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    drift.register(app := typer.Typer())
    result = CliRunner().invoke(app, [f"--{name.replace('_', '-')}={value}" for name, value in TYPED.items()])
    assert result.exit_code == 0, result.output
    assert "no current" in result.output
    features = json.loads((tmp_path / "drift.geojson").read_text())["features"]
    assert [one["properties"]["hour"] for one in features if one["properties"]["kind"] == "spread"] == [*range(1, 9)]
    page = (tmp_path / "drift.html").read_text(encoding="utf-8")
    assert "<svg" in page and "http" not in page


def test_a_typed_current_adds_to_the_drift():
    last = forecast_drift(**TYPED, current_speed_m_s=SPEED_M_S, current_to_deg=0).spread.iloc[-1]
    assert (last.distance_km, last.bearing_deg) == pytest.approx((28.8 * SPEED_M_S * 2**0.5, 45), rel=0.02)


@pytest.mark.parametrize("current", [{}, {"current_speed_m_s": 0.5, "current_to_deg": 10}])
def test_the_same_typed_conditions_give_the_same_forecast_at_any_time(current):
    times = None, datetime(1999, 12, 31, 23, 59, 59), datetime(2031, 6, 1, 0, 0, 0, 123_456, UTC)
    by_default, *others = (forecast_drift(**TYPED, **current, time=time, count=4) for time in times)
    for other in others:
        pd.testing.assert_frame_equal(other.spread, by_default.spread, check_exact=True)
        assert other.geojson == by_default.geojson
    assert "1999-12-31 23:59 UTC" in others[0].html


@pytest.mark.parametrize(
    ("left_out", "assumed", "note"),
    [
        # 15 m/s is force 7, whose waves are 4 m high with a peak period of 9.24 s.
        ({"hs_m": None, "tm02_s": None}, {"hs_m": 4, "tm02_s": 0.71 * 9.24}, "the Beaufort table's 4 m"),
        ({"hs_m": 2.25, "tm02_s": None}, {"hs_m": 2.25, "tm02_s": 6}, "taken as 6.0 s"),
    ],
)
def test_waves_that_are_left_out_are_assumed(left_out, assumed, note):
    found = forecast_drift(**TYPED | left_out, count=4)
    pd.testing.assert_frame_equal(found.spread, forecast_drift(**TYPED | assumed, count=4).spread)
    assert note in found.notes[0]


def test_the_map_holds_a_drift_across_the_antimeridian():
    page = forecast_drift(**TYPED | {"lon": 179.95}, count=4).html
    assert all(f">{label}<" in page for label in ("start", "8 h", "180°00′"))


@pytest.mark.slow
def test_a_study_s_own_casualty_gets_the_forecast_of_the_mart(example_run):
    (ship,) = example_run.sql("from staging.stg_casualties where variant = 'base'").to_dict("records")
    given = {name: ship[name] for name in ("lon", "lat", *SHIP, "time")}
    found = forecast_drift(example_run.output.parent, **given, count=48)
    for ours, mart in ((found.targets, "casualty_forecast"), (found.tugs, "casualty_tugs")):
        theirs = example_run.sql(f"select * exclude (casualty_id) from {mart}")
        pd.testing.assert_frame_equal(ours[theirs.columns], theirs, check_dtype=False)
    assert ">Petrel Bank<" in found.html


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"height_m": 10}, "not above the draught"),
        ({"lat": 91}, "lat is 91"),
        ({"hs_m": float("nan")}, "hs_m is nan"),
        ({"wind_from_deg": None}, "needs both"),
        (dict.fromkeys(WEST_WIND), "no weather"),
        ({"current_speed_m_s": 1}, "needs both"),
    ],
)
def test_bad_input_names_its_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        forecast_drift(**TYPED | change)
