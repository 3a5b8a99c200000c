select
    station_id,
    direction_from_deg,
    beaufort,
    sector_width_deg,
    probability,
    wind_speed_m_s,
    hs_m,
    tp_s,
    lon,
    lat,
    {{ point('lon', 'lat') }} as geometry
from {{ ref('int_metocean__wind_rose') }}
where weather_variant = 'base'
order by station_id, direction_from_deg, beaufort
