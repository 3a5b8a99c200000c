with classes as (
    select variant, link_id, ship_type, size_class from {{ ref('int_traffic__flows') }}
    union
    select variant, coalesce(link_id, {{ off_route() }}), ship_type, size_class
    from {{ ref('int_traffic__cell_hours') }}
    where is_under_way
),

links as (
    select variant, link_id, max(causation) as causation, max(risk_reduction) as risk_reduction
    from {{ ref('int_traffic__legs') }}
    group by all
),

hazards as (
    select settings.variant, hazards.hazard, (settings.causation::map(varchar, double))[hazards.hazard] as causation
    from {{ settings('collision') }} as settings
    cross join {{ ref('hazards') }} as hazards
    where hazards.accident = 'collision'
)

select
    classes.*,
    hazards.hazard,
    dense_rank() over (order by variant, link_id, ship_type, size_class)::int as party_no,
    coalesce(links.causation, hazards.causation) * coalesce(links.risk_reduction, 1) * coalesce(factors.factor, 1)
        as causation
from classes
inner join hazards using (variant)
left join links using (variant, link_id)
left join {{ ref('int_traffic__causation_factors') }} as factors using (variant, link_id, ship_type, hazard)
