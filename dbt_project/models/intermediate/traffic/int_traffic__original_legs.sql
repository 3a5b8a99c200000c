with legs as (
    select variant as links_variant, * exclude (variant), false as is_found
    from {{ ref('stg_links') }}
    where variant in (select links_variant from {{ ref('stg_variants') }})
    union all by name
    select *, 1 as leg, true as is_found from {{ ref('int_routes__links') }}
),

measured as materialized (
    select *, distance_m(from_lon, from_lat, to_lon, to_lat) as length_m from legs
)

select
    row_number() over (partition by legs.links_variant order by legs.link_id, legs.leg)::int as leg_no,
    legs.* replace (coalesce(legs.width_m, settings.link_width_m) as width_m),
    sum(length_m) over (partition by legs.links_variant, legs.link_id) as link_length_m
from measured as legs
inner join {{ settings('ais') }} as settings on legs.links_variant = settings.variant
