with cycles as (
    select station_id, lon, lat, is_tidal, explained_share, unnest(cycles, max_depth := 2)
    from {{ ref('int_metocean__tides') }}
    where weather_variant = 'base'
)

select
    station_id,
    if(number = 1, 'spring', 'neap') as tide,
    step,
    u_east_m_s,
    v_north_m_s,
    explained_share,
    is_tidal,
    lon,
    lat,
    {{ point('lon', 'lat') }} as geometry
from cycles
order by station_id, number, step
