select
    variant,
    scope,
    subject,
    hazard,
    frequency_per_year,
    {{ return_period('frequency_per_year') }} as return_period_years,
    mean_per_year,
    low_per_year as p05_per_year,
    p50_per_year,
    high_per_year as p95_per_year,
    -- Sums of the same numbers in another order differ in their last digits, and that is no change.
    {% for level in ['p05', 'p50', 'p95'] %}
        if(abs(change_{{ level }}_per_year) <= 1e-11 * high_per_year, 0, change_{{ level }}_per_year)
            as change_{{ level }}_per_year,
    {% endfor %}
from {{ ref('int_decision__percentiles') }}
inner join {{ ref('stg_variants') }} using (variant)
where parameter = 'all'
order by position, scope desc, subject, hazard
