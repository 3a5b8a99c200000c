"""The tracks of many ships as one table of straight segments."""

import numpy as np
import pyarrow as pa

from searoom.udfs.geo.geodesy import wrapped_lon
from searoom.udfs.runtime.lists import flat_columns
from searoom.udfs.runtime.types import Table


def segments_of(points: pa.Array) -> Table:
    """From a list of points for each ship. `row` is that ship's place, and `point` that of the segment's start."""
    starts, (track, time_s, lon, lat) = flat_columns(points, ("track_no", "time_s", "lon", "lat"))
    row = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    at = np.flatnonzero((np.diff(track) == 0) & (np.diff(row) == 0) & (np.diff(time_s) > 0))
    return {
        "row": row[at],
        "point": at,
        "from_s": time_s[at],
        "to_s": time_s[at + 1],
        "lon": lon[at],
        "lat": lat[at],
        "lon_change": wrapped_lon(np.diff(lon)[at]),
        "lat_change": np.diff(lat)[at],
    }
