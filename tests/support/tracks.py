"""Made-up positions of one ship, cleaned and cut as a run would."""

import numpy as np
import pandas as pd
import pyarrow as pa

from searoom.udfs.traffic.cleaning import RULES, clean_tracks
from searoom.udfs.traffic.draughts import voyage_draughts
from searoom.udfs.traffic.fixes import FIX_FIELDS
from searoom.udfs.traffic.pieces import cut_tracks
from support.sea import Sea

DAY_S = 86_400.0 * 20_000
NO_AREA = {"west": np.nan, "south": np.nan, "span_deg": np.nan, "north": np.nan}
SEAS = [Sea(), Sea(20, 70, 40), Sea(179.99, -30, 75)]


def fixes(sea, time_s, east_m, north_m):
    lon, lat = sea.place(east_m, north_m)
    others = {"speed_kn": 10.0, "file_no": 1, "heading_deg": np.nan, "status_no": np.nan}
    return pd.DataFrame({"time_s": DAY_S + np.asarray(time_s), "lon": lon, "lat": lat, **others})


def northbound(sea, east_m=0.0, start_s=3600, step_s=60, count=60):
    time_s = step_s * np.arange(count)
    return fixes(sea, start_s + time_s, east_m, 5.0 * time_s - 9000)


def clean(*frames, day=0):
    rows = pd.concat(frames, ignore_index=True).assign(line=lambda frame: frame.index + 2, is_coarse=False)
    rules = {"max_gap_s": 1800.0, "max_speed_m_s": 25.7, "thin_s": 60.0, "day_start_s": DAY_S + 86_400 * day}
    return clean_rows(rows.sample(frac=1, random_state=1), rules)


def clean_rows(rows, rules):
    columns = rows[list(FIX_FIELDS)].to_numpy(float).T.copy()
    rules = np.array([[rules[name]] for name in RULES], float)
    return clean_tracks(np.array([0, len(rows)]), columns, rules, np.full(4, np.nan))[0].as_py()


def track_seconds(result):
    return sorted(pd.DataFrame(result["points"]).groupby("track_no").time_s.agg(np.ptp))


def lists_of(rows, names):
    return pa.array([list(rows)], pa.list_(pa.struct(dict.fromkeys(names, pa.float64()))))


def cut(result, legs=(), area=NO_AREA, draughts=()):
    legs = lists_of(legs, ("leg_no", "from_lon", "from_lat", "to_lon", "to_lat", "width_m"))
    reports = lists_of([(DAY_S + time_s, draught_m) for time_s, draught_m in draughts], ("time_s", "draught_m"))
    rules = {"stationary_below_m_s": 0.257, "max_course_difference_deg": 30.0, "waypoint_tolerance_m": 200.0}
    points = pa.array([result["points"]])
    pieces = cut_tracks(points, voyage_draughts(reports), legs, pa.array([rules]), pa.array([area]))
    return pd.DataFrame(pieces[0].as_py())


def sailing(sea, corners_m, step_s, first_s=0):
    """Positions of a ship that sails from corner to corner at 5 m/s."""
    corners = np.array([complex(*corner) for corner in corners_m])
    times_s = np.r_[0, np.cumsum(np.abs(np.diff(corners)))] / 5
    seen_s = np.arange(first_s, times_s[-1] + 1e-6, step_s)
    places = np.interp(seen_s, times_s, corners)
    return fixes(sea, 7200 + seen_s, places.real, places.imag)
