with segments as materialized (
    select
        row_number() over (order by variant, channel_id, segment)::int as place_no,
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
    select
        variant,
        station_id,
        lon,
        lat,
        avg(level_m) as mean_level_m,
        row_number() over (order by variant, station_id)::int as station_no
    from {{ ref('int_channel__levels') }}
    group by variant, station_id, lon, lat
),

candidates as (
    select variant, list(struct_pack(station_no, lon, lat)) as stations from gauges group by variant
),

calls as (
    select
        stations,
        case
            when len(stations) = 1 or bool_and(place.lon is not null)
                then list(struct_pack(place_no, lon := place.lon, lat := place.lat))
            else error(format(
                'Input fault: water_levels has {} stations, and channel ''{}'' has no position to choose one by. '
                || 'Give it lon and lat.', len(stations), channel_id
            ))
        end as places
    from segments
    inner join candidates using (variant)
    where depth_m is not null
    group by variant, channel_id, stations
),

choices as materialized (
    select unnest(choose_stations(struct_pack(places, stations)).places, recursive := true) from calls
)

select
    segments.variant,
    segments.channel_id,
    segments.segment,
    segments.length_m,
    segments.clearance_m,
    segments.depth_m,
    if(segments.depth_m is null, null, coalesce(options.water_level_m, gauges.mean_level_m, 0)) as water_level_m,
    gauges.station_id,
    if(place.lon + gauges.lon is null, null, {{ km_between('place', 'gauges') }}) as gauge_distance_km,
    segments.lon,
    segments.lat
from segments
left join choices using (place_no)
left join gauges using (station_no)
inner join {{ settings('channel') }} as options on segments.variant = options.variant
