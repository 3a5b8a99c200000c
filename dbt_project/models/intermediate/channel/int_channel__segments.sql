with segments as (
    select
        * replace (if(clearance_m is null, depth_m, null) as depth_m),
        -- A segment with no position takes the gauge of the one before it.
        coalesce(
            last_value(if(lon is null, null, {'lon': lon, 'lat': lat}) ignore nulls) over so_far,
            arg_min({'lon': lon, 'lat': lat}, if(lon is null, null, segment)) over (partition by variant, channel_id)
        ) as place
    from {{ ref('stg_channels') }}
    window so_far as (partition by variant, channel_id order by segment)
),

gauges as (
    select variant, station_id, lon, lat, avg(level_m) as mean_level_m
    from {{ ref('int_channel__levels') }}
    group by all
),

nearest as (
    select
        segments.variant,
        channel_id,
        segment,
        case
            when count(*) = 1 or any_value(place.lon) is not null
                then arg_min(gauges, (coalesce({{ km_between('place', 'gauges') }}, 0), station_id))
            else error(format(
                'Input fault: water_levels has {} stations, and channel ''{}'' has no position to choose one by. '
                || 'Give it lon and lat.', count(*), channel_id
            ))
        end as gauge,
        min({{ km_between('place', 'gauges') }}) filter (where place.lon is not null) as gauge_distance_km
    from segments
    inner join gauges on segments.variant = gauges.variant
    where depth_m is not null
    group by segments.variant, channel_id, segment
)

select
    variant,
    channel_id,
    segment,
    length_m,
    clearance_m,
    depth_m,
    if(depth_m is null, null, coalesce(options.water_level_m, gauge.mean_level_m, 0)) as water_level_m,
    gauge.station_id,
    gauge_distance_km,
    lon,
    lat
from segments
left join nearest using (variant, channel_id, segment)
inner join {{ settings('channel') }} as options using (variant)
