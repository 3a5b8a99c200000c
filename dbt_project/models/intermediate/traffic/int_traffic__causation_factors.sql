with factors as (
    select * from {{ lake('causation_factors') }}
),

links as (
    select variant, link_id from {{ ref('int_traffic__legs') }}
    union
    select variant, {{ off_route() }} from {{ ref('stg_variants') }}
)

select
    links.variant,
    links.link_id,
    types.ship_type,
    hazards.hazard,
    product(factors.factor) as factor
from links
cross join {{ ref('ship_types') }} as types
cross join {{ ref('hazards') }} as hazards
inner join factors
    on
        links.variant = factors.variant
        and links.link_id = coalesce(factors.link_id, links.link_id)
        and types.ship_type = coalesce(factors.ship_type, types.ship_type)
        -- Care on the bridge does nothing for a failed engine, so a row reaches drifters only by naming them.
        and (hazards.hazard = factors.hazard or (factors.hazard is null and hazards.is_powered))
group by all
