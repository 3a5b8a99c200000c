with levels as (
    select distinct variant, unnest(energy_levels_mj) as energy_mj from {{ settings('consequences') }}
),

-- Each contact under the highest level that it exceeds.
banded as (
    select impacts.variant, object_id, hazard, levels.energy_mj, sum(frequency_per_year) as frequency_per_year
    from {{ ref('int_contact__by_energy') }} as impacts
    asof inner join levels on impacts.variant = levels.variant and impacts.energy_mj > levels.energy_mj
    where object_id is not null
    group by all
),

by_object as (
    select
        variant,
        objects.wind_farm_id,
        object_id,
        hazard,
        energy_mj,
        sum(coalesce(banded.frequency_per_year, 0))
            over (partition by variant, object_id, hazard order by energy_mj desc) as exceeding
    from {{ ref('object_risk') }} as objects
    inner join levels using (variant)
    left join banded using (variant, object_id, hazard, energy_mj)
),

totals as (
    select variant, 'object' as scope, object_id as subject, hazard, energy_mj, exceeding from by_object
    union all
    select variant, {{ subject_columns('wind_farm_id', 'object_id') }}, hazard, energy_mj, exceeding from by_object
)

select
    variant,
    scope,
    subject,
    coalesce(hazard, 'all') as hazard,
    energy_mj,
    sum(exceeding) as frequency_per_year,
    {{ return_period('sum(exceeding)') }} as return_period_years
from totals
group by variant, scope, subject, energy_mj, rollup (totals.hazard)
order by variant, scope desc, subject, hazard, energy_mj
