with depths as (
    select variant, list(distinct datum) as datums
    from {{ ref('stg_channels') }}
    where clearance_m is null
    group by variant
),

levels as (
    select * replace (round(lon, 2) as lon, round(lat, 2) as lat)
    from {{ ref('stg_water_levels') }}
    where variant in (select variant from depths)
),

offsets as materialized (
    select
        variant,
        datum_offset({
            'depth_datums': depths.datums, 'level_datums': measured.datums, 'stated_offset_m': options.datum_offset_m
        }).offsets[1].offset_m as offset_m
    from depths
    inner join (select variant, list(distinct datum) as datums from levels group by variant) as measured using (variant)
    inner join {{ settings('channel') }} as options using (variant)
)

select
    variant,
    format('{} {}', lat, lon) as station_id,
    lon,
    lat,
    time,
    arg_min(level_m, {{ precedence('levels') }}) + offset_m as level_m
from levels
inner join offsets using (variant)
group by variant, lon, lat, time, offset_m
