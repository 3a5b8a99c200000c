with swings as (
    select variant, scope, subject, hazard, frequency_per_year, unnest(swings, max_depth := 2)
    from {{ ref('int_decision__percentiles') }}
)

select
    variant,
    scope,
    subject,
    hazard,
    parameter,
    factors.setting,
    row_number() over (
        partition by variant, scope, subject, hazard
        order by round(abs(high - low) / frequency_per_year, 6) desc, parameter
    )::int as rank,
    factors.p05_factor as low_factor,
    factors.p95_factor as high_factor,
    frequency_per_year,
    low as low_per_year,
    high as high_per_year,
    abs(high - low) as swing_per_year,
    coalesce(factors.source, 'The passages and tracks in the AIS') as source
from swings
left join {{ ref('uncertain_factors') }} as factors using (parameter)
inner join {{ ref('stg_variants') }} using (variant)
where abs(high - low) > 1e-9 * frequency_per_year
order by position, scope desc, subject, hazard, rank
