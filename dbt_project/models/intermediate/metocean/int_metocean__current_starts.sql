{% set steps = constant('samson_constants', 'tide_steps') ~ '::int' %}

with cycles as (
    select weather_variant, station_id, lon, lat, unnest(cycles, max_depth := 2)
    from {{ ref('int_metocean__tides') }}
    where is_tidal
),

rotations as (
    select *, unnest(generate_series(1, {{ steps }})) as first_step
    from cycles
),

windows as (
    select weather_variant, station_id, lon, lat, unnest(windows, max_depth := 2)
    from {{ ref('int_metocean__tides') }}
)

select
    weather_variant,
    station_id,
    lon,
    lat,
    dense_rank() over (partition by weather_variant, station_id order by number, first_step)::int as start_no,
    ((step - first_step + {{ steps }}) % {{ steps }} + 1)::int as step,
    u_east_m_s,
    v_north_m_s
from rotations

union all

select weather_variant, station_id, lon, lat, number, step, u_east_m_s, v_north_m_s
from windows
