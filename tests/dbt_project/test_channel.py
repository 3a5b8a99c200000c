"""Channels from the study file to the marts and the command, on one made-up study with variants."""

from contextlib import nullcontext
from datetime import datetime

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

from searoom.cli import make_app
from searoom.flows.advice.channel import advise_channel
from searoom.flows.advice.last_run import LastRun
from searoom.flows.errors import InputError
from support.studies import build_models, write_study, write_table

pytestmark = pytest.mark.slow

HOURS = np.arange(0, 72.1, 1 / 6)
LEVELS = pd.DataFrame(
    {
        "time": pd.Timestamp("2024-03-01") + pd.to_timedelta(np.round(HOURS * 60), unit="min"),
        "lon": 4.0,
        "lat": 52.0,
        "level_m": 2 * np.cos(2 * np.pi * (HOURS - 6) / 12),
        "datum": "MSL",
    }
)
CHANNELS = [
    {"channel_id": "paper", "segment": number, "length_m": length_m, "clearance_m": clearance_m}
    for number, length_m, clearance_m in ((1, 3000, 6.5), (2, 3000, 5.5), (3, 4000, 5.0))
] + [
    {"channel_id": name, "segment": 1, "length_m": 1852, "depth_m": depth_m, "datum": "LAT"}
    for name, depth_m in (("bar", 12), ("dredged", 16))
]
# At Hs 2 m: a standard deviation of 0.5 m and 36 cycles in the six minutes over the bar.
RESPONSE = [
    {"ship_id": "deep", "speed_kn": 10, "clearance_m": clearance_m, "m0_m2": 0.25, "m2_m2_s2": 0.01 * np.pi**2}
    | {"hs_m": 2, "draught_m": 11.6}
    for clearance_m in (0, 10)
]
NEEDED_M = 0.5 * np.sqrt(2 * np.log(36 / -np.log1p(-1e-4)))
SQUAT_M = 0.85


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("channel")
    write_study(
        folder,
        {"channels": CHANNELS, "water_levels": LEVELS},
        channel={"datum_offset_m": 2, "water_level_m": 2.5},
        variants=[{"name": "own", "inputs": {"ship_response": write_table(folder / "response.csv", RESPONSE)}}],
    )
    marts = ("channel_risk", "channel_segment_risk", "channel_windows", "variants")
    with build_models(folder, *marts) as connection, pytest.MonkeyPatch.context() as patch:
        # In place of a whole run, which would build every other model too.
        patch.setattr("searoom.flows.advice.channel.last_run", lambda *_, **__: nullcontext(LastRun(connection)))
        yield folder, connection


@pytest.fixture
def study(built):
    return built[0]


@pytest.fixture
def query(built):
    return lambda sql: built[1].sql(sql).df()


def test_the_built_in_ship_follows_the_papers_example(query):
    rows = query("from channel_segment_risk where channel_id = 'paper' order by speed_kn, segment")
    # The paper's Figure 7: only the third segment limits the speed, to about 5 kn.
    assert (rows.query("segment < 3")["extreme_excess_m"] < 0).all()
    assert rows.query("segment == 3 and extreme_excess_m < 0")["speed_kn"].tolist() in ([5], [5, 6])
    # Eq. 19-20 by hand at 10 kn and 5 m give m0 0.948801 and m2 0.2107.
    crossings = 4000 / (10 * 1852 / 3600) / (2 * np.pi) * np.sqrt(0.2107 / 0.948801) * np.exp(-12.5 / 0.948801)
    assert rows.query("segment == 3 and speed_kn == 10")["touch_probability"].item() == pytest.approx(crossings, 1e-3)


def test_clearance_is_depth_and_level_less_draught_and_squat(query):
    sql = "select clearance_m from channel_segment_risk where channel_id = 'bar' and speed_kn = 10"
    assert query(sql)["clearance_m"].item() == pytest.approx(12 + 2.5 - 12.8 - SQUAT_M)


def test_the_greatest_draught_leaves_the_needed_clearance_which_grows_with_the_waves(study):
    for hs_m in (2, 1):
        speeds = advise_channel(study, variant="own", channel_id="bar", hs_m=hs_m, water_level_m=1).speeds
        assert speeds["max_draught_m"].item() == pytest.approx(12 + 1 - SQUAT_M - NEEDED_M * hs_m / 2, abs=1e-3)


def test_a_window_is_where_the_tide_gives_that_clearance_for_the_whole_transit(study):
    advice = advise_channel(study, variant="own", channel_id="bar", start=datetime(2024, 3, 1), hours=24)
    half_h = np.arccos((NEEDED_M + SQUAT_M + 11.6 - 12 - 2) / 2) * 12 / (2 * np.pi)
    high_waters = pd.to_datetime(["2024-03-01 06:00", "2024-03-01 18:00"])
    assert advice.windows["high_water_at"].tolist() == list(high_waters)
    opens_h, closes_h = ((advice.windows[end] - high_waters) / pd.Timedelta("1h") for end in ("opens_at", "closes_at"))
    assert opens_h.between(-half_h, -half_h + 1 / 6).all()
    assert closes_h.between(half_h - 0.1 - 1 / 6, half_h - 0.1).all()
    assert advice.windows["max_draught_m"].tolist() == pytest.approx([16 - SQUAT_M - NEEDED_M] * 2, abs=0.01)


def test_the_mart_has_a_window_round_each_high_water(query):
    windows = query("from channel_windows where channel_id = 'dredged' and speed_kn = 10")
    assert windows["high_water_at"].dt.hour.tolist() == [6, 18] * 3
    assert (windows["opens_at"] < windows["high_water_at"]).all()
    assert (windows["closes_at"] > windows["high_water_at"]).all()


def test_the_command_answers_and_names_what_it_does_not_know(study):
    printed = (
        CliRunner().invoke(make_app(), ["channel", str(study), "--variant", "own", "--start", "2024-03-01"]).output
    )
    assert "deep in bar, draught 11.6 m, Hs 2 m" in printed
    assert "03-01 04:00" in printed
    with pytest.raises(InputError, match="Did you mean 'bar'"):
        advise_channel(study, channel_id="barr")
    with pytest.raises(InputError, match="runs from 2024-03-01"):
        advise_channel(study, start=datetime(2020, 1, 1))
