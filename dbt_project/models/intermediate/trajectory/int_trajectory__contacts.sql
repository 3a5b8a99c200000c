{% set rose %}
    select
        station_id, beaufort, direction_from_deg as wind_from_deg, direction_from_deg as wave_from_deg, lon, lat,
        sector_width_deg, probability, wind_speed_m_s, hs_m,
        tp_s * {{ constant('metocean_constants', 'tm02_per_tp') }} as tm02_s
    from {{ ref('int_metocean__wind_rose') }} as own
    where own.weather_variant = settings.weather_variant and probability > 0
{% endset %}
{% set variants %}
    select * from {{ settings('drift') }} as own where list_contains(shared.variants, own.variant)
{% endset %}
{% set tugs %}
    select * from {{ ref('int_structures__tugs') }} as own where list_contains(shared.variants, own.variant)
{% endset %}

with exposures as materialized (
    select
        variant,
        list({'variant': variant, 'source_key': source_key, 'failures_per_year': failures_per_year}) as exposures
    from (select source_key, unnest(exposures, max_depth := 2) from {{ ref('int_trajectory__sources') }})
    group by variant
),

-- All that decides where the ships drift. Traffic, failure rates, repair, anchors and tugs only weigh the result.
calls as (
    select
        variant,
        exposures,
        {
            'farms': farms,
            'lines': lines,
            'objects': objects,
            'scenarios': scenarios,
            'rose': {{ rows_of(rose) }},
            'cycles': cycles,
            'model': model,
            'formulas': {
                'drift_model': 'samson',
                'speed_kn': drift.speed_kn,
                'wave_coefficient': drift.wave_coefficient,
                'collide_box_m': {{ constant('trajectory_constants', 'collide_box_m') }}
            },
            'count': options.contact_count,
            'max_hours': drift.max_hours,
            'passing_distance_nm': contact.min_passing_distance_nm
        } as inputs
    from {{ ref('int_trajectory__settings') }} as settings
    inner join exposures using (variant)
    inner join {{ settings('trajectory') }} as options using (variant)
    inner join {{ settings('drift') }} as drift using (variant)
    inner join {{ settings('contact') }} as contact using (variant)
    where options.contact_count > 0 and len(scenarios) > 0 and len(farms) + len(objects) > 0
),

shared as materialized (
    select list(variant order by variant) as variants, flatten(list(exposures)) as exposures, inputs
    from calls
    group by inputs
)

select
    variants,
    simulate_contacts(struct_insert(
        inputs,
        sources := {{ rows_of('select * exclude (exposures, ship_type) from ' ~ ref('int_trajectory__sources')) }},
        variants := {{ rows_of(variants) }},
        exposures := exposures,
        tugs := {{ rows_of(tugs) }},
        anchoring := {
            'anchor_failure_1': {{ seed_list('beaufort', 'anchor_failure_1', 'beaufort') }},
            'anchor_failure_2': {{ seed_list('beaufort', 'anchor_failure_2', 'beaufort') }},
            'max_anchoring_speed_kn': {{ seed_list('size_classes', 'max_anchoring_speed_kn', 'size_class') }}
        }
    )) as result
from shared
