{% set failures = 'miles_per_year * (rates.failures_per_nm + rates.failures_per_hour / streams.speed_kn)' %}
{% set rates %}
    inner join {{ ref('int_traffic__failure_rates') }} as rates using (variant, ship_type, size_class)
{% endset %}
{% set barriers %}
    select stop_share, geometry from {{ ref('int_structures__barriers') }} as barriers where barriers.variant = variants.variant
{% endset %}
{% set rose %}
    select station_no, lon, lat, direction_from_deg, sector_width_deg, beaufort, probability, wind_speed_m_s, hs_m, tp_s
    from rose
    where rose.weather_variant = variants.weather_variant and probability > 0
{% endset %}
{% set currents %}
    select station_no, lon, lat, start_no, step, u_east_m_s, v_north_m_s from currents where currents.weather_variant = variants.weather_variant
{% endset %}
{% set tugs %}
    select beaufort, lon, lat, speed_kn, extra_time_h, max_size_class, max_size_class_off_route
    from {{ ref('int_structures__tugs') }} as tugs
    where tugs.variant = variants.variant
{% endset %}

with rose as (
    select *, dense_rank() over (partition by weather_variant order by station_id) as station_no
    from {{ ref('int_metocean__wind_rose') }}
),

currents as (
    select *, dense_rank() over (partition by weather_variant order by station_id) as station_no
    from {{ ref('int_metocean__current_starts') }}
),

calls as (
    select
        variant,
        {
            'targets': {{ contact_targets() }},
            'barriers': {{ rows_of(barriers) }},
            'streams': {{ contact_streams('drift', failures, 'drift_grounding', failures, rates) }},
            'rose': {{ rows_of(rose) }},
            'currents': {{ rows_of(currents) }},
            'tugs': {{ rows_of(tugs) }},
            'settings': {{ settings_of('drift') }},
            'contact': {{ settings_of('contact') }},
            'constants': {{ constants('samson_constants') }},
            'beaufort_scale': {{ rows_of('select * exclude (source) from ' ~ ref('beaufort')) }},
            'size_classes': {{ rows_of('select * exclude (source) from ' ~ ref('size_classes')) }}
        } as inputs
    from {{ ref('stg_variants') }} as variants
)

select list(variant order by variant) as variants, inputs
from calls
group by inputs
