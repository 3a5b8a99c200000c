"""The answer in plain words."""

from collections.abc import Iterator

from searoom.dashboards.blocks import Block, Card, Table, missing
from searoom.dashboards.marts import Marts, Row
from searoom.dashboards.wording import count, figure, how_often, label, percent, return_period

_MOST_CARDS = 6


def blocks(marts: Marts) -> Iterator[Block]:
    farms = marts.rows("""
        select wind_farm_id, max(object_count) as objects, sum(frequency_per_year) as per_year,
            coalesce(sum(frequency_per_year) filter (hazard = 'drift'), 0) as drift
        from chosen.wind_farm_risk group by 1 having objects > 0 order by per_year desc, 1
    """)
    for farm in farms[:_MOST_CARDS]:
        yield Card(
            farm.wind_farm_id,
            f"A ship hits one of its {count(farm.objects, 'structure')}",
            how_often(farm.per_year),
            points=_causes(marts, farm),
        )
    rows = marts.rows("from chosen.risk_summary where scope = 'study'")
    if not rows:
        yield missing(marts, "link_risk", "accident frequencies")
        return
    yield Table(
        "study",
        "All accidents in the study's area.",
        ["Hazard"],
        ["A year", "Return period (years)"],
        [[label(row.hazard), figure(row.frequency_per_year), return_period(row.frequency_per_year)] for row in rows],
    )


def _causes(marts: Marts, farm: Row) -> list[str]:
    if not farm.per_year:
        return []
    return [f"{percent(farm.drift / farm.per_year)} of the contacts are by ships adrift."]
