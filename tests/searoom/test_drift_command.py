import json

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
