{% set tm02_per_tp = constant('metocean_constants', 'tm02_per_tp') %}

-- Where files overlap, the one listed first counts. Rounding keeps a value on a bin's edge from slipping under it.
with samples as materialized (
    select
        climate,
        station_id,
        lon,
        lat,
        time,
        round(arg_min(wind_speed_m_s, (wind_from_deg is null, file_position, wind_speed_m_s, wind_from_deg)), 6)
            as wind_speed_m_s,
        round(arg_min(wind_from_deg, (file_position, wind_speed_m_s, wind_from_deg)), 6) as wind_from_deg,
        {% for column in ['hs_m', 'tm02_s', 'tp_s', 'wave_from_deg'] %}
            arg_min({{ column }}, (file_position, hs_m, {{ column }})) as {{ column }},
        {% endfor %}
    from {{ station_rows('hindcast') }}
    group by climate, station_id, lon, lat, time
),

winds as (
    select
        samples.* exclude (wind_from_deg, hs_m, tm02_s, tp_s, wave_from_deg),
        options.max_sample_h * 3600 as max_sample_s,
        -- A calm or variable wind has no direction of its own, and keeps the last one.
        coalesce(
            last_value(wind_from_deg ignore nulls) over so_far, first_value(wind_from_deg ignore nulls) over to_come
        ) as wind_from_deg,
        abs(epoch(time - coalesce(
            max(if(samples.wind_from_deg is null, null, time)) over so_far,
            min(if(samples.wind_from_deg is null, null, time)) over to_come
        ))) as direction_age_s
    from samples
    inner join {{ settings('metocean') }} as options on samples.climate = options.variant
    where wind_speed_m_s is not null
    window
        so_far as (partition by climate, station_id order by time rows unbounded preceding),
        to_come as (partition by climate, station_id order by time rows between current row and unbounded following)
),

weighted as materialized (
    select
        winds.*,
        forces.beaufort,
        forces.hs_m::double as beaufort_hs_m,
        forces.tp_s::double as beaufort_tp_s,
        -- The last sample counts as long as the one before it.
        least(max_sample_s, epoch(coalesce(lead(time) over record - time, time - lag(time) over record)))::double
            as weight_s
    from winds
    asof inner join {{ ref('beaufort') }} as forces on winds.wind_speed_m_s >= forces.from_m_s
    where direction_age_s
        <= if(forces.beaufort = 0, {{ constant('metocean_constants', 'max_calm_h') }} * 3600, max_sample_s)
    window record as (partition by climate, station_id order by time)
),

waves as materialized (
    select *, epoch(time - lag(time) over (partition by climate, station_id order by time)) as step_s
    from samples
    where hs_m is not null
),

wave_stations as (
    select climate, station_id, lon, lat, quantile_disc(step_s, 0.5) as step_s
    from waves
    group by all
),

nearest_waves as (
    select
        wind.climate,
        wind.station_id,
        arg_min(wave, ({{ km_between('wind', 'wave') }}, wave.station_id)) as wave_station
    from (select distinct climate, station_id, lon, lat from weighted) as wind
    inner join wave_stations as wave on wind.climate = wave.climate
    group by wind.climate, wind.station_id
),

paired as (
    select
        weighted.*,
        wave_station.station_id as wave_station_id,
        least(wave_station.step_s, max_sample_s) as wave_step_s
    from weighted
    left join nearest_waves using (climate, station_id)
),

-- A sample of the waves holds for one step of its own record, so that a gap stays a gap.
joined as (
    select
        paired.*,
        coalesce(epoch(paired.time - waves.time) < paired.wave_step_s, false) as has_sample,
        {% for column in ['hs_m', 'tm02_s', 'tp_s', 'wave_from_deg'] %}
            if(has_sample, waves.{{ column }}, null) as {{ column }},
        {% endfor %}
    from paired
    asof left join waves
        on paired.climate = waves.climate and paired.wave_station_id = waves.station_id and paired.time >= waves.time
),

with_waves as (
    select
        joined.* replace (
            if(has_waves, hs_m, beaufort_hs_m) as hs_m,
            if(has_waves, tp_s, beaufort_tp_s) as tp_s,
            if(has_waves, wave_station_id, null) as wave_station_id
        ),
        coalesce(
            tm02_s,
            {{ tm02_per_tp }} * if(has_waves, joined.tp_s, beaufort_tp_s),
            {{ constant('metocean_constants', 'tm02_per_root_hs') }} * sqrt(joined.hs_m)
        ) as filled_tm02_s
    from joined
    inner join (select climate, station_id, bool_or(has_sample) as has_waves from joined group by all)
        using (climate, station_id)
)

select
    climate,
    station_id,
    lon,
    lat,
    time,
    weight_s,
    wind_speed_m_s,
    {{ wrap_deg('wind_from_deg') }} as wind_from_deg,
    beaufort::int as beaufort,
    hs_m,
    filled_tm02_s as tm02_s,
    coalesce(tp_s, filled_tm02_s / {{ tm02_per_tp }}) as tp_s,
    if(hs_m is null, null, {{ wrap_deg('coalesce(wave_from_deg, wind_from_deg)') }}) as wave_from_deg,
    wave_station_id
from with_waves
