with given as (
    select
        variant as weather_variant,
        * exclude (variant) replace (
            {{ wrap_deg('direction_from_deg') }} as direction_from_deg,
            least(beaufort, (select max(beaufort) from {{ ref('beaufort') }})) as beaufort
        )
    from {{ ref('stg_wind_rose') }}
    where variant in (select weather_variant from {{ ref('stg_variants') }})
),

gaps as (
    select
        weather_variant,
        coalesce(lead(direction_from_deg) over compass, min(direction_from_deg) over compass + 360)
        - direction_from_deg as gap_deg
    from (select distinct weather_variant, direction_from_deg from given)
    window compass as (partition by weather_variant order by direction_from_deg)
),

-- A table may round its centres, or leave out the sectors that have no wind.
widths as (
    select
        weather_variant,
        case
            when count(*) = 1 then 360 / any_value(options.sectors)
            when max(gap_deg) < 1.5 * min(gap_deg) then 360 / count(*)
            else min(gap_deg)
        end as width_deg
    from gaps
    inner join {{ settings('metocean') }} as options on gaps.weather_variant = options.variant
    group by weather_variant
),

recorded as (
    select weather.*, options.sectors, 360 / options.sectors as width_deg
    from {{ ref('int_metocean__weather') }} as weather
    inner join {{ settings('metocean') }} as options on weather.weather_variant = options.variant
    where weather.weather_variant not in (select weather_variant from given)
),

members as (
    select
        weather_variant,
        'given' as station_id,
        null::double as lon,
        null::double as lat,
        direction_from_deg,
        coalesce(sector_width_deg, width_deg) as sector_width_deg,
        beaufort,
        probability as weight,
        wind_speed_m_s,
        hs_m,
        tp_s
    from given
    inner join widths using (weather_variant)

    union all

    select
        weather_variant,
        station_id,
        lon,
        lat,
        -- A calm has no direction. Left alone, it would swell the north sector.
        width_deg * unnest(
            if(beaufort = 0, range(sectors), [floor(wind_from_deg / width_deg + 0.5 + 1e-12)::bigint % sectors])
        ),
        width_deg,
        beaufort,
        weight_s / if(beaufort = 0, sectors, 1),
        wind_speed_m_s,
        hs_m,
        tp_s
    from recorded
),

bins as (
    select
        weather_variant,
        station_id,
        lon,
        lat,
        direction_from_deg,
        beaufort,
        max(sector_width_deg) as sector_width_deg,
        sum(weight) as weight,
        {{ weighted_mean('wind_speed_m_s', 'weight') }} as wind_speed_m_s,
        {{ weighted_mean('hs_m', 'weight') }} as hs_m,
        {{ weighted_mean('tp_s', 'weight') }} as tp_s
    from members
    group by weather_variant, station_id, lon, lat, direction_from_deg, beaufort
)

select
    weather_variant,
    station_id,
    lon,
    lat,
    direction_from_deg::double as direction_from_deg,
    sector_width_deg::double as sector_width_deg,
    beaufort::int as beaufort,
    case
        when sum(weight) over station > 0 then weight / sum(weight) over station
        else error('Input fault: every probability in wind_rose is zero. Give the share of the time in each bin.')
    end as probability,
    coalesce(bins.wind_speed_m_s, scale.wind_speed_kn * {{ m_s_per_kn() }}) as wind_speed_m_s,
    coalesce(bins.hs_m, scale.hs_m) as hs_m,
    coalesce(
        bins.tp_s,
        {{ constant('metocean_constants', 'tm02_per_root_hs') }} * sqrt(bins.hs_m)
        / {{ constant('metocean_constants', 'tm02_per_tp') }},
        scale.tp_s
    ) as tp_s
from bins
inner join {{ ref('beaufort') }} as scale using (beaufort)
window station as (partition by weather_variant, station_id)
