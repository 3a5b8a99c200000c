with samples as (
    select climate, 'wind' as kind, station_id, lon, lat, time, wave_station_id, hs_m is not null as has_waves
    from {{ ref('int_metocean__weather') }}

    union all

    select climate, 'current', station_id, lon, lat, time, null, false
    from {{ ref('int_metocean__currents') }}
),

stepped as (
    select *, epoch(time - lag(time) over (partition by climate, kind, station_id order by time)) / 3600 as step_h
    from samples
),

stations as (
    select
        climate,
        kind,
        station_id,
        lon,
        lat,
        min(time) as first_time,
        max(time) as last_time,
        count(*) as sample_count,
        quantile_disc(step_h, 0.5) as step_h,
        any_value(wave_station_id) as wave_station_id,
        avg(has_waves::int) as wave_share
    from stepped
    group by climate, kind, station_id, lon, lat
)

select
    stations.* replace (if(kind = 'wind', if(wave_station_id is null, 0, wave_share), null) as wave_share),
    tides.explained_share,
    tides.regime
from stations
left join {{ ref('int_metocean__tides') }} as tides
    on stations.kind = 'current' and stations.climate = tides.climate and stations.station_id = tides.station_id
