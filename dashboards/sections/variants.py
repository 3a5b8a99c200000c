"""What each variant changes, and at what cost."""

from collections.abc import Iterator

from searoom.dashboards.blocks import Block, Chart, Notice, Table, Text
from searoom.dashboards.figures import charts, style
from searoom.dashboards.hazards import hazards_of
from searoom.dashboards.marts import Marts, Row
from searoom.dashboards.sections import subjects
from searoom.dashboards.wording import NO_FIGURE, change, figure, label, return_period, shortened, signed

_MOST_FARMS = 4


def blocks(marts: Marts) -> Iterator[Block]:
    variants = marts.rows("from variants order by position")
    if len(variants) < 2:
        yield Notice("No variants: the study file has no [[variants]].")
        return
    yield Text("A variant is the study with one thing changed. The base case is the study as it stands.")
    yield Table(
        "variants",
        "The variants.",
        ["Variant", "What it changes"],
        [],
        [
            [one.variant, " ".join(filter(None, [one.description, one.changed_settings])) or NO_FIGURE]
            for one in variants[1:]
        ],
    )
    if not marts.has("variant_comparison"):
        yield Notice("No variant has an accident frequency to compare.")
        return
    compared = [(subject, _totals(marts, subject)) for subject in subjects.leading(marts, _MOST_FARMS)]
    for number, (subject, rows) in enumerate(compared):
        yield _chart(marts, f"variants-{number}", subject, rows)
    yield from _by_farm(marts)
    yield from _costs(marts)


def _totals(marts: Marts, subject: Row) -> list[Row]:
    return marts.rows(
        """from variant_comparison inner join variants using (variant)
        where scope = ? and subject = ? and hazard = 'all' order by position""",
        *subject,
    )


def _chart(marts: Marts, key: str, subject: Row, totals: list[Row]) -> Chart:
    parts = marts.rows("from variant_comparison where scope = ? and subject = ? and hazard != 'all'", *subject)

    def per_year(hazards: list[str]) -> list[float]:
        return [
            sum(part.frequency_per_year for part in parts if part.variant == one.variant and part.hazard in hazards)
            for one in totals
        ]

    if subject.scope == "study":
        colours = style.ACCIDENT_COLOURS
        series = [charts.Series(label(kind), per_year(hazards_of(kind)), colours[kind]) for kind in colours]
    else:
        series = [charts.hazard_series(hazard, per_year([hazard])) for hazard in hazards_of("contact")]
    ends = [change(one.change_share) if one.position else " " for one in totals]
    bars = charts.bars(
        [one.variant for one in totals], [one for one in series if any(one.values)], "Accidents a year", ends
    )
    caption = f"The change in {shortened(subjects.title(subject), 80)}."
    return Chart(key, caption, bars, is_half=subject.scope != "study")


def _by_farm(marts: Marts) -> Iterator[Block]:
    farms = [one.subject for one in subjects.leading(marts, _MOST_FARMS) if one.scope == "wind_farm"]
    rows = marts.rows("""
        with judged as (select distinct variant, wind_farm_id as subject, farm_verdict from verdicts)
        from variant_comparison left join judged using (variant, subject)
        where scope = 'wind_farm' and hazard = 'all'
    """)
    found = {(row.variant, row.subject): row for row in rows}
    variants = marts.column("select variant from variants order by position")
    if farms:
        yield Table(
            "variant-farms",
            "Years between contacts"
            + (", and the verdict by all of the study's limits." if marts.has("verdicts") else "."),
            ["Variant"],
            [shortened(farm, 28) for farm in farms],
            [[variant, *(_judged(found.get((variant, farm))) for farm in farms)] for variant in variants],
        )


def _judged(row: Row | None) -> str:
    if row is None or not row.frequency_per_year:
        return NO_FIGURE
    return return_period(row.frequency_per_year) + (f", {row.farm_verdict}" if row.farm_verdict else "")


def _costs(marts: Marts) -> Iterator[Block]:
    rows = marts.rows("""
        select costs.*, extra_miles_per_year
        from variant_costs as costs
        inner join variants using (variant)
        left join (from variant_comparison where scope = 'study' and hazard = 'all') using (variant)
        where position > 0 order by position
    """)
    if not rows:
        return
    money = f" ({rows[0].currency})" if rows[0].currency else ""
    columns = {
        "contacts_averted_per_year": "Contacts averted a year",
        "accidents_averted_per_year": "All accidents averted a year",
        "extra_miles_per_year": "Extra miles a year",
        "cost_per_year": f"Cost a year{money}",
        "cost_per_accident_averted": f"Cost per accident averted{money}",
        "net_benefit_per_year": f"Net benefit a year{money}",
    }
    yield Table(
        "variant-costs",
        "What each variant buys in the whole area. A negative number averted is added risk.",
        ["Variant"],
        list(columns.values()),
        [[row.variant, *(figure(getattr(row, column)) for column in columns)] for row in rows],
    ).without_blank_columns()


def side_by_side(marts: Marts, other: str) -> Iterator[Block]:
    """The selected variant against another."""
    first = marts.selection.variant
    rows = marts.rows(
        """select
            scope, subject, hazard,
            coalesce(sum(frequency_per_year) filter (variant = $1), 0) as first,
            coalesce(sum(frequency_per_year) filter (variant = $2), 0) as second
        from variant_comparison
        where variant in ($1, $2) and hazard = coalesce($3, hazard)
            and ($4 is null or (scope = 'wind_farm' and subject = $4))
        group by scope, subject, hazard
        order by scope != 'wind_farm', scope != 'study', scope = 'link', subject, hazard = 'all', hazard""",
        *(first, other, marts.selection.hazard, marts.selection.wind_farm_id),
    )
    if not rows:
        yield Notice("There is no frequency of this kind to compare.")
        return
    links = [row for row in rows if row.scope == "link" and row.hazard == (marts.selection.hazard or "all")]
    links.sort(key=lambda row: -abs(row.second - row.first))
    for key, caption, shown in (
        ("comparison", "Accidents a year in the two variants.", [row for row in rows if row.scope != "link"]),
        ("comparison-links", "The links that change most.", links[:12]),
    ):
        if shown:
            yield Table(
                key,
                caption,
                ["Where", "Accident"],
                [shortened(first), shortened(other), "Difference", "Change"],
                [
                    [
                        *(row.subject, label(row.hazard), figure(row.first), figure(row.second)),
                        signed(row.second - row.first if abs(row.second - row.first) > 1e-9 * row.first else 0),
                        change(row.second / row.first - 1 if row.first else None),
                    ]
                    for row in shown
                ],
                strong_rows=[at for at, row in enumerate(shown) if row.hazard == "all" and row.scope != "link"],
            )
