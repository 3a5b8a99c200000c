{% set traffic %}
    select distinct cell_id from {{ ref('int_traffic__cell_hours') }} as own
    where own.variant = settings.variant and is_under_way and hours_per_year > 0
{% endset %}
{% set fairways %}
    select geometry from {{ ref('stg_fairways') }} as own where own.variant = settings.variant
{% endset %}
{% set given %}
    select start_id, lon, lat from {{ ref('stg_start_points') }} as own where own.variant = settings.variant
{% endset %}

with calls as (
    select
        variant,
        {
            'farms': farms,
            'lines': [line for line in lines if line.kind = 'shore' or line.depth_m <= 0],
            'sea': sea,
            'traffic': {{ rows_of(traffic) }},
            'fairways': {{ rows_of(fairways) }},
            'given': {{ rows_of(given) }},
            'grid_km': options.grid_km,
            'range_km': options.range_km,
            'ring_km': options.ring_km
        } as inputs
    from {{ ref('int_trajectory__settings') }} as settings
    inner join {{ settings('trajectory') }} as options using (variant)
    where variant in {{ simulated_variants() }} and len(farms) > 0 and len(scenarios) > 0
)

{{ once_per_distinct('lay_out_map', 'calls') }}
