select
    station_id,
    scenario_id,
    probability,
    wind_speed_m_s,
    wind_from_deg,
    hs_m,
    tm02_s,
    wave_from_deg,
    lon,
    lat,
    {{ point('lon', 'lat') }} as geometry
from {{ ref('int_metocean__scenarios') }}
where weather_variant = 'base'
order by station_id, scenario_id
