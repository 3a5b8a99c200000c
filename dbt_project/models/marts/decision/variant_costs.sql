with accidents as (
    select
        variant,
        sum(frequency_per_year) as total,
        {% for accident in ['contact', 'collision', 'grounding'] %}
            0 - sum(if(accident = '{{ accident }}', change_per_year, 0)) as {{ accident }}s,
        {% endfor %}
    from {{ ref('variant_comparison') }}
    inner join {{ ref('hazards') }} using (hazard)
    where scope = 'study'
    group by variant
),

losses as (
    select variant, expected_loss_per_year as loss, max(loss) filter (where variant = 'base') over () as base_loss
    from {{ ref('consequences') }}
    where scope = 'study' and hazard = 'all'
)

select
    variant,
    total as accidents_per_year,
    contacts as contacts_averted_per_year,
    collisions as collisions_averted_per_year,
    groundings as groundings_averted_per_year,
    contacts + collisions + groundings as accidents_averted_per_year,
    costs.currency,
    variants.cost_per_year,
    if(accidents_averted_per_year > 0, variants.cost_per_year / accidents_averted_per_year, null)
        as cost_per_accident_averted,
    loss as expected_loss_per_year,
    0 - {{ change('loss', 'base_loss') }} as loss_averted_per_year,
    loss_averted_per_year - variants.cost_per_year as net_benefit_per_year
from accidents
inner join {{ ref('variants') }} as variants using (variant)
inner join {{ settings('costs') }} as costs using (variant)
left join losses using (variant)
order by variants.position
