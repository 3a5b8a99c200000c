with cycles as (
    select *, {{ constant('samson_constants', 'tide_steps') }}::int as step_count
    from {{ ref('int_metocean__tide_cycles') }}
    where is_tidal
),

rotations as (
    select *, unnest(generate_series(1, step_count)) as first_step from cycles
),

windows as (
    select weather_variant, station_id, lon, lat, unnest(result.windows, max_depth := 2)
    from {{ ref('int_metocean__tide_fit_call') }}
)

select
    weather_variant,
    station_id,
    lon,
    lat,
    dense_rank() over (partition by weather_variant, station_id order by tide = 'neap', first_step)::int as start_no,
    ((step - first_step + step_count) % step_count + 1)::int as step,
    u_east_m_s,
    v_north_m_s
from rotations

union all

select weather_variant, station_id, lon, lat, number, step, u_east_m_s, v_north_m_s
from windows
