select
    weather_variant,
    'wind' as kind,
    station_id,
    lon,
    lat,
    min(time) as first_time,
    max(time) as last_time,
    count(*) as sample_count,
    quantile_disc(step_s, 0.5) / 3600 as step_h,
    wave_station_id,
    if(wave_station_id is null, 0, count(hs_m) / count(*)) as wave_share
from {{ ref('int_metocean__weather') }}
group by weather_variant, station_id, lon, lat, wave_station_id

union all by name

select 'current' as kind, * exclude (is_tidal)
from {{ ref('int_metocean__tides') }}
where regime != 'given'
