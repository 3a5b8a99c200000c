"""The traffic survey: the ships that today's AIS shows in each site and near it."""

from collections.abc import Iterator
from dataclasses import replace

from searoom.dashboards.blocks import Block, Chart, Heading, Notice, Table, Text, cut_short, missing
from searoom.dashboards.figures import charts, style
from searoom.dashboards.marts import Marts, Row
from searoom.dashboards.wording import NO_FIGURE, as_given, count, day, figure, fixed, label, listed, percent, shortened

_MOST_SITES, _MOST_IN_DETAIL, _MOST_MONTHS = 20, 3, 24
_BY_ZONE = """
    coalesce(max(ships_per_day) filter (zone = 'site'), 0) as site,
    coalesce(max(ships_per_day) filter (zone = 'buffer'), 0) as buffer,
    max(observed_days) as observed_days
"""


def blocks(marts: Marts) -> Iterator[Block]:
    seasons = marts.rows("from chosen.ais_seasons order by first_month % 12")
    sites = marts.rows(f"""
        select
            wind_farm_id, {_BY_ZONE}, max(buffer_nm) as buffer_nm, bool_or(is_planned) as is_planned,
            bool_or(may_leave_area) as may_leave_area
        from chosen.site_survey where breakdown = 'all' group by all order by is_planned desc, buffer desc, 1
    """)
    if sites:
        yield Text(_opening(marts, sites))
        yield _overview(marts, sites)
    else:
        yield missing(marts, "site_survey", "traffic survey", "this variant has no AIS, or no such farm")
    if seasons:
        yield from _seasons(seasons)
    for number, site in enumerate([site for site in sites if site.buffer][:_MOST_IN_DETAIL]):
        yield from _site(marts, site, f"survey-{number}", seasons)


def _opening(marts: Marts, sites: list[Row]) -> str:
    words = (
        "These are the ships that today's AIS shows, before any goes round a planned farm. A ship counts once on each "
        f"day, in UTC. A site's buffer is all within {as_given(sites[0].buffer_nm)} nautical miles of its outline, the "
        "site included. Craft with no AIS are not seen."
    )
    for share in marts.column("select sample_share from chosen.encounter_summary where sample_share < 1"):
        words += (
            f" The AIS holds {percent(share)} of the ships. Means are scaled up from that, and single days are not."
        )
    if outlying := [shortened(site.wind_farm_id) for site in sites if site.may_leave_area]:
        which = listed(outlying) if len(outlying) <= _MOST_IN_DETAIL else count(len(outlying), "site")
        words += f" The buffer of {which} may reach beyond the study's area. If the AIS ends there, it counts too few."
    if len(sites) > _MOST_IN_DETAIL:
        words += f" Details follow for the first {_MOST_IN_DETAIL} sites, and the dashboard has them for each."
    return words


def _overview(marts: Marts, sites: list[Row]) -> Table:
    days = marts.rows("""
        select wind_farm_id, zone, day, ship_count from chosen.site_days where ship_count > 0
        qualify row_number() over (partition by wind_farm_id, zone order by ship_count desc, day) = 1
    """)
    busiest = {(one.wind_farm_id, one.zone): f"{one.ship_count:,} on {day(one.day)}" for one in days}
    is_sample = any(marts.column("select sample_share < 1 from chosen.encounter_summary"))
    most = "Most in the {}" + " (sample)" * is_sample
    return Table(
        "survey",
        "Distinct ships a day, and on the busiest day."
        + " Only the means are scaled up to all ships, so they can exceed the busiest day." * is_sample
        + cut_short(_MOST_SITES, len(sites), "site_survey"),
        ["Site"],
        ["Mean in the site", most.format("site"), "Mean in the buffer", most.format("buffer")],
        [
            [
                site.wind_farm_id + " (planned)" * site.is_planned,
                _short(site.site),
                busiest.get((site.wind_farm_id, "site"), "no track came in"),
                _short(site.buffer),
                busiest.get((site.wind_farm_id, "buffer"), "no track came near"),
            ]
            for site in sites[:_MOST_SITES]
        ],
    )


def _seasons(seasons: list[Row]) -> Iterator[Block]:
    lacking = [one.season for one in seasons if not one.observed_days]
    thin = [one.season for one in seasons if 0 < one.observed_days <= 1]
    yield Text(
        (f"The AIS has nothing of {listed(lacking)}. " if lacking else "The AIS has some of every season. ")
        + (f"It has at most a day of {listed(thin)}. " if thin else "")
        + (
            "The seasons that it covers are weighted equally in every yearly figure."
            if any(abs(one.weight - one.observed_share) > 1e-6 for one in seasons)
            else "Each observed hour counts equally in the yearly figures."
        )
    )
    yield Table(
        "ais-seasons",
        "The seasons in the AIS.",
        ["Season", "Months"],
        ["Observed days", "Share in the yearly figures"],
        [[label(one.season), one.months, _short(one.observed_days), percent(one.weight)] for one in seasons],
    )


def _site(marts: Marts, site: Row, key: str, seasons: list[Row]) -> Iterator[Block]:
    def rows_by(breakdown: str, order: str) -> list[Row]:
        return marts.rows(
            f"""select category, {_BY_ZONE} from chosen.site_survey where wind_farm_id = ? and breakdown = ?
            group by category order by {order}, category""",
            *(site.wind_farm_id, breakdown),
        )

    yield Heading(shortened(site.wind_farm_id, 60))
    # The buffer has every category that the site has.
    in_order = "max(position) filter (zone = 'buffer')"
    unknown, drawn = [], []
    for breakdown, order in (("ship_type", "buffer desc"), ("length", in_order), ("draught", in_order)):
        rows = rows_by(breakdown, order)
        names = [label(one.category) if breakdown == "ship_type" else one.category.capitalize() for one in rows]
        series = [
            charts.Series("In the site", [one.site for one in rows], style.VERMILION),
            charts.Series("Only in the buffer", [max(one.buffer - one.site, 0) for one in rows]),
        ]
        bars = charts.bars(
            names, series, "Ships a day", [f"{_short(one.site)} of {_short(one.buffer)}" for one in rows]
        )
        trait = breakdown.removeprefix("ship_")
        caption = f"Ships a day by {trait}. Each label gives those in the site, of all in the buffer."
        if [one.category for one in rows] == ["unknown"]:
            unknown.append(trait)
        elif rows:
            drawn.append(Chart(f"{key}-{breakdown}", caption, bars))
    # The last two stand side by side.
    yield from drawn if len(drawn) < 2 else [*drawn[:-2], *(replace(chart, is_half=True) for chart in drawn[-2:])]
    if unknown:
        yield Notice(f"No chart by {listed(unknown)}: the AIS gives none for these ships.")
    by_season, months = {one.category: one for one in rows_by("season", in_order)}, rows_by("month", in_order)
    periods = [(label(one.season), by_season.get(one.season)) for one in seasons]
    periods += [(one.category, one) for one in months[:_MOST_MONTHS]]
    yield Table(
        f"{key}-periods",
        "Ships per observed day, by season and month. A day that is much less observed than others of its month is "
        "left out." + cut_short(_MOST_MONTHS, len(months), "site_survey"),
        ["Period"],
        ["Observed days", "In the site", "In the buffer"],
        [
            [name, *(map(_short, (one.observed_days, one.site, one.buffer)) if one else [NO_FIGURE] * 3)]
            for name, one in periods
        ],
    )


def _short(mean: float) -> str:
    """Never 0 for a site that one ship visits in a year."""
    return figure(mean) if mean < 10 else fixed(mean, 0)
