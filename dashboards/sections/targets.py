"""Structures and shoals, which ships meet adrift or under power."""

from searoom.dashboards.hazards import hazards_of, is_among
from searoom.dashboards.marts import Marts, Row

# The mart of each kind of accident, its id, and the column that tells more of a target.
MARTS = {"contact": ("object_risk", "object_id", "wind_farm_id"), "grounding": ("shoal_risk", "shoal_id", "depth_m")}


def by_risk(marts: Marts, accident: str) -> list[Row]:
    """Each target with its geometry, and its accidents a year as `drift`, `powered` and `total`. Most first."""
    mart, target_id, detail = MARTS[accident]
    adrift, powered = (is_among(hazards_of(accident, is_powered)) for is_powered in (False, True))
    return marts.rows(f"""
        with places as (
            select {target_id}, any_value({detail}) as {detail}, any_value(geometry) as geometry
            from chosen.{mart} group by {target_id}
        )
        select
            {target_id}, any_value(places.{detail}) as {detail}, any_value(places.geometry) as geometry,
            coalesce(sum(frequency_per_year) filter ({adrift}), 0) as drift,
            coalesce(sum(frequency_per_year) filter ({powered}), 0) as powered,
            drift + powered as total
        from places left join chosen.{"contact_by_ship" if marts.selection.has_ship_class else mart} using ({target_id})
        group by {target_id} order by total desc, {target_id}
    """)
