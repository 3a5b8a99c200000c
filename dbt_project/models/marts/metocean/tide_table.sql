select
    station_id,
    tide,
    step,
    u_east_m_s,
    v_north_m_s,
    explained_share,
    is_tidal,
    lon,
    lat,
    {{ point('lon', 'lat') }} as geometry
from {{ ref('int_metocean__tide_cycles') }}
where weather_variant = 'base'
order by station_id, tide = 'neap', step
