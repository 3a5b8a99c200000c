select
    variant,
    scope,
    subject,
    hazard,
    frequency_per_year,
    return_period_years,
    mean as mean_per_year,
    {% for level in ['p05', 'p50', 'p95'] %}
        {{ level }} as {{ level }}_per_year,
    {% endfor %}
    {% for level in ['p05', 'p50', 'p95'] %}
        if(abs(change_{{ level }}) <= 1e-11 * p95, 0, change_{{ level }}) as change_{{ level }}_per_year,
    {% endfor %}
from {{ ref('int_decision__percentiles') }}
inner join {{ ref('stg_variants') }} using (variant)
order by position, scope desc, subject, hazard
