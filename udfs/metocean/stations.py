"""Which positions in a record are one station."""

import numpy as np
import pyproj

from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.types import Table


@table_udf(positions={"lon": "double", "lat": "double", "station_lon": "double", "station_lat": "double"})
def group_positions(*, positions: Table, radius_m: float) -> dict[str, Table]:
    """The position with the most rows takes all within the radius, as a buoy swings round its mooring."""
    from scipy.spatial import KDTree

    lon, lat = positions["lon"], positions["lat"]
    to_xyz = pyproj.Transformer.from_pipeline("+proj=cart +ellps=WGS84")
    xyz = np.column_stack(to_xyz.transform(lon, lat, 0 * lon))
    tree = KDTree(xyz)
    station = np.full(len(lon), -1)
    for candidate in np.lexsort((lat, lon, -positions["row_count"])):
        if station[candidate] < 0:
            near = np.array(tree.query_ball_point(xyz[candidate], radius_m))
            station[near[station[near] < 0]] = candidate
    return {"positions": {"lon": lon, "lat": lat, "station_lon": lon[station], "station_lat": lat[station]}}
