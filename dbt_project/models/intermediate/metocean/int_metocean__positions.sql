with given as (
    select variant, 'hindcast' as input, lon, lat from {{ ref('stg_hindcast') }}
    union all
    select variant, 'currents', lon, lat from {{ ref('stg_currents') }}
),

counted as (
    select variant as weather_variant, input, lon, lat, count(*) as row_count
    from given
    where variant in (select weather_variant from {{ ref('stg_variants') }})
    group by all
),

grouped as materialized (
    select
        counted.weather_variant,
        counted.input,
        group_positions({
            'positions': list({'lon': lon, 'lat': lat, 'row_count': row_count}),
            'radius_m': any_value(options.same_station_m)
        }) as result
    from counted
    inner join {{ settings('metocean') }} as options on counted.weather_variant = options.variant
    group by counted.weather_variant, counted.input
)

select
    *,
    dense_rank() over (order by weather_variant, input, station_lon, station_lat)::int as station_no,
    format(
        '{:.4f}{} {:.4f}{}',
        abs(station_lat), if(station_lat < 0, 'S', 'N'), abs(station_lon), if(station_lon < 0, 'W', 'E')
    ) as station_id
from (select weather_variant, input, unnest(result.positions, max_depth := 2) from grouped)
