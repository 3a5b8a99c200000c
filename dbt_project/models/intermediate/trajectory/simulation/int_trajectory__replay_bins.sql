with nearest_stations as (
    select * from {{ ref('int_trajectory__replay_stations') }} where input = 'hindcast' and distance_rank = 1
),

samples as (
    select
        *,
        min(wind_speed_m_s) over station as least_m_s,
        max(wind_speed_m_s) over station as most_m_s,
        min(hs_m) over station as least_m,
        max(hs_m) over station as most_m
    from {{ ref('int_metocean__weather') }}
    semi join nearest_stations using (weather_variant, station_id)
    where hs_m is not null
    window station as (partition by weather_variant, station_id)
),

members as (
    select
        *,
        concat_ws(' × ', wind_speeds, wind_directions, wave_heights, wave_directions) as label,
        [
            {{ even_bin('wind_speed_m_s', 'least_m_s', 'most_m_s', 'wind_speeds') }},
            {{ even_bin('hs_m', 'least_m', 'most_m', 'wave_heights') }},
            floor(wind_from_deg * wind_directions / 360),
            floor(wave_from_deg * wave_directions / 360)
        ] as bin
    from samples
    cross join {{ ref('trajectory_binnings') }}
),

bins as (
    select
        weather_variant,
        station_id,
        label,
        row_number() over (partition by weather_variant, station_id, label order by bin) as scenario_id,
        any_value(wind_speeds * wind_directions * wave_heights * wave_directions) as bin_count,
        sum(weight_s) / sum(sum(weight_s)) over (partition by weather_variant, station_id, label) as probability,
        {{ weighted_mean('wind_speed_m_s', 'weight_s') }} as wind_speed_m_s,
        {{ mean_direction('wind_from_deg', 'weight_s') }} as wind_from_deg,
        {{ weighted_mean('hs_m', 'weight_s') }} as hs_m,
        {{ weighted_mean('tm02_s', 'weight_s') }} as tm02_s,
        {{ mean_direction('if(wave_directions > 1, wave_from_deg, wind_from_deg)', 'weight_s') }} as wave_from_deg
    from members
    group by weather_variant, station_id, label, bin
)

select simulation_variant, start_id, bins.* exclude (weather_variant, station_id)
from bins
inner join nearest_stations using (weather_variant, station_id)
