"""Which links, ships and winds are behind contacts or groundings."""

from collections.abc import Iterator

from searoom.dashboards.blocks import Chart
from searoom.dashboards.figures import charts
from searoom.dashboards.marts import Marts
from searoom.dashboards.wording import label


def charts_of(marts: Marts, key: str, noun: str, where: str, *parameters: object) -> Iterator[Chart]:
    """`where` picks the rows of contact_by_ship and contact_by_wind."""
    parts = marts.rows(
        f"""select link_id, ship_type, size_class, hazard, sum(frequency_per_year) as per_year
        from chosen.contact_by_ship where {where}
        group by grouping sets ((link_id, hazard), (ship_type, hazard), (size_class, hazard)) having per_year > 0""",
        *parameters,
    )
    if not parts:
        return
    for column, words, name in (
        ("link_id", "the link that the ship sails", str),
        ("ship_type", "the ship's type", label),
        ("size_class", "the ship's size class (8 is the largest)", "Class {}".format),
    ):
        rows = [(name(getattr(p, column)), p.hazard, p.per_year) for p in parts if getattr(p, column) is not None]
        bars = charts.hazard_bars(rows, f"{noun} a year", is_by_name=column == "size_class")
        yield Chart(f"{key}-by-{column}", f"{noun} by {words}.", bars, is_half=True)
    winds = marts.rows(
        f"""select direction_from_deg, beaufort, sum(frequency_per_year) as per_year
        from chosen.contact_by_wind where {where} group by all having per_year > 0""",
        *parameters,
    )
    if winds:
        (width_deg,) = marts.column("select coalesce(min(sector_width_deg), 30) from wind_rose")
        ships = ", for all classes of ship" if marts.selection.has_ship_class else ""
        caption = f"Drift {noun.lower()} by where the wind comes from{ships}."
        yield Chart(f"{key}-by-wind", caption, charts.rose(winds, width_deg), is_half=True)
