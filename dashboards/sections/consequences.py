"""How bad an accident would be."""

from collections.abc import Iterator

from searoom.dashboards.blocks import Block, Chart, Table, Text, cut_short, missing
from searoom.dashboards.figures import charts
from searoom.dashboards.marts import Marts, Row
from searoom.dashboards.sections import subjects
from searoom.dashboards.sections.answer import CRITERIA
from searoom.dashboards.wording import as_given, figure, fixed, label, return_period

_MOST_FARMS = 12
_MOST_CURVES = 6
_MOST_VERDICTS = 40


def blocks(marts: Marts) -> Iterator[Block]:
    if not marts.has("chosen.consequences"):
        yield missing(marts, "link_risk", "consequences")
        return
    yield Text(
        "The energy of a contact follows from the ship's mass and speed. A structure counts as damaged where that "
        "exceeds the capacity that the study gives it. The oil figures are coarse: use them to compare, not to plan."
    )
    yield from _outcomes(marts)
    yield from _exceedance(marts)
    yield from _energy_by_size(marts)
    yield from _verdicts(marts)


def _outcomes(marts: Marts) -> Iterator[Block]:
    rows = [
        row
        for subject in subjects.leading(marts, _MOST_FARMS)
        for row in marts.rows("from chosen.consequences where scope = ? and subject = ? and hazard = 'all'", *subject)
    ]
    currency = marts.setting("costs.currency")
    columns = [
        ("frequency_per_year", "Years between accidents", return_period),
        ("damage_per_year", "Years between damaged structures", return_period),
        ("spills_per_year", "Years between oil spills", return_period),
        ("oil_outflow_t_per_year", "Mean oil outflow (t a year)", figure),
        ("expected_loss_per_year", f"Mean loss ({currency} a year)" if currency else "Mean loss a year", figure),
    ]
    if rows:
        yield Table(
            "consequences",
            "Damage, oil and loss.",
            ["Where"],
            [heading for _, heading, _ in columns],
            [[row.subject, *(show(getattr(row, name)) for name, _, show in columns)] for row in rows],
        ).without_blank_columns()


def _exceedance(marts: Marts) -> Iterator[Block]:
    curves: list[charts.Line] = []
    for subject in subjects.leading(marts, _MOST_CURVES):
        scope = ("other_objects", None) if subject.scope == "study" else subject
        levels = marts.rows(
            """from chosen.energy_exceedance where scope = ? and subject = coalesce(?, subject)
            and hazard = 'all' and frequency_per_year > 0 and energy_mj > 0 order by energy_mj""",
            *scope,
        )
        # The far tail would squeeze the part that matters into a corner.
        levels = [level for level in levels if level.frequency_per_year > 1e-4 * levels[0].frequency_per_year]
        if levels:
            x, y = [level.energy_mj for level in levels], [level.frequency_per_year for level in levels]
            curves.append(charts.Line(levels[0].subject, x, y, *charts.in_turn(len(curves))))
    if curves:
        x_axis = charts.log_axis("Energy (MJ)", [x for curve in curves for x in curve.x], most_ticks=5)
        y_axis = charts.log_axis("Contacts a year", [y for curve in curves for y in curve.y])
        chart = charts.lines(curves, x_axis, y_axis)
        yield Chart("exceedance", "How often a contact has more than a given energy.", chart, is_half=True)


def _energy_by_size(marts: Marts) -> Iterator[Block]:
    rows = marts.rows("""
        select
            size_class,
            weighted_avg(if(hazard = 'drift', mean_energy_mj, null), frequency_per_year) as drift,
            weighted_avg(if(hazard = 'ram', mean_energy_mj, null), frequency_per_year) as ram
        from chosen.impact_energy where hazard in ('drift', 'ram') and frequency_per_year > 0 group by 1 order by 1
    """)
    if rows:
        series = [charts.hazard_series(hazard, [getattr(row, hazard) for row in rows]) for hazard in ("drift", "ram")]
        chart = charts.dots([f"Class {row.size_class}" for row in rows], series, "Energy (MJ)", most_ticks=5)
        yield Chart("energy", "Mean energy of a contact with any structure, by size of ship.", chart, is_half=True)


def _years(judged: Row) -> str:
    """With more digits where the limit is so near that two would not show which side it is on."""
    years = judged.return_period_years
    limits = filter(None, (judged.acceptable_years, judged.tolerable_years))
    return fixed(years) if years and any(abs(years / limit - 1) < 0.05 for limit in limits) else figure(years)


def _verdicts(marts: Marts) -> Iterator[Block]:
    rows = marts.rows("from chosen.verdicts order by wind_farm_id, criterion")
    if rows:
        yield Table(
            "verdicts",
            "Each farm against the limits that the study sets, in years between events."
            + cut_short(_MOST_VERDICTS, len(rows), "verdicts"),
            ["Farm", "Event"],
            ["Model", "Acceptable from", "Tolerable from"],
            [
                [
                    *(row.wind_farm_id, label(CRITERIA.get(row.criterion, row.criterion))),
                    _years(row),
                    *(as_given(years) for years in (row.acceptable_years, row.tolerable_years)),
                    label(row.verdict or "cannot be judged"),
                ]
                for row in rows[:_MOST_VERDICTS]
            ],
            ["Verdict"],
        ).without_blank_columns()
