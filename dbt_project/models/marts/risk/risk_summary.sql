with parts as (
    select variant, 'wind_farm' as scope, wind_farm_id as subject, hazard, frequency_per_year
    from {{ ref('wind_farm_risk') }}
    union all
    select variant, 'other_objects', 'Objects in no farm', hazard, frequency_per_year
    from {{ ref('object_risk') }}
    where wind_farm_id is null
    union all
    select variant, 'study', 'Whole study', hazard, frequency_per_year
    from {{ ref('link_risk') }}
),

totals as (
    select variant, scope, subject, coalesce(hazard, 'all') as hazard, sum(frequency_per_year) as total
    from parts
    group by variant, scope, subject, rollup (parts.hazard)
)

select
    variant,
    scope,
    subject,
    hazard,
    total as frequency_per_year,
    {{ return_period('total') }} as return_period_years
from totals
inner join {{ ref('stg_variants') }} using (variant)
left join (select hazard, row_number() over () as hazard_position from {{ ref('hazards') }}) using (hazard)
order by position, scope = 'study', scope = 'other_objects', subject, hazard_position
