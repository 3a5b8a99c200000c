-- A rose alone knows no waves of its own, so it starts no simulation unless the study asks for one.
with simulated_by_default as (
    select variant from {{ source('study', 'variant_files') }} where input = 'hindcast'
    union
    select variant from {{ ref('stg_start_points') }}
),

simulated as (
    select
        variant,
        position,
        weather_variant,
        weather_variant in (select weather_variant from {{ ref('int_metocean__scenarios') }}) as has_weather
    from {{ ref('stg_variants') }}
    inner join {{ settings('trajectory') }} as options using (variant)
    where coalesce(options.enabled, variant in (select variant from simulated_by_default))
)

select *, has_weather and variant in (select variant from {{ ref('int_structures__farms') }}) as has_map
from simulated
