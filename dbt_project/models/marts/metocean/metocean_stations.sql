select
    kind,
    station_id,
    first_time,
    last_time,
    sample_count,
    step_h,
    wave_station_id,
    wave_share,
    explained_share,
    regime,
    lon,
    lat,
    {{ point('lon', 'lat') }} as geometry
from {{ ref('int_metocean__stations') }}
where weather_variant = 'base'
order by kind, station_id
