{% set steps = constant('samson_constants', 'tide_steps') ~ '::int' %}

with given as (
    select
        weather_variant,
        list({
            'number': if(tide = 'spring', 1, 2), 'step': step, 'u_east_m_s': u_east_m_s, 'v_north_m_s': v_north_m_s
        }) as cycles,
        count(*) = count(distinct (tide, step)) and count(*) = count(distinct tide) * {{ steps }} as is_whole
    from {{ weather_rows('tide') }}
    group by weather_variant
),

analysed as materialized (
    select
        weather_variant,
        station_id,
        lon,
        lat,
        min(time) as first_time,
        max(time) as last_time,
        count(*) as sample_count,
        analyse_current({
            'record': list({'time_s': epoch(time), 'u_east_m_s': u_east_m_s, 'v_north_m_s': v_north_m_s}),
            'cycle_h': {{ constant('samson_constants', 'tide_cycle_h') }},
            'steps': {{ steps }},
            'window_h': greatest(
                {{ constant('metocean_constants', 'min_window_h') }},
                (select 2 * max(max_hours) from {{ settings('drift') }})
            ),
            'min_tidal_share': any_value(options.min_tidal_share)
        }) as result
    from {{ ref('int_metocean__currents') }} as currents
    inner join {{ settings('metocean') }} as options on currents.weather_variant = options.variant
    where weather_variant not in (select weather_variant from given)
    group by weather_variant, station_id, lon, lat
)

select
    weather_variant,
    station_id,
    lon,
    lat,
    first_time,
    last_time,
    sample_count,
    result.summary[1].step_h as step_h,
    result.summary[1].regime as regime,
    result.summary[1].explained_share as explained_share,
    regime = 'tidal' as is_tidal,
    result.cycles as cycles,
    result.windows as windows
from analysed

union all by name

select
    weather_variant,
    'given' as station_id,
    'given' as regime,
    true as is_tidal,
    case
        when is_whole then cycles
        else error(format(
            'Input fault: the tide table has {} rows. Give each of the steps 1 to {} once for spring and once for neap.',
            len(cycles), {{ steps }}
        ))
    end as cycles
from given
