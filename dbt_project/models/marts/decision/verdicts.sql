with farms as (
    select
        variant,
        subject as wind_farm_id,
        consequences.frequency_per_year,
        damage_per_year,
        spills_per_year,
        p95_per_year
    from {{ ref('consequences') }} as consequences
    inner join {{ ref('risk_uncertainty') }} using (variant, scope, subject, hazard)
    where scope = 'wind_farm' and hazard = 'all'
),

criteria as (
    {% for criterion, frequency, p95 in [
        ('contact', 'frequency_per_year', 'p95_per_year'),
        ('cumulative_contact', 'sum(frequency_per_year) over (partition by variant)', 'null'),
        ('damage', 'damage_per_year', 'null'),
        ('spill', 'spills_per_year', 'null'),
    ] %}
        select
            variant,
            wind_farm_id,
            '{{ criterion }}' as criterion,
            {{ frequency }} as frequency_per_year,
            {{ p95 }} as p95_per_year,
            unnest(acceptance.{{ criterion }})
        from farms
        inner join {{ settings('acceptance') }} as acceptance using (variant)
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

-- Without drift, which is most of a farm's risk, a verdict would be far too kind.
judged as (
    select
        criteria.*,
        drift.variant is not null as has_drift,
        if(has_drift, {{ verdict('frequency_per_year', 'criteria') }}, null) as verdict,
        if(has_drift, {{ verdict('p95_per_year', 'criteria') }}, null) as verdict_at_p95
    from criteria
    left join {{ ref('int_risk__modelled') }} as drift on criteria.variant = drift.variant and drift.hazard = 'drift'
    where acceptable_years is not null
)

select
    variant,
    wind_farm_id,
    criterion,
    frequency_per_year,
    {{ return_period('frequency_per_year') }} as return_period_years,
    acceptable_years,
    tolerable_years,
    verdict,
    verdict_at_p95,
    case
        when bool_or(verdict = 'unacceptable') over farm then 'unacceptable'
        when bool_or(verdict is null) over farm then null
        when bool_or(verdict = 'tolerable') over farm then 'tolerable'
        else 'acceptable'
    end as farm_verdict
from judged
inner join {{ ref('stg_variants') }} using (variant)
window farm as (partition by variant, wind_farm_id)
order by position, wind_farm_id, criterion
