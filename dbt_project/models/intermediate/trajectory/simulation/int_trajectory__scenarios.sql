with given_sectors as (
    select weather_variant, direction_from_deg as wind_from_deg, max(sector_width_deg) as sector_width_deg
    from {{ ref('int_metocean__wind_rose') }}
    where lon is null
    group by all
)

select
    weather_variant,
    station_id,
    scenario_id,
    lon,
    lat,
    probability,
    wind_speed_m_s,
    wind_from_deg,
    hs_m,
    tm02_s,
    wave_from_deg,
    -- A recorded scenario has its members' own direction. One from a given rose stands for its whole sector.
    coalesce(given_sectors.sector_width_deg, 0) as sector_width_deg
from {{ ref('int_metocean__scenarios') }}
left join given_sectors using (weather_variant, wind_from_deg)
where weather_variant in (select weather_variant from {{ ref('int_trajectory__variants') }})
