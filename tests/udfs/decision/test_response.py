import numpy as np
import pytest

from searoom.udfs.decision.response import response_times
from searoom.udfs.geo.cells import cell_at


def test_the_time_to_an_object_counts_the_current_and_needs_a_wind_towards_it():
    west, east, far = cell_at([2.9, 3.1, 4.0], [54.0] * 3)
    one = np.ones(1)
    # Half of the starts have 0.5 m/s towards the east throughout, and half have it towards the west.
    currents = dict.fromkeys(("station_no", "lon", "lat"), np.ones(4))
    currents |= {"start_no": np.array([0, 0, 1, 1]), "step": np.array([1, 2, 1, 2])}

    found = response_times(
        cells={"cell_id": np.array([west, east, far])},
        objects={"target_no": np.array([7]), "lon": 3 * one, "lat": 54 * one},
        streams=dict.fromkeys(("size_class", "length_m", "draught_m", "wind_area_m2", "object_weight"), one),
        rose={
            "station_no": one,
            "direction_from_deg": 270 * one,
            "sector_width_deg": 30 * one,
            **dict.fromkeys(("lon", "lat", "beaufort", "wind_speed_m_s", "hs_m", "tp_s"), one),
            "probability": one,
        },
        currents=currents | {"u_east_m_s": np.array([0.5, 0.5, -0.5, -0.5]), "v_north_m_s": np.zeros(4)},
        settings={"speed_kn": 3600 / 1852, "wave_coefficient": "draught"},
        constants={"tide_cycle_h": 12.5, "tide_steps": 13},
        beaufort_scale={"fixed_wave_coefficient": np.ones(12)},
    )["cells"]

    rows = {cell: row for row, cell in enumerate(found["cell_id"])}
    assert set(rows) == {west, east}
    assert found["p05_time_h"][rows[west]] == pytest.approx(found["distance_m"][rows[west]] / 1.5 / 3600, rel=0.01)
    assert np.isnan(found["p05_time_h"][rows[east]])
