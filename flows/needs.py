"""Which inputs each mart needs, and so which inputs a study leaves unused."""

from collections.abc import Collection
from dataclasses import dataclass

from searoom.flows.inputs import INPUTS

_FLOWS = ("ais", "traffic")
_WIND = ("hindcast", "wind_rose")
_FARMS = ("wind_farms", "objects")

# A mart needs one input of each group.
_NEEDS: dict[str, tuple[tuple[str, ...], ...]] = {
    "object_risk": (_FLOWS, ("objects",)),
    "wind_farm_risk": (_FLOWS, ("objects",)),
    "shoal_risk": (_FLOWS, ("shoals", "bathymetry")),
    "contact_by_wind": (_FLOWS, _WIND, ("objects", "shoals", "bathymetry")),
    "object_damage": (_FLOWS, ("objects",)),
    "energy_exceedance": (_FLOWS, ("objects",)),
    "response_time": (_FLOWS, _WIND, ("objects",)),
    "link_risk": (_FLOWS,),
    "node_risk": (_FLOWS,),
    "link_traffic": (_FLOWS,),
    "traffic_density": (_FLOWS,),
    "wind_rose": (_WIND,),
    "metocean_stations": (("hindcast", "currents"),),
    "tide_table": (("currents", "tide"),),
    "scenario_bins": (_WIND,),
    "drift_probability": (("hindcast", "start_points"), _WIND, _FARMS, ("start_points", "fairways", *_FLOWS)),
    "trajectory_farm_risk": (("hindcast",), _FARMS, _FLOWS),
    "drift_replay": (("hindcast",), _FARMS, ("start_points", "fairways", *_FLOWS)),
    "method_comparison": (_FLOWS, ("hindcast",), _FARMS),
    "casualty_forecast": (("casualties",), ("hindcast",)),
    "channel_risk": (("channels",),),
    "channel_segment_risk": (("channels",),),
    "channel_windows": (("channels",), ("water_levels",)),
    "incident_calibration": (("incidents",), _FLOWS),
}


@dataclass(frozen=True)
class MartContent:
    mart: str
    is_possible: bool
    needs: str | None
    """The inputs that are missing for it."""


def mart_contents(inputs: Collection[str]) -> list[MartContent]:
    contents = []
    for mart, groups in _NEEDS.items():
        missing = [" or ".join(group) for group in groups if not set(group) & set(inputs)]
        contents.append(MartContent(mart, not missing, ", and ".join(missing) or None))
    return contents


def unused_inputs(inputs: Collection[str]) -> list[str]:
    possible = {content.mart for content in mart_contents(inputs) if content.is_possible}
    used = {name for mart in possible for group in _NEEDS[mart] for name in group}
    used |= {name for name in inputs if set(INPUTS[name].refines) & (possible | set(inputs))}
    return sorted(set(inputs) - used)
