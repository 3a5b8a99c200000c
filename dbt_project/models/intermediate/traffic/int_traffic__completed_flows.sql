{% set of_whole_link = {'from_share': 0, 'to_share': 1, 'self_overtaking_share': 0, 'self_meeting_share': 0} %}
{# The mean of 1 / V over lognormal speeds. #}
{% set pace_by_speeds = '((1 + (coalesce(speed_sd_kn, 0) / speed_kn) ^ 2) / speed_kn)' %}

with class_lengths as ({{ class_lengths() }}),

given as (
    select
        traffic.* exclude (pace_factor) replace (
            coalesce(traffic.length_m, class_lengths.length_m) as length_m,
            ships_per_year * if(is_profile, 1, to_share - from_share) as ships_per_year,
            {% for column, of_link in of_whole_link.items() %}
                if(is_profile, {{ column }}, {{ of_link }}) as {{ column }}{{ ',' if not loop.last }}
            {% endfor %}
        ),
        traffic.length_m is null as is_length_estimated,
        {{ pace_by_speeds }} * pace_factor as pace_h_per_nm,
        'table' as origin,
        is_profile
    from {{ ref('stg_traffic') }} as traffic
    cross join (values (false), (true)) as kinds (is_profile)
    left join class_lengths using (ship_type, size_class)
),

sections as (
    select distinct links_variant, link_id, section_no, from_share, to_share, kinds.is_profile
    from {{ ref('int_ais__sections') }} as sections
    cross join (values (false), (true)) as kinds (is_profile)
    where if(kinds.is_profile, sections.is_profile, section_no = 0)
),

by_draught as (
    select
        variants.variant, flows.* exclude (links_variant, draughts), is_profile, from_share, to_share,
        unnest(flows.draughts) as band
    from {{ ref('int_ais__flows') }} as flows
    inner join sections using (links_variant, link_id, section_no)
    inner join {{ ref('stg_variants') }} as variants using (links_variant)
    anti join given using (variant, link_id)
),

observed as (
    select
        by_draught.* exclude (band) replace (
            ships_per_year * band.share as ships_per_year,
            observed_passages * band.share as observed_passages,
            band.draught_m as draught_m
        ),
        {{ ballast_share('band.is_draught_reported', 'guessed', 'types') }} as ballast_share,
        by_draught.ships_per_year * band.share as seen_per_year,
        'ais' as origin,
        link_id as observed_link_id
    from by_draught
    left join {{ ref('int_ais__guessed_classes') }} as guessed using (variant, ship_type, size_class)
    inner join {{ ref('ship_types') }} as types using (ship_type)
),

scaled as (
    select
        flows.* replace (flows.ships_per_year * factors.own_factor as ships_per_year),
        factors.overall_factor,
        flows.link_id as home_link_id,
        flows.direction as home_direction
    from (select * from given union all by name select * from observed) as flows
    inner join {{ ref('int_traffic__factors') }} as factors using (variant, link_id, ship_type)
),

bounds as (
    select variant, link_id, is_profile, unnest([from_share, to_share]) as from_share
    from scaled
    semi join {{ ref('int_traffic__detours') }} using (variant, link_id)
    union
    select variant, link_id, is_profile, bound
    from {{ ref('int_traffic__detours') }}, (values (false), (true)) as kinds (is_profile), range(2) as ends (bound)
),

parts as (
    select *, lead(from_share) over (partition by variant, link_id, is_profile order by from_share) as to_share
    from bounds
    qualify to_share is not null
),

-- Rerouted ships sail as the traffic that they join does, on each part of their detour.
lanes as (
    select
        variant, link_id, is_profile, parts.from_share, direction, offset_shape, offset_mean_m, offset_sd_m,
        sum(ships_per_year) / sum(sum(ships_per_year)) over part as share
    from parts
    inner join scaled using (variant, link_id, is_profile)
    where ships_per_year > 0 and scaled.from_share <= parts.from_share and parts.to_share <= scaled.to_share
    group by variant, link_id, is_profile, parts.from_share, direction, offset_shape, offset_mean_m, offset_sd_m
    window part as (partition by variant, link_id, is_profile, parts.from_share, direction)
),

detoured as (
    select scaled.* replace (
        detours.link_id as link_id,
        if((scaled.direction = 'forward') = detours.is_same_way, 'forward', 'reverse') as direction,
        'detour' as origin,
        parts.is_profile as is_profile,
        parts.from_share as from_share,
        parts.to_share as to_share,
        null::double as seen_per_year
    )
    from scaled
    inner join {{ ref('int_traffic__detours') }} as detours
        on scaled.variant = detours.variant and scaled.link_id = detours.closed_link_id
    inner join parts on (detours.variant, detours.link_id) = (parts.variant, parts.link_id)
    where not scaled.is_profile
),

flows as (
    select * from scaled
    anti join {{ source('study', 'link_closures') }} using (variant, link_id)
    union all by name
    select detoured.* replace (
        {% for column in ['offset_shape', 'offset_mean_m', 'offset_sd_m'] %}
            coalesce(lanes.{{ column }}, detoured.{{ column }}) as {{ column }},
        {% endfor %}
        detoured.ships_per_year * coalesce(lanes.share, 1) as ships_per_year,
        detoured.observed_passages * coalesce(lanes.share, 1) as observed_passages
    )
    from detoured
    left join lanes using (variant, link_id, is_profile, from_share, direction)
),

with_hulls as materialized (
    select
        flows.* exclude (draught_m, wind_area_m2, air_draught_m, ballast_share),
        {{ completed_hull('flows', 'types') }} as hull
    from flows
    inner join {{ ref('ship_types') }} as types using (ship_type)
),

-- Rows that differ only in how deep they lie are one flow, since collisions go with the square of the flows.
shared as (
    select
        * replace (hull.beam_m as beam_m),
        coalesce(
            ships_per_year / nullif(sum(ships_per_year order by ships_per_year) over flow, 0), 1 / count(*) over flow
        ) as share
    from with_hulls
    window flow as (
        partition by
            variant, link_id, direction, ship_type, size_class, speed_kn, speed_sd_kn, offset_shape, offset_mean_m,
            offset_sd_m, length_m, hull.beam_m, is_length_estimated, origin, observed_link_id, is_profile, section_no,
            pace_h_per_nm, home_link_id, home_direction, {{ of_whole_link | join(', ') }}
    )
),

pooled as (
    select
        * exclude (ships_per_year, seen_per_year, observed_passages, hull, share),
        sum(ships_per_year order by ships_per_year) as ships_per_year,
        sum(seen_per_year order by seen_per_year) as seen_per_year,
        sum(observed_passages order by observed_passages) as observed_passages,
        {{ pooled_loadings('hull', 'share') }} as loadings
    from shared
    where share > 0
    group by all
),

loaded as (
    select *, loadings[1].draught_m as draught_m, loadings[1].wind_area_m2 as wind_area_m2,
        loadings[1].air_draught_m as air_draught_m
    from pooled
)

select
    row_number() over (
        partition by variant, is_profile
        order by
            link_id, from_share, direction, ship_type, size_class, offset_mean_m, offset_sd_m, speed_kn, length_m,
            loaded
    )::int as flow_id,
    * replace (ships_per_year * overall_factor as ships_per_year),
    round(pace_h_per_nm / {{ pace_by_speeds }}, 6) as pace_factor,
    -- Models that are linear in the traffic start from this, so that a variant which only scales it reuses their work.
    ships_per_year as unscaled_ships_per_year
from loaded
