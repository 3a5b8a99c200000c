with ranges as (
    select
        station_no,
        min(wind_speed_m_s) as least_m_s,
        max(wind_speed_m_s) as most_m_s,
        min(hs_m) as least_m,
        max(hs_m) as most_m
    from {{ ref('int_metocean__weather') }}
    where hs_m is not null
    group by station_no
),

members as (
    select
        weather.*,
        options.scenario_wave_directions > 1 as has_own_wave_direction,
        {{ even_bin('wind_speed_m_s', 'least_m_s', 'most_m_s', 'options.scenario_wind_speeds') }} as speed_bin,
        {{ even_bin('hs_m', 'least_m', 'most_m', 'options.scenario_wave_heights') }} as height_bin,
        floor(wind_from_deg * options.scenario_wind_directions / 360) as wind_bin,
        floor(wave_from_deg * options.scenario_wave_directions / 360) as wave_bin
    from {{ ref('int_metocean__weather') }} as weather
    inner join {{ settings('metocean') }} as options on weather.weather_variant = options.variant
    inner join ranges using (station_no)
    where hs_m is not null
),

scenarios as (
    select
        weather_variant,
        station_id,
        lon,
        lat,
        [speed_bin, height_bin, wind_bin, wave_bin] as bin,
        sum(weight_s) as weight,
        {{ weighted_mean('wind_speed_m_s', 'weight_s') }} as wind_speed_m_s,
        {{ mean_direction('wind_from_deg', 'weight_s') }} as wind_from_deg,
        {{ weighted_mean('hs_m', 'weight_s') }} as hs_m,
        {{ weighted_mean('tm02_s', 'weight_s') }} as tm02_s,
        {{ mean_direction('if(has_own_wave_direction, wave_from_deg, wind_from_deg)', 'weight_s') }} as wave_from_deg
    from members
    group by weather_variant, station_id, lon, lat, speed_bin, height_bin, wind_bin, wave_bin

    union all

    -- With no record, each bin of the given rose is a scenario.
    select
        weather_variant,
        station_id,
        lon,
        lat,
        [beaufort, direction_from_deg],
        probability,
        wind_speed_m_s,
        direction_from_deg,
        hs_m,
        tp_s * {{ constant('metocean_constants', 'tm02_per_tp') }},
        direction_from_deg
    from {{ ref('int_metocean__wind_rose') }}
    anti join {{ ref('int_metocean__weather') }} using (weather_variant)
    where probability > 0
)

select
    weather_variant,
    station_id,
    lon,
    lat,
    row_number() over (partition by weather_variant, station_id order by bin)::int as scenario_id,
    weight / sum(weight) over (partition by weather_variant, station_id) as probability,
    wind_speed_m_s,
    wind_from_deg,
    hs_m,
    tm02_s,
    wave_from_deg
from scenarios
