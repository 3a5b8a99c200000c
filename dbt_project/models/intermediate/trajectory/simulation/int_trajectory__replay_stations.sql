with stations as (
    select distinct 'hindcast' as input, weather_variant, station_id, lon, lat from {{ ref('int_metocean__weather') }}
    union all
    select distinct 'currents', weather_variant, station_id, lon, lat from {{ ref('int_metocean__currents') }}
)

select
    simulation_variant,
    start_id,
    input,
    weather_variant,
    station_id,
    row_number() over (
        partition by simulation_variant, start_id, input
        order by distance_m(points.lon, points.lat, stations.lon, stations.lat), station_id
    ) as distance_rank
from {{ ref('int_trajectory__replay_points') }} as points
inner join {{ ref('int_trajectory__variants') }} as variants on points.simulation_variant = variants.variant
inner join stations using (weather_variant)
qualify distance_rank <= {{ constant('trajectory_constants', 'replay_stations') }}
