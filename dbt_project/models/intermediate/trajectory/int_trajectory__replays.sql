with owners as (
    select variants[1] as variant, variants from {{ ref('int_trajectory__simulations') }}
),

middle_ships as (
    select * from {{ ref('int_trajectory__ships') }}
    qualify row_number() over (partition by variant order by length_m, ship_id) = count(*) over (partition by variant) // 2 + 1
),

reached as (
    select variant, start_id, ship_id, max(probability) as probability
    from (
        select variants[1] as variant, unnest(result.probabilities, max_depth := 2)
        from {{ ref('int_trajectory__simulations') }}
    )
    where wind_farm_id is null
    group by all
),

candidates as (
    select
        starts.*,
        middle_ships.* exclude (variant),
        coalesce(round(reached.probability, 9), 0) as probability,
        nearest.is_close,
        row_number() over (
            partition by variant, nearest.wind_farm_id, is_close order by reached.probability desc nulls last, start_id
        ) as place_at_farm
    from {{ map_layout('starts') }} as starts
    inner join owners using (variant)
    inner join middle_ships using (variant)
    inner join (
        select
            variant,
            start_id,
            min((distance_m, wind_farm_id))[2] as wind_farm_id,
            min(distance_m) < {{ constant('trajectory_constants', 'replay_distance_m') }} as is_close
        from {{ map_layout('start_farms') }}
        group by variant, start_id
    ) as nearest using (variant, start_id)
    left join reached using (variant, start_id, ship_id)
),

-- The most threatening starts, of each farm in turn, that are not right beside it.
points as materialized (
    select variant, weather_variant, start_id, lon, lat, ship_id, length_m, beam_m, draught_m, height_m
    from candidates
    inner join {{ settings('trajectory') }} as options using (variant)
    inner join {{ ref('stg_variants') }} using (variant)
    qualify row_number() over (partition by variant order by is_close, place_at_farm, probability desc, start_id)
        <= options.replay_points
),

{% for record in ['weather', 'currents'] %}
    {{ record }}_stations as (
        select
            variant,
            weather_variant,
            start_id,
            station_id,
            row_number() over (partition by variant, start_id order by {{ km_between('points', 'stations') }}, station_id)
                as nearness
        from points
        inner join (select distinct weather_variant, station_id, lon, lat from {{ ref('int_metocean__' ~ record) }}) as stations
            using (weather_variant)
        qualify nearness <= {{ constant('trajectory_constants', 'replay_stations') }}
    ),
{% endfor %}

members as (
    select
        weather.*,
        binnings.*,
        {{ even_bin('wind_speed_m_s', 'min(wind_speed_m_s) over station', 'max(wind_speed_m_s) over station', 'wind_speeds') }} as speed_bin,
        {{ even_bin('hs_m', 'min(hs_m) over station', 'max(hs_m) over station', 'wave_heights') }} as height_bin,
        floor(wind_from_deg * wind_directions / 360) as wind_bin,
        floor(wave_from_deg * wave_directions / 360) as wave_bin
    from {{ ref('int_metocean__weather') }} as weather
    semi join (select * from weather_stations where nearness = 1) using (weather_variant, station_id)
    cross join {{ ref('trajectory_binnings') }} as binnings
    where hs_m is not null
    window station as (partition by weather_variant, station_id)
),

bins as (
    select
        weather_variant,
        station_id,
        concat_ws(' × ', wind_speeds, wind_directions, wave_heights, wave_directions) as label,
        [speed_bin, height_bin, wind_bin, wave_bin] as bin,
        any_value(wind_speeds * wind_directions * wave_heights * wave_directions) as level,
        sum(weight_s) / sum(sum(weight_s)) over (partition by weather_variant, station_id, label) as probability,
        {% for column in ['wind_speed_m_s', 'hs_m', 'tm02_s'] %} {{ weighted_mean(column, 'weight_s') }} as {{ column }}, {% endfor %}
        {{ mean_direction('wind_from_deg', 'weight_s') }} as wind_from_deg,
        {{ mean_direction('if(wave_directions > 1, wave_from_deg, wind_from_deg)', 'weight_s') }} as wave_from_deg
    from members
    group by weather_variant, station_id, label, bin
)

{% set binnings %}
    select start_id, bins.* exclude (weather_variant, station_id)
    from bins inner join weather_stations as own using (weather_variant, station_id)
    where own.variant = owners.variant and nearness = 1
{% endset %}
{% set weather %}
    select station_id, epoch(time) as time_s, lon, lat, wind_speed_m_s, wind_from_deg, hs_m, tm02_s, wave_from_deg
    from {{ ref('int_metocean__weather') }}
    inner join (select distinct variant, weather_variant, station_id from weather_stations) as own using (weather_variant, station_id)
    where own.variant = owners.variant
{% endset %}
{% set currents %}
    select station_id, epoch(time) as time_s, lon, lat, u_east_m_s, v_north_m_s
    from {{ ref('int_metocean__currents') }}
    inner join (select distinct variant, weather_variant, station_id from currents_stations) as own using (weather_variant, station_id)
    where own.variant = owners.variant
{% endset %}

select
    owners.variants,
    chosen.points,
    check_scenarios({
        'points': chosen.points,
        'farms': farms,
        'lines': lines,
        'scenarios': scenarios,
        'cycles': cycles,
        'model': model,
        'weather': {{ rows_of(weather) }},
        'currents': {{ rows_of(currents) }},
        'binnings': {{ rows_of(binnings) }},
        'station_count': {{ constant('trajectory_constants', 'replay_stations') }}::int,
        'every_h': options.replay_every_h,
        'replay_count': options.replay_count,
        'path_count': options.sample_paths
    }) as result
from owners
inner join (select variant, list(points order by start_id) as points from points group by variant) as chosen using (variant)
inner join {{ ref('int_trajectory__settings') }} using (variant)
inner join {{ settings('trajectory') }} as options using (variant)
