with not_fitted as (
    select * from {{ ref('int_metocean__tides') }} where regime = 'not_fitted'
),

-- A record that allows no fit has only its mean flow.
mean_flows as (
    select weather_variant, station_id, lon, lat, avg(u_east_m_s) as u_east_m_s, avg(v_north_m_s) as v_north_m_s
    from {{ ref('int_metocean__currents') }}
    semi join not_fitted using (weather_variant, station_id)
    group by all
)

select
    weather_variant,
    station_id,
    lon,
    lat,
    is_tidal,
    step,
    avg(u_east_m_s) as u_east_m_s,
    avg(v_north_m_s) as v_north_m_s
from {{ ref('int_metocean__tide_cycles') }}
group by all

union all by name

select
    *,
    false as is_tidal,
    unnest(generate_series(1, {{ constant('samson_constants', 'tide_steps') }}::int))::int as step
from mean_flows
