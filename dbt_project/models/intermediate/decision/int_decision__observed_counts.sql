{% set near_km = 10 %}

-- Counts are effective ones, (Σw)² / Σw², as a few observations may carry most of the weight. Part of a passage
-- is still one observation.
with on_links as (
    select
        variant, link_id, ship_type, size_class,
        sum(ships_per_year) ^ 2 / nullif(sum(ships_per_year ^ 2 / observed_passages), 0) as observed_count
    from {{ ref('int_traffic__flows') }}
    group by all
),

places as (
    select distinct
        links_variant,
        {{ subject_columns('wind_farm_id', 'object_id') }},
        round(lon, 2) as lon,
        round(lat, 2) as lat
    from {{ ref('int_structures__objects') }}
    inner join {{ ref('stg_variants') }} using (variant)
),

cells as (
    select distinct links_variant, cell_id, lon, lat
    from {{ ref('int_traffic__off_route') }}
    inner join {{ ref('stg_variants') }} using (variant)
),

cells_of_subjects as (
    select distinct links_variant, cell_id, scope, subject
    from cells
    inner join places using (links_variant)
    where abs(cells.lat - places.lat) < 0.1 and {{ km_between('cells', 'places') }} < {{ near_km }}
    union all
    select links_variant, cell_id, 'study', 'Whole study' from cells
),

ship_days as (
    select links_variant, scope, subject, ship_type, size_class, sum(duration_s) as duration_s
    from {{ ref('int_ais__classed_pieces') }}
    inner join cells_of_subjects using (links_variant, cell_id)
    where link_id is null and is_under_way
    group by links_variant, scope, subject, ship_type, size_class, day, mmsi
),

off_route as (
    select
        links_variant, scope, subject, ship_type, size_class,
        sum(duration_s) ^ 2 / sum(duration_s ^ 2) as observed_count
    from ship_days
    group by all
)

select * replace (round(greatest(observed_count, 1), 6) as observed_count)
from (
    select * from on_links
    union all by name
    select variant, {{ off_route() }} as link_id, off_route.* exclude (links_variant)
    from off_route
    inner join {{ ref('stg_variants') }} using (links_variant)
)
where observed_count is not null
