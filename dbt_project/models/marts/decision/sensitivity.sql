select
    variant,
    scope,
    subject,
    hazard,
    parameter,
    factors.setting,
    row_number() over (
        partition by variant, scope, subject, hazard
        order by round(abs(high_per_year - low_per_year) / frequency_per_year, 6) desc, parameter
    )::int as rank,
    factors.p05_factor as low_factor,
    factors.p95_factor as high_factor,
    frequency_per_year,
    low_per_year,
    high_per_year,
    abs(high_per_year - low_per_year) as swing_per_year,
    coalesce(factors.source, 'The passages and tracks in the AIS') as source
from {{ ref('int_decision__percentiles') }}
left join {{ ref('uncertain_factors') }} as factors using (parameter)
inner join {{ ref('stg_variants') }} using (variant)
where parameter != 'all' and abs(high_per_year - low_per_year) > 1e-9 * frequency_per_year
order by position, scope desc, subject, hazard, rank
