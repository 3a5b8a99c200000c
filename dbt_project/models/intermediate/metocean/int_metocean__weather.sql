{% set wave_columns = ['hs_m', 'tm02_s', 'tp_s', 'wave_from_deg'] %}

with positions as (
    select * from {{ ref('int_metocean__positions') }} where input = 'hindcast'
),

stations as (
    select distinct
        positions.station_no,
        positions.weather_variant,
        positions.station_id,
        positions.station_lon as lon,
        positions.station_lat as lat,
        options.max_sample_h * 3600 as max_sample_s
    from positions
    inner join {{ settings('metocean') }} as options on positions.weather_variant = options.variant
),

-- Each quantity may come from a file of its own. Rounding keeps a value on a bin's edge from slipping under it.
samples as materialized (
    select
        positions.station_no,
        given.time,
        {% for column in ['wind_speed_m_s', 'wind_from_deg'] + wave_columns %}
            round(arg_min(given.{{ column }}, {{ precedence('given') }}), 6) as {{ column }},
        {% endfor %}
    from {{ ref('stg_hindcast') }} as given
    inner join positions
        on given.variant = positions.weather_variant and given.lon = positions.lon and given.lat = positions.lat
    group by positions.station_no, given.time
),

beaufort_scale as (
    select beaufort, hs_m, tp_s, from_m_s, lead(from_m_s, 1, 999) over (order by beaufort) as below_m_s
    from {{ ref('beaufort') }}
),

undirected as materialized (
    select station_no, time, wind_speed_m_s
    from samples
    where wind_speed_m_s is not null and wind_from_deg is null
),

directions as materialized (
    select station_no, time, wind_from_deg
    from samples
    semi join undirected using (station_no)
    where wind_from_deg is not null
),

-- A calm or variable wind has no direction of its own, and keeps the last one for a while.
winds as (
    select station_no, time, wind_speed_m_s, wind_from_deg
    from samples
    where wind_speed_m_s is not null and wind_from_deg is not null

    union all

    select undirected.*, coalesce(earlier.wind_from_deg, later.wind_from_deg)
    from undirected
    asof left join directions as earlier
        on undirected.station_no = earlier.station_no and undirected.time > earlier.time
    asof left join directions as later
        on undirected.station_no = later.station_no and undirected.time < later.time
    inner join stations on undirected.station_no = stations.station_no
    where abs(epoch(undirected.time - coalesce(earlier.time, later.time))) <= if(
        wind_speed_m_s < (select below_m_s from beaufort_scale where beaufort = 0),
        {{ constant('metocean_constants', 'max_calm_h') }} * 3600,
        max_sample_s
    )
),

-- The last sample counts as long as the one before it.
stepped as (
    select *, epoch(coalesce(lead(time) over record - time, time - lag(time) over record)) as step_s
    from winds
    window record as (partition by station_no order by time)
),

wave_steps as (
    select station_no, epoch(time - lag(time) over (partition by station_no order by time)) as step_s
    from samples
    where hs_m is not null
),

wave_stations as materialized (
    select stations.*, least(max_sample_s, usual.step_s) as step_s
    from (select station_no, quantile_disc(step_s, 0.5) as step_s from wave_steps group by station_no) as usual
    inner join stations using (station_no)
),

choices as materialized (
    select unnest(choose_stations({'places': places, 'stations': wave_places}).places, recursive := true)
    from (
        select weather_variant, list(struct_pack(place_no := station_no, lon, lat)) as places
        from stations
        group by weather_variant
    )
    inner join (
        select weather_variant, list(struct_pack(station_no, lon, lat)) as wave_places
        from wave_stations
        group by weather_variant
    ) using (weather_variant)
),

nearest_waves as materialized (
    select
        choices.place_no as station_no,
        wave.station_no as wave_no,
        wave.station_id as wave_station_id,
        wave.step_s as wave_step_s
    from choices
    inner join wave_stations as wave using (station_no)
),

-- A sample of the waves holds for one step of its own record, so that a gap stays a gap.
joined as materialized (
    select
        paired.* exclude (wave_no, wave_step_s),
        {% for column in wave_columns %}
            if(epoch(paired.time - waves.time) < wave_step_s, waves.{{ column }}, null) as {{ column }},
        {% endfor %}
    from (select stepped.*, wave_no, wave_step_s from stepped left join nearest_waves using (station_no)) as paired
    asof left join (select * from samples where hs_m is not null) as waves
        on paired.wave_no = waves.station_no and paired.time >= waves.time
),

wave_sources as (
    select station_no, wave_station_id
    from nearest_waves
    where station_no in (select distinct station_no from joined where hs_m is not null)
),

with_waves as (
    select
        joined.* replace (
            if(wave_station_id is null, scale.hs_m, joined.hs_m) as hs_m,
            if(wave_station_id is null, scale.tp_s, joined.tp_s) as tp_s
        ),
        scale.beaufort,
        wave_station_id
    from joined
    inner join beaufort_scale as scale on wind_speed_m_s >= from_m_s and wind_speed_m_s < below_m_s
    left join wave_sources using (station_no)
),

with_period as (
    select * replace (
        coalesce(
            tm02_s,
            assumed_tm02_s(
                tp_s, {{ constant('metocean_constants', 'tm02_per_tp') }},
                hs_m, {{ constant('metocean_constants', 'tm02_per_root_hs') }}
            )
        ) as tm02_s
    )
    from with_waves
)

select
    weather_variant,
    station_id,
    lon,
    lat,
    time,
    least(step_s, max_sample_s)::double as weight_s,
    wind_speed_m_s,
    {{ wrap_deg('wind_from_deg') }} as wind_from_deg,
    beaufort::int as beaufort,
    hs_m,
    tm02_s,
    coalesce(tp_s, tm02_s / {{ constant('metocean_constants', 'tm02_per_tp') }}) as tp_s,
    if(hs_m is null, null, {{ wrap_deg('coalesce(wave_from_deg, wind_from_deg)') }}) as wave_from_deg,
    step_s,
    wave_station_id,
    station_no
from with_period
inner join stations using (station_no)
