with risks as (
    select variant, scope, subject, hazard, frequency_per_year from {{ ref('risk_summary') }}
    union all
    select variant, 'link', link_id, coalesce(hazard, 'all'), sum(frequency_per_year)
    from {{ ref('link_risk') }} as links
    group by variant, link_id, rollup (links.hazard)
),

miles as (
    select
        variant,
        if(link_id is null, 'study', 'link') as scope,
        coalesce(link_id, 'Whole study') as subject,
        'all' as hazard,
        sum(miles_per_year) as miles_per_year
    from {{ ref('int_decision__sailing_ships') }}
    group by variant, rollup (link_id)
),

figures as (
    select * from risks left join miles using (variant, scope, subject, hazard)
),

base as (
    select variants.variant, figures.* exclude (variant)
    from figures
    cross join {{ ref('stg_variants') }} as variants
    where figures.variant = 'base'
),

paired as (
    select
        variant,
        scope,
        subject,
        hazard,
        coalesce(base.frequency_per_year, 0) as base_per_year,
        coalesce(own.frequency_per_year, 0) as own_per_year,
        if(hazard = 'all' and scope in ('link', 'study'), coalesce(own.miles_per_year, 0), null) as own_miles,
        coalesce(base.miles_per_year, 0) as base_miles
    from figures as own
    full join base using (variant, scope, subject, hazard)
)

select
    variant,
    scope,
    subject,
    hazard,
    base_per_year,
    own_per_year as frequency_per_year,
    {{ return_period('own_per_year') }} as return_period_years,
    {{ change('own_per_year', 'base_per_year') }} as change_per_year,
    change_per_year / nullif(base_per_year, 0) as change_share,
    own_miles as miles_per_year,
    {{ change('own_miles', 'base_miles') }} as extra_miles_per_year
from paired
inner join {{ ref('stg_variants') }} using (variant)
order by position, scope desc, subject, hazard
