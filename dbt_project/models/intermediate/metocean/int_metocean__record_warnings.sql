with stations as (
    select stations.*, options.max_sample_h, options.far_station_km
    from {{ ref('int_metocean__stations') }} as stations
    inner join {{ settings('metocean') }} as options on stations.weather_variant = options.variant
),

hindcasts as (
    select
        positions.weather_variant,
        count(distinct (positions.station_no, given.time)) filter (where given.wind_speed_m_s is not null)
            as wind_count,
        count(given.hs_m) as wave_count
    from {{ ref('stg_hindcast') }} as given
    inner join {{ ref('int_metocean__positions') }} as positions
        on given.variant = positions.weather_variant and given.lon = positions.lon and given.lat = positions.lat
    where positions.input = 'hindcast'
    group by positions.weather_variant
),

given_roses as (
    select variant as weather_variant, count(hs_m) as wave_count from {{ ref('stg_wind_rose') }} group by variant
),

winds as (
    select
        weather_variant,
        sum(sample_count) as sample_count,
        count(*) filter (where wave_station_id is null) as without_waves,
        min(wave_share) filter (where wave_station_id is not null) as least_wave_share,
        min(sample_count * coalesce(step_h, 1)) / 24 as fewest_days
    from stations
    where kind = 'wind'
    group by weather_variant
),

places as (
    select distinct round(lon, 1) as lon, round(lat, 1) as lat
    from (
        select lon, lat from {{ ref('stg_objects') }}
        union all
        select from_lon, from_lat from {{ ref('stg_links') }}
        union all
        select to_lon, to_lat from {{ ref('stg_links') }}
        union all
        select lon, lat from {{ ref('stg_casualties') }}
        union all
        select lon, lat from {{ ref('stg_start_points') }}
        union all
        select west + span_deg / 2, (south + north) / 2 from {{ ref('stg_area') }}
    )
    where lon is not null
),

reaches as (
    select weather_variant, kind, far_station_km, min({{ km_between('places', 'stations') }}) as distance_km
    from places
    cross join stations
    group by weather_variant, kind, far_station_km, places.lon, places.lat

    union all

    select stations.weather_variant, 'wave', far_station_km, {{ km_between('stations', 'wave') }}
    from stations
    inner join {{ ref('int_metocean__positions') }} as wave
        on stations.weather_variant = wave.weather_variant and stations.wave_station_id = wave.station_id
    where wave.input = 'hindcast'
),

found as (
    select
        weather_variant,
        'no_wind' as code,
        'The hindcast holds no wind with both speed and direction, and went unused. Add a file that does.' as message
    from hindcasts
    anti join winds using (weather_variant)

    union all

    select weather_variant, 'no_wind_direction', format(
        '{:,} samples of wind speed were left out, as they have no direction.', (wind_count - sample_count)::bigint
    )
    from hindcasts
    inner join winds using (weather_variant)
    where wind_count > sample_count

    union all

    select weather_variant, 'no_waves', concat(
        if(
            hindcasts.wave_count > 0 and without_waves > 0,
            'The waves are of other times than the wind',
            'There is no wave data'
        ),
        ': waves come from the Beaufort table, which overstates a sheltered sea.'
    )
    from winds
    inner join hindcasts using (weather_variant)
    left join given_roses using (weather_variant)
    where coalesce(given_roses.wave_count = 0, without_waves > 0)

    union all

    select weather_variant, 'few_waves', format(
        'Waves are known for only {:.0f} % of the wind record, and the scenarios rest on that part.',
        100 * least_wave_share
    )
    from winds
    where least_wave_share < 0.5

    union all

    select weather_variant, 'short_record', format(
        'A wind station has only {:.0f} days of record. Less than a year does not cover the seasons.', fewest_days
    )
    from winds
    where fewest_days < 330

    union all

    select weather_variant, 'coarse_record', format(
        'The {} is sampled every {:.0f} h. If these are means, they lack the storms and the tide.', kind, max(step_h)
    )
    from stations
    where step_h > max_sample_h
    group by weather_variant, kind

    union all

    select weather_variant, regime, concat(
        case regime
            when 'hardly_tidal' then format(
                'The current is hardly tidal (the tide explains at most {:.0f} % of its variance)',
                100 * max(explained_share)
            )
            when 'mixed_tide' then 'The tide is mostly not semidiurnal'
            else 'The record of the current is too short, coarse or broken for a tidal fit'
        end,
        if(count(*) > 1, format(' at {} stations', count(*)), ' at ' || min(station_id)),
        ': drift uses windows of the record itself.'
    )
    from {{ ref('int_metocean__tides') }}
    where not is_tidal
    group by weather_variant, regime

    union all

    select weather_variant, 'far_station', format(
        'Part of the study is about {:.0f} km from its nearest {} station. Check its position, or add a nearer record.',
        max(distance_km), kind
    )
    from reaches
    where distance_km > far_station_km
    group by weather_variant, kind
)

select weather_variant as variant, code, message
from found
