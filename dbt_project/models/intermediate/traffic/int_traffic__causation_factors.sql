with factors as (
    select * from {{ ref('stg_causation_factors') }}
)

select
    links.variant,
    links.link_id,
    links.ship_type,
    hazards.hazard,
    product(factors.factor) as factor
from {{ ref('int_traffic__factors') }} as links
cross join {{ ref('hazards') }} as hazards
inner join factors
    on
        links.variant = factors.variant
        and links.link_id = coalesce(factors.link_id, links.link_id)
        and links.ship_type = coalesce(factors.ship_type, links.ship_type)
        -- Care on the bridge does nothing for a failed engine, so a row reaches drifters only by naming them.
        and (hazards.hazard = factors.hazard or (factors.hazard is null and hazards.is_powered))
group by all
