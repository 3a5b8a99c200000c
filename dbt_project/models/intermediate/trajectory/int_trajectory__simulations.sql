{% set ships %}
    select * exclude (variant) from {{ ref('int_trajectory__ships') }} as own where own.variant = settings.variant
{% endset %}
{% set given %}
    select start_id, lon, lat from {{ ref('stg_start_points') }} as own where own.variant = settings.variant
{% endset %}

with calls as (
    select
        settings.variant,
        settings.position,
        layouts.result.starts,
        {{ rows_of(given) }} as given,
        [options.grid_km, options.replay_points, options.replay_every_h, options.replay_count, options.sample_paths]
            as options,
        weather_variant,
        {
            'ships': {{ rows_of(ships) }},
            'farms': farms,
            'lines': lines,
            'scenarios': scenarios,
            'cycles': cycles,
            'model': model
        } as inputs
    from {{ ref('int_trajectory__settings') }} as settings
    inner join {{ settings('trajectory') }} as options using (variant)
    inner join {{ ref('int_trajectory__layouts') }} as layouts on list_contains(layouts.variants, settings.variant)
    where len(layouts.result.starts) > 0
),

-- Variants that differ only in where they start share a simulation of all their starts.
shared as (
    select list(variant order by position) as variants, list_sort(list_distinct(flatten(list(starts)))) as starts, inputs
    from calls
    group by inputs, given, options, weather_variant
)

select variants, simulate_threat(struct_insert(inputs, starts := starts)) as result
from shared
