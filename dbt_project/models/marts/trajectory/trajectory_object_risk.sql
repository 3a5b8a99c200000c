with found as (
    select variant, object_id, sum(frequency_per_year) as frequency_per_year, sum(variance_per_year2) as variance
    from {{ ref('int_trajectory__object_contacts') }}
    group by all
)

select
    variant,
    object_id,
    wind_farm_id,
    coalesce(found.frequency_per_year, 0) as frequency_per_year,
    sqrt(coalesce(found.variance, 0)) as standard_error_per_year,
    {{ return_period('found.frequency_per_year') }} as return_period_years,
    lon,
    lat,
    coalesce(geometry, {{ point('lon', 'lat') }}) as geometry
from {{ ref('int_structures__objects') }}
left join found using (variant, object_id)
where variant in (select variant from {{ ref('int_trajectory__contact_variants') }})
order by variant, object_id
