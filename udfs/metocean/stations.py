"""Which positions in a record are one station, and which station serves a place."""

from typing import Annotated

import numpy as np

from searoom.udfs.geo.geodesy import earth_centred_m
from searoom.udfs.geo.nearest import group_round_leaders, nearest_station_no
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.types import Table

Positions = Annotated[Table, columns("lon lat row_count")]
Places = Annotated[Table, columns("place_no lon lat")]
Stations = Annotated[Table, columns("station_no lon lat")]


@table_udf(positions={"lon": "double", "lat": "double", "station_lon": "double", "station_lat": "double"})
def group_positions(*, positions: Positions, radius_m: float) -> dict[str, Table]:
    """The position with the most rows takes all within the radius, as a buoy swings round its mooring."""
    lon, lat = positions["lon"], positions["lat"]
    station = group_round_leaders(earth_centred_m(lon, lat), radius_m, np.lexsort((lat, lon, -positions["row_count"])))
    return {"positions": {"lon": lon, "lat": lat, "station_lon": lon[station], "station_lat": lat[station]}}


@table_udf(places={"place_no": "integer", "station_no": "integer"})
def choose_stations(*, places: Places, stations: Stations) -> dict[str, Table]:
    """Each place with its nearest station, by the rule that the drift models use."""
    station_no = nearest_station_no(stations, places["lon"], places["lat"])
    return {"places": {"place_no": places["place_no"], "station_no": station_no}}
