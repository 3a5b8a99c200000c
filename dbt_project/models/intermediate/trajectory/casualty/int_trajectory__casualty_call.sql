with base as (
    select * from {{ ref('int_trajectory__variant_settings') }} where variant = 'base'
),

casualties as (
    select casualty_id, epoch(time) as time_s, lon, lat, length_m, beam_m, draught_m, height_m, orientation
    from {{ ref('stg_casualties') }}
    where variant = 'base'
),

farms as ({{ packed_input('farms', ref('int_structures__farms')) }}),

lines as ({{ packed_input('lines', ref('int_trajectory__lines')) }}),

objects as ({{ packed_input('objects', ref('int_structures__objects')) }}),

places_at_sea as ({{ packed_input('places_at_sea', ref('int_trajectory__places_at_sea')) }}),

tugs as (
    select
        variant,
        {{ packed('tug_id beaufort lon lat speed_kn extra_time_h max_size_class max_size_class_off_route') }} as tugs
    from {{ ref('int_structures__tugs') }}
    group by variant
),

cycles as ({{ packed_input('cycles', ref('int_trajectory__current_cycles')) }}),

whole_hindcast as not materialized (
    select station_id, epoch(time) as time_s, lon, lat, wind_speed_m_s, wind_from_deg, hs_m, tm02_s, wave_from_deg
    from {{ ref('int_metocean__weather') }}
    where weather_variant = 'base'
),

whole_currents as not materialized (
    select station_id, epoch(time) as time_s, lon, lat, u_east_m_s, v_north_m_s
    from {{ ref('int_metocean__currents') }}
    where weather_variant = 'base'
),

spans as (
    select 'hindcast' as input, min(time_s) as first_s, max(time_s) as last_s from whole_hindcast having count(*) > 0
    union all
    select 'currents', min(time_s), max(time_s) from whole_currents having count(*) > 0
),

-- A record may span years, of which a drift needs hours.
periods as (
    select distinct
        time_s - metocean.max_sample_h * 3600 as from_s,
        time_s + (trajectory.hours + metocean.max_sample_h) * 3600 as to_s
    from casualties
    cross join base
),

hindcast as (
    select * from whole_hindcast semi join periods on time_s between from_s and to_s
),

currents as (
    select * from whole_currents semi join periods on time_s between from_s and to_s
)

select
    forecast_casualties(struct_pack(
        farms, objects, lines, places_at_sea, tugs, cycles,
        casualties := {{ rows_of('from casualties') }},
        hindcast := {{ rows_of('from hindcast') }},
        currents := {{ rows_of('from currents') }},
        spans := {{ rows_of('from spans') }},
        model := {{ drift_model('trajectory', 'drift', 'metocean') }}
    )) as result
from base
left join farms using (variant)
left join objects using (variant)
left join lines using (variant)
left join places_at_sea using (variant)
left join tugs using (variant)
left join cycles using (weather_variant)
where exists (select * from casualties) and exists (select * from spans where input = 'hindcast')
