with methods (position, method, event) as (
    values
    (1, 'trajectories', 'contact'), (2, 'crash', 'contact'), (3, 'collide', 'contact'),
    (4, 'trajectories', 'entry'), (5, 'sspa', 'entry')
),

found as (
    select
        variant,
        wind_farm_id,
        method,
        event,
        sum(frequency_per_year) as frequency_per_year,
        sum(variance_per_year2) as variance
    from {{ ref('int_trajectory__farm_events') }}
    group by all
),

samson as (
    select variant, wind_farm_id, frequency_per_year from {{ ref('wind_farm_risk') }} where hazard = 'drift'
),

figures as (
    select
        variant,
        wind_farm_id,
        position,
        method,
        event,
        coalesce(found.frequency_per_year, 0) as frequency_per_year,
        sqrt(coalesce(found.variance, 0)) as standard_error_per_year
    from {{ ref('int_structures__farms') }} as farms
    inner join methods on methods.event = 'entry' or farms.object_count > 0
    left join found using (variant, wind_farm_id, method, event)
    where variant in (select variant from {{ ref('int_trajectory__contact_variants') }})
    union all by name
    select *, 0 as position, 'samson' as method, 'contact' as event from samson
)

select
    variant,
    wind_farm_id,
    method,
    event,
    figures.frequency_per_year,
    standard_error_per_year,
    {{ return_period('figures.frequency_per_year') }} as return_period_years,
    if(event = 'contact', figures.frequency_per_year / nullif(samson.frequency_per_year, 0), null) as ratio_to_samson
from figures
left join samson using (variant, wind_farm_id)
order by variant, wind_farm_id, position
