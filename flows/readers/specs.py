"""What each input's file may and must hold."""

import math
from dataclasses import dataclass
from functools import cache

import pyarrow as pa

from searoom.flows.inputs import LAKE_SCHEMAS
from searoom.flows.seeds import read_seed

POSITIONS = (("lon", "lat"), ("from_lon", "from_lat"), ("to_lon", "to_lat"))
COORDINATES = {name for pair in POSITIONS for name in pair}
TIME_PARTS = ("year", "month", "day", "hour", "minute")

_HULL = "length_m beam_m draught_m height_m"
_DISTANCES = "to_bow_m to_stern_m to_port_m to_starboard_m"
_REQUIRED = {
    "ais": "mmsi time lon lat",
    "ships": "mmsi",
    "links": "link_id from_lon from_lat to_lon to_lat",
    "traffic": "link_id direction ship_type size_class ships_per_year speed_kn",
    "turns": "from_link_id to_link_id share",
    "causation_factors": "factor",
    "objects": "lon lat",
    "wind_farms": "geometry",
    "hindcast": "time lon lat",
    "wind_rose": "direction_from_deg beaufort probability",
    "currents": "time lon lat",
    "tide": "tide step u_east_m_s v_north_m_s",
    "water_levels": "time lon lat level_m",
    "shoals": "depth_m geometry",
    "bathymetry": "lon lat",
    "channels": "channel_id segment length_m",
    "ship_response": "ship_id speed_kn clearance_m m0_m2 m2_m2_s2",
    "tugs": "lon lat speed_kn extra_time_h",
    "incidents": "lon lat accident",
    "casualties": f"casualty_id time lon lat {_HULL}",
    "start_points": "start_id lon lat",
    "drift_ships": f"ship_id {_HULL}",
    "fairways": "geometry",
    "coastline": "geometry",
    "barriers": "stop_share geometry",
}
# A file needs all the columns of one of these groups.
_ONE_OF = {
    "ships": "ship_type | length_m | beam_m | draught_m | gross_tonnage | to_bow_m to_stern_m",
    "traffic": "offset_mean_m offset_sd_m | offset_min_m offset_max_m",
    "hindcast": "wind_speed_m_s wind_from_deg | u10 v10 | wind_speed_m_s wind_to_deg | hs_m",
    "currents": "u_east_m_s v_north_m_s | speed_m_s to_deg | speed_m_s from_deg",
    "bathymetry": "depth_m | elevation_m | z_m",
    "channels": "clearance_m | depth_m",
    "incidents": "time | year",
}
# Columns that the lake does not have, from which others are derived.
_EXTRA = {
    "ais": f"{_DISTANCES} message_type station_type",
    "ships": f"{_DISTANCES} message_type station_type",
    "hindcast": "u10 v10 wind_to_deg wave_to_deg",
    "currents": "speed_m_s to_deg from_deg",
    "bathymetry": "elevation_m z_m",
}
_RECORDS = {"ais", "ships", "hindcast", "currents", "water_levels", "incidents", "bathymetry"}
_EXTRA_KINDS = {"station_type": "text", "date": "time", "geometry": "shape"}


@dataclass(frozen=True)
class Column:
    name: str
    kind: str
    """`text`, `whole`, `number`, `time` or `shape`."""
    unit: str = ""
    least: float = -math.inf
    most: float = math.inf
    excludes_least: bool = False
    aliases: tuple[str, ...] = ()

    @property
    def stem(self) -> str:
        """The name without its unit."""
        return self.name.removesuffix("_" + self.unit.replace("/", "_"))

    @property
    def allowed(self) -> str:
        unit = f" {self.unit}" if self.unit not in ("", "share") else ""
        if self.excludes_least:
            return f"above {self.least:g} and at most {self.most:,.7g}{unit}"
        return f"from {self.least:g} to {self.most:,.7g}{unit}"


@dataclass(frozen=True)
class Spec:
    input: str
    columns: dict[str, Column]
    required: tuple[str, ...]
    one_of: tuple[tuple[str, ...], ...]
    is_hand_made: bool
    """A hand-made file is refused at its first fault. A record has its bad rows set aside."""

    def missing(self, given: set[str]) -> list[str]:
        """What a file with these columns lacks, in words."""
        if "geometry" in given:
            given = given | COORDINATES | ({"link_id"} if self.input == "links" else set())
        lacking = [name for name in self.required if name not in given]
        if self.one_of and not any(given.issuperset(group) for group in self.one_of):
            lacking.append(", or ".join(" and ".join(group) for group in self.one_of))
        return lacking


def _kind(data_type: pa.DataType) -> str:
    kinds = {pa.string(): "text", pa.int32(): "whole", pa.timestamp("us"): "time", pa.binary(): "shape"}
    return kinds.get(data_type, "number")


@cache
def _column_rows() -> list[dict[str, str]]:
    return read_seed("readers/columns")


def _column(name: str, kind: str, input_name: str) -> Column:
    rows = [row for row in _column_rows() if row["column"] == name]
    rows = [row for row in rows if input_name in row["inputs"].split()] or [r for r in rows if not r["inputs"]]
    if not rows:
        return Column(name, kind)
    least, most = rows[0]["least"] or "-inf", rows[0]["most"] or "inf"
    aliases = tuple(rows[0]["aliases"].split())
    return Column(name, kind, rows[0]["unit"], float(least.lstrip(">")), float(most), ">" in least, aliases)


@cache
def spec_of(input_name: str) -> Spec:
    kinds = {field.name: _kind(field.type) for field in list(LAKE_SCHEMAS[input_name])[2:]}
    extra = _EXTRA.get(input_name, "").split()
    extra += ["date", *TIME_PARTS] if "time" in kinds else []
    extra += ["geometry"] if kinds.keys() & COORDINATES else []
    kinds |= {name: _EXTRA_KINDS.get(name, "number") for name in extra if name not in kinds}
    groups = [tuple(group.split()) for group in _ONE_OF.get(input_name, "").split("|") if group]
    columns = {name: _column(name, kind, input_name) for name, kind in kinds.items()}
    required = tuple(_REQUIRED.get(input_name, "").split())
    return Spec(input_name, columns, required, tuple(groups), input_name not in _RECORDS)
