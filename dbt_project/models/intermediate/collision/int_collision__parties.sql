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

factors as (
    select
        variant,
        link_id,
        ship_type,
        {% for hazard in collision_hazards() %}
            max(factor) filter (where hazard = '{{ hazard }}') as {{ hazard }},
        {% endfor %}
    from {{ ref('int_traffic__causation_factors') }}
    group by all
)

select
    classes.*,
    row_number() over (order by variant, link_id, ship_type, size_class)::int as party_no,
    dense_rank() over (order by variant, ship_type, size_class)::int as class_no,
    -- Square roots, so that the product for two ships is the geometric mean of their factors.
    {% for hazard in collision_hazards() %}
        sqrt(
            coalesce(links.causation, settings.causation.{{ hazard }})
            * coalesce(links.risk_reduction, 1)
            * coalesce(factors.{{ hazard }}, 1)
        ) as root_{{ hazard }},
    {% endfor %}
from classes
inner join {{ settings('collision') }} as settings using (variant)
left join links using (variant, link_id)
left join factors using (variant, link_id, ship_type)
