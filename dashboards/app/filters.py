"""The row of filters."""

from collections.abc import Callable, Collection
from typing import Any

import streamlit as st

from searoom.dashboards.hazards import HAZARDS
from searoom.dashboards.marts import BASE, Marts, Selection
from searoom.dashboards.wording import label

_BOXES: dict[str, tuple[str, Callable[[Any], str]]] = {
    "variant": ("Variant", str),
    "wind_farm_id": ("Farm", str),
    "hazard": ("Hazard", label),
    "ship_type": ("Ship type", label),
    "size_class": ("Size class", str),
}


def _options(marts: Marts) -> dict[str, list[Any]]:
    modelled = marts.column("select distinct hazard from risk_summary")
    return {
        "variant": marts.column("select variant from variants order by position"),
        "wind_farm_id": marts.column("select distinct name from map_layers where layer = 'wind_farm' order by 1"),
        "hazard": [hazard for hazard in HAZARDS if hazard in modelled],
        "ship_type": marts.column("select distinct ship_type from traffic_density order by 1"),
        "size_class": marts.column("select distinct size_class from traffic_density order by 1"),
        "drift_hour": marts.column("select distinct hour from drift_probability where hour > 0 order by 1"),
    }


def choose(marts: Marts, followed: Collection[str]) -> Selection:
    """A filter that the page does not follow is greyed out, and keeps its value for the pages that do."""
    options = _options(marts)
    chosen = {}
    for column, (name, (title, words)) in zip(st.columns([4, 4, 4, 4, 3]), _BOXES.items(), strict=True):
        chosen[name] = column.selectbox(
            title,
            options[name],
            index=0 if name == "variant" else None,
            format_func=words,
            key=name,
            placeholder="All",
            disabled=name not in followed,
        )
    hours = options["drift_hour"]
    if "drift_hour" in followed and len(hours) > 1:
        chosen["drift_hour"] = st.select_slider("Hours adrift", hours, hours[-1], key="drift_hour")
    return Selection(**{"variant": BASE} | {name: value for name, value in chosen.items() if name in followed})
