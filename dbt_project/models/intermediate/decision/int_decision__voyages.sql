{% set near_km = 10 %}
{% set pause_s = 600 %}

with places as (
    select distinct
        links_variant,
        {{ subject_columns('wind_farm_id', 'object_id') }},
        round(lon, 2) as lon,
        round(lat, 2) as lat
    from {{ ref('int_structures__objects') }}
    inner join {{ ref('stg_variants') }} using (variant)
),

cells as materialized (
    select links_variant, cell_id, cell_box(cell_id) as box
    from (select distinct links_variant, cell_id from {{ ref('int_ais__cell_hours') }} where link_id is null)
),

near_cells as (
    select links_variant, cell_id, list_sort(list(distinct {'scope': scope, 'subject': subject})) as subjects
    from cells
    inner join places using (links_variant)
    where abs(box.lat - places.lat) < 0.1 and {{ km_between('box', 'places') }} < {{ near_km }}
    group by all
),

neighbourhoods as (
    select *, dense_rank() over (order by subjects) as neighbourhood_no from near_cells
),

sailed as materialized (
    select
        links_variant, mmsi, hour_no, ship_type, size_class, link_id, neighbourhood_no, last_s, under_way_s,
        sailed_m * per_year_factor as sailed_m
    from {{ ref('int_decision__ship_hours') }}
    inner join {{ ref('int_ais__settled_days') }} using (batch_id)
    inner join {{ ref('int_ais__observed_days') }} using (tracks_variant, day)
    inner join {{ ref('int_ais__ships') }} using (tracks_variant, day, mmsi)
    left join {{ ref('int_traffic__original_legs') }} using (links_variant, leg_no)
    left join neighbourhoods using (links_variant, cell_id)
),

hours as (
    select
        links_variant, mmsi, hour_no,
        max(last_s) - lag(max(last_s)) over (partition by links_variant, mmsi order by hour_no) - sum(under_way_s)
            as paused_s
    from sailed
    group by links_variant, mmsi, hour_no
),

-- A voyage ends at a pause, or else after a day.
voyages as (
    select
        *,
        max(hour_no) filter (where coalesce(paused_s > {{ pause_s }}, true))
            over (partition by links_variant, mmsi order by hour_no) as resumed_no,
        hour_no - (hour_no - resumed_no) % 24 as first_hour_no
    from hours
),

subjects as (
    select distinct neighbourhood_no, unnest(subjects, recursive := true) from neighbourhoods
),

by_voyage as (
    select * from sailed inner join voyages using (links_variant, mmsi, hour_no) where sailed_m > 0
),

sums as (
    select
        links_variant,
        coalesce(link_id, {{ off_route() }}) as link_id,
        ship_type,
        size_class,
        scope,
        subject,
        mmsi,
        first_hour_no::bigint as first_hour_no,
        sum(sailed_m) as sailed_m
    from (
        select *, 'study' as scope, 'Whole study' as subject from by_voyage
        union all by name
        select * from by_voyage inner join subjects using (neighbourhood_no)
    )
    group by all
    union all
    -- A spell at anchor is one observation too, and weighs by its hours.
    select
        links_variant, {{ at_anchor() }}, ship_type, size_class, 'study', 'Whole study', mmsi,
        floor(spell_from_s / 3600)::bigint, sum(hours_per_year)
    from {{ ref('int_anchor__seen') }}
    inner join (select distinct tracks_variant, links_variant from {{ ref('stg_variants') }}) using (tracks_variant)
    group by all
)

select
    * exclude (mmsi, first_hour_no, sailed_m),
    dense_rank() over (order by links_variant, link_id, ship_type, size_class, scope, subject) - 1 as stream_no,
    (md5_number_lower(concat_ws('|', mmsi, first_hour_no)) >> 1)::bigint as voyage_key,
    sailed_m / sum(sailed_m) over (partition by links_variant, link_id, ship_type, size_class, scope, subject) as share
from sums
