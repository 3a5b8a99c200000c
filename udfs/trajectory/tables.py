"""The tables that several trajectory UDFs take, each declared once.

Rows come sorted by their columns, in the order in which these are listed.
"""

from typing import Annotated

import numpy as np

from searoom.udfs.runtime.declarations import DeclaredColumns, columns
from searoom.udfs.runtime.types import Table

HULL_COLUMNS = "length_m beam_m draught_m height_m"
WEATHER_COLUMNS = "wind_speed_m_s wind_from_deg hs_m tm02_s wave_from_deg"

FARMS = columns("wind_farm_id:text lon lat geometry:shape")
OBJECTS = columns(
    "object_id:text wind_farm_id:text lon lat diameter_m length_m width_m heading_deg clearance_m geometry:shape"
)
LINES = columns("kind:text line_id:text depth_m stop_share geometry:shape")
"""What stops a ship. The kind is shore, shoal or barrier."""
PLACES_AT_SEA = columns("kind:text lon lat")
TUGS = columns("tug_id:text beaufort lon lat speed_kn extra_time_h max_size_class max_size_class_off_route")
SCENARIOS = columns(f"station_id:text scenario_id lon lat probability {WEATHER_COLUMNS} sector_width_deg")
CYCLES = columns("station_id:text start_no step lon lat is_tidal:flag u_east_m_s v_north_m_s")
"""Each station's mean cycle of the current as start_no 0, and where that is hardly tidal, windows of its record."""
HINDCAST = columns(f"station_id:text time_s lon lat {WEATHER_COLUMNS}")
CURRENTS = columns("station_id:text time_s lon lat u_east_m_s v_north_m_s")
SPANS = columns("input:text first_s last_s")
"""When the hindcast and the currents begin and end, in seconds since 1970."""

Farms = Annotated[Table, FARMS]
Objects = Annotated[Table, OBJECTS]
Lines = Annotated[Table, LINES]
PlacesAtSea = Annotated[Table, PLACES_AT_SEA]
Tugs = Annotated[Table, TUGS]
Scenarios = Annotated[Table, SCENARIOS]
Cycles = Annotated[Table, CYCLES]
Hindcast = Annotated[Table, HINDCAST]
Currents = Annotated[Table, CURRENTS]
Spans = Annotated[Table, SPANS]
Starts = Annotated[Table, columns("start_id:text lon lat")]


def no_rows(declared: DeclaredColumns) -> Table:
    return {name: np.empty(0, float if kind == "number" else object) for name, kind in declared.kinds}
