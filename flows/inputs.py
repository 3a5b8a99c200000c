"""The catalogue of inputs, and the columns that each has in the lake.

Units are in the names, times are UTC, and `geometry` is WKB in WGS84 with longitude first. A reader writes
every column, with null for what the file does not give, after `file_id` and `line`.
"""

import pyarrow as pa

SHIP_TYPES = (
    "crude_tanker", "product_tanker", "chemical_tanker", "gas_tanker", "container", "general_cargo", "bulk",
    "roro", "passenger", "fast_ferry", "support", "fishing", "pleasure", "other", "cargo", "tanker",
    "unknown",
)  # fmt: skip
HAZARDS = (
    "drift", "ram", "head_on", "overtaking", "crossing", "merging", "bend", "drift_grounding",
    "powered_grounding",
)  # fmt: skip

_TYPES = {
    "text": pa.string(),
    "whole": pa.int32(),
    "number": pa.float64(),
    "short": pa.float32(),
    "time": pa.timestamp("us"),
    "shape": pa.binary(),
}


def _schema(columns: str) -> pa.Schema:
    """A schema from words of the form `name` (a number) or `name:type`."""
    named = (word.partition(":") for word in columns.split())
    fields = [(name, _TYPES[kind or "number"]) for name, _, kind in named]
    return pa.schema([("file_id", pa.string()), ("line", pa.int64()), *fields])


_STATIC = "ship_type:text length_m:short beam_m:short draught_m:short gross_tonnage:short"
_HULL = "length_m beam_m draught_m height_m"

LAKE_SCHEMAS: dict[str, pa.Schema] = {
    # A row with no position is a static report.
    "ais": _schema(
        "mmsi:text time:time lon lat speed_kn:short course_deg:short heading_deg:short status:text " + _STATIC
    ),
    "ships": _schema("mmsi:text " + _STATIC),
    # A line with several vertices is a row per straight leg, numbered from 1.
    "links": _schema(
        "link_id:text leg:whole from_lon from_lat to_lon to_lat width_m causation risk_reduction "
        "extension_from_m extension_to_m"
    ),
    # A flow gives its mean and spread (normal), or its least and greatest offset (uniform).
    "traffic": _schema(
        "link_id:text direction:text ship_type:text size_class:whole ships_per_year speed_kn speed_sd_kn "
        "offset_mean_m offset_sd_m offset_min_m offset_max_m length_m beam_m draught_m wind_area_m2 "
        "air_draught_m"
    ),
    # The share of the ships that arrive on one link and leave on another, at the waypoint that they share.
    "turns": _schema("from_link_id:text to_link_id:text share"),
    # Every row whose filled-in keys match multiplies the causation factor or the error rate.
    "causation_factors": _schema("hazard:text link_id:text ship_type:text factor"),
    # A point with a size, or a shape. With `clearance_m`, a span that stops only higher ships.
    "objects": _schema(
        "object_id:text wind_farm_id:text kind:text lon lat diameter_m length_m width_m heading_deg "
        "clearance_m capacity_mj geometry:shape"
    ),
    "wind_farms": _schema("wind_farm_id:text geometry:shape"),
    # A row may hold only wind or only waves.
    "hindcast": _schema("time:time lon lat wind_speed_m_s wind_from_deg hs_m tm02_s tp_s wave_from_deg"),
    "wind_rose": _schema("direction_from_deg beaufort:whole probability sector_width_deg wind_speed_m_s hs_m tp_s"),
    "currents": _schema("time:time lon lat u_east_m_s v_north_m_s"),
    "tide": _schema("tide:text step:whole u_east_m_s v_north_m_s"),
    "water_levels": _schema("time:time lon lat level_m datum:text"),
    "shoals": _schema("shoal_id:text depth_m geometry:shape"),
    # A row per grid node. Depth is positive down, and negative on land.
    "bathymetry": _schema("lon lat depth_m datum:text"),
    "channels": _schema("channel_id:text segment:whole length_m clearance_m depth_m lon lat datum:text"),
    "ship_response": _schema(
        "ship_id:text speed_kn clearance_m m0_m2 m2_m2_s2 m4_m2_s4 hs_m draught_m length_m beam_m"
    ),
    "tugs": _schema(
        "tug_id:text lon lat speed_kn extra_time_h beaufort:whole max_size_class:whole max_size_class_off_route:whole"
    ),
    # `accident` and `detail` keep the register's own words. `time` is null where only the year is known.
    "incidents": _schema("time:time year:whole lon lat accident:text detail:text place:text"),
    "casualties": _schema(f"casualty_id:text time:time lon lat {_HULL} orientation:text"),
    "start_points": _schema("start_id:text lon lat"),
    "drift_ships": _schema(f"ship_id:text {_HULL}"),
    "fairways": _schema("geometry:shape"),
    "coastline": _schema("geometry:shape"),
    # Lines that stop a share of the drifters that cross them.
    "barriers": _schema("barrier_id:text stop_share geometry:shape"),
}

SET_ASIDE_SCHEMA = _schema("reason:text detail:text")
