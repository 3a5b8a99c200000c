with base as (
    select * from {{ ref('int_trajectory__settings') }} where variant = 'base'
),

casualties as (
    select casualty_id, epoch(time) as time_s, lon, lat, length_m, beam_m, draught_m, height_m, orientation
    from {{ ref('stg_casualties') }}
    where variant = 'base'
),

periods as (
    select distinct time_s - model.max_gap_s as from_s, time_s + model.hours * 3600 + model.max_gap_s as to_s
    from casualties cross join base
),

weather as not materialized (
    select station_id, epoch(time) as time_s, lon, lat, wind_speed_m_s, wind_from_deg, hs_m, tm02_s, wave_from_deg
    from {{ ref('int_metocean__weather') }}
    where weather_variant = 'base'
),

currents as not materialized (
    select station_id, epoch(time) as time_s, lon, lat, u_east_m_s, v_north_m_s
    from {{ ref('int_metocean__currents') }}
    where weather_variant = 'base'
),

spans as (
    select 'hindcast' as input, min(time_s) as first_s, max(time_s) as last_s from weather having count(*) > 0
    union all
    select 'currents', min(time_s), max(time_s) from currents having count(*) > 0
)

select
    forecast_casualties({
        'casualties': {{ rows_of('select * from casualties') }},
        'farms': farms,
        'lines': lines,
        'objects': objects,
        'sea': sea,
        'tugs': tugs,
        {% for record in ['weather', 'currents'] %}
            '{{ record }}': {{ rows_of('select * from ' ~ record ~ ' semi join periods on time_s between from_s and to_s') }},
        {% endfor %}
        'cycles': cycles,
        'spans': {{ rows_of('select * from spans') }},
        'model': model,
        'path_count': options.sample_paths
    }) as result
from base
inner join {{ settings('trajectory') }} as options using (variant)
where exists (select * from casualties) and exists (select * from spans where input = 'hindcast')
