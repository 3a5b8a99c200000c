"""The farms, and the study as a whole, as the marts of decisions name them."""

from searoom.dashboards.marts import Marts, Row


def leading(marts: Marts, most: int) -> list[Row]:
    """Scope and subject of the farms with most contacts, and then of the study, unless one farm is selected."""
    farms = marts.rows(
        """select 'wind_farm' as scope, wind_farm_id as subject from chosen.wind_farm_risk
        group by wind_farm_id having max(object_count) > 0 order by sum(frequency_per_year) desc, subject limit ?""",
        most,
    )
    if marts.selection.wind_farm_id is not None:
        return farms
    return farms + marts.rows("select distinct scope, subject from chosen.risk_summary where scope = 'study'")


def title(subject: Row) -> str:
    return f"contacts with {subject.subject}" if subject.scope == "wind_farm" else "all accidents in the area"
