with depths as (
    select variant, list(distinct coalesce(upper(trim(datum)), 'unstated')) as datums
    from {{ ref('stg_channels') }}
    where clearance_m is null
    group by variant
),

levels as (
    select * replace (round(lon, 2) as lon, round(lat, 2) as lat, coalesce(upper(trim(datum)), 'unstated') as datum)
    from {{ ref('stg_water_levels') }}
    where variant in (select variant from depths)
),

offsets as materialized (
    select
        variant,
        case
            when len(depths.datums) = 1 and len(measured.datums) = 1 and options.datum_offset_m is not null
                then options.datum_offset_m
            when len(depths.datums) = 1 and depths.datums = measured.datums and depths.datums != ['unstated'] then 0
            else error(format(
                'Input fault: the datum of the channels'' depths is {}, and that of water_levels is {}. Give both '
                || 'inputs one and the same `datum`, or give channel.datum_offset_m: the height of the datum of the '
                || 'water levels above that of the depths.',
                array_to_string(depths.datums, ' and '), array_to_string(measured.datums, ' and ')
            ))
        end as offset_m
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
    arg_min(level_m, {{ precedence() }}) + offset_m as level_m
from levels
inner join offsets using (variant)
group by variant, lon, lat, time, offset_m
