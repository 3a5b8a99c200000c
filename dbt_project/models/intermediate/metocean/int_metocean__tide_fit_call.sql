select
    weather_variant,
    station_id,
    lon,
    lat,
    min(time) as first_time,
    max(time) as last_time,
    count(*) as sample_count,
    analyse_current({
        'record': list({'time_s': epoch(time), 'u_east_m_s': u_east_m_s, 'v_north_m_s': v_north_m_s}),
        'cycle_h': {{ constant('samson_constants', 'tide_cycle_h') }},
        'steps': {{ constant('samson_constants', 'tide_steps') }}::int,
        'window_h': greatest(
            {{ constant('metocean_constants', 'min_window_h') }},
            (select 2 * max(max_hours) from {{ settings('drift') }})
        ),
        'min_tidal_share': any_value(options.min_tidal_share)
    }) as result
from {{ ref('int_metocean__currents') }} as currents
inner join {{ settings('metocean') }} as options on currents.weather_variant = options.variant
-- A given tide table goes before the record.
where weather_variant not in (select variant from {{ ref('stg_tide') }})
group by weather_variant, station_id, lon, lat
